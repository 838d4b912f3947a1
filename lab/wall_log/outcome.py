"""What a record comes to: its analysis, or why it has none, and the calibrations behind it."""

from dataclasses import dataclass

from lab.insitu import Analysis, Log, analyse_log
from lab.records.wall import Simulation, WallRecord
from lab.wall_log.readout import Readout, no_samples_text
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
