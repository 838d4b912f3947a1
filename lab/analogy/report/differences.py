"""The report's sections on where, and why, the measured field differs from the computed one."""

from gettext import gettext as _

import numpy as np

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.scales import temperature_span
from lab.document import Block, Figure, Paragraph, Section, Table
from lab.field.report_blocks import has_film, inner_profile, profile_caption, signed
from lab.figures.comparison_maps import draw_differences
from lab.figures.surface_profile import along_surface, draw_profile
from lab.language import number
from solver.indicators import Indicators

ON_SURFACE = 0.0005
"""Metres on the model: a probe's tip is about a millimetre across."""


def surface_section(comparison: Comparison, found: Indicators, stamp: str) -> Section:
    profile = inner_profile(comparison.field)
    if profile is None:
        return Section(_("The inner surface"), ())
    length = comparison.scales.length
    distance = along_surface(profile, comparison.positions, ON_SURFACE * length)
    shown = np.isfinite(distance) & np.isfinite(comparison.measured) & np.isfinite(comparison.readings.volts)
    drawing = draw_profile(
        profile,
        found.dew_point,
        twin=comparison.twin.celsius(profile.points / length) if comparison.twin else None,
        measured=(distance[shown], comparison.measured[shown]),
        stamp=stamp,
    )
    caption = profile_caption(profile)
    if comparison.twin:
        caption += " " + _("The twin is the sheet as cut: it dips at the slits and is level along a contact.")
    return Section(_("The inner surface"), (Figure(caption, drawing),))


def difference_section(comparison: Comparison, stamp: str) -> Section:
    if comparison.only_traced:
        caption = _("Each traced line's mean temperature minus the computed one at its points.")
    else:
        caption = _("Measured minus computed temperature. Red is where the model is the warmer.")
    whole = [("", comparison.measured - comparison.computed)]
    blocks: list[Block] = [Figure(caption, draw_differences(comparison, whole, stamp))]
    if any(pair.distance_mm is not None for pair in comparison.isotherms):
        blocks.append(_distances(comparison))
    # With no voltages there is no measured temperature to set against the twin's.
    if not comparison.only_traced:
        blocks += _split_blocks(comparison, stamp)
    return Section(_("Why the isotherms differ"), tuple(blocks))


def _split_blocks(comparison: Comparison, stamp: str) -> list[Block]:
    if comparison.twin_values is None:
        text = _("The cut of the sheet is unknown, so the error is not split between method and bench.")
        return [Paragraph(text)]
    text = _(
        "The twin is the sheet as cut, solved as if paper and instruments were perfect. It splits "
        "the difference in two. Twin − computed is the cost of the method: slits, corners and resistors. "
        "Measured − twin is the cost of the bench: uneven paper, contacts, the meter and the "
        "probe's position."
    )
    return [Paragraph(text), *split_in_two(comparison, stamp)]


def split_in_two(comparison: Comparison, stamp: str, twin_flow: float | None = None) -> tuple[Table, Figure]:
    """The method's part and the bench's. `twin_flow` is for a twin that is not a sheet's."""
    assert comparison.twin_values is not None
    used = np.where(np.isfinite(comparison.measured), comparison.twin_values, np.nan)
    parts = [
        (_("Method: twin − computed"), used - comparison.computed),
        (_("Bench: measured − twin"), comparison.measured - used),
    ]
    drawing = Figure(_("The two parts, on one colour scale."), draw_differences(comparison, parts, stamp))
    return _split_table(comparison, twin_flow), drawing


def _split_table(comparison: Comparison, twin_flow: float | None) -> Table:
    twin_flow = comparison.twin.heat_flow if comparison.twin else twin_flow
    measured = (comparison.measured_flow, comparison.coldest_measured)
    twin = (twin_flow, comparison.coldest_twin)
    computed = (comparison.computed_flow, comparison.coldest_computed)
    parts = (
        (_("Method: twin − computed"), comparison.method_rms, twin, computed),
        (_("Bench: measured − twin"), comparison.bench_rms, measured, twin),
        (_("Result: measured − computed"), comparison.rms_kelvin, measured, computed),
    )
    rows = tuple(
        (
            name,
            number(rms),
            number(_percent(rms, temperature_span(comparison.field.joint))),
            signed(_percent(_minus(first[0], second[0]), comparison.computed_flow), "+.2f"),
            signed(_minus(first[1], second[1]) if has_film(comparison.field) else None, "+.2f"),
        )
        for name, rms, first, second in parts
    )
    header = (_("Difference"), _("rms, K"), _("rms, % of Δt"), _("Heat flow, %"), _("Coldest surface, K"))
    caption = _("The error in three parts. Signed differences add up; rms values do not.")
    return Table(caption, header, rows)


def _distances(comparison: Comparison) -> Table:
    """A few isotherms go across the page, and many go down it."""
    caption = _("Mean distance between like isotherms, on the model.")
    header = (_("Isotherm, °C"), _("Distance, mm"))
    rows = tuple(
        (signed(round(pair.temperature, 2), "g"), number(pair.distance_mm, ".1f"))
        for pair in comparison.isotherms
    )
    if len(rows) > 12:
        return Table(caption, header, rows, (), compact=True)
    levels, distances = zip(header, *rows, strict=True)
    return Table(caption, levels, (distances,))


def _minus(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second


def _percent(part: float | None, whole: float) -> float | None:
    return None if part is None or not whole else 100 * part / whole
