"""The heat that a wall stores during a test, and the correction of ISO 9869-1 for it."""

from collections.abc import Mapping, Sequence
from gettext import gettext as _
from typing import NamedTuple

from solver.insitu.conventions import (
    SURFACE_COEFFICIENTS,
    mean_flux,
    mean_temperatures,
    recalled_iso,
    resistance_unit,
)
from solver.insitu.series import DAY, Series, Wall
from solver.insitu.sums import Sums
from solver.working import NotMade, Quantity, Term, Worksheet, quantity
from solver.working.terms import absolute, total


class _Layer(NamedTuple):
    """Its heat capacity, its own resistance, and the resistances on its inner and on its outer side."""

    capacity: float
    own: float
    before: float
    after: float


def _warming(sums: Sums) -> tuple[Quantity, Quantity] | None:
    """The last day's mean of each temperature, less the first day's."""
    first, last = sums.between(0, DAY), sums.between((sums.days - 1) * DAY, sums.days * DAY)
    if sums.days < 2 or not last["seconds"]:
        return None
    inside, outside = (last[name] - first[name] for name in ("inside", "outside"))
    return quantity("δT_i", inside, ".3f"), quantity("δT_e", outside, ".3f")


def _chain(wall: Wall, series: Series) -> tuple[float, list[_Layer]]:
    """The whole resistance between the two thermometers, and the layers' places in it."""
    before = series.inside_is_air / SURFACE_COEFFICIENTS[0]
    whole = before + sum(layer[0] for layer in wall.layers) + series.outside_is_air / SURFACE_COEFFICIENTS[1]
    layers = []
    for own, capacity in wall.layers:
        layers.append(_Layer(capacity, own, before, max(0.0, round(whole - before - own, 12))))
        before += own
    return whole, layers


def stored_shares(
    sheet: Worksheet, sums: Sums, means: Mapping[str, float], wall: Wall, series: Series
) -> list[Quantity]:
    """Per cent of the heat through the inner plate: by two plates, by the capacity, by both or by neither."""
    flux, shares = mean_flux(means), []
    if "outer_flux" in means:
        term = (flux - quantity("q_e", means["outer_flux"], ".5g")) / absolute(flux) * 100
        shares.append(sheet.work(_("Stored heat, from the two fluxes"), "s_q", term, "%", spec=".1f"))
    if wall.layers and (rise := _warming(sums)):
        whole, layers = _chain(wall, series)
        outer = sum(layer.capacity * (layer.before + layer.own / 2) / whole for layer in layers)
        inner = sum(layer.capacity for layer in layers) - outer
        heat = quantity("C_i", inner) * rise[0] + quantity("C_e", outer) * rise[1]
        term = heat / (absolute(flux) * quantity("t", means["seconds"])) * 100
        shares.append(sheet.work(_("Stored heat, from the heat capacity"), "s_C", term, "%", spec=".1f"))
    return shares


def storage_correction(
    sheet: Worksheet, sums: Sums, series: Series, wall: Wall, means: Mapping[str, float], by_night: bool
) -> Quantity | None:
    label, rise = _("Resistance corrected for storage"), _warming(sums)
    if not wall.layers or rise is None or by_night:
        reason = _("it needs the layers' heat capacities and two whole days, and is not for light elements.")
        sheet.add(NotMade("storage_correction", label, reason))
        return None
    resistance, layers = _chain(wall, series)
    whole, inner, outer = quantity("R_d", resistance), [], []
    for index, layer in enumerate(layers, start=1):
        c, r, ri, re = (
            quantity(f"{name}{index}", value)
            for name, value in zip(("C_", "R_", "R_i", "R_e"), layer, strict=True)
        )
        inner.append(c * (re / whole + r**2 / (3 * whole**2) - ri * re / whole**2))
        outer.append(c * (r / whole * (Quantity(None, 1) / 6 + (ri + re) / (3 * whole)) + ri * re / whole**2))

    def factor(text: str, name: str, terms: Sequence[Term]) -> Quantity:
        if len(terms) > 1:
            terms = [
                sheet.work(
                    _("{factor}, layer {number}").format(factor=text, number=index),
                    f"{name}{index}",
                    term,
                    _("J/(m²·K)"),
                )
                for index, term in enumerate(terms, start=1)
            ]
        return sheet.work(text, name, total(terms), _("J/(m²·K)"), recalled_iso())

    stored = (
        factor(_("Inner mass factor"), "F_i", inner) * rise[0]
        + factor(_("Outer mass factor"), "F_e", outer) * rise[1]
    )
    flux = mean_flux(means) - stored / quantity("t", means["seconds"])
    if flux.evaluate() / means["flux"] < 0.2:
        sheet.add(NotMade("storage_correction", label, _("the wall stored most of the heat that went in.")))
        return None
    inside, outside = mean_temperatures(means)
    return sheet.work(label, "R_c", (inside - outside) / flux, resistance_unit(), recalled_iso())
