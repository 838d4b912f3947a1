"""Heat absorptivity of the layers and of the inner surface, and the thermal inertia D."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from itertools import accumulate

from solver.joint import WATER_CAPACITY
from solver.norms.citations import textbook
from solver.norms.element.attempt import layer_key, need
from solver.norms.element.series import Series
from solver.working import Origin, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import PI, as_term, sqrt, total

Slab = tuple[Term, Quantity]
"""A layer's resistance R and absorptivity s."""


@dataclass(frozen=True)
class Inertia:
    slabs: tuple[Slab, ...]
    total: Quantity


def write_absorptivities(sheet: Worksheet, series: Series) -> list[Slab | None]:
    """None for a layer whose heat capacity is not known."""
    sheet.begin(_("Thermal inertia and absorptivity"))
    period, origin = series.element.given("period", "T"), textbook(_("heat absorptivity of a material"))
    slabs: list[Slab | None] = []
    for place, (layer, resistance) in enumerate(zip(series.layers, series.resistances, strict=True), 1):
        term: Term | None = None
        if layer.gap or resistance.value == 0:
            term = as_term(0)
        elif layer.absorptivity is not None:
            term = layer.given("absorptivity", f"s_{place}" if period.value == 24 else f"s_24,{place}")
            term = term if period.value == 24 else term * sqrt(24 / period)
        elif layer.density and layer.heat_capacity:
            capacity: Term = layer.given("heat_capacity", f"c_{place}")
            if layer.moisture:
                capacity = capacity + WATER_CAPACITY * layer.given("moisture", f"w_{place}")
            conductivity = quantity(f"λ_{place}", layer.thickness / resistance.value)
            term = sqrt(
                2 * PI * conductivity * capacity * layer.given("density", f"ρ_{place}") / (3600 * period)
            )
        label = _("Heat absorptivity of layer {place}, {name}").format(place=place, name=layer.name)
        slabs.append(
            (resistance, sheet.work(label, f"s_{place}", term, _("W/(m²·K)"), origin)) if term else None
        )
    return slabs


def need_slabs(series: Series, slabs: Sequence[Slab | None]) -> tuple[Slab, ...]:
    layers = series.layers
    unknown = [k for k, slab in enumerate(slabs) if slab is None]
    need(
        {
            layer_key(layers, k, key): getattr(layers[k], key)
            for k in unknown
            for key in ("density", "heat_capacity")
        }
    )
    return tuple(slab for slab in slabs if slab)


def write_inertia(sheet: Worksheet, series: Series, known: Sequence[Slab | None]) -> Inertia:
    slabs, origin = need_slabs(series, known), series.element.edition.origin(_("thermal inertia"))
    whole = sheet.work(
        _("Thermal inertia of the element"), "D", total(r * s for r, s in slabs), "", origin, key="inertia"
    )
    _write_sharp_swings(sheet, series, slabs)
    if series.element.kind == "partition":
        sheet.add(Remark(_("A partition is warmed alike from both sides, so no heat crosses its middle.")))
        surface = _write_inward(sheet, _up_to(slabs, whole.value / 2), as_term(0))
    else:
        surface = _write_inward(sheet, slabs, series.outer_h)
        _write_from_running_sum(sheet, slabs, surface.evaluate())
    write_surface(sheet, series, surface)
    return Inertia(slabs, whole)


def step_origin() -> Origin:
    return textbook(_("heat absorptivity of a surface"), True)


def absorptivity_step(slab: Slab, far: Term) -> Term:
    """Y at a layer's near face, from Y at its far face."""
    resistance, absorptivity = slab
    if (resistance * absorptivity).evaluate() >= 1:
        return absorptivity
    return (resistance * absorptivity**2 + far) / (1 + resistance * far)


def write_surface(sheet: Worksheet, series: Series, term: Term) -> None:
    origin, unit = textbook(_("heat absorptivity of a surface")), _("W/(m²·K)")
    surface = sheet.work(
        _("Heat absorptivity of the inner surface"), "Y_i", term, unit, origin, key="surface_absorptivity"
    )
    if surface.value:
        term = 1 / (1 / series.inner_h + 1 / surface)
        sheet.work(_("Heat absorption from the room air"), "B", term, unit, origin, key="heat_absorption")


def _write_inward(sheet: Worksheet, slabs: Sequence[Slab], far: Term) -> Term:
    thick = next((k for k, (r, s) in enumerate(slabs) if (r * s).evaluate() >= 1), len(slabs) - 1)
    for k in range(thick, -1, -1):
        label = _("Absorptivity at the inner face of layer {place}").format(place=k + 1)
        far = sheet.work(label, f"Y_{k + 1}", absorptivity_step(slabs[k], far), _("W/(m²·K)"), step_origin())
    return far


def _running(slabs: Sequence[Slab]) -> list[float]:
    return list(accumulate(((r * s).evaluate() for r, s in slabs), initial=0.0))


def _up_to(slabs: Sequence[Slab], inertia: float) -> list[Slab]:
    running = _running(slabs)
    last = next((k for k in range(len(slabs)) if running[k + 1] >= inertia), 0)
    absorptivity = slabs[last][1]
    if absorptivity.value == 0:
        return list(slabs[:last])
    return [*slabs[:last], (quantity("R_half", (inertia - running[last]) / absorptivity.value), absorptivity)]


def _write_from_running_sum(sheet: Worksheet, slabs: Sequence[Slab], usual: float) -> None:
    reached = [k for k, inertia in enumerate(_running(slabs)[1:]) if inertia >= 1]
    if not reached:
        return
    term: Term = slabs[reached[0]][1]
    for k in range(reached[0] - 1, -1, -1):
        term = absorptivity_step(slabs[k], quantity(f"Y_ΣD,{k + 2}", term.evaluate()))
    if abs(term.evaluate() - usual) > 1e-9:
        label = _("Inner surface, starting instead where ΣD reaches 1")
        sheet.work(label, "Y_ΣD", term, _("W/(m²·K)"), step_origin(), key="surface_absorptivity_by_sum")


def _write_sharp_swings(sheet: Worksheet, series: Series, slabs: Sequence[Slab]) -> None:
    running, origin = _running(slabs), textbook(_("layer of sharp swings"))
    k = next((k for k in range(len(slabs)) if running[k + 1] >= 1), None)
    if k is None:
        sheet.add(Remark(_("D is below 1: the layer of sharp swings takes in the whole element.")))
        return
    resistance, absorptivity = slabs[k]
    conductivity = quantity(f"λ_{k + 1}", series.layers[k].thickness / resistance.evaluate())
    term: Term = conductivity / absorptivity
    if k:
        term = quantity("x_s", series.faces[k]) + (1 - quantity("D_x", running[k])) * term
    sheet.work(_("Depth of the layer of sharp swings"), "δ_s", term, _("m"), origin, key="sharp_swing_depth")
    label = _("Length of the temperature wave in layer {place}").format(place=k + 1)
    sheet.work(label, "l_w", 8.89 * conductivity / absorptivity, _("m"), origin, key="wavelength")
    term = absorptivity * sqrt(3600 * series.element.given("period", "T") / (2 * PI))
    label = _("Thermal effusivity of layer {place}").format(place=k + 1)
    sheet.work(label, "b_eff", term, _("J/(m²·K·s^0.5)"), origin, key="effusivity")
