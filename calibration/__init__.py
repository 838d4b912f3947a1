"""Sensor laws and fits."""

__all__: list[str] = []
