"""The screens of the guided calibrations."""
