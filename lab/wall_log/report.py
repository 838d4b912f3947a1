"""What a record comes to: its analysis, and the report with the instruments and calibrations behind it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

from lab.calibrations.entry import short_id
from lab.insitu import Analysis, Log, analyse_log
from lab.insitu.spans import span_text
from lab.records.wall import STEM, Simulation, WallRecord
from lab.wall_log.readout import Readout, no_samples_text
from lab.wall_log.truth import true_line, truth_rows
from solver.errors import InputError
from solver.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class Outcome:
    """A log that gives no resistance has the `reason` in place of an `analysis`."""

    readout: Readout
    log: Log | None
    analysis: Analysis | None = None
    reason: str = ""

    @property
    def truth(self) -> Simulation | None:
        """The virtual wall keeps its secret until the log is finished."""
        record = self.readout.record
        return record.plan.simulation if record.finished else None

    def calibrations(self) -> list[tuple[str, str, str, str]]:
        """The sensor's name, "channel" or "sensor", and the id and day of each calibration applied."""
        rows = (
            (name, stage, entry.id, str(entry.day))
            for uses in self.readout.uses.values()
            for name, use in zip(self.readout.names, uses, strict=True)
            for stage, entry in use.chain.entries.items()
        )
        return list(dict.fromkeys(rows))

    def meters(self) -> list[str]:
        return list(dict.fromkeys(sitting.identity for sitting in self.readout.record.sittings()))


def conclude(record: WallRecord, progress: Progress = silent) -> Outcome:
    readout = Readout(record)
    if record.last() is None:
        return Outcome(readout, None, None, no_samples_text(record))
    log = readout.whole(progress)
    try:
        return Outcome(readout, log, analyse_log(log, progress=progress))
    except InputError as error:
        return Outcome(readout, log, None, str(error))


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
