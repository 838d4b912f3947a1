"""The measured field beside the computed ones."""
