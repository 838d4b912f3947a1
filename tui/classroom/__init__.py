"""The screen that prepares and marks a class."""
