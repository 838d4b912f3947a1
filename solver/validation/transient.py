"""Published transient cases."""

import math
from collections.abc import Sequence
from functools import partial
from gettext import gettext as _

import numpy as np

from solver.joint import Environment, Material
from solver.transient.march import solve_transient
from solver.transient.problem import Boundary, Melting, Problem, layered_wall
from solver.transient.signals import Harmonic, last_wave
from solver.validation.running import Case, Row

Layer = tuple[str, float, Material]

HOUR, DAY = 3600.0, 86400.0
CONCRETE = ("concrete", 0.2, Material(1.8, 2400, 1000))
INSULATED = (
    CONCRETE,
    ("insulation", 0.1, Material(0.04, 30, 1400)),
    ("render", 0.005, Material(1, 1200, 1500)),
)


def cases() -> dict[str, Case]:
    return {
        "NAFEMS T3": _nafems_t3,
        "ISO 13786 D.1": partial(_iso_13786, [CONCRETE], [(5.70, 0.95), (11.59, 1.87), (1.83, -5.68)]),
        "ISO 13786 D.2": partial(_iso_13786, INSULATED, [(5.94, 0.85), (0.85, 4.03), (0.061, -8.11)]),
        _("Neumann freezing"): _neumann,
    }


def _nafems_t3(backend: str) -> list[Row]:
    bar = layered_wall(
        [("steel", 0.1, Material(35, 7200, 440.5))], Environment(0), Environment(0), {"x": 0.08}
    )
    problem = Problem(bar, 32, 0.0, {"outside": Boundary(Harmonic(0, 100, period=80, peak=20))})
    names = {
        "implicit": _("T at 0.08 m and 32 s, implicit, °C"),
        "explicit": _("T at 0.08 m and 32 s, explicit, °C"),
    }
    return [
        (name, 36.60, float(solve_transient(problem, scheme=scheme, backend=backend).points["x"][-1]), 0.1)
        for scheme, name in names.items()
    ]


def _iso_13786(layers: Sequence[Layer], published: Sequence[tuple[float, float]], backend: str) -> list[Row]:
    """Annex D. The air on one side swings by 1 K, and the flows of the eighth day give the admittances."""
    wall = layered_wall(layers, Environment(0, 0.13), Environment(0, 0.04))
    swing = Harmonic(0, 1, DAY, peak=DAY / 4)
    inner, outer = (
        solve_transient(Problem(wall, 8 * DAY, 0.0, {side: Boundary(swing)}), backend=backend)
        for side in ("inside", "outside")
    )
    flows = {
        "Y11": inner.heat_flow["inside"],
        "Y22": outer.heat_flow["outside"],
        "Y12": -outer.heat_flow["inside"],
    }
    rows = []
    for (name, flow), (modulus, shift) in zip(flows.items(), published, strict=True):
        wave = last_wave(inner.times, flow, DAY)
        lead = math.remainder(swing.peak - wave.peak, DAY) / HOUR
        rows.append((_("|{name}|, W/(m²·K)").format(name=name), modulus, wave.amplitude, 0.01 * modulus))
        rows.append((_("time shift of {name}, h").format(name=name), shift, lead, 0.05))
    return rows


def _neumann(backend: str) -> list[Row]:
    """Water at 5 °C behind a face held at -10 °C. The expected values are Neumann's closed form."""
    depths = {"0.01": 0.01, "0.05": 0.05, "0.2": 0.2}
    ice = ("water", 0.6, Material(2.2, 1000, 2100))
    pond = layered_wall([ice], Environment(-10), Environment(5, math.inf), depths)
    melting = Melting(0, 334e3, liquid_conductivity=0.6, liquid_heat_capacity=4200)
    history = solve_transient(
        Problem(pond, DAY, 5.0, melting={"water": melting}), cell=0.001, backend=backend
    )
    rows = []
    for hours, front in ((1, 20.36), (6, 49.88), (24, 99.76)):
        computed = 1000 * float(np.interp(hours * HOUR, history.times, history.frozen["water"]))
        rows.append((_("front after {hours} h, mm").format(hours=hours), front, computed, 0.01 * front))
    for (name, series), exact in zip(history.points.items(), (-8.988, -4.954, 3.068), strict=True):
        rows.append((_("T at {depth} m after 24 h, °C").format(depth=name), exact, float(series[-1]), 0.2))
    return rows
