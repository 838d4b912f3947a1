"""The errors whose text is written for the user."""


class InstrumentError(Exception):
    """An instrument fault. The message names the device, the cause and what to check."""


class SetupError(InstrumentError):
    """A model, address, channel or setting that no instrument could accept: the user's input is at fault."""


class Unanswered(InstrumentError):
    """The instrument has said nothing since the moment `since`, on the clock of `time.monotonic`."""

    def __init__(self, message: str, since: float) -> None:
        super().__init__(message)
        self.since = since


class NeedsHands(InstrumentError):
    """A fault after which it is unsafe to try again until someone has seen to the instrument."""
