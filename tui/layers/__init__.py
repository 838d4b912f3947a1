"""The layer editor, and the catalogues that it picks from."""
