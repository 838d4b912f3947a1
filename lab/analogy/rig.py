"""A bench as a frozen value: its instruments, its wiring and its limits. Metres, volts and amperes."""

from dataclasses import dataclass
from gettext import gettext as _
from typing import Literal

from firmware_iface.connect import USUAL_LINK, LinkOptions
from firmware_iface.drivers.grbl import StageSettings
from lab.record import Position

Mode = Literal["stage", "pins", "hand", "typed"]
MODES: tuple[Mode, ...] = ("stage", "pins", "hand", "typed")
AUTOMATIC: tuple[Mode, ...] = ("stage", "pins")


@dataclass(frozen=True)
class Device:
    model: str
    address: str
    link: LinkOptions = USUAL_LINK


@dataclass(frozen=True)
class Channels:
    """Meter channels. Voltages are read against the supply's minus terminal."""

    probe: int | None = None
    hot: int | None = None
    cold: int | None = None
    shunt: int | None = None
    strip: int | None = None


@dataclass(frozen=True)
class Pin:
    channel: int
    at: Position


@dataclass(frozen=True)
class Rig:
    """`Rig()` is a bench with nothing connected: a handheld meter, and every value typed."""

    meter: Device | None = None
    supply: Device | None = None
    stage: Device | None = None
    channels: Channels = Channels()
    pins: tuple[Pin, ...] = ()
    volts: float = 10.0
    current_limit: float = 0.1
    shunt_ohms: float | None = None
    strip_squares: float | None = None
    sheet_resistance: float | None = None
    length_scale: float | None = None
    origin: Position = (0.0, 0.0)
    travel: Position | None = None
    stage_settings: StageSettings = StageSettings()
    text: str = ""

    @property
    def modes(self) -> tuple[Mode, ...]:
        """The ways this bench can measure, the most automatic first."""
        probe = self.meter is not None and self.channels.probe is not None
        possible = {
            "stage": probe and self.stage is not None,
            "pins": self.meter is not None and bool(self.pins),
            "hand": probe,
            "typed": True,
        }
        return tuple(mode for mode in MODES if possible[mode])

    def on_stage(self, at: Position) -> Position:
        return at[0] + self.origin[0], at[1] + self.origin[1]


def mode_name(mode: str) -> str:
    names = {
        "stage": _("scan by the stage"),
        "pins": _("fixed pins"),
        "hand": _("hand probe"),
        "typed": _("typed values"),
    }
    return names.get(mode, mode)


def role_name(role: str) -> str:
    return {"meter": _("Meter"), "supply": _("Supply"), "stage": _("Stage")}.get(role, role)
