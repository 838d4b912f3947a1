"""Joint files: reading them, their materials, and edits that keep their layout."""
