"""What a calibration belongs to: a named sensor, or a channel of one instrument."""

from dataclasses import dataclass
from enum import StrEnum
from gettext import gettext as _

from calibration.names import name_key
from firmware_iface.roles import is_virtual
from lab.calibrations.wording import marked
from solver.errors import InputError


class Kind(StrEnum):
    """The words are stored in registers and records, so they stay fixed."""

    CHANNEL = "channel"
    THERMOMETER = "thermometer"
    FLUX_PLATE = "flux-plate"
    PROBE = "probe"
    PAPER = "paper"

    @property
    def label(self) -> str:
        return {
            Kind.CHANNEL: _("DAQ channel"),
            Kind.THERMOMETER: _("Thermometer"),
            Kind.FLUX_PLATE: _("Heat-flux plate"),
            Kind.PROBE: _("Probe loading"),
            Kind.PAPER: _("Conductive paper"),
        }[self]


@dataclass(frozen=True)
class Subject:
    """Give the `sensor` (or the paper's roll), or the `instrument`'s identity and `channel`, or both.

    An instrument that calls itself virtual makes the subject virtual.
    """

    kind: Kind
    sensor: str = ""
    instrument: str = ""
    channel: int | None = None
    virtual: bool = False

    def __post_init__(self) -> None:
        if not self.sensor.strip() and not self.instrument.strip():
            raise InputError(_("Name the sensor, or the instrument and its channel."))
        if is_virtual(self.instrument):
            object.__setattr__(self, "virtual", True)

    def matches(self, other: "Subject") -> bool:
        """A name follows its sensor from channel to channel. Virtual and real never meet."""
        if (self.kind, self.virtual) != (other.kind, other.virtual):
            return False
        if self.sensor and other.sensor:
            return name_key(self.sensor) == name_key(other.sensor)
        return self.same_input(other)

    def same_input(self, other: "Subject") -> bool:
        same = (
            _instrument_key(self.instrument) == _instrument_key(other.instrument)
            and self.channel == other.channel
        )
        return bool(self.instrument) and same

    @property
    def input_label(self) -> str:
        if self.channel is None:
            return self.instrument
        return _("{instrument}, channel {channel}").format(instrument=self.instrument, channel=self.channel)

    @property
    def label(self) -> str:
        return marked(self.sensor or self.input_label, self.virtual)


def _instrument_key(identity: str) -> list[str]:
    """Maker, model and serial number. The fourth field of an SCPI identity changes with the firmware."""
    return [name_key(field) for field in identity.split(",")[:3]]
