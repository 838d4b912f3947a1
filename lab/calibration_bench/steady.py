"""Tell when a run of scans has settled."""

from collections.abc import Mapping, Sequence

import numpy as np

from lab.calibration_bench.plan import Input
from solver.arrays import FloatArray

WINDOW = 10
# In bands. Noise averages out of a point and drift does not, so noise is allowed more.
NOISIEST = 5.0

Scan = Mapping[str, float]


def column(scans: Sequence[Scan], source: Input) -> FloatArray:
    return np.array([scan[source.key] for scan in scans], dtype=float)


def dead(scans: Sequence[Scan], source: Input) -> bool:
    """Whether most of a whole window is gaps."""
    return len(scans) >= WINDOW and np.isnan(column(scans[-WINDOW:], source)).mean() > 0.5


def unsettled(scans: Sequence[Scan], inputs: Sequence[Input], matches_items: bool = False) -> list[Input]:
    """The inputs that still move over the last `WINDOW` scans.

    With `matches_items`, a minority of noisy ones passes: they would never settle, and are rejected later.
    """
    if len(scans) < WINDOW:
        return list(inputs)
    living = [each for each in inputs if not dead(scans, each)]
    drifting, noisy = [], []
    for each in living:
        values = column(scans[-WINDOW:], each)
        times = np.linspace(-0.5, 0.5, WINDOW)[np.isfinite(values)]
        times, values = times - times.mean(), values[np.isfinite(values)]
        drift = times @ values / (times @ times)
        noise = np.std(values - drift * times, ddof=2)
        band = each.band + each.relative * abs(values.mean())
        # A drift that the noise alone could have made is no drift.
        if abs(drift) > band + 3 * noise / np.sqrt(times @ times):
            drifting.append(each)
        elif noise > NOISIEST * band:
            noisy.append(each)
    return drifting + ([] if matches_items and 2 * len(noisy) < len(living) else noisy)
