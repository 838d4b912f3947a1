"""The uncertainty that calibrations leave in the readings of a record, and in its heat flow."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from calibration import Uncertain, propagate
from lab.analogy.bench.survey import COLD, CURRENT, HOT, PROBE, SHEET, Survey
from lab.analogy.calibrated.corrections import REGISTER, Corrections, Use
from lab.records.practical import Entry


class RecordBudget:
    """Works from the raw readings, so that what the probe and the electrodes share cancels as it should."""

    def __init__(self, state: Survey, sittings: Mapping[int, Corrections]) -> None:
        self._sittings = sittings
        self._last = {entry.quantity: entry for entry in state.circuit}
        self._groups: dict[tuple[int, str, str], list[Entry]] = defaultdict(list)
        for entry in (*state.standing, *state.circuit):
            if entry.value is not None and entry.sitting in sittings:
                self._groups[entry.sitting, entry.quantity, entry.source].append(entry)

    def _correcting(self, entry: Entry) -> tuple[Corrections, int | None, str, bool]:
        """What corrected the entry, and the `channel`, `unit` and `on_paper` that it was given."""
        corrections, word = self._sittings.get(entry.sitting, Corrections()), entry.source.split()
        channel = int(word[1]) if word[0] == "channel" else None
        typed_volts = entry.typed and entry.quantity in (PROBE, HOT, COLD) and entry.raw
        if channel is None and not typed_volts:
            corrections = Corrections()
        return corrections, channel, "ohm" if entry.quantity == SHEET else "V", entry.quantity == PROBE

    def _uncertain(self, entries: list[Entry]) -> Uncertain:
        """The recorded values. Past the correction they hold only a factor, such as a divider's."""
        corrections, channel, unit, on_paper = self._correcting(entries[0])
        values = np.array([entry.value for entry in entries], dtype=float)
        corrected = corrections.uncertain(channel, [entry.raw or 0.0 for entry in entries], unit, on_paper)
        largest = int(np.abs(corrected.value).argmax())
        factor = values[largest] / corrected.value[largest] if corrected.value[largest] else 1.0
        return propagate(values, [(factor, corrected)])

    def _latest(self, quantity: str) -> Uncertain:
        return self._uncertain([self._last[quantity]])[0]

    def reading_volts(self) -> float | None:
        """Of a probe reading against the electrodes, rms over the points."""
        hot, cold = self._latest(HOT), self._latest(COLD)
        span, variances, known = float(hot) - float(cold), [], False
        for entries in self._groups.values():
            if entries[0].quantity == PROBE:
                probe = self._uncertain(entries)
                share = (probe.value - float(cold)) / span
                error = propagate(probe.value, [(1.0, probe), (-share, hot), (share - 1, cold)])
                variances += (error.uncertainty**2).tolist()
                known = known or bool(error.influences)
        return math.sqrt(np.mean(variances)) if known else None

    def flow_share(self, paper: Use | None) -> float | None:
        """Relative, of the measured heat flow."""
        sheet = self._latest(SHEET)
        if paper and paper.entry and paper.entry.paper and paper.stretch is not None:
            if self._last[SHEET].source == REGISTER:
                sheet = paper.entry.paper.sheet_resistance
            elif self._last[SHEET].source.startswith("channel"):
                slope = -float(sheet) / 2 / float(paper.stretch)
                sheet = propagate(sheet.value, [(1.0, sheet), (slope, paper.stretch)])
        flow = self._latest(CURRENT) * sheet / (self._latest(HOT) - self._latest(COLD))
        return abs(float(flow.uncertainty) / float(flow)) if flow.influences and float(flow) else None

    def corrected(self) -> dict[str, list[float]]:
        """What went into each entry, by its id."""
        inputs: dict[str, list[float]] = defaultdict(list)
        for entries in self._groups.values():
            corrections, channel, unit, on_paper = self._correcting(entries[0])
            values = np.array([entry.raw for entry in entries], dtype=float)
            for calibration in corrections.chain(channel, unit, on_paper):
                inputs[calibration.id] += values.tolist()
                values = calibration.curve(values)
        return inputs
