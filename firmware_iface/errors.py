"""The errors whose text is written for the user."""


class InstrumentError(Exception):
    """An instrument fault. The message names the device, the cause and what to check."""


class SetupError(InstrumentError):
    """A model, address, channel or setting that no instrument could accept: the user's input is at fault."""
