"""The `[[sensors]]` and `[zones]` of a rig file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from gettext import gettext as _

from calibration.errors import CalibrationError
from calibration.flux_plate import FluxPlate
from calibration.names import find_thermometer
from calibration.resistance import Copper, Platinum, Thermistor
from calibration.thermocouples import Thermocouple
from lab.analogy.bench.rig import Sensor
from lab.files.toml_file import Entry, suggestion
from lab.files.units import CELSIUS, FLUX

_COMMON = ("name", "channel", "kind", "type", "scale", "offset", "unit", "role", "zone", "id", "uncertainty")
_RESISTIVE = ("leads", "series_ohms", "excitation")
# Each kind's unit, and the keys that only it takes.
_KINDS = {
    "volts": ("V", ()),
    "ohms": ("Ω", ()),
    "celsius": (CELSIUS, ()),
    "thermocouple": (CELSIUS, ("cold_junction",)),
    "rtd": (CELSIUS, _RESISTIVE),
    "thermistor": (CELSIUS, (*_RESISTIVE, "beta", "ohms_at_25", "coefficients")),
    "plate": (FLUX, ("sensitivity", "factor", "temperature_coefficient", "calibrated_at", "temperature")),
}
_CONVERTS_ANY_SENSOR = "owen-mv110"


def read_areas(zones: Entry | None) -> dict[str, float]:
    return {name: area.positive(1e6) for name, area in zones.table().items()} if zones else {}


def read_sensors(entries: Sequence[Entry], areas: Mapping[str, float], meter: str) -> tuple[Sensor, ...]:
    sensors = [_sensor(entry) for entry in entries]
    for place, (entry, sensor) in enumerate(zip(entries, sensors, strict=True)):
        if sensor.kind == "celsius" and meter != _CONVERTS_ANY_SENSOR:
            cause = _("only {model} converts any sensor itself. Say which kind this one is.")
            raise entry.required("kind").error(cause.format(model=_CONVERTS_ANY_SENSOR))
        if sensor.zone and areas:
            entry.required("zone").choice(areas)
        for other in sensors[:place]:
            if sensor.role and (other.role, other.zone) == (sensor.role, sensor.zone):
                cause = _("“{name}” already has this role. Give each place its own zone.")
                raise entry.required("role").error(cause.format(name=other.name))
            if sensor.id and other.id == sensor.id:
                raise entry.required("id").error(_("“{name}” already has this id.").format(name=other.name))
        sensors[place] = _with_companion(entry, sensor, sensors)
    for entry, sensor in zip(entries, sensors, strict=True):
        _check_no_loop(entry, sensor, sensors)
    return tuple(sensors)


def _sensor(entry: Entry) -> Sensor:
    kind = entry.required("kind").choice(_KINDS)
    unit, own_keys = _KINDS[kind]
    keys = entry.table((*_COMMON, *own_keys))
    role = _role(keys["role"], unit) if "role" in keys else ""
    if role:
        unit = FLUX if role.endswith("flux") else CELSIUS
    texts = {key: keys[key].text().strip() for key in ("zone", "id") if key in keys}
    sensor = Sensor(
        name=entry.required("name").text(),
        channel=int(entry.required("channel").number()),
        kind=kind,
        unit=keys["unit"].text() if "unit" in keys else unit,
        thermocouple=_thermocouple(entry.required("type")) if kind == "thermocouple" else "",
        scale=keys["scale"].number() if "scale" in keys else 1.0,
        offset=keys["offset"].number() if "offset" in keys else 0.0,
        leads=keys["leads"].number(0, 1000) if "leads" in keys else 0.0,
        role=role,
        zone=texts.get("zone", ""),
        id=texts.get("id", ""),
    )
    if role and kind in ("volts", "ohms") and not keys.keys() & {"scale", "unit"}:
        raise keys["kind"].error(_("a bare reading is no flux or temperature. Choose the sensor's kind."))
    if keys.keys() & {"series_ohms", "excitation"}:
        ohms, volts = (entry.required(key).positive() for key in ("series_ohms", "excitation"))
        sensor = replace(sensor, series=(ohms, volts))
    if "uncertainty" in keys:  # a certificate states it at 95 %, and a plate's in per cent
        sensor = replace(sensor, uncertainty=keys["uncertainty"].positive(50) / (200 if unit == FLUX else 2))
    laws = {"rtd": _metal, "thermistor": _thermistor, "plate": _plate}
    try:
        return replace(sensor, law=laws[kind](entry)) if kind in laws else sensor
    except CalibrationError as error:
        raise entry.error(str(error)) from error


def _role(entry: Entry, unit: str) -> str:
    from lab.insitu.log import ROLES

    role = entry.choice(ROLES)
    if unit == (CELSIUS if role.endswith("flux") else FLUX):
        raise entry.error(_("a plate takes a role of flux, and a thermometer one of temperature."))
    return role


def _thermocouple(entry: Entry) -> str:
    try:
        found = find_thermometer(entry.text())
    except CalibrationError:
        found = None
    if not isinstance(found, Thermocouple):
        raise entry.error(suggestion(entry.text(), (*"BEJKLNRST", "ТХА", "ТХК")))
    return found.letter


def _metal(entry: Entry) -> Platinum | Copper:
    named = entry.required("type")
    found = find_thermometer(named.text())
    if not isinstance(found, Platinum | Copper):
        raise named.error(suggestion(named.text(), ("Pt100", "Pt1000", "100P", "50M", "Cu50")))
    return found


def _thermistor(entry: Entry) -> Thermistor:
    """Thermistors differ so much that none is assumed."""
    keys = entry.table()
    if "coefficients" in keys:
        constants = [each.number() for each in keys["coefficients"].items()]
        if len(constants) != 3:
            raise keys["coefficients"].error(_("expected the three constants [A, B, C]."))
        return Thermistor("NTC", (constants[0], constants[1], constants[2]))
    if "type" in keys and not keys.keys() & {"beta", "ohms_at_25"}:
        keys["type"].choice((Thermistor.name,))
        return Thermistor()
    return Thermistor.from_beta(entry.required("ohms_at_25").positive(), entry.required("beta").positive())


def _plate(entry: Entry) -> FluxPlate:
    keys = entry.table()
    if ("sensitivity" in keys) == ("factor" in keys):
        raise entry.error(_("give either sensitivity, in µV per W/m², or factor, in W/(m²·mV)."))
    drift = keys["temperature_coefficient"].number() / 100 if "temperature_coefficient" in keys else 0.0
    at = keys["calibrated_at"].number(-50, 150) if "calibrated_at" in keys else FluxPlate.calibrated_at
    if "factor" in keys:
        return FluxPlate.from_factor(keys["factor"].positive(), drift, at)
    return FluxPlate(keys["sensitivity"].positive(), drift, at)


def _with_companion(entry: Entry, sensor: Sensor, sensors: Sequence[Sensor]) -> Sensor:
    key = "temperature" if sensor.kind == "plate" else "cold_junction"
    if key not in entry.table():
        if not (isinstance(sensor.law, FluxPlate) and sensor.law.drift):
            return sensor
        surface = "outside" if sensor.role == "outer_flux" else "inside"
        beside = [each.name for each in sensors if (each.role, each.zone) == (surface, sensor.zone)]
        if sensor.role and beside:
            return replace(sensor, companion=beside[0])
    given = entry.required(key)
    if not isinstance(given.value, str):
        return replace(sensor, companion=given.number(-50, 100))
    thermometers = [each.name for each in sensors if each.unit == CELSIUS and each is not sensor]
    if [each.name for each in sensors].count(given.choice(thermometers)) > 1:
        raise given.error(_("several sensors have this name."))
    return replace(sensor, companion=given.value)


def _check_no_loop(entry: Entry, sensor: Sensor, sensors: Sequence[Sensor]) -> None:
    companions, name = {each.name: each.companion for each in sensors}, sensor.companion
    for _step in sensors:
        name = companions[name] if isinstance(name, str) else None
    if name is not None:
        raise entry.error(_("these thermocouples are each other's cold junctions."))
