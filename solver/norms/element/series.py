"""The surface films and the layers in series."""

from dataclasses import dataclass, replace
from gettext import gettext as _
from itertools import accumulate

from solver.norms.citations import textbook
from solver.norms.element.attempt import need
from solver.norms.element.input_names import named_input
from solver.norms.element.kinds import KINDS
from solver.norms.element.layers import Layer
from solver.norms.element.model import Element
from solver.working import Listing, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import interpolated, total

GAP_THICKNESSES = (0.01, 0.02, 0.03, 0.05, 0.10, 0.15, 0.20, 0.30)
_GAP_RESISTANCES = {  # by (heat flows down, the gap is below 0 °C)
    (False, False): (0.13, 0.14, 0.14, 0.14, 0.15, 0.15, 0.15, 0.15),
    (False, True): (0.15, 0.15, 0.16, 0.17, 0.18, 0.18, 0.19, 0.19),
    (True, False): (0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.19, 0.19),
    (True, True): (0.15, 0.19, 0.21, 0.22, 0.23, 0.24, 0.24, 0.24),
}


@dataclass(frozen=True)
class Series:
    """The path of heat through the main material of each working layer. `clear` is its R, air to air."""

    element: Element
    inner_h: Quantity
    outer_h: Quantity
    outside: Quantity | None
    position: Quantity
    resistances: tuple[Quantity, ...] = ()

    @property
    def layers(self) -> tuple[Layer, ...]:
        return self.element.working_layers

    @property
    def inside(self) -> Quantity:
        return self.element.indoor.given("temperature", "t_i")

    @property
    def clear(self) -> Term:
        return total([1 / self.inner_h, *self.resistances, 1 / self.outer_h])

    @property
    def clear_total(self) -> Quantity:
        """`clear` as one symbol. With inclusions R_0 is the whole element's, and this is the main path's."""
        mixed = any(layer.inclusion for layer in self.layers)
        return quantity("R_main" if mixed else "R_0", self.clear.evaluate())

    @property
    def faces(self) -> list[float]:
        """Depths from the inner surface."""
        return [0.0, *accumulate(layer.thickness for layer in self.layers)]

    @property
    def reaches(self) -> list[float]:
        """Resistances from the room air to each face."""
        return list(accumulate((r.value for r in self.resistances), initial=1 / self.inner_h.value))

    @property
    def bands(self) -> tuple[tuple[str, float, float], ...]:
        faces = self.faces
        return tuple((layer.name, faces[k], faces[k + 1]) for k, layer in enumerate(self.layers))

    def face_temperatures(self, outside: float) -> list[float]:
        inside, whole = self.inside.value, self.clear.evaluate()
        return [inside - (inside - outside) * reach / whole for reach in self.reaches]

    def difference(self) -> Term:
        need(self.outside_input())
        assert self.outside
        return self.position * (self.inside - self.outside)

    def outside_input(self) -> dict[str, object]:
        key = "adjacent_temperature" if self.element.kind == "partition" else "climate.design_temperature"
        return {key: self.outside}


def write_series(sheet: Worksheet, element: Element) -> Series:
    sheet.begin(_("Surfaces and layers"))
    if element.layers:
        sheet.add(_listed(element.layers))
    outside = _outside(element)
    bare = Series(
        element,
        _inner_h(sheet, element),
        _outer_h(sheet, element),
        outside,
        _position(sheet, element, outside),
    )
    if element.ventilated:
        sheet.add(Remark(_("Outdoor air ventilates the gap, so it and the layers beyond it are left out.")))
    frozen = _frozen_layers(bare)
    return replace(
        bare, resistances=tuple(write_layer(sheet, element, k, cold) for k, cold in enumerate(frozen))
    )


def _listed(layers: tuple[Layer, ...]) -> Listing:
    columns = ("name", "thickness", "conductivity", "density", "vapour_permeability")
    header = (_("Layer"), _("Thickness, m"), f"λ, {_('W/(m·K)')}", f"ρ, {_('kg/m³')}", _("μ, mg/(m·h·Pa)"))
    rows = tuple((k, *(getattr(layer, key) for key in columns)) for k, layer in enumerate(layers, 1))
    return Listing(
        "construction",
        _("The layers, from inside to outside"),
        ("number", *columns),
        ("№", *header),
        rows,
        ".6g",
    )


def _frozen_layers(bare: Series) -> list[bool]:
    """A gap's resistance depends on the sign of its temperature, which a first pass finds."""
    count = len(bare.layers)
    if bare.outside is None or not any(layer.gap for layer in bare.layers):
        return [False] * count
    draft = Worksheet("")
    first = replace(bare, resistances=tuple(write_layer(draft, bare.element, k) for k in range(count)))
    faces = first.face_temperatures(bare.inside.value - bare.difference().evaluate())
    return [faces[k] + faces[k + 1] < 0 for k in range(count)]


