"""The errors whose text is written for the user."""


class InstrumentError(Exception):
    """An instrument fault. The message names the device, the cause and what to check."""
