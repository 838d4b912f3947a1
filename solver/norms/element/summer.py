"""Summer thermal stability: the swing of the inner surface under the July sun."""

from gettext import gettext as _

from solver.norms.element.attempt import NoVerdict, attempt, need, need_daily_period
from solver.norms.element.damping import matrix_origin, write_both_dampings
from solver.norms.element.inertia import Inertia
from solver.norms.element.model import Summer
from solver.norms.element.series import Series
from solver.working import Origin, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import greatest, indexed, sqrt

_SUMMER_INERTIA = {"wall": 4, "roof": 5, "attic-floor": 5, "attic-floor-felt": 5}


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
        need_daily_period(element.period)
        origin = element.edition.origin(_("summer thermal stability"), True)
        with sheet.renaming(indexed("VII", "v", "α_e", "R_0", "R_main", "ν_0", "ν", "ν_exact", "M_12")):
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
    usual, exact, _matrix = write_both_dampings(sheet, series, inertia, outer, "summer_")
    swing = sheet.work(
        _("Amplitude of the inner surface"), "A_τ", design / usual, _("K"), origin, key="summer_amplitude"
    )
    label = _("The same with the exact damping")
    sheet.work(label, "A_τ,exact", design / exact, _("K"), matrix_origin(), key="exact_summer_amplitude")
    return swing
