"""Entries as lines of text."""

from collections.abc import Sequence
from gettext import gettext as _

from lab.calibrations.conformity import Errors, as_found, as_left
from lab.calibrations.entry import Entry, Withdrawal, short_id
from lab.calibrations.file_fit import FileFit
from lab.calibrations.filing import particular_labels
from lab.calibrations.history import Standing
from lab.calibrations.results import (
    budget_table,
    coefficient_table,
    conformity_facts,
    curve_facts,
    expanded_about,
    paper_tables,
)
from lab.calibrations.stored import stored
from lab.calibrations.wording import decision_label, plus_minus, virtual_stamp, with_unit
from lab.document import Facts, Table
from lab.language import number


def block_lines(*blocks: Facts | Table) -> list[str]:
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Facts):
            lines += ["", *(f"{name}: {text}" for name, text in block.items)]
            continue
        rows = (block.header, *block.rows)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        pads = [str.ljust if place in block.text_columns else str.rjust for place in range(len(widths))]
        cells = (zip(pads, row, widths, strict=True) for row in rows)
        lines += ["", block.caption, *("  ".join(p(c, w) for p, c, w in row).rstrip() for row in cells)]
    return lines[1:]


def subject_facts(entry: Entry) -> Facts:
    subject = entry.subject
    items = [(subject.kind.label, subject.label)]
    if subject.sensor and subject.instrument:
        items.append((_("Read through"), subject.input_label))
    return Facts((*items, (_("Date of the calibration"), str(entry.day))))


def history_table(history: Sequence[Standing]) -> Table:
    def largest(errors: Errors | None, unit: str) -> str:
        return with_unit(number(errors.largest, ".2g"), unit) if errors else "—"

    rows = tuple(
        (
            each.entry.short_id,
            str(each.entry.day),
            each.label,
            largest(as_found(each.entry), each.entry.unit),
            largest(as_left(each.entry), each.entry.unit),
        )
        for each in history
    )
    header = (_("Entry no."), _("Made on"), _("Standing"), _("As found"), _("As left"))
    return Table(_("History, with the largest errors"), header, rows, (0, 1, 2))


def register_table(listed: Sequence[Standing]) -> Table:
    header = (
        _("Entry no."),
        _("Item calibrated"),
        _("Kind of item"),
        _("Made on"),
        _("Due on"),
        _("Standing"),
    )
    rows = []
    for each in listed:
        entry, decision = each.entry, as_left(each.entry).decision if each.entry.tolerance else None
        standing = each.label if decision in (None, "pass") else f"{each.label}, {decision_label(decision)}"
        dates = str(entry.day), str(entry.due or "—")
        rows.append((entry.short_id, entry.subject.label, entry.subject.kind.label, *dates, standing))
    return Table(_("Register of calibrations"), header, tuple(rows), tuple(range(len(header))))


def entry_lines(standing: Standing, history: Sequence[Standing]) -> list[str]:
    entry, words = standing.entry, stored(standing.entry.particulars)
    state = standing.label + (f" ({standing.withdrawal.reason})" if standing.withdrawal else "")
    facts = Facts(
        (
            *subject_facts(entry).items,
            (_("Standing"), state),
            (_("Due on"), str(entry.due or "—")),
            *conformity_facts(entry).items,
            *((label, words[key]) for key, label in particular_labels().items() if words[key]),
        )
    )
    results = (
        paper_tables(entry.paper)
        if entry.paper
        else (curve_facts(entry), coefficient_table(entry.curve), budget_table(entry))
    )
    return [
        *filter(None, [virtual_stamp(entry.virtual)]),
        *block_lines(facts, *results, history_table(history)),
    ]


def withdrawn_text(withdrawal: Withdrawal) -> str:
    return _("Calibration {id} is withdrawn.").format(id=short_id(withdrawal.entry))


def prediction_lines(fit: FileFit) -> list[str]:
    entry, lines = fit.entry, []
    for reading in fit.fitting.at:
        result = entry.correct(reading)
        text = _("{reading} → {value} (95 %); standard uncertainty of the curve alone: {fit}")
        lines.append(
            ("{reading} → {value}" if entry.interpolates else text).format(
                reading=with_unit(number(reading, ".9g"), entry.reading_unit),
                value=plus_minus(float(result), float(result.expanded), entry.unit),
                fit=number(float(result.budget["curve"]), ".2g"),
            )
        )
    return lines


def fit_lines(fit: FileFit) -> list[str]:
    entry, about = fit.entry, fit.fitting.about
    blocks: list[Facts | Table] = [
        curve_facts(entry, about),
        coefficient_table(expanded_about(entry.curve, about)),
        *([] if entry.interpolates else [budget_table(entry, fit.fitting.at)]),
        *([conformity_facts(entry)] if entry.tolerance else []),
    ]
    opening = [*filter(None, [virtual_stamp(entry.virtual)]), *prediction_lines(fit)]
    return [*opening, *([""] if opening else []), *block_lines(*blocks)]
