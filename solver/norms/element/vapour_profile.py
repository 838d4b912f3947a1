"""The vapour resistances of the layers, and the pressures e and E through them."""

import math
from collections.abc import Sequence
from gettext import gettext as _
from itertools import accumulate, groupby, pairwise

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt, layer_key, need
from solver.norms.element.profile import face_titles
from solver.norms.element.seasons import Frost, coldest_month
from solver.norms.element.series import Series
from solver.norms.moist_air import saturation_origin, saturation_pressure, saturation_range, saturation_term
from solver.notation import number
from solver.working import Chart, Curve, Listing, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import as_term, total

_SAMPLES = 20
_INNER_FILM, _OUTER_FILM = 0.0267, 0.0052
_TIGHT = 1e12
"""Stands in for an infinite resistance where only its share of the whole matters."""


def write_vapour_resistances(sheet: Worksheet, series: Series) -> list[Quantity]:
    """A vapour-tight layer's is infinite."""
    layers, found = series.layers, []
    need(
        {
            layer_key(layers, k, "vapour_permeability"): layer.vapour_permeability
            for k, layer in enumerate(layers)
            if layer.vapour_resistance is None and not layer.gap
        }
    )
    origin = series.element.edition.origin(_("vapour resistance"))
    for place, layer in enumerate(layers, 1):
        name, term = f"R_v{place}", as_term(0)
        if layer.vapour_resistance is not None:
            term = layer.given("vapour_resistance", name)
        elif layer.vapour_permeability == 0:
            sheet.add(
                Remark(_("Layer {place}, {name}, is vapour-tight.").format(place=place, name=layer.name))
            )
            found.append(quantity(name, math.inf))
            continue
        elif not layer.gap:
            term = layer.given("thickness", f"δ_{place}") / layer.given("vapour_permeability", f"μ_{place}")
        label = _("Vapour resistance of layer {place}, {name}").format(place=place, name=layer.name)
        found.append(sheet.work(label, name, term, _("m²·h·Pa/mg"), origin))
    add_up(sheet, series, _("Vapour resistance of all layers"), "R_v0", total(found), "vapour_resistance")
    return found


def add_up(sheet: Worksheet, series: Series, label: str, name: str, term: Term, key: str) -> Quantity:
    """A sum of vapour resistances, which a vapour-tight layer makes infinite."""
    if math.isinf(term.evaluate()):
        sheet.add(Remark(_("{label}: infinite.").format(label=label)))
        return quantity(name, math.inf)
    origin = series.element.edition.origin(_("vapour resistance"))
    return sheet.work(label, name, term, _("m²·h·Pa/mg"), origin, key=key)


def write_saturation(
    sheet: Worksheet, series: Series, label: str, name: str, at: Quantity, key: str = ""
) -> Quantity:
    edition = series.element.edition
    _within_law(series, at.value)
    return sheet.work(label, name, saturation_term(at, edition), _("Pa"), saturation_origin(edition), key=key)


def _within_law(series: Series, temperature: float) -> None:
    low, high = saturation_range(series.element.edition)
    if not low <= temperature <= high:
        text = _("the law of the saturation pressure holds from {low} to {high} °C, not at {value} °C.")
        raise NoVerdict(text.format(low=low, high=high, value=number(temperature, ".1f")))


def write_vapour_profile(
    sheet: Worksheet, series: Series, vapour: Sequence[Quantity], indoor: Quantity | None, frost: Frost
) -> None:
    with attempt(sheet, "vapour_profile", _("Vapour pressure through the element")):
        cold, outdoor = _outdoor_state(sheet, series, indoor, frost)
        assert indoor
        temperatures = series.face_temperatures(cold.value)
        _within_law(series, temperatures[-1])
        films = (_INNER_FILM, _OUTER_FILM) if series.element.vapour.surface_resistances else (0, 0)
        reaches = list(accumulate((min(each.value, _TIGHT) for each in vapour), initial=float(films[0])))
        whole = reaches[-1] + films[1]
        if whole == 0:
            raise NoVerdict(_("no layer resists vapour."))
        if whole < _TIGHT:
            layers = quantity("R_v0", total(vapour).evaluate())
            term = (indoor - outdoor) / (films[0] + layers + films[1] if any(films) else layers)
            origin = textbook(_("steady diffusion of vapour"))
            sheet.work(_("Flux of vapour"), "g", term, _("mg/(m²·h)"), origin, key="vapour_flux")
        pressures = [indoor.value - (indoor.value - outdoor.value) * reach / whole for reach in reaches]
        _draw(sheet, series, temperatures, pressures, cold.value)


