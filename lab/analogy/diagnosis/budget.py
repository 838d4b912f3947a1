"""What a sound bench would leave between measured and computed, and whether they agree within it."""

import math
from dataclasses import dataclass

import numpy as np

from lab.analogy.deviation import rms
from lab.analogy.diagnosis.probed_sheet import ProbedSheet

POSITION = 1e-3 / math.sqrt(3)
"""A probe is taken to be set anywhere within a millimetre of its point."""
METER = 0.005 / math.sqrt(3)
"""Of the reading, for a meter with no calibration: a pocket multimeter's limit of 0.5 %."""
PAPER = 0.03
"""The local scatter of the paper's conductance."""
COVERAGE = 2.0


@dataclass(frozen=True)
class Budget:
    """Standard uncertainties in kelvin, rms over the readings. `method` is None with no twin.

    `flow` is the relative standard uncertainty of the measured heat flow.
    """

    position: float
    meter: float
    paper: float
    method: float | None
    flow: float
    calibrated: bool

    @property
    def combined(self) -> float:
        return math.hypot(self.position, self.meter, self.paper, self.method or 0.0)

    @property
    def expanded(self) -> float:
        return COVERAGE * self.combined

    @property
    def expanded_flow(self) -> float:
        return COVERAGE * self.flow

    def covers(self, rms_kelvin: float) -> bool:
        return rms_kelvin <= self.expanded

    def covers_flow(self, measured: float | None, computed: float) -> bool | None:
        return None if measured is None else abs(measured - computed) <= self.expanded_flow * abs(computed)


def draw_up_budget(sheet: ProbedSheet, meter_uncertainty: float | None = None) -> Budget:
    """`meter_uncertainty` is the standard uncertainty of a reading, in volts, from a calibration."""
    comparison = sheet.comparison
    per_volt, twin = abs(comparison.scales.temperature), comparison.twin
    span = per_volt * abs(sheet.supply)
    meter = METER * rms(sheet.volts) if meter_uncertainty is None else meter_uncertainty
    cut = twin.heat_flow / comparison.computed_flow - 1 if twin and comparison.computed_flow else 0.0
    return Budget(
        position=POSITION * rms(sheet.sound.steepness) * span,
        meter=math.hypot(meter, sheet.resolution / math.sqrt(12)) * per_volt,
        paper=PAPER * rms(np.linalg.norm(sheet.ripples, axis=1)) * span,
        method=comparison.method_rms,
        flow=math.hypot(PAPER, 2 * METER, cut),  # the test strip is one piece of the uneven paper
        calibrated=meter_uncertainty is not None,
    )
