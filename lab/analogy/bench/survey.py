"""What a record amounts to: the readings that count, on one voltage scale."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from lab.analogy.bench.specimen import Specimen
from lab.analogy.readings.probed import Readings
from lab.analogy.scales import Scales
from lab.records.practical import OK, Entry, Record
from solver.errors import InputError

PROBE, HOT, COLD, CURRENT, SHEET = "probe", "hot", "cold", "current", "sheet_resistance"


def circuit_labels() -> dict[str, str]:
    """What a user is asked for when the rig cannot measure it."""
    return {
        HOT: _("Hot electrode, V"),
        COLD: _("Cold electrode, V"),
        CURRENT: _("Current, A"),
        SHEET: _("Sheet, ohms per square"),
    }


@dataclass(frozen=True)
class Survey:
    """`probes` holds each grid point's standing reading, and `traced` the places found on isotherms.

    `latest` is the last good value of "hot", "cold", "current" and "sheet_resistance".
    `set_aside` counts the probe readings that were replaced or undone.
    """

    record: Record
    probes: Mapping[int, Entry]
    traced: tuple[Entry, ...]
    circuit: tuple[Entry, ...]
    latest: Mapping[str, float]
    set_aside: int

    @property
    def pending(self) -> tuple[int, ...]:
        """The points with no reading, or with a gap."""
        read = {point for point, entry in self.probes.items() if entry.value is not None}
        return tuple(point for point in range(len(self.record.points)) if point not in read)

    @property
    def points_read(self) -> int:
        return len(self.record.points) - len(self.pending)

    @property
    def standing(self) -> list[Entry]:
        """The probe readings that count: the grid's in the order of its points, and then the traced."""
        return [*(self.probes[point] for point in sorted(self.probes)), *self.traced]

    @property
    def numbers(self) -> tuple[int, ...]:
        """Of the `standing` readings. The traced count on from the grid's last point."""
        beyond = len(self.record.points) + 1
        return (*(point + 1 for point in sorted(self.probes)), *range(beyond, beyond + len(self.traced)))

    @property
    def last_reading(self) -> Entry | None:
        return max(self.standing, key=lambda entry: entry.id, default=None)

    @property
    def next_point(self) -> int | None:
        return next(iter(self.pending), None)

    @property
    def missing(self) -> tuple[str, ...]:
        """What is still to be typed. The map needs "hot" and "cold"; only heat flow needs the other two."""
        return tuple(name for name in (HOT, COLD, CURRENT, SHEET) if name not in self.latest)

    @property
    def electrodes(self) -> tuple[float, float] | None:
        """The hot and the cold electrode's voltages."""
        return (self.latest[HOT], self.latest[COLD]) if {HOT, COLD} <= self.latest.keys() else None

    @property
    def sheet_resistance(self) -> float | None:
        return self.latest.get(SHEET)

    @property
    def current(self) -> float | None:
        """The current at `electrodes`, from the mean of the conductances measured through the run."""
        entries = [entry for entry in self.circuit if entry.quantity == CURRENT]
        if not entries or self.electrodes is None:
            return None
        if entries[-1].typed:
            # The supply may have been set otherwise since.
            then = float((self._during(HOT, entries[-1:]) - self._during(COLD, entries[-1:]))[0])
            change = abs((self.electrodes[0] - self.electrodes[1]) / then) if then else 1.0
            return (entries[-1].value or 0.0) * change
        conductances = []
        for entry in entries:
            hot, cold = (self._before(name, entry) for name in (HOT, COLD))
            if hot != cold:
                conductances.append(abs((entry.value or 0.0) / (hot - cold)))
        return fmean(conductances) * abs(self.electrodes[0] - self.electrodes[1]) if conductances else None

    def last_typed(self, quantity: str) -> Entry | None:
        """The standing value of a quantity of the circuit, unless an instrument gave it."""
        entries = [entry for entry in self.circuit if entry.quantity == quantity]
        return entries[-1] if entries and entries[-1].typed else None

    def known_electrodes(self) -> tuple[float, float]:
        if self.electrodes is None:
            raise InputError(_("The electrode voltages are not known yet. Check the rig, or type them in."))
        return self.electrodes

    def scales(self, specimen: Specimen) -> Scales:
        return specimen.scales(*self.known_electrodes(), self.sheet_resistance)

    def readings(self) -> Readings:
        """Each voltage is moved to what it would be at `electrodes`, which takes out the supply's drift."""
        entries = self.standing
        volts = np.array([np.nan if entry.value is None else entry.value for entry in entries])
        supply = None
        if self.electrodes and entries:
            hot, cold = (self._during(name, entries) for name in (HOT, COLD))
            # A typed value says nothing of what the supply did afterwards.
            followed = any(e.quantity == HOT and not e.typed for e in self.circuit)
            supply = hot - cold if followed else None
            fraction = (volts - cold) / np.where(hot == cold, np.nan, hot - cold)
            volts = self.electrodes[1] + fraction * (self.electrodes[0] - self.electrodes[1])
        levels = np.array([np.nan if entry.level is None else entry.level for entry in entries])
        return Readings(
            positions=np.array([(entry.x, entry.y) for entry in entries], dtype=float).reshape(-1, 2),
            volts=volts,
            flags=tuple("" if entry.status == OK else entry.status for entry in entries),
            lines=tuple(np.flatnonzero(levels == level) for level in np.unique(levels[~np.isnan(levels)])),
            virtual=self.record.simulated,
            source=self.record.path.name,
            order=np.argsort(np.argsort([entry.id for entry in entries])).astype(np.float64) + 1,
            supply=supply,
            numbers=self.numbers,
        )

    def _before(self, quantity: str, entry: Entry) -> float:
        earlier = [e.value or 0.0 for e in self.circuit if e.quantity == quantity and e.id < entry.id]
        return earlier[-1] if earlier else self.latest[quantity]

    def _during(self, quantity: str, entries: list[Entry]) -> NDArray[np.float64]:
        """An electrode's voltage at each entry, between its readings in the same sitting.

        A value typed again in one sitting corrects a slip, so only the last one counts.
        """
        ids, sittings = np.array([(entry.id, entry.sitting) for entry in entries]).T
        known = [entry for entry in self.circuit if entry.quantity == quantity]
        volts = np.empty(len(entries))
        for sitting in np.unique(sittings):
            own = [entry for entry in known if entry.sitting == sitting]
            own = own or [entry for entry in known if entry.sitting < sitting][-1:] or known[:1]
            if own[-1].typed:
                own = own[-1:]
            chosen = sittings == sitting
            volts[chosen] = np.interp(ids[chosen], [e.id for e in own], [e.value or 0.0 for e in own])
        return volts


def survey(record: Record) -> Survey:
    entries = record.entries()
    standing = [entry for entry in entries if not entry.undone]
    probes = {e.point: e for e in standing if e.quantity == PROBE and e.point is not None}
    traced = tuple(e for e in standing if e.quantity == PROBE and e.point is None)
    circuit = tuple(e for e in standing if e.quantity != PROBE and e.value is not None)
    latest = {e.quantity: e.value for e in circuit if e.value is not None}
    set_aside = sum(e.quantity == PROBE for e in entries) - len(probes) - len(traced)
    return Survey(record, probes, traced, circuit, latest, set_aside)
