"""The report of any record, made again from the record alone. The record is not changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.survey import survey
from lab.analogy.comparing.comparison import Comparison
from lab.analogy.network import measuring as network
from lab.analogy.network.comparison import NetworkComparison
from lab.analogy.practical import checked_for, compare_record, conclude, reopen, report_folder
from lab.analogy.resuming import is_network
from lab.analogy.student import Cover
from lab.insitu import Analysis
from lab.records.practical import Record, open_record
from lab.records.wall import is_wall_record, open_wall_record
from solver.errors import InputError
from solver.progress import Progress, silent

_TABLES = (".csv", ".xlsx", ".dat")


@dataclass(frozen=True)
class Remade:
    """`result` is a practical's comparison, or the analysis of a wall's log."""

    record: Path
    report: Path
    result: Comparison | NetworkComparison | Analysis
    notes: tuple[str, ...] = ()


def remake_report(
    path: Path,
    folder: Path | None = None,
    formats: Sequence[str] = ("html",),
    *,
    cover: Cover | None = None,
    norms: Mapping[str, str] | None = None,
    backend: str = "auto",
    progress: Progress = silent,
) -> Remade:
    """`path` may be a folder with one record. With a `cover`, the report is in the student's form."""
    path = _record_at(path.absolute())
    if is_wall_record(path):
        if cover or norms:
            raise InputError(
                _(
                    "{path} is not a practical's record: it has no student's form and no joint to check."
                ).format(path=path)
            )
        return _of_wall_log(path, folder, formats, progress)
    if is_network(record := open_record(path)):
        if cover:
            raise InputError(_("A network's report has no student's form."))
        return _of_network(record, folder, formats, norms or {}, backend, progress)
    preparation, record = reopen(path, backend=backend, progress=progress)
    if norms:
        preparation = checked_for(preparation, norms)
    notes = []
    if not record.finished and (pending := survey(record).pending):
        notes.append(_("The run is not finished; points not read: {count}.").format(count=len(pending)))
    progress(_("Writing the report"), 0, 1)
    if cover is None:
        outcome = conclude(preparation, record, folder, formats, finish=False)
        return Remade(path, outcome.report, outcome.comparison, tuple(notes))
    from lab.analogy.student.report import write_student_report

    comparison = compare_record(preparation, record)
    report = write_student_report(comparison, folder or report_folder(record), cover, formats, record)
    return Remade(path, report, comparison, tuple(notes))


def _record_at(path: Path) -> Path:
    instead = _(
        "A table of readings has no record. Its report comes from `compare JOINT READINGS`: "
        "add --student NAME --format docx for the one to hand in."
    )
    if path.suffix.lower() in _TABLES:
        raise InputError(instead)
    if not path.is_dir():
        return path
    found = sorted(path.glob("*.sqlite"))
    if len(found) > 1:
        text = _("{path} holds several records. Name one of them: {names}.")
        raise InputError(text.format(path=path, names=", ".join(each.name for each in found)))
    if not found:
        missing = _("There is no record at {path}.").format(path=path)
        has_table = any(each.suffix.lower() in _TABLES for each in path.iterdir())
        raise InputError(f"{missing} {instead}" if has_table else missing)
    return found[0]


def _of_network(
    record: Record,
    folder: Path | None,
    formats: Sequence[str],
    norms: Mapping[str, str],
    backend: str,
    progress: Progress,
) -> Remade:
    from lab.analogy.network import report

    preparation = network.reopen(record, backend=backend, progress=progress)
    if norms:
        preparation = checked_for(preparation, norms)
    result, page = report.conclude(preparation, record, folder, formats, finish=False)
    return Remade(record.path, page, result)


def _of_wall_log(path: Path, folder: Path | None, formats: Sequence[str], progress: Progress) -> Remade:
    from lab.wall_log import report
    from lab.wall_log.outcome import conclude

    outcome = conclude(open_wall_record(path), progress)
    if outcome.analysis is None:
        raise InputError(outcome.reason)
    progress(_("Writing the report"), 0, 1)
    return Remade(path, report.write_report(outcome, formats, folder), outcome.analysis)
