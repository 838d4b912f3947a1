"""Match thermometers to each other from a logger's runs, one run a bath."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

from calibration import Matching, match_thermometers
from calibration.matching import FARTHEST
from lab.calibrations.drafting import matched_entry
from lab.calibrations.filing import Filing
from lab.calibrations.log_columns import named_column
from lab.calibrations.matched_group import MatchedGroup, group_standard, matching_limits
from lab.calibrations.standard import Standard
from lab.calibrations.subject import Kind, Subject
from lab.files.units import CELSIUS
from lab.insitu.dates import DateOrder
from lab.insitu.log import Log
from lab.insitu.log_file import Reading, read_log


@dataclass(frozen=True)
class Baths:
    """The fields bear the names of the command's options."""

    logs: tuple[Path, ...]
    reference: str = ""
    columns: tuple[str, ...] = ()
    farthest: float = FARTHEST
    dates: DateOrder | None = None


def match_logs(baths: Baths, standard: Standard, filing: Filing) -> MatchedGroup:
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
    fields["particulars"] = replace(
        filing.particulars, standard=filing.particulars.standard or reference or group_standard(matching)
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
    return MatchedGroup(matching, entries, _warnings(matching, logs, reference))


def _warnings(matching: Matching, logs: Sequence[Log], reference: str | None) -> tuple[str, ...]:
    warnings = [note for log in logs for note in log.notes]
    for log, used in zip(logs, matching.scans, strict=True):
        if used < len(log.seconds):
            text = _(
                "{source}: {used} of {scans} scans are used. In the rest a thermometer strayed or had a gap."
            )
            warnings.append(text.format(source=Path(log.source).name, used=used, scans=len(log.seconds)))
    return (*warnings, *matching_limits(matching, reference))
