"""Every check of an element, in the order in which a student makes them."""

from gettext import gettext as _

from solver.norms.element.air import write_air
from solver.norms.element.attempt import NoVerdict
from solver.norms.element.conditions import write_conditions
from solver.norms.element.damping import write_damping
from solver.norms.element.facade import write_facade
from solver.norms.element.filtration import write_filtration
from solver.norms.element.floor import write_floor
from solver.norms.element.inertia import Inertia, write_absorptivities, write_inertia, write_surface
from solver.norms.element.kinds import KINDS
from solver.norms.element.model import Element
from solver.norms.element.profile import write_profile
from solver.norms.element.reduced import Reduced, write_reduced
from solver.norms.element.requirements import write_degree_days, write_requirement
from solver.norms.element.sanitary import write_sanitary
from solver.norms.element.series import Series, write_series
from solver.norms.element.sizing import write_sizing
from solver.norms.element.summer import write_summer
from solver.norms.element.vapour import write_vapour
from solver.working import Calculation, NotMade, Worksheet


def check_element(element: Element) -> Calculation:
    """It solves no field, so it is quick enough to follow each keystroke."""
    sheet, kind = Worksheet(element.title), KINDS[element.kind]
    pressure, dew = write_conditions(sheet, element)
    degree_days = write_degree_days(sheet, element)
    series = write_series(sheet, element)
    reduced = write_reduced(sheet, series)
    sanitary = write_sanitary(sheet, series, reduced, dew)
    sheet.begin(_("Required resistance"))
    required = write_requirement(sheet, series, reduced, degree_days, sanitary)
    if not kind.opening and isinstance(reduced, Reduced) and (required or kind.resistance):
        write_sizing(sheet, series, reduced, required, sanitary, degree_days)
    if series.layers:
        write_profile(sheet, series, dew)
    if kind.opening:
        write_air(sheet, series)
        if (
            kind.glazed
            and isinstance(reduced, Reduced)
            and reduced.resistance.value > 1 / series.inner_h.value
        ):
            sheet.begin(_("Thermal inertia and absorptivity"))
            write_surface(sheet, series, 1 / (reduced.resistance - 1 / series.inner_h))
        return sheet.done()
    if element.kind == "partition":
        write_filtration(sheet, series, None, None)
    else:
        write_vapour(sheet, series, pressure)
        write_filtration(sheet, series, *write_air(sheet, series))
    if element.facade:
        write_facade(sheet, series, element.facade)
    _write_swings(sheet, series)
    return sheet.done()


def _write_swings(sheet: Worksheet, series: Series) -> None:
    slabs = write_absorptivities(sheet, series)
    inertia: Inertia | str
    try:
        inertia = write_inertia(sheet, series, slabs)
        write_damping(sheet, series, inertia)
    except NoVerdict as reason:
        inertia = str(reason)
        sheet.add(NotMade("inertia", _("Thermal inertia, damping and lag"), inertia))
    write_summer(sheet, series, inertia)
    if series.element.floor or KINDS[series.element.kind].underfoot:
        write_floor(sheet, series, slabs)
