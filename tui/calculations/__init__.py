"""The screens of the calculations for a room, a building and the climate."""
