"""Entries as lines of text and as JSON values."""

from collections.abc import Sequence
from gettext import gettext as _

import numpy as np

from lab.calibrations.conformity import Errors, as_found, as_left
from lab.calibrations.entry import Entry
from lab.calibrations.file_fit import FileFit
from lab.calibrations.filing import particular_labels
from lab.calibrations.history import Standing
from lab.calibrations.results import (
    budget_readings,
    budget_table,
    coefficient_table,
    conformity_facts,
    curve_facts,
    expanded_about,
    paper_tables,
)
from lab.calibrations.stored import stored
from lab.calibrations.wording import decision_label, plus_minus, with_unit
from lab.document import Facts, Table
from lab.language import number


def virtual_stamp(entry: Entry) -> str:
    return _("Virtual instruments: the readings are simulated") if entry.virtual else ""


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
        subject = entry.subject
        rows.append(
            (
                entry.short_id,
                subject.label,
                subject.kind.label,
                str(entry.day),
                str(entry.due or "—"),
                standing,
            )
        )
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
    return [*filter(None, [virtual_stamp(entry)]), *block_lines(facts, *results, history_table(history))]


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
    opening = [*filter(None, [virtual_stamp(entry)]), *prediction_lines(fit)]
    return [*opening, *([""] if opening else []), *block_lines(*blocks)]


def fit_values(entry: Entry, at: Sequence[float] = (), about: float = 0.0) -> dict[str, object]:
    curve = expanded_about(entry.curve, about)
    residuals = np.array(entry.references) - entry.curve(entry.readings)
    spread = float(np.var(entry.references))
    return {
        "coefficients": curve.coefficients.tolist(),
        "uncertainties": curve.uncertainties.tolist(),
        "residual_sd": curve.residual_sd,
        "model": curve.model.value,
        "names": curve.names,
        "about": about,
        "covariance": curve.covariance.tolist(),
        "correlation": curve.correlation.tolist(),
        "degrees_of_freedom": curve.dof,
        "r_squared": 1 - float(np.mean(residuals**2)) / spread if spread else None,
        "points": len(residuals),
        "range": curve.span,
        "residuals": residuals.tolist(),
        "predictions": [_prediction(entry, reading) for reading in at],
        "budget": [_prediction(entry, reading) for reading in budget_readings(entry)],
    }


def _prediction(entry: Entry, reading: float) -> dict[str, object]:
    result = entry.correct(reading)
    return {
        "reading": reading,
        "value": float(result),
        "correction": float(result) - reading if entry.reading_unit == entry.unit else None,
        "fit_uncertainty": float(result.budget["curve"]),
        "uncertainty": float(result.uncertainty),
        "expanded": float(result.expanded),
        "coverage_factor": float(result.coverage_factor),
        "degrees_of_freedom": float(result.dof),
        "budget": {name: float(size) for name, size in result.budget.items()},
        "extrapolated": bool(entry.outside(reading)),
    }


def entry_values(entry: Entry) -> dict[str, object]:
    def state(errors: Errors | None) -> dict[str, object] | None:
        return {"largest_error": errors.largest, "decision": stored(errors.decision)} if errors else None

    values = {
        "id": entry.id,
        **stored(entry.subject),
        **{key: stored(getattr(entry, key)) for key in ("made", "due", "reading_unit", "unit", "tolerance")},
        "as_found": state(as_found(entry)),
        "as_left": state(as_left(entry)),
    }
    if entry.paper:
        for name in ("along", "across", "sheet_resistance", "anisotropy"):
            result = getattr(entry.paper, name)
            values[name] = {"value": float(result), "uncertainty": float(result.uncertainty)}
    return values


def standing_values(standing: Standing) -> dict[str, object]:
    reason = standing.withdrawal.reason if standing.withdrawal else None
    return {**entry_values(standing.entry), "status": standing.status, "withdrawn_because": reason}
