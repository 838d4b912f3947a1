"""The screens of a real wall: logging, analysis and the rapid method."""
