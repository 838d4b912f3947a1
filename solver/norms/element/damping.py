"""Damping and lag of the outdoor swing, by the norm and exactly, and the summer check that rests on them."""

import cmath
import math
from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.inertia import Inertia, absorptivity_step, step_origin
from solver.norms.element.model import Summer
from solver.norms.element.periodic import Transfer, transfer
from solver.norms.element.series import Series
from solver.working import Listing, Origin, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import PI, exp, greatest, product, sqrt, total

_SUMMER_INERTIA = {"wall": 4, "roof": 5, "attic-floor": 5, "attic-floor-felt": 5}
_DEAD = 100
"""An inertia at which no swing is left, and beyond which the exponentials would soon overflow."""


def write_damping(sheet: Worksheet, series: Series, inertia: Inertia) -> None:
    sheet.begin(_("Damping and lag"))
    label, period = _("Lag by the norm's formula"), series.element.given("period", "T")
    with attempt(sheet, "damping", _("Damping and lag")):
        usual, exact, matrix = _write_both(sheet, series, inertia, series.outer_h, "")
        lag = None
        with attempt(sheet, "lag", label):
            if period.value != 24:
                raise NoVerdict(_("the formula is for a period of 24 hours."))
            term: Term = greatest(0, 2.7 * inertia.total - 0.4)
            lag = sheet.work(
                label, "ε", term, _("hours"), textbook(_("lag of the daily swing")), key="lag"
            ).value
        term = period * quantity("φ_12", matrix.phase) / (2 * PI)
        label = _("Exact lag, from the phase of M12")
        late = sheet.work(label, "ε_exact", term, _("hours"), _matrices(), key="exact_lag").value
        rows = (
            (_("damping ν"), usual.value, exact.value, 100 * (usual.value / exact.value - 1)),
            (_("lag ε, hours"), lag, late, 100 * (lag / late - 1) if lag is not None and late else None),
        )
        header = (_("Result"), _("By the norm"), _("Exactly"), _("The norm's error, %"))
        columns = ("quantity", "norm", "exact", "error")
        sheet.add(Listing("damping", _("The norm's formulas beside the exact answer"), columns, header, rows))
        _write_admittances(sheet, series, matrix, period)


def _matrices() -> Origin:
    return Origin(_("product M of the layers' matrices, as in ISO 13786"))


def _write_both(
    sheet: Worksheet, series: Series, inertia: Inertia, outer: Quantity, prefix: str
) -> tuple[Quantity, Quantity, Transfer]:
    if inertia.total.value > _DEAD:
        raise NoVerdict(_("the swing dies out entirely in so heavy an element."))
    origin, far, ratios = (
        series.element.edition.origin(_("damping of the outdoor swing"), True),
        series.inner_h,
        [],
    )
    for place, slab in enumerate(inertia.slabs, 1):
        label = _("Absorptivity at the outer face of layer {place}").format(place=place)
        near = sheet.work(label, f"Y_{place}e", absorptivity_step(slab, far), _("W/(m²·K)"), step_origin())
        ratios.append((slab[1] + far) / (slab[1] + near))
        far = near
    term = product([0.9 * exp(inertia.total / sqrt(2)), *ratios, (outer + far) / outer])
    raw = sheet.work(_("Damping by the norm's formula"), "ν_0", term, "", origin)
    steady = quantity("R_0", total([1 / series.inner_h, *series.resistances, 1 / outer]).evaluate())
    label = _("Damping, which is never below the steady one")
    usual = sheet.work(label, "ν", greatest(raw, steady * series.inner_h), "", origin, key=f"{prefix}damping")
    layers = [(r.evaluate(), s.value) for r, s in inertia.slabs]
    matrix = transfer([(1 / series.inner_h.value, 0), *layers, (1 / outer.value, 0)])
    term = series.inner_h * quantity("M_12", abs(matrix.m12))
    label = _("Exact damping, from the modulus of M12")
    return usual, sheet.work(label, "ν_exact", term, "", _matrices(), key=f"{prefix}exact_damping"), matrix


def _write_admittances(sheet: Worksheet, series: Series, matrix: Transfer, period: Quantity) -> None:
    term = quantity("R_0", series.clear.evaluate()) / quantity("M_12", abs(matrix.m12))
    sheet.work(_("Decrement factor"), "f", term, "", _matrices(), key="decrement_factor")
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


def write_summer(sheet: Worksheet, series: Series, inertia: Inertia | str) -> None:
    """`inertia` is the reason why it is not known, if it is not."""
    element = series.element
    if element.kind not in ("wall", "roof") and element.summer is None:
        return
    sheet.begin(_("Summer thermal stability"))
    summer, label = element.summer or Summer(), _("Summer swing of the inner surface")
    july = summer.given("temperature", "t_VII") if summer.temperature is not None else None
    if july is None and (months := element.climate.temperatures):
        july = quantity("t_VII", months[6], origin=element.climate.origins.get("temperatures"))
    heavy = not isinstance(inertia, str) and inertia.total.value >= _SUMMER_INERTIA.get(element.kind, 0)
    exempt = heavy or (july is not None and july.value < 21)
    if exempt:
        text = _(
            "The check does not apply: it is for a July mean of 21 °C or more, "
            "and for walls with D < 4 or roofs with D < 5 (recalled, unconfirmed)."
        )
        sheet.add(Remark(text))
        if element.summer is None:
            return
    with attempt(sheet, "summer", label):
        keys = ("daily_range", "peak_sun", "mean_sun", "wind", "absorptance")
        need({"summer.temperature": july, **{f"summer.{key}": getattr(summer, key) for key in keys}})
        if isinstance(inertia, str):
            raise NoVerdict(inertia)
        if element.period != 24:
            raise NoVerdict(_("the formula is for a period of 24 hours."))
        origin = element.edition.origin(_("summer thermal stability"), True)
        swing = _write_swing(sheet, series, inertia, summer, origin)
        if july and not exempt:
            term: Term = 2.5 - 0.1 * (july - 21)
            limit = sheet.work(
                _("Allowed amplitude"), "A_req", term, _("K"), origin, key="allowed_summer_amplitude"
            )
            sheet.add(Verdict("summer", label, swing, "≤", limit, _("K"), origin))


def _write_swing(
    sheet: Worksheet, series: Series, inertia: Inertia, summer: Summer, origin: Origin
) -> Quantity:
    term = 1.16 * (5 + 10 * sqrt(greatest(1, summer.given("wind", "v"))))
    outer = sheet.work(
        _("Summer coefficient of the outer surface"), "α_e", term, _("W/(m²·K)"), origin, key="summer_outer_h"
    )
    sun = summer.given("absorptance", "p") * (
        summer.given("peak_sun", "I_max") - summer.given("mean_sun", "I_mean")
    )
    term = 0.5 * summer.given("daily_range", "A_t") + sun / outer
    design = sheet.work(
        _("Design amplitude outdoors, with the sun"), "A_des", term, _("K"), origin, key="design_amplitude"
    )
    usual, exact, _matrix = _write_both(sheet, series, inertia, outer, "summer_")
    swing = sheet.work(
        _("Amplitude of the inner surface"), "A_τ", design / usual, _("K"), origin, key="summer_amplitude"
    )
    label = _("The same with the exact damping")
    sheet.work(label, "A_τ,exact", design / exact, _("K"), _matrices(), key="exact_summer_amplitude")
    return swing
