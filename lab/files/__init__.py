"""How every user's file is found, read and written."""
