"""What a practical asks of an instrument, whichever model stands on the bench."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol


class Status(StrEnum):
    """Why a reading has, or lacks, a value. The words are stored in records, so they stay fixed."""

    OK = "ok"
    OVERLOAD = "overload"
    INVALID = "invalid"


@dataclass(frozen=True)
class Reading:
    """One channel's value in `unit` (such as "V" or "ohm"). `value` is None unless `status` is OK."""

    channel: int
    value: float | None
    unit: str
    status: Status = Status.OK


def is_virtual(identity: str) -> bool:
    """Virtual instruments give this word as their serial number, so their readings can be labelled."""
    return "VIRTUAL" in identity


class Meter(Protocol):
    """A multimeter or scanner. Readings come back in the order of `channels`."""

    @property
    def identity(self) -> str: ...

    def read_volts(self, channels: Sequence[int]) -> list[Reading]: ...

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]: ...

    def close(self) -> None: ...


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

    def move_to(self, x: float, y: float) -> None:
        """Lift the probe, travel to (x, y) in metres, lower it and wait until it stands still."""

    def lift(self) -> None: ...

    def position(self) -> tuple[float, float]: ...

    def halt(self) -> None:
        """Stop any motion. Safe to call from another thread while `move_to` waits."""

    def close(self) -> None: ...
