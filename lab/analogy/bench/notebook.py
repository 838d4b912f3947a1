"""Values on their way into the record, each judged against the electrodes' voltages."""

from gettext import gettext as _

import numpy as np

from lab.analogy.bench.circuit import Sample
from lab.analogy.bench.gaps import NO_CONTACT, OUT_OF_RANGE
from lab.analogy.bench.specimen import Specimen
from lab.analogy.bench.survey import COLD, HOT, PROBE, survey
from lab.analogy.bench.typed_units import typed_value
from lab.analogy.calibrated import Corrections
from lab.language import number
from lab.records.practical import OK, TYPED, Entry, Position, Record
from solver.errors import InputError

# Shares of the voltage between the electrodes.
BEYOND_ELECTRODES, LIFTED = 0.02, 0.001


class Notebook:
    """`volts`, the supply's setting, stands in for the electrodes' until they are known.

    `since_electrodes` counts the probe readings since the electrodes were last read or typed.
    """

    def __init__(self, specimen: Specimen, record: Record, sitting: int, volts: float) -> None:
        self._specimen = specimen
        self._record = record
        self._volts = volts
        self.sitting = sitting
        self.corrections = Corrections()
        self.take_electrodes()

    def take_electrodes(self) -> None:
        self._survey = survey(self._record)
        self.since_electrodes = 0

    def known_electrodes(self) -> tuple[float, float]:
        return self._survey.known_electrodes()

    def span(self) -> float:
        hot, cold = self._survey.electrodes or (self._volts, 0.0)
        return abs(hot - cold)

    def _between_electrodes(self, volts: float) -> bool:
        hot, cold = self.known_electrodes()
        return abs(volts - (hot + cold) / 2) <= (0.5 + BEYOND_ELECTRODES) * self.span()

    def typed_volts(self, text: str) -> Sample:
        volts = typed_value(PROBE, text)
        if not self._between_electrodes(volts):
            low, high = sorted(self.known_electrodes())
            raise InputError(
                _("{volts} V is not between the electrodes, at {low} and {high} V. Read it again.").format(
                    volts=number(volts, "g"), low=number(low), high=number(high)
                )
            )
        return Sample(volts, OK, TYPED)

    def add_probe(
        self, sample: Sample, at: Position, *, point: int | None = None, level: float | None = None
    ) -> Entry:
        if (volts := sample.value) is not None and sample.source != TYPED:
            hot, cold = self.known_electrodes()
            expected = cold + (hot - cold) * float(self._specimen.twin.fraction(np.array([at]))[0])
            if abs(volts) < LIFTED * self.span() and abs(expected) > 20 * LIFTED * self.span():
                sample = sample.flagged(NO_CONTACT)
            elif not self._between_electrodes(volts):
                sample = sample.flagged(OUT_OF_RANGE)
        self.since_electrodes += 1
        return self.add(PROBE, sample, point=point, at=at, level=level)

    def add(
        self,
        quantity: str,
        sample: Sample,
        *,
        point: int | None = None,
        at: Position | None = None,
        level: float | None = None,
        sitting: int | None = None,
    ) -> Entry:
        # A typed zero is the meter's common terminal, which is not a reading.
        if sample.source == TYPED and quantity in (PROBE, HOT, COLD) and sample.value:
            corrected = self.corrections.value(None, sample.value, on_paper=quantity == PROBE)
            sample = Sample(corrected, sample.status, sample.source, sample.value)
        return self._record.add(
            self.sitting if sitting is None else sitting,
            quantity,
            sample.value,
            source=sample.source,
            status=sample.status,
            raw=sample.raw,
            point=point,
            at=at,
            level=level,
        )
