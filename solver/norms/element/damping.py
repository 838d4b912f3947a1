"""Damping and lag of the outdoor swing, by the norm and exactly."""

import cmath
import math
from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt, need_daily_period
from solver.norms.element.inertia import Inertia, absorptivity_step, step_origin
from solver.norms.element.periodic import Transfer, transfer
from solver.norms.element.series import Series
from solver.working import Listing, Origin, Quantity, Term, Worksheet, quantity
from solver.working.terms import PI, exp, greatest, product, sqrt, total

_DEAD = 100
"""An inertia at which no swing is left, and beyond which the exponentials would soon overflow."""


def write_damping(sheet: Worksheet, series: Series, inertia: Inertia) -> None:
    sheet.begin(_("Damping and lag"))
    label, period = _("Lag by the norm's formula"), series.element.given("period", "T")
    with attempt(sheet, "damping", _("Damping and lag")):
        usual, exact, matrix = write_both_dampings(sheet, series, inertia, series.outer_h, "")
        lag = None
        with attempt(sheet, "lag", label):
            need_daily_period(period.value)
            term: Term = greatest(0, 2.7 * inertia.total - 0.4)
            lag = sheet.work(
                label, "ε", term, _("hours"), textbook(_("lag of the daily swing")), key="lag"
            ).value
        term = period * quantity("φ_12", matrix.phase) / (2 * PI)
        label = _("Exact lag, from the phase of M12")
        late = sheet.work(label, "ε_exact", term, _("hours"), matrix_origin(), key="exact_lag").value
        rows = (
            (_("damping ν"), usual.value, exact.value, 100 * (usual.value / exact.value - 1)),
            (_("lag ε, hours"), lag, late, 100 * (lag / late - 1) if lag is not None and late else None),
        )
        header = (_("Result"), _("By the norm"), _("Exactly"), _("The norm's error, %"))
        columns = ("quantity", "norm", "exact", "error")
        sheet.add(Listing("damping", _("The norm's formulas beside the exact answer"), columns, header, rows))
        _write_admittances(sheet, series, matrix, period)


def matrix_origin() -> Origin:
    return Origin(_("product M of the layers' matrices, as in ISO 13786"))


def write_both_dampings(
    sheet: Worksheet, series: Series, inertia: Inertia, outer: Quantity, prefix: str
) -> tuple[Quantity, Quantity, Transfer]:
    """By the norm, and exactly, with the matrix. `outer` is α_e, and `prefix` leads the results' keys."""
    if inertia.total.value > _DEAD:
        raise NoVerdict(_("the swing dies out entirely in so heavy an element."))
    origin = series.element.edition.origin(_("damping of the outdoor swing"), True)
    far, ratios = series.inner_h, []
    for place, slab in enumerate(inertia.slabs, 1):
        label = _("Absorptivity at the outer face of layer {place}").format(place=place)
        near = sheet.work(label, f"Y_{place}e", absorptivity_step(slab, far), _("W/(m²·K)"), step_origin())
        ratios.append((slab[1] + far) / (slab[1] + near))
        far = near
    term = product([0.9 * exp(inertia.total / sqrt(2)), *ratios, (outer + far) / outer])
    raw = sheet.work(_("Damping by the norm's formula"), "ν_0", term, "", origin)
    air_to_air = total([1 / series.inner_h, *series.resistances, 1 / outer])
    steady = Quantity(series.clear_total.symbol, air_to_air.evaluate())
    label = _("Damping, which is never below the steady one")
    usual = sheet.work(label, "ν", greatest(raw, steady * series.inner_h), "", origin, key=f"{prefix}damping")
    layers = [(r.evaluate(), s.value) for r, s in inertia.slabs]
    matrix = transfer([(1 / series.inner_h.value, 0), *layers, (1 / outer.value, 0)])
    term = series.inner_h * quantity("M_12", abs(matrix.m12))
    label = _("Exact damping, from the modulus of M12")
    return (
        usual,
        sheet.work(label, "ν_exact", term, "", matrix_origin(), key=f"{prefix}exact_damping"),
        matrix,
    )


def _write_admittances(sheet: Worksheet, series: Series, matrix: Transfer, period: Quantity) -> None:
    term = series.clear_total / quantity("M_12", abs(matrix.m12))
    sheet.work(_("Decrement factor"), "f", term, "", matrix_origin(), key="decrement_factor")
    hours, rows = period.value / (2 * math.pi), []
    for name, corner in ((_("inner side, Y11"), matrix.m11), (_("outer side, Y22"), matrix.m22)):
        admittance, capacity = corner / matrix.m12, abs((corner - 1) / matrix.m12) * hours * 3.6
        rows.append((name, abs(admittance), cmath.phase(admittance) * hours, capacity))
    across = (_("across, Y12"), 1 / abs(matrix.m12), -matrix.phase * hours, None)
    header = (_("Admittance"), _("Modulus, W/(m²·K)"), _("Time shift, h"), _("Heat capacity, kJ/(m²·K)"))
    columns = ("name", "modulus", "shift", "heat_capacity")
    sheet.add(
        Listing("admittances", _("Dynamic characteristics by ISO 13786"), columns, header, (*rows, across))
    )
