"""The indoor design values, the humidity regime, and the operating conditions A and B."""

from gettext import gettext as _

from solver.norms.element.attempt import missing
from solver.norms.element.kinds import building_titles, kind_titles
from solver.norms.element.model import Element, Indoor
from solver.norms.moist_air import dew_point_term, saturation_origin, saturation_term
from solver.working import Quantity, Remark, Worksheet

REGIMES = ("dry", "normal", "humid", "wet")
ZONES = ("wet", "normal", "dry")
"""In the order of their numbers on the norm's map."""
ROOM_HUMIDITY = {
    **dict.fromkeys(("living", "ward", "classroom", "nursery", "warm-attic"), 55),
    **{"kitchen": 60, "bathroom": 65, "basement": 75, "public": 50, "pool": 67},
}


def living_room_temperature(design_temperature: float | None) -> float:
    return 21 if design_temperature is not None and design_temperature <= -31 else 20


def humidity_regime(indoor: Indoor) -> str | None:
    if indoor.humidity is None:
        return None
    limits = (
        (60, 75) if indoor.temperature <= 12 else (50, 60, 75) if indoor.temperature <= 24 else (40, 50, 60)
    )
    return REGIMES[sum(indoor.humidity > limit for limit in limits)]


def is_damp(indoor: Indoor) -> bool:
    return humidity_regime(indoor) in ("humid", "wet")


def operating_conditions(indoor: Indoor, zone: str | None) -> str | None:
    """None where the inputs do not settle it."""
    regime = humidity_regime(indoor)
    if (regime, zone) in (("dry", "dry"), ("dry", "normal"), ("normal", "dry")):
        return "A"
    return "B" if is_damp(indoor) or zone == "wet" or (regime and zone) else None


def write_conditions(sheet: Worksheet, element: Element) -> tuple[Quantity | None, Quantity | None]:
    """Returns the indoor vapour pressure and the dew point."""
    edition, indoor = element.edition, element.indoor
    sheet.begin(_("Conditions of the check"))
    facts = (
        edition.title,
        kind_titles()[element.kind],
        building_titles()[element.building],
        element.climate.city,
    )
    sheet.add(Remark("; ".join(filter(None, facts)) + "."))
    _write_regime(sheet, element)
    if indoor.humidity is None:
        return None, None
    law = saturation_origin(edition)
    term = saturation_term(indoor.given("temperature", "t_i"), edition)
    label = _("Saturation pressure of the indoor air")
    full = sheet.work(label, "E_i", term, _("Pa"), law, key="saturation_pressure")
    term = indoor.given("humidity", "φ_i") * full / 100
    label = _("Vapour pressure of the indoor air")
    pressure = sheet.work(label, "e_i", term, _("Pa"), law, key="indoor_vapour_pressure")
    term = dew_point_term(pressure, edition)
    return pressure, sheet.work(_("Dew point of the indoor air"), "t_d", term, "°C", law, key="dew_point")


def _write_regime(sheet: Worksheet, element: Element) -> None:
    zone, edition = element.climate.humidity_zone, element.edition
    if regime := humidity_regime(element.indoor):
        regimes = (_("dry regime"), _("normal regime"), _("humid regime"), _("wet regime"))
        source = edition.table(_("humidity regimes"), of="regime").text
        text = _("The room's humidity: {regime}; {source}.")
        sheet.add(Remark(text.format(regime=regimes[REGIMES.index(regime)], source=source)))
    letters = {"A": _("Operating conditions A"), "B": _("Operating conditions B")}
    if element.conditions:
        sheet.add(Remark(_("{conditions}, as the file says.").format(conditions=letters[element.conditions])))
    elif found := operating_conditions(element.indoor, zone):
        if zone:
            label = _("Humidity zone (1 wet, 2 normal, 3 dry)")
            sheet.work(label, "N_z", ZONES.index(zone) + 1, "", element.climate.origins.get("humidity_zone"))
        source = edition.table(_("operating conditions"), of="conditions").text
        sheet.add(Remark(f"{letters[found]}; {source}."))
    elif any("conductivity" in layer.origins for layer in element.layers):
        lacking = missing({"indoor.humidity": element.indoor.humidity, "climate.humidity_zone": zone})
        text = _("The worse operating conditions, B, are taken. Missing: {keys}.")
        sheet.add(Remark(text.format(keys=lacking), warning=True))
