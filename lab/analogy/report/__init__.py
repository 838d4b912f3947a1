"""The practical's report, a section a file, and the report on a model that is not yet cut."""
