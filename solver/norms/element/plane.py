"""The plane at which the vapour checks are made, and the material that is wetted there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _

from solver.norms.editions import Edition
from solver.norms.element.attempt import need
from solver.norms.element.insulation import insulation_layers, is_one_layer
from solver.norms.element.seasons import Frost, coldest_month
from solver.norms.element.series import Series
from solver.norms.moist_air import saturation_pressure
from solver.norms.roots import bisect
from solver.working import Listing, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import as_term, total

_COLDEST, _WARMEST = -100.0, 100.0


@dataclass(frozen=True)
class Plane:
    """It lies at `share` of layer `index`, from its warm face. `wetted` are (layer, share of it).

    The 2012 steps may stop at a local peak of e − E. `wetter` is then the plane where it is highest.
    """

    index: int
    share: float
    wetted: tuple[tuple[int, float], ...]
    outer_surface: bool = False
    wetter: "Plane | None" = None

    def inner(self, parts: Sequence[Term]) -> Term:
        return total([*parts[: self.index], *portion(parts[self.index], self.share)])

    def outer(self, parts: Sequence[Term]) -> Term:
        return total([*portion(parts[self.index], 1 - self.share), *parts[self.index + 1 :]])


def portion(term: Term, share: float) -> list[Term]:
    if share in (0, 1):
        return [term] if share else []
    for above, below in ((1, 2), (1, 3), (2, 3)):
        if math.isclose(share, above / below):
            return [(term if above == 1 else above * term) / below]
    return [Quantity(None, share) * term]


def find_plane(
    sheet: Worksheet, series: Series, vapour: Sequence[Quantity], indoor: Quantity | None, frost: Frost
) -> Plane:
    element, faces = series.element, series.faces
    if (depth := element.vapour.plane) is not None:
        k = next((k for k in range(len(vapour)) if depth <= faces[k + 1] + 1e-9), len(vapour) - 1)
        share = min(1, round((depth - faces[k]) / series.layers[k].thickness, 9))
        sheet.add(Remark(_("The plane is where the file puts it.")))
        return Plane(k, share, ((k, share),))
    if element.edition.since_2012:
        return _wettest(sheet, series, vapour, indoor, frost)
    insulation = insulation_layers(series)
    if is_one_layer(series):
        sheet.add(
            Remark(_("The element counts as one layer, so the plane is at 2/3 of that layer's thickness."))
        )
        return Plane(insulation[0], 2 / 3, ((insulation[0], 2 / 3),))
    text = _("The plane is the outer face of the insulation: layer {place}, {name}.")
    sheet.add(Remark(text.format(place=insulation[-1] + 1, name=series.layers[insulation[-1]].name)))
    return Plane(insulation[-1], 1, tuple((k, 1) for k in insulation))


def _wettest(
    sheet: Worksheet, series: Series, vapour: Sequence[Quantity], indoor: Quantity | None, frost: Frost
) -> Plane:
    count, edition = len(vapour), series.element.edition
    if tight := [k for k in range(count) if math.isinf(vapour[k].value)]:
        sheet.add(Remark(_("Vapour gathers at the warm face of the first vapour-tight layer.")))
        return _on_joint(tight[0] - 1) if tight[0] else Plane(0, 1, ())
    state = coldest_month(series.element.climate) if frost.absent else None
    cold, outdoor = state or (frost.temperature, frost.pressure)
    need({"indoor.humidity": indoor, **({} if state else frost.state_inputs())})
    assert indoor and cold and outdoor
    outermost = Plane(count - 1, 1, (), outer_surface=True)
    if indoor.value <= outdoor.value or series.inside.value <= cold.value or not any(r.value for r in vapour):
        return outermost
    origin = edition.origin(_("plane of greatest wetting"))
    whole, heat = quantity("R_v0", total(vapour).evaluate()), series.clear_total
    term = 5330 * whole * (series.inside - cold) / (heat * (indoor - outdoor))
    common = sheet.work(_("Factor common to all layers"), "f_0", term, "", origin)
    faces, peaks = series.face_temperatures(cold.value), []
    for k in range(count):
        peak = _COLDEST
        if vapour[k].value:
            label = _("Complex f of layer {place}, in which μ/λ = R/R_v").format(place=k + 1)
            f = sheet.work(
                label, f"f_{k + 1}", common * series.resistances[k] / vapour[k], _("K²/Pa"), origin
            ).value
            peak = _peak_temperature(f, edition)
        peaks.append(peak)
    _list_peaks(sheet, series, faces, peaks)
    _note_short_cut(sheet, series, vapour)

    def excess(plane: Plane) -> float:
        passed = plane.inner(vapour).evaluate() / whole.value
        temperature = faces[plane.index] + plane.share * (faces[plane.index + 1] - faces[plane.index])
        return (
            indoor.value - (indoor.value - outdoor.value) * passed - saturation_pressure(temperature, edition)
        )

    wetted = 2 / 3 if is_one_layer(series) else 1
    within = [
        Plane(k, (faces[k] - peaks[k]) / (faces[k] - faces[k + 1]), ((k, wetted),))
        for k in range(count)
        if faces[k + 1] < peaks[k] < faces[k]
    ]
    joints = [_on_joint(k) for k in range(count - 1) if peaks[k] <= faces[k + 1] <= peaks[k + 1]]
    insulated = [plane for plane in within if plane.index in insulation_layers(series)]
    chosen = max(insulated or within or joints or [outermost], key=excess)
    wettest = max([chosen, *within, *joints], key=excess)
    return chosen if wettest is chosen else replace(chosen, wetter=wettest)


def _peak_temperature(f: float, edition: Edition) -> float:
    return bisect(lambda t: f - (273 + t) ** 2 / saturation_pressure(t, edition), _COLDEST, _WARMEST)


def _on_joint(warmer: int) -> Plane:
    return Plane(warmer, 1, ((warmer, 0.5), (warmer + 1, 0.5)))


def _list_peaks(sheet: Worksheet, series: Series, faces: list[float], peaks: list[float]) -> None:
    shown = [peak if _COLDEST + 1 < peak < _WARMEST - 1 else None for peak in peaks]
    rows = tuple((layer.name, faces[k], faces[k + 1], shown[k]) for k, layer in enumerate(series.layers))
    header = (_("Layer"), _("Warm face, °C"), _("Cold face, °C"), "t_m, °C")
    caption = _("Wetting is greatest at t_m, where (273 + t_m)²/E(t_m) = f.")
    sheet.add(Listing("wetting", caption, ("name", "warm_face", "cold_face", "wettest"), header, rows))


def _note_short_cut(sheet: Worksheet, series: Series, vapour: Sequence[Quantity]) -> None:
    insulation = insulation_layers(series)
    heat, steam = (sum(parts[k].value for k in insulation) for parts in (series.resistances, vapour))
    if heat > 2 / 3 * series.clear.evaluate() and heat > 2 * steam:
        sheet.add(
            Remark(_("The insulation has over 2/3 of R0 and μ/λ > 2, so the short cut gives its outer face."))
        )


def depth_term(series: Series, plane: Plane) -> Term:
    return plane.inner([as_term(layer.thickness) for layer in series.layers])
