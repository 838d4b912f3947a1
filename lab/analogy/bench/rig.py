"""A bench as a frozen value: its instruments, its wiring and its limits. Metres, volts and amperes."""

from dataclasses import dataclass
from gettext import gettext as _
from typing import Literal

from calibration.flux_plate import FluxPlate
from calibration.resistance import Copper, Platinum, Thermistor
from firmware_iface.connect import USUAL_LINK, LinkOptions
from firmware_iface.drivers.grbl import StageSettings
from lab.analogy.bench.registration import Registration
from lab.language import number
from lab.records.practical import Position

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
class Sensor:
    """What is shown is the reading, through the sensor's law if it has one, times `scale` plus `offset`.

    `law` is that of a resistance thermometer or a plate. `companion` is the temperature that the law needs,
    a thermocouple's cold junction or a plate's own: °C, or the name of the sensor that gives it.
    `series` is the ohms and the volts of a divider through which a voltmeter reads a resistance.
    `id` names the sensor in the register. `uncertainty` is its certificate's, standard: K, or a fraction.
    """

    name: str
    channel: int
    kind: str
    unit: str
    thermocouple: str = "K"
    scale: float = 1.0
    offset: float = 0.0
    law: Platinum | Copper | Thermistor | FluxPlate | None = None
    companion: float | str | None = None
    leads: float = 0.0
    series: tuple[float, float] | None = None
    role: str = ""
    zone: str = ""
    id: str = ""
    uncertainty: float | None = None

    @property
    def raw_unit(self) -> str:
        """Of what the meter is asked for, as meters and the register spell it."""
        if self.kind == "celsius" or (self.kind == "thermocouple" and self.companion is None):
            return "degC"
        return "ohm" if self.kind in ("ohms", "rtd", "thermistor") and not self.series else "V"


@dataclass(frozen=True)
class Limits:
    """The most that the model may be given, and how long a scan bears an instrument's silence."""

    volts: float = 30.0
    watts: float = 5.0
    reconnect_seconds: float = 10.0


@dataclass(frozen=True)
class Rig:
    """`Rig()` is a bench with nothing connected: a handheld meter, and every value typed.

    `dividers` pairs a channel with the ratio of the true voltage to the one that the meter sees.
    `areas` pairs each zone of a wall with its square metres.
    The names of a handheld meter, the probe and the roll of paper find their calibrations in the register.
    `roll_direction` is the model's axis, "x" or "y", that lies along the roll.
    """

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
    rotation: float = 0.0
    mirrored: bool = False
    sensors: tuple[Sensor, ...] = ()
    dividers: tuple[tuple[int, float], ...] = ()
    limits: Limits = Limits()
    areas: tuple[tuple[str, float], ...] = ()
    meter_name: str = ""
    probe_name: str = ""
    roll: str = ""
    roll_direction: str = ""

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

    @property
    def reads_electrodes(self) -> bool:
        """Otherwise their voltages have to be typed."""
        return self.supply is not None or self.channels.hot is not None

    @property
    def counts_from_where_it_stands(self) -> bool:
        """A stage that does not home takes as its zero wherever a new connection finds the carriage."""
        return self.stage is not None and not self.stage_settings.home

    def on_stage(self, at: Position) -> Position:
        return Registration(self.origin, self.rotation, self.mirrored).on_stage(at)

    def reaches(self, on_stage: Position) -> bool:
        """A homed GRBL counts down from its switches, so a travel may be negative."""
        reach = zip(on_stage, self.travel or (), strict=False)
        return all(min(end, 0) - 1e-9 <= value <= max(end, 0) + 1e-9 for value, end in reach)

    def divider(self, channel: int) -> float:
        return dict(self.dividers).get(channel, 1.0)

    def sensor_named(self, name: str) -> Sensor:
        return next(sensor for sensor in self.sensors if sensor.name == name)

    def refusal(self) -> str:
        """Why the supply may not be switched on as set; nothing if it may."""
        watts = self.volts * self.current_limit if self.supply else 0.0
        if self.volts > self.limits.volts:
            return _("{volts} V is above the rig's limit of {most} V.").format(
                volts=number(self.volts, "g"), most=number(self.limits.volts, "g")
            )
        if watts > self.limits.watts * (1 + 1e-9):
            return _(
                "This voltage and current limit allow {watts} W, above the rig's limit of {most} W. "
                "Lower one of them."
            ).format(watts=number(watts, "g"), most=number(self.limits.watts, "g"))
        return ""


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
