"""Match thermometers to each other from a logger's runs, one run a bath."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

import numpy as np

from calibration import Matching, Model, match_thermometers
from calibration.matching import FARTHEST
from lab.calibrations.drafting import matched_entry
from lab.calibrations.entry import Entry
from lab.calibrations.file_fit import Standard
from lab.calibrations.filing import Filing
from lab.calibrations.log_columns import named_column
from lab.calibrations.subject import Kind, Subject
from lab.calibrations.summary import block_lines, virtual_stamp
from lab.calibrations.wording import plus_minus
from lab.document import Table
from lab.files.units import CELSIUS
from lab.insitu.dates import DateOrder
from lab.insitu.log import Log
from lab.insitu.log_file import Reading, read_log
from lab.language import number


@dataclass(frozen=True)
class Baths:
    """The fields bear the names of the command's options."""

    logs: tuple[Path, ...]
    reference: str = ""
    columns: tuple[str, ...] = ()
    farthest: float = FARTHEST
    dates: DateOrder | None = None


@dataclass(frozen=True)
class LogMatch:
    """The entries, by column, are not in the register until they are added."""

    matching: Matching
    entries: Mapping[str, Entry]
    warnings: tuple[str, ...]


def match_logs(baths: Baths, standard: Standard, filing: Filing) -> LogMatch:
    logs = [read_log(path, Reading(dates=baths.dates)) for path in baths.logs]
    reference = named_column(logs[0], baths.reference).name if baths.reference else None
    asked = {named_column(logs[0], name).name for name in baths.columns}
    # A column with no unit counts only where no column states degrees.
    units = [CELSIUS if any(c.unit == CELSIUS for c in log.channels) else "" for log in logs]
    runs = [
        {
            c.name: c.values
            for c in log.channels
            if c.name in {*asked, reference} or (not asked and c.unit == unit)
        }
        for log, unit in zip(logs, units, strict=True)
    ]
    matching = match_thermometers(runs, reference, standard.budget(), baths.farthest)
    fields, virtual = filing.entry_fields(), filing.virtual or any(log.virtual for log in logs)
    group = _("The mean of {count} thermometers in one bath").format(count=len(matching.matched))
    fields["particulars"] = replace(
        filing.particulars, standard=filing.particulars.standard or reference or group
    )
    entries = {}
    for name, matched in matching.matched.items():
        by_channel = bool(filing.instrument) and name.isdecimal()
        subject = (
            Subject(Kind.THERMOMETER, "", filing.instrument, int(name), virtual)
            if by_channel
            else Subject(Kind.THERMOMETER, name, filing.instrument, None, virtual)
        )
        raw = [
            {
                "file": Path(log.source).name,
                "seconds": log.seconds,
                "scans": run[name],
                "reference": run.get(reference or ""),
            }
            for log, run in zip(logs, runs, strict=True)
        ]
        entries[name] = matched_entry(subject, matched, raw={"runs": raw}, **fields)
    return LogMatch(matching, entries, _warnings(matching, logs, reference))


def _warnings(matching: Matching, logs: Sequence[Log], reference: str | None) -> tuple[str, ...]:
    warnings = [note for log in logs for note in log.notes]
    for log, used in zip(logs, matching.scans, strict=True):
        if used < len(log.seconds):
            text = _(
                "{source}: {used} of {scans} scans are used. In the rest a thermometer strayed or had a gap."
            )
            warnings.append(text.format(source=Path(log.source).name, used=used, scans=len(log.seconds)))
    if next(iter(matching.matched.values())).correction.curve.model is Model.OFFSET:
        warnings.append(_("There is one temperature only, so offsets are found and gains are not."))
    if reference is None:
        warnings.append(_("With no reference, differences are corrected, and the common error is not."))
    return tuple(warnings)


def _offsets(entry: Entry, levels: Sequence[float]) -> tuple[list[float], list[float]]:
    """The corrections to add at each bath's temperature, and their 95 % half-widths."""
    result = entry.correct(levels).systematic()
    return (result.value - np.array(levels)).tolist(), result.expanded.tolist()


def match_table(found: LogMatch) -> Table:
    levels = found.matching.levels
    rows = tuple((name, *map(plus_minus, *_offsets(entry, levels))) for name, entry in found.entries.items())
    header = (_("Thermometer"), *(f"{number(level, '.2f')} °C" for level in levels))
    return Table(_("Corrections to add, in kelvins, with 95 % intervals"), header, rows)


def match_lines(found: LogMatch) -> list[str]:
    rejected = [
        _("Rejected {name}: {cause}.").format(name=n, cause=c) for n, c in found.matching.rejected.items()
    ]
    stamp = virtual_stamp(next(iter(found.entries.values())))
    table = match_table(found)
    return [*filter(None, [stamp]), *block_lines(table), *([""] if rejected else []), *rejected]


def match_values(found: LogMatch, saved: bool) -> dict[str, object]:
    levels, matched = found.matching.levels, {}
    for name, entry in found.entries.items():
        corrections, expanded = _offsets(entry, levels)
        matched[name] = {
            "model": entry.curve.model.value,
            "coefficients": entry.curve.coefficients.tolist(),
            "uncertainties": entry.curve.uncertainties.tolist(),
            "residual_sd": entry.curve.residual_sd,
            "corrections": corrections,
            "expanded": expanded,
            "id": entry.id if saved else None,
        }
    return {
        "levels": levels,
        "scans": found.matching.scans,
        "matched": matched,
        "rejected": found.matching.rejected,
        "virtual": any(entry.virtual for entry in found.entries.values()),
        "warnings": found.warnings,
    }
