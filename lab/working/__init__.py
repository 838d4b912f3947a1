"""A calculation's working, shown in the terminal, as JSON and in a report."""
