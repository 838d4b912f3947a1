"""The resistance required by the degree-days of the heating period."""

from gettext import gettext as _

from solver.errors import InputError
from solver.norms.editions import SNIP_2003, SP_2012, SP_2024, Edition
from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.conditions import is_damp
from solver.norms.element.kinds import BUILDINGS, KINDS
from solver.norms.element.model import Element
from solver.norms.element.reduced import Reduced
from solver.norms.element.series import Series
from solver.working import Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import interpolated, least

_LINES = {  # a and b of R = a·Dd + b, for the three groups of buildings
    "wall": ((0.00035, 1.4), (0.0003, 1.2), (0.0002, 1.0)),
    "roof": ((0.0005, 2.2), (0.0004, 1.6), (0.00025, 1.5)),
    "attic": ((0.00045, 1.9), (0.00035, 1.3), (0.0002, 1.0)),
    "window": ((0.000075, 0.15), (0.00005, 0.2), (0.000025, 0.2)),
    "skylight": ((0.000025, 0.25), (0.000025, 0.25), (0.000025, 0.15)),
}
_NODES = (2000, 4000, 6000, 8000, 10000, 12000)
_AMENDED_WINDOWS = (0.49, 0.63, 0.73, 0.75, 0.77, 0.80)
_ROOFS_2024 = (1.5, 2.0, 2.8, 3.4, 3.9, 4.4, 4.8)


def building_group(element: Element) -> int:
    group = BUILDINGS[element.building].group
    return 2 if group == 3 and is_damp(element.indoor) else group


def write_degree_days(sheet: Worksheet, element: Element) -> Quantity | None:
    climate = element.climate
    if climate.heating_days is None or climate.heating_temperature is None:
        return None
    if element.indoor.temperature <= climate.heating_temperature:
        return None
    difference = element.indoor.given("temperature", "t_i") - climate.given("heating_temperature", "t_ht")
    term = difference * climate.given("heating_days", "z_ht")
    origin = element.edition.formula(_("degree-days"), of="D_d")
    label = _("Degree-days of the heating period")
    return sheet.work(label, "D_d", term, _("K·day"), origin, key="degree_days", spec=".5g")


def need_degree_days(element: Element, degree_days: Quantity | None) -> Quantity:
    days, mean = element.climate.heating_days, element.climate.heating_temperature
    need({"climate.heating_days": days, "climate.heating_temperature": mean})
    if degree_days is None:
        raise NoVerdict(_("the heating period is no colder than the room."))
    return degree_days


def write_requirement(
    sheet: Worksheet,
    series: Series,
    reduced: Reduced | str,
    degree_days: Quantity | None,
    sanitary: Quantity | None,
) -> Quantity | None:
    element, label, required = series.element, _("Resistance against the required one"), None
    origin, unit = element.edition.origin(_("element-by-element requirement")), _("m²·K/W")
    with attempt(sheet, "resistance", label):
        required = write_required_resistance(sheet, series, degree_days, sanitary)
        if isinstance(reduced, str):
            raise NoVerdict(reduced)
        sheet.add(Verdict("resistance", label, reduced.resistance, "≥", required, unit, origin))
    return required


def write_required_resistance(
    sheet: Worksheet, series: Series, degree_days: Quantity | None, sanitary: Quantity | None
) -> Quantity:
    term = _required(sheet, series, degree_days, sanitary)
    origin = series.element.edition.origin(_("element-by-element requirement"))
    return sheet.work(_("Required resistance"), "R_req", term, _("m²·K/W"), origin, key="required_resistance")


def _required(
    sheet: Worksheet, series: Series, degree_days: Quantity | None, sanitary: Quantity | None
) -> Term:
    element, column = series.element, KINDS[series.element.kind].resistance
    indoor = element.indoor
    exempt = indoor.temperature <= 12 or indoor.heat_surplus > 23 or element.seasonal or element.listed
    if column in (None, "door") or exempt:
        if sanitary is None:
            raise NoVerdict(_("only the sanitary requirement applies here, and it gives no resistance."))
        if column == "door":
            return 0.6 * sanitary
        sheet.add(Remark(_("The degree-days do not apply here: the sanitary requirement is the only one.")))
        return sanitary
    degree_days = need_degree_days(element, degree_days)
    if column == "balcony-door":
        term = 1.5 * _tabulated(sheet, element, "window", degree_days)
        origin = element.edition.origin(_("solid part of a balcony door"), True)
        found: Term = sheet.work(_("Required of the solid part"), "R_door", term, _("m²·K/W"), origin)
    else:
        found = _tabulated(sheet, element, column or "", degree_days)
    for factor in (_adjacent_factor(sheet, series), _regional_factor(sheet, element)):
        found = found if factor is None else factor * found
    return found


