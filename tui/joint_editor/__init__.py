"""The joint editor."""