def _outdoor_state(
    sheet: Worksheet, series: Series, indoor: Quantity | None, frost: Frost
) -> tuple[Quantity, Quantity]:
    chosen = series.element.vapour
    if chosen.outdoor_temperature is not None:
        moisture = chosen.outdoor_pressure or chosen.outdoor_humidity
        need({"indoor.humidity": indoor, "vapour.outdoor_humidity": moisture})
        cold = chosen.given("outdoor_temperature", "t_e,v")
        if chosen.outdoor_pressure:
            return cold, chosen.given("outdoor_pressure", "e_e")
        full = write_saturation(sheet, series, _("Saturation pressure outdoors"), "E_e", cold)
        term = chosen.given("outdoor_humidity", "φ_e") * full / 100
        return cold, sheet.work(
            _("Vapour pressure of the outdoor air"),
            "e_e",
            term,
            _("Pa"),
            textbook(_("steady diffusion of vapour")),
        )
    if month := coldest_month(series.element.climate):
        need({"indoor.humidity": indoor})
        origin = textbook(_("the profile is drawn for the coldest month"), True)
        return sheet.work(_("Mean temperature of the coldest month"), "t_e,m", month[0], "°C", origin), month[
            1
        ]
    need({"indoor.humidity": indoor, **frost.state_inputs()})
    assert frost.temperature and frost.pressure
    return frost.temperature, frost.pressure


def _draw(
    sheet: Worksheet, series: Series, temperatures: list[float], pressures: list[float], cold: float
) -> None:
    """E is curved, so e may cross it inside a layer whose two faces are both dry."""

    def sampled(faces: list[float]) -> tuple[float, ...]:
        spans = pairwise(faces)
        return (
            *(near + (far - near) * k / _SAMPLES for near, far in spans for k in range(_SAMPLES)),
            faces[-1],
        )

    depths, actual = sampled(series.faces), sampled(pressures)
    full = tuple(saturation_pressure(each, series.element.edition) for each in sampled(temperatures))
    rows = tuple(
        zip(face_titles(series), series.faces, temperatures, full[::_SAMPLES], pressures, strict=True)
    )
    header = (_("Plane"), _("Depth, m"), "t, °C", _("E, Pa"), _("e, Pa"))
    caption = _("Saturation and actual vapour pressures at {value} °C outdoors").format(
        value=number(cold, ".1f")
    )
    sheet.add(
        Listing("vapour", caption, ("plane", "depth", "temperature", "saturation", "pressure"), header, rows)
    )
    curves = (Curve(_("E, at saturation"), depths, full), Curve(_("e, actual"), depths, actual))
    sheet.add(
        Chart(
            "vapour",
            caption,
            _("Depth from the inner surface, m"),
            _("Vapour pressure, Pa"),
            curves,
            series.bands,
        )
    )
    excess = [e - limit for e, limit in zip(actual, full, strict=True)]
    origin = textbook(_("steady diffusion of vapour"))
    sheet.work(_("Greatest excess of e over E"), "Δe", max(excess), _("Pa"), origin, key="vapour_excess")
    for wet, run in groupby(range(len(depths)), lambda k: excess[k] > 0):
        if wet:
            span = [number(depths[k], ".3f") for k in run]
            sheet.add(
                Remark(
                    _("Condensation is possible at depths from {near} to {far} m.").format(
                        near=span[0], far=span[-1]
                    )
                )
            )
    if max(excess) <= 0:
        sheet.add(Remark(_("e stays below E: no condensation inside the element at this temperature.")))
