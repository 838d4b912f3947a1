"""The register of calibrations, the sensor converter, and the fit of a file of points."""
