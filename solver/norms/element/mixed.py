"""Layers of two materials: the addition of conductances, beside ISO 6946 and the temperature field."""

import itertools
from dataclasses import dataclass
from gettext import gettext as _

from solver.joint import Box, Environment, Joint, Material, Region
from solver.norms.element.attempt import NoVerdict, attempt, layer_key, need
from solver.norms.element.layers import Inclusion
from solver.norms.element.model import Element
from solver.norms.element.series import Series, write_series
from solver.notation import number
from solver.working import NotMade, Origin, Quantity, Remark, Term, Worksheet
from solver.working.terms import PI, product, sqrt, total


@dataclass(frozen=True)
class _Insert:
    """An inclusion worked out: its share of the area, its thickness and resistance, and the R beside it."""

    index: int
    fraction: Quantity
    thickness: Quantity
    resistance: Quantity
    beside: Term
    cover: Term | None
    spacing: float | None

    @property
    def pattern(self) -> tuple[float, float | None]:
        """Inclusions of one pattern lie behind each other. The others are taken to cross."""
        return round(self.fraction.value, 9), self.spacing

    def covered(self, core: Term) -> Term:
        return core if self.cover is None else self.cover + core


def write_mixed(sheet: Worksheet, series: Series) -> Quantity | None:
    """R0, or None where the method does not hold and there is no field to take its place."""
    sheet.begin(_("Addition of conductances"))
    inserts, unit = _inserts(sheet, series), _("m²·K/W")
    origin = series.element.edition.origin(_("addition of conductances"))
    strips = _strips(sheet, series, inserts, origin)
    term = 1 / total(share / resistance for share, resistance in strips)
    along = sheet.work(_("Cut along the flow"), "R_par", term, unit, origin, key="parallel_resistance")
    slices: list[Term] = list(series.resistances)
    for each in inserts:
        slices[each.index] = each.covered(
            1 / ((1 - each.fraction) / each.beside + each.fraction / each.resistance)
        )
    label = _("Cut across the flow")
    across = sheet.work(label, "R_perp", total(slices), unit, origin, key="perpendicular_resistance")
    term = 1 / series.inner_h + (along + 2 * across) / 3 + 1 / series.outer_h
    label = _("Resistance by the addition of conductances")
    added = sheet.work(label, "R_add", term, unit, origin, key="added_resistance")
    faults = _outside_range(series, inserts, along.value / across.value)
    if faults:
        reason = _("the method does not hold, because {faults}.").format(faults="; ".join(faults))
        sheet.add(NotMade("addition_of_conductances", label, reason))
    _write_iso(sheet, series, inserts, strips, across)
    exact = _write_field(sheet, series, added)
    if faults and exact:
        sheet.add(Remark(_("The verdicts rest on the temperature field instead.")))
    return exact if faults else added


def _inserts(sheet: Worksheet, series: Series) -> list[_Insert]:
    layers = enumerate(series.layers)
    return [_insert(sheet, series, k, layer.inclusion) for k, layer in layers if layer.inclusion]


def _insert(sheet: Worksheet, series: Series, index: int, inclusion: Inclusion) -> _Insert:
    place, origin = index + 1, series.element.edition.origin(_("addition of conductances"))
    thickness = whole = series.layers[index].given("thickness", f"δ_{place}")
    if inclusion.diameter:
        term = inclusion.given("diameter", f"d_inc,{place}") * sqrt(PI) / 2
        thickness = sheet.work(_("Side of the square of equal area"), f"a_{place}", term, _("m"), origin)
        term = thickness / inclusion.given("spacing", f"l_inc,{place}")
        fraction = sheet.work(_("Share of the area"), f"f_inc,{place}", term, "", origin)
    else:
        fraction = inclusion.given("fraction", f"f_inc,{place}")
        thickness = inclusion.given("thickness", f"a_{place}") if inclusion.thickness else whole
    own = (
        inclusion.given("resistance", f"R_inc,{place}")
        if inclusion.resistance
        else thickness / inclusion.given("conductivity", f"λ_inc,{place}")
    )
    label = _("Resistance of the inclusion, {name}").format(name=inclusion.name)
    resistance = sheet.work(label, f"R_inc,{place}", own, _("m²·K/W"), origin)
    main = series.resistances[index]
    if thickness is whole:
        return _Insert(index, fraction, thickness, resistance, main, None, inclusion.spacing)
    beside, cover = main * thickness / whole, main * (whole - thickness) / whole
    return _Insert(index, fraction, thickness, resistance, beside, cover, inclusion.spacing)


def _strips(
    sheet: Worksheet, series: Series, inserts: list[_Insert], origin: Origin
) -> list[tuple[Term, Quantity]]:
    fractions = {each.pattern: each.fraction for each in inserts}
    strips = []
    for place, hits in enumerate(itertools.product((False, True), repeat=len(fractions)), 1):
        through = dict(zip(fractions, hits, strict=True))
        path: list[Term] = list(series.resistances)
        for each in inserts:
            if through[each.pattern]:
                path[each.index] = each.covered(each.resistance)
        share = product(f if through[pattern] else 1 - f for pattern, f in fractions.items())
        label = _("Resistance of strip {place}").format(place=place)
        strips.append((share, sheet.work(label, f"R_s{place}", total(path), _("m²·K/W"), origin)))
    return strips


