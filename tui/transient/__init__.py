"""The screen of a wall or a joint through time."""
