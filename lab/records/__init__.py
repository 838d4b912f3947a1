"""Records: one SQLite file for a practical or for the log of a wall."""
