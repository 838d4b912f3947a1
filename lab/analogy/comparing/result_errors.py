"""How far the model's results lie from the computed ones, and how far they can be trusted."""

from gettext import gettext as _

import numpy as np

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.diagnosis.budget import COVERAGE, METER, PAPER
from lab.analogy.scales import temperature_span
from lab.field.report_blocks import has_film
from solver.working import Calculation, Origin, Quantity, Symbol, Worksheet, quantity
from solver.working.terms import absolute, sqrt


def result_errors(comparison: Comparison) -> Calculation:
    """`surface_error` (K) and `flow_error` (%) are there whenever the model gives those results."""
    sheet = Worksheet(_("Errors"))
    squares = quantity("S", float(np.nansum((comparison.measured - comparison.computed) ** 2)))
    count = quantity("N", comparison.points, "d")
    label = _("Root-mean-square deviation; S is the sum of the squared differences at N points")
    rms = sheet.work(label, "σ", sqrt(squares / count), _("K"), key="rms", spec=".3g")
    term = 100 * rms / quantity("Δt", temperature_span(comparison.field.joint))
    sheet.work(
        _("The same as a share of the temperature difference"), "δ_t", term, "%", key="share", spec=".2g"
    )
    if comparison.coldest_measured is not None and has_film(comparison.field):
        _write_surface(sheet, comparison, comparison.coldest_measured, rms)
    if comparison.measured_flow is not None:
        _write_flow(sheet, comparison, comparison.measured_flow)
    return sheet.done()


def _sides(letter: str, measured: float, computed: float) -> tuple[Quantity, Quantity]:
    return Quantity(Symbol(letter, _("meas")), measured), Quantity(Symbol(letter, _("calc")), computed)


def _write_surface(sheet: Worksheet, comparison: Comparison, coldest: float, rms: Quantity) -> None:
    measured, computed = _sides("τ", coldest, comparison.coldest_computed)
    label = _("Deviation at the coldest inner point")
    sheet.work(label, "Δτ", measured - computed, _("K"), key="surface_deviation", spec=".2f")
    # A perfect bench would read the twin where the probe stood, which may not be the coldest place.
    field, ideal = comparison.field, comparison.twin_values
    apart = np.hypot(*(comparison.positions - field.coldest_point[field.joint.warmest]).T)
    index = np.lexsort((apart, np.nan_to_num(np.abs(comparison.measured - coldest), nan=np.inf)))[0]
    known = ideal is not None and np.isfinite(ideal[index])
    perfect = float(ideal[index] if ideal is not None and known else comparison.computed[index])
    label = _("What a perfect bench would miss there: the method, and the choice of points")
    term = absolute(Quantity(Symbol("τ", _("ideal")), perfect) - computed)
    method = sheet.work(label, "θ", term, _("K"), spec=".2f")
    scatter = rms if comparison.bench_rms is None else quantity("s", comparison.bench_rms, ".3g")
    label = _("Error of the coldest inner temperature; s is the readings' scatter about the twin")
    if comparison.bench_rms is None:
        label = _("Error of the coldest inner temperature")
    sheet.work(label, "ε_τ", method + COVERAGE * scatter, _("K"), key="surface_error", spec=".2g")


def _write_flow(sheet: Worksheet, comparison: Comparison, flow: float) -> None:
    assumed = Origin(_("assumed standard uncertainties of the paper and of the meters, in per cent"))
    parts = (
        quantity("u_1", 100 * PAPER, ".2g", assumed) ** 2 + quantity("u_2", 200 * METER, ".2g", assumed) ** 2
    )
    if comparison.computed_flow > 0:
        measured, computed = _sides("Q", flow, comparison.computed_flow)
        term = 100 * (measured - computed) / computed
        sheet.work(_("Deviation of the heat flow"), "δ_Q", term, "%", key="flow_deviation", spec=".2f")
        if comparison.twin:
            term = 100 * (Quantity(Symbol("Q", _("ideal")), comparison.twin.heat_flow) - computed) / computed
            parts += sheet.work(_("The method's part of it"), "δ_0", term, "%", spec=".2f") ** 2
    label = _("Error of the heat flow, and so of the reduced resistance")
    sheet.work(label, "ε_Q", COVERAGE * sqrt(parts), "%", key="flow_error", spec=".2g")
