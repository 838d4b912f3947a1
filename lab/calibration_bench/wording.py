"""A procedure's points and result as lines of text and as JSON values."""

import math
from dataclasses import replace
from gettext import gettext as _

from lab.calibration_bench.guide import Guide, Look
from lab.calibration_bench.plan import Input, Plan, Point, Result
from lab.calibration_bench.steady import WINDOW, column
from lab.calibrations import Entry
from lab.calibrations.json_values import entry_values, fit_values
from lab.calibrations.results import budget_table, conformity_facts, point_table
from lab.calibrations.summary import block_lines, subject_facts
from lab.calibrations.wording import filed_text, heading, virtual_stamp, with_unit
from lab.document import Table
from lab.language import number
from solver.working import Chart, Curve

MOST_TRACES = 6


def _amount(source: Input, value: float) -> str:
    spec = {"V": ".5f", "mV": ".4f", "degC": ".3f", "ohm": ".1f"}.get(source.unit, ".2f")
    return with_unit(number(value, spec), source.unit) if math.isfinite(value) else _("no reading")


def point_text(plan: Plan, point: Point) -> str:
    """The first item, and the reference."""
    shown = (plan.items[0], *filter(None, [plan.reference]))
    return " / ".join(_amount(each, point.mean(each)) for each in shown) + ("" if point.steady else " ~")


def look_text(look: Look) -> str:
    if not look.moving:
        return _("Steady. Taking the point: {done} of {total}").format(done=look.taken, total=WINDOW)
    if len(look.scans) < WINDOW:
        return _("Waiting for a steady reading")
    return _("Still moving: {names}").format(names=", ".join(each.label for each in look.moving))


def scan_text(plan: Plan, look: Look) -> str:
    return "; ".join(f"{each.label} {_amount(each, look.scans[-1][each.key])}" for each in plan.linked)


def display_text(guide: Guide) -> str:
    """What a user is to type for a virtual reference; nothing on real instruments."""
    shown = guide.display()
    return (
        "" if shown is None else _("The virtual reference shows {value}.").format(value=number(shown, ".5f"))
    )


def settling_chart(plan: Plan, look: Look) -> Chart:
    shown = [each for each in plan.linked if each.unit == plan.linked[0].unit][:MOST_TRACES]
    scans = tuple(map(float, range(1 - len(look.scans), 1)))
    curves = tuple(
        Curve(each.label, scans, tuple((values - values[-1]).tolist()))
        for each in shown
        for values in [column(look.scans, each)]
    )
    return Chart("settling", "", _("Scans before the latest"), heading(_("Change"), shown[0].unit), curves)


def result_lines(result: Result) -> list[str]:
    filed = filed_text(*(entry.short_id for entry in result.entries)) if result.filed else ""
    opening = [*filter(None, [virtual_stamp(result.entries[0].virtual), filed]), *result.warnings]
    return [*opening, *([""] if opening else []), *block_lines(*result.findings)]


def _narrow(entry: Entry) -> Table:
    """The certificate's table of points, with headings that fit a terminal."""
    table, units = point_table(entry), (entry.reading_unit, entry.unit)
    found = [_("As found")] if entry.indicated else []
    header = (*map(heading, (_("Item reads"), _("Standard reads")), units), *found, _("As left"), "U", "k")
    return replace(table, header=header)


def item_lines(entry: Entry, budget: bool = True) -> list[str]:
    tables = [_narrow(entry), *([budget_table(entry)] if budget else [])] if entry.correction else []
    return block_lines(subject_facts(entry), conformity_facts(entry), *tables)


def result_values(guide: Guide, result: Result) -> dict[str, object]:
    entries = [
        {
            **entry_values(entry),
            **(fit_values(entry) if entry.correction else {}),
            "id": entry.id if result.filed else None,
        }
        for entry in result.entries
    ]
    return {
        "procedure": guide.request.procedure,
        "virtual": guide.simulated,
        "raw_data": guide.journal.path,
        "filed": result.filed,
        **result.values,
        "entries": entries,
        "warnings": result.warnings,
    }
