"""Resistance to air, of opaque elements and of windows, and the classes of windows."""

import math
from gettext import gettext as _

from solver.norms.element.attempt import NoVerdict, attempt, layer_key, need
from solver.norms.element.kinds import KINDS
from solver.norms.element.model import Element
from solver.norms.element.series import Series
from solver.norms.moist_air import specific_weight
from solver.working import Listing, Origin, Quantity, Remark, Term, Verdict, Worksheet
from solver.working.terms import as_term, quantity, total

WINDOW_CLASSES = {"A": (3, 1.299), "B": (9, 0.433), "V": (17, 0.229), "G": (27, 0.144), "D": (50, 0.078)}
"""The most leakage at 100 Pa, m³/(m²·h), and the least resistance at 10 Pa, m²·h/kg."""
FRAMES = {"wood": 6, "plastic": 5, "aluminium": 5}


def write_air(sheet: Worksheet, series: Series) -> tuple[Quantity | None, Quantity | None]:
    """Returns the design pressure difference and the layers' resistance, where they are known."""
    sheet.begin(_("Resistance to air"))
    element, label = series.element, _("Air resistance against the required one")
    opening, origin = KINDS[element.kind].opening, element.edition.origin(_("resistance to air"))
    actual, lacking = _of_opening(sheet, element) if opening else _of_layers(sheet, series)
    pressure, required = None, None
    with attempt(sheet, "air", label):
        climate = {"climate.wind": element.climate.wind, **series.outside_input()}
        if element.air.height is None or None in climate.values():
            need({"air.height": element.air.height, **climate, **lacking})
        pressure = _pressure_difference(sheet, series, origin)
        allowed = _allowed(sheet, element)
        term, unit = pressure / allowed, _("m²·h·Pa/kg")
        if opening:
            power = as_term(1) / 2 if KINDS[element.kind].resistance == "door" else as_term(2) / 3
            term, unit = (pressure / 10) ** power / allowed, _("m²·h/kg")
        name = _("Required air resistance")
        required = sheet.work(name, "R_a,req", term, unit, origin, key="required_air_resistance")
        need(lacking)
        assert actual
        sheet.add(Verdict("air", label, actual, "≥", required, unit, origin))
    if element.air.panel_joint_resistance is not None:
        _write_panel_joints(sheet, element, pressure, origin)
    if element.kind in ("window", "balcony-door"):
        _write_class(sheet, element, actual, required)
    return pressure, actual


def _pressure_difference(sheet: Worksheet, series: Series, origin: Origin) -> Quantity:
    assert series.outside
    element, unit = series.element, _("N/m³")
    outer = sheet.work(
        _("Specific weight of the outdoor air"), "γ_e", specific_weight(series.outside), unit, origin
    )
    inner = sheet.work(
        _("Specific weight of the indoor air"), "γ_i", specific_weight(series.inside), unit, origin
    )
    term = (
        0.55 * element.air.given("height", "H") * (outer - inner)
        + 0.03 * outer * element.climate.given("wind", "v") ** 2
    )
    return sheet.work(_("Design pressure difference"), "ΔP", term, _("Pa"), origin, key="pressure_difference")


def _allowed(sheet: Worksheet, element: Element) -> Quantity:
    industrial, given = element.building == "industrial", element.air.permeability
    if not KINDS[element.kind].opening:
        value: float | None = 1.0 if industrial else 0.5
    elif industrial:
        value = 10 if element.kind == "skylight" else 8
    elif element.kind in ("window", "balcony-door"):
        value = FRAMES.get(element.window.frame or "")
        need({"window.frame": given or value})
    else:
        value = {"door": 7, "flat-door": 1.5, "gate": 8}.get(element.kind)
    need({"air.permeability": given or value})
    origin = None if given else element.edition.table(_("allowed air permeability"), of="G")
    return sheet.work(
        _("Allowed air permeability"),
        "G_n",
        given or value or 0,
        _("kg/(m²·h)"),
        origin,
        key="allowed_air_flow",
    )


