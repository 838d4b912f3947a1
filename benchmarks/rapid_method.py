"""How far the rapid method can be trusted: walls of known R, simulated by the transient solver.

Run it with `python benchmarks/rapid_method.py`. The outer coefficient and the layers are given exactly.
"""

import numpy as np

from solver import Environment, Material
from solver.rapid import Cooling, Slab, rapid_resistance
from solver.transient import Boundary, Problem, Tabulated, layered_wall, solve_transient

FILM, FIRST, HOURS = 10.0, -2.0, np.arange(1, 7)
BRICK, FOAM = Material(0.76, 1800, 880), Material(0.041, 100, 1340)
AERATED, RENDER = Material(0.2, 600, 840), Material(0.76, 1600, 840)
UNIFORM = [(0.3, AERATED)]
CASES = [
    ("Uniform, unheated; the air drops 5 K at once", UNIFORM, FIRST, 5, 0),
    ("The same; the air drops 1 K", UNIFORM, FIRST, 1, 0),
    ("The same; the air drops 5 K over 6 h", UNIFORM, FIRST, 5, 6),
    ("Uniform, room at 20 °C; 5 K at once", UNIFORM, 20, 5, 0),
    ("Uniform, room at 20 °C; 15 K at once", UNIFORM, 20, 15, 0),
    ("Brick, insulated inside, unheated; 5 K at once", [(0.08, FOAM), (0.38, BRICK)], FIRST, 5, 0),
    (
        "Brick, insulated outside, unheated; 5 K at once",
        [(0.38, BRICK), (0.08, FOAM), (0.02, RENDER)],
        FIRST,
        5,
        0,
    ),
]


def outer_surface(layers, room, drop, over):
    """The surface at time 0, then the surface and the air each hour."""
    named = [(str(place), depth, material) for place, (depth, material) in enumerate(layers)]
    depths = {"outer": sum(depth for depth, material in layers)}
    joint = layered_wall(named, Environment(room, 1 / 8.7), Environment(FIRST, 1 / FILM), depths)
    times, air = (0, max(over * 3600 - 1, 1), 6 * 3600), (FIRST, FIRST - drop, FIRST - drop)
    problem = Problem(joint, 6 * 3600, boundaries={"outside": Boundary(Tabulated(times, air))})
    history = solve_transient(problem, step=20)
    surface = history.points["outer"]
    return surface[0], np.interp(HOURS * 3600, history.times, surface), np.interp(HOURS * 3600, times, air)


if __name__ == "__main__":
    random = np.random.default_rng(0)
    print("| Wall and weather | True R | R, exact readings | Interval holds the truth | Said not to fix R |")
    print("|---|---|---|---|---|")
    for name, layers, *weather in CASES:
        first, surface, air = outer_surface(layers, *weather)
        truth = sum(depth / material.conductivity for depth, material in layers)
        slabs = [Slab(depth, m.heat_capacity, m.density, m.conductivity) for depth, m in layers]
        exact = rapid_resistance(Cooling(HOURS * 3600.0, first, surface, air, np.full(6, FILM)), slabs)
        runs = []
        for _run in range(200):
            start, seen, outdoors = (
                value + random.normal(0, 0.05, np.shape(value)) for value in (first, surface, air)
            )
            film = np.full(6, FILM * random.lognormal(0, 0.09))
            runs.append(rapid_resistance(Cooling(HOURS * 3600.0, float(start), seen, outdoors, film), slabs))
        held = np.mean([run.interval[0] <= truth <= run.interval[1] for run in runs])
        warned = np.mean([not run.determined for run in runs])
        print(f"| {name} | {truth:.2f} | {exact.resistance or np.nan:.2f} | {held:.0%} | {warned:.0%} |")
