"""Protection against wetting: no build-up over a year, and a limited gain over the frost."""

import math
from dataclasses import dataclass, replace
from gettext import gettext as _

from solver.norms.element.attempt import NoVerdict, attempt, either, layer_key, need
from solver.norms.element.conditions import humidity_regime
from solver.norms.element.insulation import is_one_layer
from solver.norms.element.layers import THICKEST_FILM
from solver.norms.element.plane import Plane, depth_term, find_plane, portion
from solver.norms.element.seasons import (
    Frost,
    season_titles,
    write_frost,
    write_seasons,
    write_yearly_pressure,
)
from solver.norms.element.series import Series
from solver.norms.element.vapour_profile import (
    add_up,
    write_saturation,
    write_vapour_profile,
    write_vapour_resistances,
)
from solver.working import Formula, NotMade, Origin, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import greatest, total

_OF_A_PLANE = (
    *("x", "R_x", "R_v,in", "R_v,out", "R_v,year", "R_v,frost", "R_v,req", "E", "η"),
    *(f"{letter}_{period}" for letter in "τE" for period in range(4)),
)


@dataclass(frozen=True)
class _Cut:
    """The vapour resistances on the two sides of the plane, and the thermal one from the room air to it."""

    plane: Plane
    inner: Quantity
    outer: Quantity
    reach: Quantity


def write_vapour(sheet: Worksheet, series: Series, indoor: Quantity | None) -> None:
    sheet.begin(_("Vapour through the element"))
    label = _("Vapour resistance against the required one")
    with attempt(sheet, "vapour", label):
        vapour = write_vapour_resistances(sheet, series)
        frost = write_frost(sheet, series.element)
        write_vapour_profile(sheet, series, vapour, indoor, frost)
        sheet.begin(_("Protection against wetting"))
        _note_exemption(sheet, series, vapour)
        _write_attic(sheet, series, vapour, indoor, frost)
        plane = find_plane(sheet, series, vapour, indoor, frost)
        cut = _cut(sheet, series, vapour, plane)
        need({"indoor.humidity": indoor})
        assert indoor
        _write_verdict(sheet, series, cut, indoor, frost)
        if plane.wetter:
            second = Worksheet("")
            with second.renaming({name: f"{name[0]}′{name[1:]}" for name in _OF_A_PLANE}):
                _write_verdict(second, series, _cut(second, series, vapour, plane.wetter), indoor, frost)
            _copy_second(sheet, second)


def _write_verdict(sheet: Worksheet, series: Series, cut: _Cut, indoor: Quantity, frost: Frost) -> None:
    label = _("Vapour resistance against the required one")
    origin = series.element.edition.origin(_("protection against wetting"))
    with attempt(sheet, "vapour", label):
        required = _required(sheet, series, cut, indoor, frost, origin)
        sheet.add(Verdict("vapour", label, cut.inner, "≥", required, _("m²·h·Pa/mg"), origin))


def _copy_second(sheet: Worksheet, second: Worksheet) -> None:
    """Under names of their own, so that the norm's plane keeps the usual ones."""
    sheet.begin(_("The same checks at a wetter plane"))
    sheet.add(
        Remark(
            _("The norm's steps stop at a local peak of e − E. It is higher here, so this is checked too.")
        )
    )
    for line in second.done().lines():
        if isinstance(line, Formula) and line.key:
            line = replace(line, key=f"wetter_{line.key}")
        elif isinstance(line, Verdict | NotMade):
            label = _("{label}, at the wetter plane").format(label=line.label)
            line = replace(line, name=f"wetter_{line.name}", label=label)
        sheet.add(line)


def _note_exemption(sheet: Worksheet, series: Series, vapour: list[Quantity]) -> None:
    simple = is_one_layer(series) or (len(vapour) == 2 and vapour[0].value > 1.6)
    if (
        simple
        and series.element.kind == "wall"
        and humidity_regime(series.element.indoor) in ("dry", "normal")
    ):
        sheet.add(
            Remark(_("The norm exempts such a wall (recalled, unconfirmed). It is checked all the same."))
        )