def _of_layers(sheet: Worksheet, series: Series) -> tuple[Quantity | None, dict[str, object]]:
    terms: list[Term] = []
    lacking: dict[str, object] = {}
    for k, layer in enumerate(series.layers):
        if layer.air_resistance is not None:
            terms.append(layer.given("air_resistance", f"R_a{k + 1}"))
        elif layer.air_permeability:
            terms.append(
                layer.given("thickness", f"δ_{k + 1}") / layer.given("air_permeability", f"i_{k + 1}")
            )
        elif not layer.gap:
            lacking[layer_key(series.layers, k, "air_resistance")] = None
    if tight := [term for term in terms if isinstance(term, Quantity) and math.isinf(term.value)]:
        sheet.add(Remark(_("A layer is airtight, so the air resistance is infinite.")))
        return quantity("R_a", math.inf, origin=tight[0].origin), {}
    if lacking:
        return None, lacking
    label, origin = _("Air resistance of the layers"), series.element.edition.origin(_("resistance to air"))
    return sheet.work(label, "R_a", total(terms), _("m²·h·Pa/kg"), origin, key="air_resistance"), {}


def window_class_origin() -> Origin:
    return Origin(_("classes of windows by air permeability"))


def _of_opening(sheet: Worksheet, element: Element) -> tuple[Quantity | None, dict[str, object]]:
    window, label = element.window, _("Air resistance at 10 Pa")
    if window.air_resistance:
        origin = window.origins.get("air_resistance")
        return sheet.work(label, "R_a", window.air_resistance, _("m²·h/kg"), origin, key="air_resistance"), {}
    if window.leakage is None:
        return None, {"window.air_resistance": None}
    # The density is the one with which the table of classes turns volume into mass.
    term = 1 / (
        quantity("ρ", 1.191) * window.given("leakage", "L_100") * (as_term(10) / 100) ** (as_term(2) / 3)
    )
    return sheet.work(label, "R_a", term, _("m²·h/kg"), window_class_origin(), key="air_resistance"), {}


def _write_panel_joints(
    sheet: Worksheet, element: Element, pressure: Quantity | None, origin: Origin
) -> None:
    label, unit = _("Air resistance of the joints between panels"), _("m·h·Pa/kg")
    with attempt(sheet, "air_panel_joints", label):
        if pressure is None:
            raise NoVerdict(_("the design pressure difference is not known."))
        table = element.edition.table(_("allowed air permeability"), True, of="G")
        allowed = quantity("G_n", 1.0 if element.building == "industrial" else 0.5, origin=table)
        required = sheet.work(_("Required of a metre of joint"), "R_j,req", pressure / allowed, unit, origin)
        actual = element.air.given("panel_joint_resistance", "R_j")
        sheet.add(Verdict("air_panel_joints", label, actual, "≥", required, unit, origin))


def _write_class(
    sheet: Worksheet, element: Element, actual: Quantity | None, required: Quantity | None
) -> None:
    titles = dict(zip(WINDOW_CLASSES, _("class A|class B|class V|class G|class D").split("|"), strict=True))
    leakage, rows = element.window.leakage, []
    if actual:
        limits = WINDOW_CLASSES.items()
        met = [
            name for name, (most, least) in limits if (leakage <= most if leakage else actual.value >= least)
        ]
        rows.append((_("this window"), titles[met[0]] if met else _("below every class"), actual.value))
    if required:
        enough = [name for name, (_most, least) in WINDOW_CLASSES.items() if least >= required.value]
        rows.append(
            (
                _("enough for this building"),
                titles[enough[-1]] if enough else _("above every class"),
                required.value,
            )
        )
    if rows:
        header = (_("Window"), _("Air permeability class"), _("R at 10 Pa, m²·h/kg"))
        columns = ("window", "class", "air_resistance")
        sheet.add(Listing("window_class", _("Class of the window"), columns, header, tuple(rows)))
