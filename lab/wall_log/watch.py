"""Follow a record as it grows. An update costs the same after a month as after an hour."""

from dataclasses import dataclass, replace
from gettext import gettext as _

import numpy as np

from lab.insitu import Log, Zone, propose, select
from lab.records.wall import WallRecord
from lab.wall_log.charts import convergence_chart, reading_charts
from lab.wall_log.logger import Logger
from lab.wall_log.readout import Block, Readout
from solver.errors import InputError
from solver.insitu import Running, Wall, running
from solver.insitu.live import fit_disagrees
from solver.insitu.series import HOUR, Series
from solver.insitu.zone import storage_unchecked
from solver.working import Chart

BINS = 4096


@dataclass(frozen=True, eq=False)
class Snapshot:
    """`latest` has each sensor's name, last value and unit. `zones` are those that give a resistance."""

    samples: int = 0
    seconds: float = 0.0
    finished: bool = False
    duration: float | None = None
    latest: tuple[tuple[str, float, str], ...] = ()
    zones: tuple[tuple[Zone, Running], ...] = ()
    charts: tuple[Chart, ...] = ()
    gaps: int = 0
    notes: tuple[str, ...] = ()

    @property
    def converged(self) -> bool:
        return bool(self.zones) and all(result.converged for zone, result in self.zones)


class Watch:
    """Keeps means over bins of time, which double in width whenever they run out."""

    def __init__(self, record: WallRecord) -> None:
        self.record, self._readout = record, Readout(record)
        self._width = 1
        self._sums, self._counts = np.zeros((2, len(self._readout.names), BINS))
        self._latest = np.empty(0)
        self._fits: dict[str, tuple[float, bool]] = {}

    def update(self) -> Snapshot:
        readout, finished = self._readout, self.record.finished
        for block in readout.blocks():
            self._take(block)
        if not readout.count:
            return Snapshot(finished=finished, duration=self.record.duration)
        used = readout.last_slot // self._width + 1
        counts, step = self._counts[:, :used], self._width * self.record.plan.interval
        means = self._sums[:, :used] / np.where(counts, counts, np.nan)
        notes = readout.notes()
        # Empty bins stay in, as NaN, so that no curve crosses a gap.
        log = readout.log(step * np.arange(used, dtype=np.float64), means)
        zones = tuple(self._zones(log, notes))
        return Snapshot(
            readout.count,
            readout.last_slot * self.record.plan.interval,
            finished,
            self.record.duration,
            tuple(
                (each.name, float(value), each.unit)
                for each, value in zip(log.channels, self._latest, strict=True)
            ),
            zones,
            (*reading_charts(log), convergence_chart({zone.name: result for zone, result in zones})),
            len(readout.all_gaps()),
            tuple(dict.fromkeys(notes)),
        )

    def _take(self, block: Block) -> None:
        while block.slots[-1] >= self._width * BINS:
            self._width *= 2
            for table in (self._sums, self._counts):
                table[:] = np.pad(table[:, ::2] + table[:, 1::2], ((0, 0), (0, BINS // 2)))
        bins = (block.slots // self._width).astype(int)
        for sums, counts, values in zip(self._sums, self._counts, block.values, strict=True):
            sums += np.bincount(bins, np.nan_to_num(values), BINS)
            counts += np.bincount(bins, np.isfinite(values), BINS)
        self._latest = block.values[:, -1]

    def _zones(self, log: Log, notes: list[str]) -> list[tuple[Zone, Running]]:
        proposal, found = propose(log), []
        if proposal.unsettled:
            text = _("No resistance can be found until sensors have these roles: {roles}.")
            notes.insert(0, text.format(roles=", ".join(proposal.unsettled)))
            return []
        for zone in proposal.zones:
            try:
                series, wall = select(log, zone, notes=notes)[0], Wall(log.layers)
                result = running(series, wall)
                if result.converged and self._contradicted(zone, series, wall, result):
                    result = replace(result, converged=False)
                found.append((zone, result))
            except InputError as error:
                notes.insert(0, str(error).removeprefix(f"{log.source}: "))
                found.append((zone, Running(None, None, 0.0, {}, False, (np.empty(0), np.empty(0)))))
        return found

    def _contradicted(self, zone: Zone, series: Series, wall: Wall, result: Running) -> bool:
        """As the analysis would find. The fit is slow, so its answer stands for an hour of the log."""
        if not storage_unchecked(result.conditions):
            return False
        hour = series.seconds[-1] // HOUR
        if zone.name not in self._fits or self._fits[zone.name][0] != hour:
            self._fits[zone.name] = hour, fit_disagrees(series, wall)
        return self._fits[zone.name][1]


class Convergence:
    """Whether the conditions for stopping are met, looked at once in each hour of the log."""

    def __init__(self, logger: Logger) -> None:
        self._logger, self._watch, self._hour = logger, Watch(logger.record), 0.0

    def __call__(self) -> bool:
        before, self._hour = self._hour, self._logger.seconds // HOUR
        try:
            return before != self._hour and self._watch.update().converged
        except InputError:  # the record is busy; the logger says so itself if that lasts
            return False
