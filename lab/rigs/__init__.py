"""Rig files: the instruments and sensors that they describe, and edits that keep their layout."""
