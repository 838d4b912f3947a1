"""Instruments: transports, drivers and the device's side of each protocol."""

__all__: list[str] = []