def _outside(element: Element) -> Quantity | None:
    if element.kind == "partition":
        return None if element.adjacent_temperature is None else element.given("adjacent_temperature", "t_c")
    climate = element.climate
    return None if climate.design_temperature is None else climate.given("design_temperature", "t_e")


def _inner_h(sheet: Worksheet, element: Element) -> Quantity:
    value = element.inner_h or (7.6 if element.rib_ratio > 0.3 else KINDS[element.kind].inner_h)
    origin = None if element.inner_h else element.edition.table(_("inner surface coefficients"), of="α_i")
    label = _("Coefficient of the inner surface")
    return sheet.work(label, "α_i", value, _("W/(m²·K)"), origin, key="inner_h")


def _outer_h(sheet: Worksheet, element: Element) -> Quantity:
    edition, value = element.edition, KINDS[element.kind].outer_h
    origin = edition.table(_("outer surface coefficients"), of="α_e")
    if element.ventilated:
        value = 12 if edition.since_2012 else 10.8
        origin = edition.origin(_("surface in a ventilated gap"), not edition.since_2012)
    label, given = _("Coefficient of the outer surface"), element.outer_h
    return sheet.work(label, "α_e", given or value, _("W/(m²·K)"), None if given else origin, key="outer_h")


def _position(sheet: Worksheet, element: Element, outside: Quantity | None) -> Quantity:
    edition, label = element.edition, _("Factor for the position of the outer surface")
    term: Term | float = KINDS[element.kind].position_factor
    origin = edition.table(_("position factors"), of="n")
    if element.position_factor is not None:
        return sheet.work(label, "n", element.position_factor, key="position_factor")
    if element.adjacent_temperature is not None and outside and element.kind != "partition":
        inside = element.indoor.given("temperature", "t_i")
        term = (inside - element.given("adjacent_temperature", "t_c")) / (inside - outside)
        origin = edition.origin(_("adjoining unheated space"), True)
    elif edition.since_2012:
        text = _("no table of n; an unheated space needs this input: {key}")
        origin = edition.origin(text.format(key=named_input("adjacent_temperature")), term != 1)
        term = 1
    return sheet.work(label, "n", term, "", origin, key="position_factor")


def write_layer(sheet: Worksheet, element: Element, index: int, frozen: bool = False) -> Quantity:
    layer, place = element.layers[index], index + 1
    label = _("Resistance of layer {place}, {name}").format(place=place, name=layer.name)
    thickness, name, unit = layer.given("thickness", f"δ_{place}"), f"R_{place}", _("m²·K/W")
    if layer.thickness >= 1.2:
        text = _("Layer {place} is over a metre thick. Thicknesses are in metres: check that it is meant.")
        sheet.add(Remark(text.format(place=place), warning=True))
    if layer.resistance is not None:
        return sheet.work(label, name, layer.resistance, unit)
    if layer.gap:
        term = interpolated(
            thickness, GAP_THICKNESSES, _GAP_RESISTANCES[KINDS[element.kind].underfoot, frozen]
        )
        term = 2 * term if layer.foil else term
        term = 0.5 * term if layer.gap == "leaky" else term
        column = _("closed air gaps below 0 °C") if frozen else _("closed air gaps above 0 °C")
        return sheet.work(label, name, term, unit, element.edition.table(column, True))
    term = thickness / _conductivity(sheet, layer, place)
    return sheet.work(label, name, term, unit, element.edition.origin(_("resistance of a layer")))


def _conductivity(sheet: Worksheet, layer: Layer, place: int) -> Quantity:
    corrections = (layer.wetting, layer.mean_temperature is not None, layer.slow_drying, layer.pore_diameter)
    # Only the value that is used in the end is plain λ.
    names = iter([*(f"λ_{place},{step}" for step in range(sum(map(bool, corrections)))), f"λ_{place}"])
    found = layer.given("conductivity", next(names))

    def corrected(label: str, term: Term) -> Quantity:
        origin = textbook(_("corrections to the conductivity"), bool(found.origin and found.origin.recalled))
        return sheet.work(label.format(place=place), next(names), term, _("W/(m·K)"), origin)

    if layer.wetting:
        moistures, conductivities = zip(*layer.wetting, strict=True)
        term = interpolated(layer.given("moisture", f"w_{place}"), moistures, conductivities)
        found = corrected(_("Conductivity of layer {place} at its moisture"), term)
    if layer.mean_temperature is not None:
        slope = quantity("β", 0.0025)
        actual = layer.given("mean_temperature", f"t_m,{place}")
        rated = layer.given("rated_temperature", f"t_ref,{place}")
        term = found * (1 + slope * actual) / (1 + slope * rated)
        found = corrected(_("Conductivity of layer {place} at its temperature"), term)
    if layer.slow_drying:
        found = corrected(_("Conductivity of layer {place}, which dries slowly"), 1.1 * found)
    if layer.pore_diameter:
        term = found + 0.0007 * quantity(f"d_{place}", 1000 * layer.pore_diameter)
        found = corrected(_("Conductivity of layer {place} with radiation in pores of d mm"), term)
    return found
