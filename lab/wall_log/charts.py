"""The charts of a log under way."""

from collections.abc import Mapping
from gettext import gettext as _

from lab.calibrations.wording import unit_label
from lab.files.units import CELSIUS, FLUX
from lab.insitu import Log
from lab.insitu.charts import curve
from solver.insitu import Running
from solver.insitu.conventions import resistance_unit
from solver.insitu.series import HOUR
from solver.working import Chart


def reading_charts(log: Log) -> list[Chart]:
    """One for each unit: temperatures first, then fluxes."""
    units = dict.fromkeys(each.unit for each in log.channels)
    return [_chart_of(log, unit) for unit in sorted(units, key=lambda unit: (unit != CELSIUS, unit != FLUX))]


def _chart_of(log: Log, unit: str) -> Chart:
    curves = (curve(each.name, log.seconds / HOUR, each.values) for each in log.channels if each.unit == unit)
    return Chart(unit, "", _("Hours from the start"), unit_label(unit), tuple(curves))


def convergence_chart(zones: Mapping[str, Running]) -> Chart:
    curves = tuple(curve(name or _("Average method"), *result.curve) for name, result in zones.items())
    return Chart("convergence", "", _("Hours from the start"), f"R, {resistance_unit()}", curves)
