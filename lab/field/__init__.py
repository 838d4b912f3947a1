"""A computed steady field, as a summary, a report and exported files."""
