"""Values on their way into the record, each judged against the electrodes' voltages."""

from gettext import gettext as _

import numpy as np

from lab.analogy.bench.circuit import Sample
from lab.analogy.bench.specimen import Specimen
from lab.analogy.bench.survey import COLD, HOT, PROBE, survey
from lab.analogy.calibrated import Corrections
from lab.language import number
from lab.records.practical import OK, Entry, Position, Record
from lab.table_file import typed_number
from solver.errors import InputError

# Shares of the voltage between the electrodes.
BEYOND_ELECTRODES, LIFTED = 0.02, 0.001


class Notebook:
    """`volts`, the supply's setting, stands in for the electrodes' until they are known.

    `since_electrodes` counts the probe readings since then.
    """

    def __init__(self, preparation: Specimen, record: Record, sitting: int, volts: float) -> None:
        self._preparation = preparation
        self._record = record
        self._volts = volts
        self.sitting = sitting
        self.corrections = Corrections()
        self.since_electrodes = 0
        self.electrodes = survey(record).electrodes

    def take_electrodes(self) -> None:
        self.electrodes, self.since_electrodes = survey(self._record).electrodes, 0

    def known_electrodes(self) -> tuple[float, float]:
        if self.electrodes is None:
            raise InputError(_("The electrode voltages are not known yet. Check the rig, or type them in."))
        return self.electrodes

    def span(self) -> float:
        return abs(self.electrodes[0] - self.electrodes[1]) if self.electrodes else self._volts

    def _between_electrodes(self, volts: float) -> bool:
        hot, cold = self.known_electrodes()
        return abs(volts - (hot + cold) / 2) <= (0.5 + BEYOND_ELECTRODES) * self.span()

    def typed_volts(self, text: str) -> Sample:
        volts = typed_number(text)
        if not self._between_electrodes(volts):
            low, high = sorted(self.known_electrodes())
            raise InputError(
                _("{volts} V is not between the electrodes, at {low} and {high} V. Read it again.").format(
                    volts=number(volts, "g"), low=number(low), high=number(high)
                )
            )
        return Sample(volts, OK, "typed")

    def add_probe(
        self, sample: Sample, at: Position, *, point: int | None = None, level: float | None = None
    ) -> Entry:
        if (volts := sample.value) is not None and sample.source != "typed":
            hot, cold = self.known_electrodes()
            expected = cold + (hot - cold) * float(self._preparation.twin.fraction(np.array([at]))[0])
            if abs(volts) < LIFTED * self.span() and abs(expected) > 20 * LIFTED * self.span():
                sample = sample.flagged("no-contact")
            elif not self._between_electrodes(volts):
                sample = sample.flagged("out-of-range")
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
        if sample.source == "typed" and quantity in (PROBE, HOT, COLD) and sample.value:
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
