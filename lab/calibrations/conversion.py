"""One value through a sensor's law, in either direction."""

from dataclasses import dataclass, fields, replace
from gettext import gettext as _

from calibration import FluxPlate, Platinum, Thermistor, Thermocouple, Thermometer, find_thermometer
from lab.calibrations.wording import with_unit
from lab.language import number
from solver.errors import InputError

PLATE_NAMES = ("plate", "flux-plate", "flux", "тепломер", "дтп")
QUANTITIES = ("emf", "ohms", "temperature", "flux")


@dataclass(frozen=True)
class Setup:
    """A sensor and how it is wired. The fields bear the names of the command's options."""

    type: str
    cold_junction: float | None = None
    leads: float | None = None
    r0: float | None = None
    coefficients: tuple[float, float, float] | None = None
    beta: float | None = None
    r25: float | None = None
    sensitivity: float | None = None
    factor: float | None = None
    temperature_coefficient: float | None = None
    calibrated_at: float | None = None
    plate_temperature: float | None = None

    @property
    def settings(self) -> tuple[str, ...]:
        """The fields that this type of sensor takes."""
        if self._is_plate:
            return "sensitivity", "factor", "temperature_coefficient", "calibrated_at", "plate_temperature"
        return {
            Thermocouple: ("cold_junction",),
            Thermistor: ("leads", "beta", "r25", "coefficients"),
            Platinum: ("leads", "r0", "coefficients"),
        }.get(type(find_thermometer(self.type)), ("leads", "r0"))

    @property
    def quantities(self) -> tuple[str, str]:
        """The names of the sensor's signal and of what it measures."""
        if self._is_plate:
            return "emf", "flux"
        return "emf" if isinstance(find_thermometer(self.type), Thermocouple) else "ohms", "temperature"

    @property
    def _is_plate(self) -> bool:
        return self.type.strip().lower() in PLATE_NAMES

    def law(self) -> Thermometer | FluxPlate:
        for name in (field.name for field in fields(self)[1:]):
            if getattr(self, name) is not None and name not in self.settings:
                raise InputError(
                    _("--{option} does not apply to the sensor {type}. Leave it out.").format(
                        option=name.replace("_", "-"), type=self.type
                    )
                )
        if self._is_plate:
            return self._plate()
        sensor = find_thermometer(self.type)
        if isinstance(sensor, Thermistor):
            return self._thermistor()
        if self.r0 is not None and not isinstance(sensor, Thermocouple):
            sensor = replace(sensor, nominal=self.r0)
        if self.coefficients and isinstance(sensor, Platinum):
            sensor = replace(sensor, coefficients=self.coefficients)
        return sensor

    def _thermistor(self) -> Thermistor:
        if (self.beta is None) != (self.r25 is None) or (self.coefficients and self.beta is not None):
            raise InputError(_("Give a thermistor either B with its resistance at 25 °C, or A, B and C."))
        if self.beta is not None and self.r25 is not None:
            return Thermistor.from_beta(self.r25, self.beta)
        return Thermistor("NTC", self.coefficients) if self.coefficients else Thermistor()

    def _plate(self) -> FluxPlate:
        if (self.temperature_coefficient is None) != (self.plate_temperature is None):
            raise InputError(_("Give a plate's temperature and its temperature coefficient together."))
        drift = (self.temperature_coefficient or 0.0) / 100
        at = FluxPlate.calibrated_at if self.calibrated_at is None else self.calibrated_at
        if self.factor is None and self.sensitivity is not None:
            return FluxPlate(self.sensitivity, drift, at)
        if self.sensitivity is None and self.factor is not None:
            return FluxPlate.from_factor(self.factor, drift, at)
        raise InputError(
            _("Give one constant from the plate's certificate: its sensitivity, or its conversion factor.")
        )


def value_for(law: Thermometer | FluxPlate, setup: Setup, signal: float) -> float:
    if isinstance(law, FluxPlate):
        return law.flux(signal, setup.plate_temperature)
    if isinstance(law, Thermocouple):
        return law.temperature(signal, setup.cold_junction or 0.0)
    return law.temperature(signal, setup.leads or 0.0)


def signal_for(law: Thermometer | FluxPlate, setup: Setup, value: float) -> float:
    if isinstance(law, FluxPlate):
        return law.emf(value, setup.plate_temperature)
    if isinstance(law, Thermocouple):
        return law.emf(value, setup.cold_junction or 0.0)
    return law.resistance(value, setup.leads or 0.0)


@dataclass(frozen=True)
class Conversion:
    values: dict[str, object]
    lines: tuple[str, ...]


def convert(setup: Setup, **given: float | None) -> Conversion:
    """`given` holds one of emf (mV), ohms, temperature (°C) and flux (W/m²)."""
    law, (signal_name, value_name) = setup.law(), setup.quantities
    known = {name: value for name, value in given.items() if value is not None}
    if len(known) != 1 or not known.keys() <= {signal_name, value_name}:
        raise InputError(
            _("For the sensor {type}, give either --{signal} or --{value}.").format(
                type=setup.type, signal=signal_name, value=value_name
            )
        )
    if forward := signal_name in known:
        known[value_name] = value_for(law, setup, known[signal_name])
    else:
        known[signal_name] = signal_for(law, setup, known[value_name])
    texts = [_amount(name, known[name]) for name in (signal_name, value_name)]
    values: dict[str, object] = {
        "sensor": "plate" if isinstance(law, FluxPlate) else law.name,
        **dict.fromkeys(QUANTITIES),
        **known,
        "cold_junction": (setup.cold_junction or 0.0) if isinstance(law, Thermocouple) else None,
        "range": None if isinstance(law, FluxPlate) else law.span,
    }
    return Conversion(values, (" → ".join(texts if forward else texts[::-1]), *_described(law, setup)))


def _amount(name: str, value: float) -> str:
    unit, spec = {"emf": ("mV", ".4f"), "ohms": ("ohm", ".3f"), "flux": ("W/m²", ".2f")}.get(
        name, ("degC", ".3f")
    )
    return with_unit(number(value, spec), unit)


def _described(law: Thermometer | FluxPlate, setup: Setup) -> list[str]:
    if isinstance(law, FluxPlate):
        sensitivity = law.sensitivity_at(setup.plate_temperature)
        text = _("Heat-flux plate: {sensitivity} µV per W/m², or {factor} W/(m²·mV).")
        return [text.format(sensitivity=number(sensitivity, ".5g"), factor=number(1000 / sensitivity, ".5g"))]
    low, high = (number(end, "g") for end in law.span)
    lines = [_("Sensor: {name}, {low} to {high} °C.").format(name=law.title, low=low, high=high)]
    if isinstance(law, Thermocouple):
        lines.append(_("Cold junction at {value} °C.").format(value=number(setup.cold_junction or 0, "g")))
        if law.letter == "L":
            lines.append(_("Chromel-copel, GOST R 8.585-2001; not the iron-constantan type L of DIN 43710."))
    elif isinstance(law, Thermistor):
        if law == Thermistor():
            lines.append(_("These are the constants of one common 10 kΩ part. Give your thermistor's own."))
    elif not setup.coefficients:
        alpha = (law.resistance(100) / law.resistance(0) - 1) / 100
        lines.append(f"α = {number(alpha, '.5f')} 1/°C.")
    if setup.leads:
        lines.append(_("Both leads together: {ohms} Ω.").format(ohms=number(setup.leads, "g")))
    return lines
