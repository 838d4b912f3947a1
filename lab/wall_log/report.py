"""The report of a log: the analysis, with the instruments and calibrations behind it."""

from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from lab.calibrations.entry import short_id
from lab.insitu.spans import span_text
from lab.records.wall import STEM
from lab.wall_log.outcome import Outcome
from lab.wall_log.truth import true_line, truth_rows
from solver.errors import InputError


def write_report(outcome: Outcome, formats: Sequence[str] = ("html",), folder: Path | None = None) -> Path:
    """By default beside the record: report.html for wall.sqlite, and report-2.html for wall-2.sqlite."""
    from lab.document import Facts, Paragraph, Section, Table
    from lab.document.writing import write_document
    from lab.insitu.report import report_document

    if outcome.analysis is None:
        raise InputError(outcome.reason)
    record, document = outcome.readout.record, report_document(outcome.analysis)
    result, *rest = document.sections
    if truth := outcome.truth:
        header = (_("Estimate of R"), _("Measured R"), _("True R"), _("Error of R"), "95 %")
        table = Table(true_line(truth), header, tuple(truth_rows(truth, outcome.analysis)))
        result = replace(result, blocks=(*result.blocks, table))
    facts = (
        (_("Record of the log"), record.path.name),
        (_("Interval between samples"), span_text(record.plan.interval)),
        *((_("Logging meter"), identity) for identity in outcome.meters()),
    )
    stages = {"channel": _("of its channel"), "sensor": _("of the sensor itself")}
    rows = tuple(
        (name, stages[stage], short_id(entry), day) for name, stage, entry, day in outcome.calibrations()
    )
    columns = (_("Logged sensor"), _("Calibration applied"), "№", _("Day of the calibration"))
    applied = Table(_("Calibrations copied into the record"), columns, rows)
    blocks = (Facts(facts), applied if rows else Paragraph(_("No calibration was applied.")))
    sections = (result, *rest, Section(_("Instruments and calibrations of the log"), blocks))
    stem = record.path.stem
    stem = "report" + (stem.removeprefix(STEM) if stem.startswith(STEM) else f"-{stem}")
    return write_document(replace(document, sections=sections), folder or record.path.parent, formats, stem)