def _write_attic(
    sheet: Worksheet, series: Series, vapour: list[Quantity], indoor: Quantity | None, frost: Frost
) -> None:
    element, label = series.element, _("Vapour resistance under a ventilated space")
    if frost.absent or not (
        element.kind.startswith("attic") or (element.kind == "roof" and element.ventilated)
    ):
        return
    with attempt(sheet, "vapour_attic", label):
        need({"indoor.humidity": indoor, "climate.frost_vapour_pressure": frost.pressure})
        assert indoor and frost.pressure
        origin, unit = element.edition.origin(_("attic floors and ventilated roofs")), _("m²·h·Pa/mg")
        name, term = _("Required under a ventilated space"), 0.0012 * (indoor - frost.pressure)
        required = sheet.work(name, "R_v,att", term, unit, origin, key="required_vapour_resistance_attic")
        sheet.add(
            Verdict(
                "vapour_attic", label, quantity("R_v0", total(vapour).evaluate()), "≥", required, unit, origin
            )
        )


def _cut(sheet: Worksheet, series: Series, vapour: list[Quantity], plane: Plane) -> _Cut:
    origin = series.element.edition.origin(_("plane of possible condensation"))
    sheet.work(_("Depth of the plane"), "x", depth_term(series, plane), _("m"), origin, key="plane_depth")
    label = _("Vapour resistance from the inner surface to the plane")
    inner = add_up(sheet, series, label, "R_v,in", plane.inner(vapour), "vapour_resistance_to_plane")
    label = _("Vapour resistance from the plane to the outer surface")
    outer = add_up(sheet, series, label, "R_v,out", plane.outer(vapour), "vapour_resistance_beyond_plane")
    label = _("Resistance from the room air to the plane")
    term = 1 / series.inner_h + plane.inner(series.resistances)
    return _Cut(plane, inner, outer, sheet.work(label, "R_x", term, _("m²·K/W"), origin))


def _required(
    sheet: Worksheet, series: Series, cut: _Cut, indoor: Quantity, frost: Frost, origin: Origin
) -> Quantity:
    label, unit, key = _("Required vapour resistance"), _("m²·h·Pa/mg"), "required_vapour_resistance"
    if cut.plane.outer_surface:
        sheet.add(Remark(_("Wetting is greatest on the outer surface, so no vapour resistance is required.")))
        return sheet.work(label, "R_v,req", 0, unit, origin, key=key)
    if cut.outer.value == 0:
        raise NoVerdict(
            _("nothing resists vapour beyond the plane, so the formulas have no meaning: it dries freely.")
        )
    if math.isinf(cut.inner.value) and math.isinf(cut.outer.value):
        sheet.add(Remark(_("The plane is sealed on both sides: no vapour reaches it, and none can leave.")))
        return sheet.work(label, "R_v,req", 0, unit, origin, key=key)
    parts = {"vapour_year": (_("No build-up of moisture over a year"), _over_year)}
    if frost.absent:
        sheet.add(
            Remark(_("No month is below 0 °C, so the limit on the gain over the frost does not apply."))
        )
    else:
        parts["vapour_frost"] = (_("Limited gain of moisture over the frost"), _over_frost)
    limits, reasons = [], []
    for name, (title, work) in parts.items():
        try:
            limits.append(work(sheet, series, cut, indoor, frost))
            sheet.add(Verdict(name, title, cut.inner, "≥", limits[-1], unit, origin))
        except NoVerdict as reason:
            sheet.add(NotMade(name, title, str(reason)))
            reasons.append(str(reason))
    worst = max(limits, key=lambda limit: limit.value, default=None)
    # One limit that is broken settles the matter, whatever the other would be.
    if worst and (math.isinf(worst.value) or (reasons and worst.value > cut.inner.value)):
        return worst
    if reasons:
        raise NoVerdict(" ".join(dict.fromkeys(reasons)))
    return sheet.work(label, "R_v,req", greatest(0, *limits), unit, origin, key=key)


def _plane_temperature(series: Series, cut: _Cut, outside: Quantity) -> Term:
    return series.inside - (series.inside - outside) * cut.reach / series.clear_total


def _saturation(
    sheet: Worksheet, series: Series, when: str, index: int, temperature: Term, key: str
) -> Quantity:
    origin = series.element.edition.origin(_("protection against wetting"))
    at = sheet.work(
        _("Temperature of the plane {season}").format(season=when), f"τ_{index}", temperature, "°C", origin
    )
    label = _("Saturation pressure at the plane {season}").format(season=when)
    return write_saturation(sheet, series, label, f"E_{index}", at, f"plane_saturation_{key}")


