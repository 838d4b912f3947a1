"""How often the 95 % intervals of `teplolab insitu` hold a simulated wall's true resistance.

    python benchmarks/insitu_coverage.py [RUNS A WALL]

"Ideal" sensors err by noise alone and are declared so, which leaves the storage and fit terms to cover the
truth on their own. "Usual" ones err at random by what the default budget assumes.
"""

import sys

import numpy as np
from exact_walls import WALLS, resistance, simulate

from solver.insitu import Sensors, Series, Wall, analyse_series

DAYS = (3, 4, 7, 2, 14)
METHODS = ("average", "corrected", "dynamic")


def trial(name, seed, ideal):
    """Odd seeds have an outer plate. Gives, for each method, the error and the half-width as shares of R."""
    seconds, flux, inside, outside, outer = simulate(name, DAYS[seed % len(DAYS)], seed)
    gain, outer_gain, warm, cold = np.random.default_rng([seed, *name.encode()]).normal(size=4) * (not ideal)
    plate = np.sqrt(0.025**2 + 0.025**2 + 0.015**2)
    outer = outer * (1 + plate * outer_gain) if seed % 2 else None
    series = Series(
        seconds, flux * (1 + plate * gain), inside + 0.1 * warm, outside + 0.1 * cold, outer, clock=0.0
    )
    layers = tuple((d / k, d * rho * c) for d, k, rho, c in WALLS[name])
    result = analyse_series(series, Wall(layers), Sensors(0, 0, 0, 0, 0) if ideal else Sensors())
    true, found = resistance(name), (getattr(result, method) for method in METHODS)
    return [(each.value / true - 1, each.uncertainty / true) if each else (np.nan, np.nan) for each in found]


def cell(rows):
    error, width = rows[np.isfinite(rows[:, 0])].T
    if not len(error):
        return "—"
    return f"{np.mean(abs(error) <= width):.0%}; {np.median(abs(error)):.1%}; ±{np.median(width):.1%}"


if __name__ == "__main__":
    runs = int(sys.argv[1]) if sys.argv[1:] else 20
    print("Each cell: runs whose interval holds the truth; median error; median half-width.\n")
    print("| Sensors | Wall |", " | ".join(METHODS), "|\n|---|---|---|---|---|")
    for ideal in (True, False):
        results = {
            name: np.array([trial(name, seed, ideal) for seed in range(1000, 1000 + runs)]) for name in WALLS
        }
        for name, rows in (results | {"all": np.concatenate(list(results.values()))}).items():
            cells = " | ".join(cell(rows[:, method]) for method in range(len(METHODS)))
            print(f"| {'ideal' if ideal else 'usual'} | {name} | {cells} |", flush=True)
