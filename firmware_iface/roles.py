"""What a practical asks of an instrument, whichever model stands on the bench."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol, runtime_checkable


class Status(StrEnum):
    """Why a reading has, or lacks, a value. The words are stored in records, so they stay fixed."""

    OK = "ok"
    OVERLOAD = "overload"
    INVALID = "invalid"
    OPEN = "open"
    SHORTED = "shorted"
    NOT_READY = "not ready"
    SWITCHED_OFF = "switched off"


@dataclass(frozen=True)
class Reading:
    """One channel's value in `unit` ("V", "ohm", "degC"). `value` is None unless `status` is OK."""

    channel: int
    value: float | None
    unit: str
    status: Status = Status.OK


def is_virtual(identity: str) -> bool:
    """Virtual instruments give this word as their serial number, so their readings can be labelled."""
    return "VIRTUAL" in identity


class Meter(Protocol):
    """A multimeter or scanner. Readings come back in the order of `channels`.

    A quantity that the device cannot measure is a `SetupError`.
    """

    @property
    def identity(self) -> str: ...

    def read_volts(self, channels: Sequence[int]) -> list[Reading]: ...

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]: ...

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]: ...

    def close(self) -> None: ...


@runtime_checkable
class InputModule(Protocol):
    """A meter whose quantity is chosen in the device and not by command."""

    def read_as_set(self, channels: Sequence[int]) -> list[Reading]:
        """Its latest samples, whatever they are of. The unit is empty if the module does not tell it."""


class Supply(Protocol):
    """The source of the electrode voltage."""

    @property
    def identity(self) -> str: ...

    def switch_on(self, volts: float, current_limit: float) -> None: ...

    def switch_off(self) -> None: ...

    def measure(self) -> tuple[float, float]:
        """Return volts and amperes at the terminals."""

    def close(self) -> None:
        """Switch the output off, if this driver switched it on, and release the port."""


class Stage(Protocol):
    """A carriage that sets a probe down on the paper."""

    @property
    def identity(self) -> str: ...

    @property
    def astray(self) -> bool:
        """Whether a new connection would count from a wrong place: no homing, and not back at zero."""

    def move_to(self, x: float, y: float, *, lower: bool = True) -> None:
        """Lift the probe, travel to (x, y) in metres, lower it if asked, and wait until it stands still."""

    def lift(self) -> None: ...

    def park_only_within(self, seconds: float) -> None:
        """Until the next move: `close` leaves the carriage where it is if the way back would take longer."""

    def recover(self) -> None:
        """After a fault, prove that the position is kept, or else home. `NeedsHands` if neither can be."""

    def position(self) -> tuple[float, float]: ...

    def halt(self) -> None:
        """Stop any motion. Safe to call from another thread while `move_to` waits."""

    def close(self) -> None: ...