def _over_year(sheet: Worksheet, series: Series, cut: _Cut, indoor: Quantity, frost: Frost) -> Quantity:
    seasons, outdoor = write_seasons(sheet, series.element), write_yearly_pressure(sheet, series.element)
    need(
        {
            either("climate.seasons", "climate.temperatures"): seasons,
            either("climate.yearly_vapour_pressure", "climate.vapour_pressures"): outdoor,
        }
    )
    assert seasons and outdoor
    origin, weighted = series.element.edition.origin(_("no build-up over a year")), []
    for k, months, outside in seasons:
        term = _plane_temperature(series, cut, outside)
        key = ("winter", "spring_autumn", "summer")[k - 1]
        full = _saturation(
            sheet, series, season_titles()[k - 1], k, greatest(term, outside) if k == 3 else term, key
        )
        weighted.append(full * months)
    label = _("Saturation pressure at the plane {season}").format(season=_("over the year"))
    mean = sheet.work(label, "E", total(weighted) / 12, _("Pa"), origin, key="plane_saturation_year")
    if mean.value <= outdoor.value:
        raise NoVerdict(
            _("E at the plane is no higher than the outdoor vapour pressure, so the formula has no meaning.")
        )
    term = (indoor - mean) * cut.outer / (mean - outdoor)
    if math.isinf(cut.outer.value):
        if indoor.value > mean.value:
            sheet.add(
                Remark(_("A vapour-tight layer on the cold side keeps the element from ever drying."), True)
            )
            return quantity("R_v,year", math.inf)
        term = total([])
    label = _("Vapour resistance required over a year")
    return sheet.work(label, "R_v,year", term, _("m²·h·Pa/mg"), origin, key="required_vapour_resistance_year")


def _over_frost(sheet: Worksheet, series: Series, cut: _Cut, indoor: Quantity, frost: Frost) -> Quantity:
    need(frost.inputs())
    assert frost.days and frost.temperature and frost.pressure
    origin = series.element.edition.origin(_("limited gain over the frost"))
    full = _saturation(
        sheet, series, _("in the frost"), 0, _plane_temperature(series, cut, frost.temperature), "frost"
    )
    term = 0.0024 * (full - frost.pressure) * frost.days / cut.outer
    eta = sheet.work(_("Moisture that leaves the plane outward"), "η", term, "", origin, key="eta")
    stores, lacking = _stores(series, cut.plane)
    label, unit = _("Vapour resistance required over the frost"), _("m²·h·Pa/mg")
    if lacking and indoor.value <= full.value:
        sheet.add(Remark(_("Room air cannot condense at this plane, whatever the layer can store.")))
        return sheet.work(label, "R_v,frost", 0, unit, origin, key="required_vapour_resistance_frost")
    room = total(stores) + eta
    term = 0.0024 * frost.days * (indoor - full) / room
    # A layer that is left out could only lower the requirement, so a pass without it stands.
    if not stores or room.evaluate() <= 0 or term.evaluate() > cut.inner.value:
        need(lacking)
    if lacking:
        text = _("A layer at the plane is counted as storing nothing, which is safe. It lacks: {keys}.")
        sheet.add(Remark(text.format(keys="; ".join(lacking)), warning=True))
    if room.evaluate() <= 0:
        raise NoVerdict(_("the denominator ρ·δ·Δw + η is not positive, so the formula has no meaning."))
    return sheet.work(label, "R_v,frost", term, unit, origin, key="required_vapour_resistance_frost")


def _stores(series: Series, plane: Plane) -> tuple[list[Term], dict[str, None]]:
    """ρ·δ·Δw of each wetted layer, and the inputs that are missing."""
    stores: list[Term] = []
    lacking: dict[str, None] = {}
    for k, share in plane.wetted:
        layer = series.layers[k]
        if not share or not _holds_water(series, k):
            continue
        missing = [key for key in ("density", "moisture_gain") if getattr(layer, key) is None]
        lacking |= dict.fromkeys(layer_key(series.layers, k, key) for key in missing)
        if not missing:
            (thickness,) = portion(layer.given("thickness", f"δ_{k + 1}"), share)
            gain = layer.given("moisture_gain", f"Δw_{k + 1}")
            stores.append(layer.given("density", f"ρ_{k + 1}") * thickness * gain)
    return stores, lacking


def _holds_water(series: Series, index: int) -> bool:
    layer = series.layers[index]
    film = layer.vapour_resistance is not None and layer.thickness <= THICKEST_FILM
    return not (layer.gap or film or layer.vapour_permeability == 0)