def _contrast(inserts: list[_Insert]) -> float:
    """Either of a layer's two materials may be the better conductor."""
    ratios = [each.beside.evaluate() / each.resistance.value for each in inserts]
    return max(*ratios, *(1 / ratio for ratio in ratios))


def _outside_range(series: Series, inserts: list[_Insert], ratio: float) -> list[str]:
    faults = []
    if sum(each.thickness.value for each in inserts) <= series.faces[-1] / 2:
        faults.append(_("the inclusions take no more than half of the thickness"))
    if (contrast := _contrast(inserts)) > 40:
        text = _("one material conducts {ratio} times as well as the other, and the limit is 40")
        faults.append(text.format(ratio=number(contrast, ".0f")))
    if ratio > 1.25:
        text = _("R_par is {ratio} times R_perp, and the limit is 1.25")
        faults.append(text.format(ratio=number(ratio, ".3f")))
    return faults


def _write_iso(
    sheet: Worksheet,
    series: Series,
    inserts: list[_Insert],
    strips: list[tuple[Term, Quantity]],
    across: Quantity,
) -> None:
    origin, unit = Origin(_("ISO 6946, upper and lower bounds")), _("m²·K/W")
    films = sheet.work(_("Both surface films"), "R_s", 1 / series.inner_h + 1 / series.outer_h, unit, origin)
    term = 1 / total(share / (films + resistance) for share, resistance in strips)
    upper = sheet.work(
        _("Upper bound of the resistance"), "R_max", term, unit, origin, key="iso_upper_resistance"
    )
    label = _("Lower bound of the resistance")
    lower = sheet.work(label, "R_min", films + across, unit, origin, key="iso_lower_resistance")
    label = _("Resistance by ISO 6946")
    with attempt(sheet, "iso_6946", label):
        metal = any(each.thickness.value / each.resistance.value > 10 for each in inserts)
        if metal or upper.value > 1.5 * lower.value:
            raise NoVerdict(
                _(
                    "it does not hold for metal inclusions "
                    "or for bounds over 1.5 times apart (recalled, unconfirmed)."
                )
            )
        sheet.work(label, "R_ISO", (upper + lower) / 2, unit, origin, key="iso_resistance")


def _write_field(sheet: Worksheet, series: Series, added: Quantity) -> Quantity | None:
    label, solved = _("Resistance by the temperature field"), series.element.field_resistance
    with attempt(sheet, "field_resistance", label):
        if solved is None:
            _repeating_cell(series)
            raise NoVerdict(_("the field has not been solved. The full check solves it."))
        origin = Origin(_("temperature field by finite differences"))
        exact = sheet.work(label, "R_field", solved, _("m²·K/W"), origin, key="field_resistance")
        term = 100 * (added - exact) / exact
        sheet.work(
            _("Error of the addition of conductances"),
            "Δ",
            term,
            "%",
            origin,
            key="addition_error",
            spec=".2f",
        )
        return exact
    return None


def repeating_cell(element: Element) -> tuple[Joint, float] | None:
    """Mixed layers between their planes of symmetry, under 1 K, with their area; None if not drawable."""
    if not any(layer.inclusion for layer in element.working_layers):
        return None
    try:
        return _repeating_cell(write_series(Worksheet(""), element))
    except NoVerdict:
        return None


def _repeating_cell(series: Series) -> tuple[Joint, float]:
    inserts, faces = _inserts(Worksheet(""), series), series.faces
    patterns = {each.pattern: each for each in inserts}
    need({layer_key(series.layers, each.index, "inclusion.spacing"): each.spacing for each in inserts})
    if len(patterns) > 2:
        raise NoVerdict(
            _("inclusions of more than two patterns cannot be drawn. Describe them in a joint file.")
        )
    halves = [(spacing or 0) / 2 for _fraction, spacing in patterns]

    def slab(fill: str, near: float, far: float, widths: list[float] = halves) -> Region:
        return Region(fill, Box((near, *(0.0 for _width in widths)), (far, *widths)))

    regions, materials = [slab("inside", -0.1, 0), slab("outside", faces[-1], faces[-1] + 0.1)], {}
    for k, resistance in enumerate(series.resistances):
        # A film has no resistance, and a finite one keeps its cells in the network.
        materials[f"layer {k}"] = Material(series.layers[k].thickness / max(resistance.value, 1e-4))
        regions.append(slab(f"layer {k}", faces[k], faces[k + 1]))
    for each in inserts:
        middle, depth = (faces[each.index] + faces[each.index + 1]) / 2, each.thickness.value
        materials[f"inclusion {each.index}"] = Material(depth / each.resistance.value)
        shares = (each.fraction.value if pattern == each.pattern else 1 for pattern in patterns)
        widths = [half * share for half, share in zip(halves, shares, strict=True)]
        regions.append(slab(f"inclusion {each.index}", middle - depth / 2, middle + depth / 2, widths))
    airs = {
        "inside": Environment(1, 1 / series.inner_h.value),
        "outside": Environment(0, 1 / series.outer_h.value),
    }
    return Joint(materials, airs, tuple(regions)), halves[0] * (halves[1] if len(halves) == 2 else 1)