def _tabulated(sheet: Worksheet, element: Element, column: str, days: Quantity) -> Quantity:
    edition, group, recalled, nodes = element.edition, building_group(element), False, list(_NODES)
    if (
        column == "window"
        and edition.amended
        and (group == 2 or element.building in ("residential", "hotel"))
    ):
        term = interpolated(days, nodes, _AMENDED_WINDOWS)
    elif column == "roof" and edition == SP_2024 and group > 1:
        nodes = [1000, *nodes]
        term = interpolated(days, nodes, _ROOFS_2024)
    else:
        a, b = _LINES[column][group - 1]
        if (column, group) == ("window", 1) and days.value > 6000:
            a, b = (0.00005, 0.3) if days.value <= 8000 else (0.000025, 0.5)
        term, recalled = quantity("a", a, ".6f") * days + quantity("b", b), _unread(edition, column, group)
    if group == 1 and is_damp(element.indoor):
        sheet.add(Remark(_("The room is humid, but keeps the stricter requirements of its building.")))
    if not nodes[0] <= days.value <= nodes[-1]:
        text = _(
            "The norm tabulates {low} to {high} degree-days. The requirement is carried beyond its table."
        )
        sheet.add(Remark(text.format(low=nodes[0], high=nodes[-1]), warning=True))
    origin = edition.table(_("required resistances, group {group}").format(group=group), recalled, of="R")
    label = _("Resistance by the degree-days")
    return sheet.work(label, "R_tab", term, _("m²·K/W"), origin, key="base_required_resistance")


def _unread(edition: Edition, column: str, group: int) -> bool:
    """The whole table was read for 2012 as amended. That the earlier ones equal it is mostly recalled."""
    if edition == SNIP_2003:
        return (column, group) != ("wall", 1)
    return (column, group) == ("window", 2) or (edition == SP_2012 and column in ("window", "skylight"))


def _adjacent_factor(sheet: Worksheet, series: Series) -> Quantity | None:
    element = series.element
    if element.adjacent_temperature is None:
        return None
    if not element.edition.since_2012 and (
        KINDS[element.kind].resistance != "attic" or series.outside is None
    ):
        return None
    term: Term = series.position
    if element.edition.since_2012:
        across = series.inside - element.given("adjacent_temperature", "t_c")
        term = least(1, across / (series.inside - element.climate.given("heating_temperature", "t_ht")))
    origin = element.edition.origin(_("adjoining unheated space"), True)
    return sheet.work(_("Factor for the adjoining space"), "n_t", term, "", origin, key="adjacent_factor")


def _regional_factor(sheet: Worksheet, element: Element) -> Quantity | None:
    if not element.heat_demand_met and element.regional_factor is None:
        return None
    edition, glazed = element.edition, KINDS[element.kind].glazed
    lowest = 0.63 if element.kind == "wall" and (edition.since_2012 or building_group(element) < 3) else 0.8
    if glazed and edition.since_2012:
        lowest = 1 if edition.amended else 0.95
    factor = element.regional_factor or lowest
    if factor < lowest:
        raise InputError(
            _("regional_factor: the norm allows this element no less than {lowest}.").format(lowest=lowest)
        )
    if factor < 1:
        text = _(
            "The lowered requirement holds only if the building passes the test of its specific heat demand."
        )
        sheet.add(Remark(text, warning=not element.heat_demand_met))
    origin = edition.origin(_("lowering of the requirement"), not edition.since_2012 or lowest == 0.95)
    return sheet.work(
        _("Factor that lowers the requirement"), "m_p", factor, "", origin, key="regional_factor"
    )
