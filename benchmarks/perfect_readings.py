"""How often marking calls a sound sheet too perfect, and how often it notices computed readings with noise.

    python benchmarks/perfect_readings.py [SEED]

The variants are those of the class SEED, and the sheets are the virtual rig's uneven paper. The limits were
set on the classes 1 and 5, so any other seed is a fresh test. Readings are rounded to 0.01 V of 10 V.
"""

import sys

import numpy as np

from lab.analogy.comparing.placement import temperatures
from lab.analogy.paper.twin import solve_twin
from lab.analogy.virtual.rig import unevenness
from lab.classroom.doubts import too_perfect
from lab.classroom.measurement import Measurement
from lab.classroom.variants import deal

VARIANTS, SHEETS, STEP = 15, 10, 0.001
NOISES = (0, 0.0005, 0.001, 0.0015, 0.002, 0.005)


def main(seed):
    random, counts = np.random.default_rng(seed), np.zeros((len(NOISES), 2), dtype=int)
    for number in range(1, VARIANTS + 1):
        preparation = deal(seed, number).preparation
        model, points = preparation.model, np.array(preparation.points)
        twin, even = preparation.twin.fraction(points), solve_twin(model, coarse=True).fraction(points)
        field = preparation.scales(1.0).volts(temperatures(preparation.field, points * model.length_scale))
        for _sheet in range(SHEETS):
            paper = unevenness(model, int(random.integers(10**6, 10**9)))
            sound = twin + solve_twin(model, coarse=True, conductance=paper).fraction(points) - even
            for row, noise in enumerate(NOISES):
                for column, exact in enumerate((sound, twin)):
                    read = STEP * np.round((exact + random.normal(0, noise, len(exact))) / STEP)
                    made = Measurement(0, None, False, points, read, twin, field, STEP, len(points), {}, ())
                    counts[row, column] += too_perfect(made) is not None
    print(f"| Noise, V | Sound sheets accused, of {VARIANTS * SHEETS} | Computed readings noticed |")
    print("|---|---|---|")
    for noise, (accused, noticed) in zip(NOISES, counts, strict=True):
        print(f"| {10 * noise:g} | {accused} | {noticed} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2027)
