"""Published steady cases.

The ISO 10211 tolerances are the standard's. It sets none for coupling coefficients and weighting factors:
they take its 1 % on flows, and its 0.1 K as a share of the 20 K across the joint.
"""

import math
from collections.abc import Iterable
from gettext import gettext as _

import numpy as np

from solver.coupling import couplings
from solver.field import Field
from solver.joint import Point
from solver.steady import solve_joint
from solver.validation import joints
from solver.validation.running import Case, Row


def cases() -> dict[str, Case]:
    iso = (_iso_1, _iso_2, _iso_3, _iso_4)
    return {
        **{_("ISO 10211 case {number}").format(number=n): case for n, case in enumerate(iso, start=1)},
        "NAFEMS T4": _nafems_t4,
        _("Exact shape factors"): _shape_factors,
    }


def _temperatures(field: Field, published: Iterable[tuple[Point, float]], tolerance: float) -> list[Row]:
    return [
        (f"T({x:g}; {y:g}), °C", value, float(field.at([(x, y)])[0]), tolerance)
        for (x, y), value in published
    ]


def _iso_1(backend: str) -> list[Row]:
    field = solve_joint(joints.iso_case_1(), backend=backend)
    return _temperatures(
        field, zip(map(tuple, joints.ISO_1_POINTS), joints.ISO_1_PUBLISHED, strict=True), 0.1
    )


def _iso_2(backend: str) -> list[Row]:
    field = solve_joint(joints.iso_case_2(), backend=backend)
    flow = (_("heat flow, W/m"), 9.5, field.heat_flow["inside"], 0.1)
    return [*_temperatures(field, joints.ISO_2_PUBLISHED.items(), 0.1), flow]


def _iso_3(backend: str) -> list[Row]:
    field = solve_joint(joints.iso_case_3(), backend=backend)
    found = couplings(field, backend=backend)
    letters = {"lower": "α", "upper": "β", "outside": "γ"}
    rows = []
    for name, coldest in (("lower", 11.32), ("upper", 11.11)):
        label = _("coldest surface in {room}, °C").format(room=letters[name])
        rows.append((label, coldest, field.min_surface_temperature[name], 0.1))
    for name, flow in (("lower", 46.09), ("upper", 13.89), ("outside", -59.98)):
        label = _("heat flow from {room}, W").format(room=letters[name])
        rows.append((label, flow, field.heat_flow[name], 0.01 * abs(flow)))
    for a, b, value in (("lower", "outside", 1.781), ("upper", "outside", 1.624), ("lower", "upper", 2.094)):
        label = _("coupling {first}–{second}, W/K").format(first=letters[a], second=letters[b])
        rows.append((label, value, found.coefficients[a][b] or math.nan, 0.01 * value))
    for name, weights in (("lower", (0.399, 0.223, 0.378)), ("upper", (0.214, 0.455, 0.331))):
        for air, weight in zip(letters, weights, strict=True):
            label = _("weight of {air} in the corner of {room}").format(air=letters[air], room=letters[name])
            rows.append((label, weight, found.surface_weights[name][air], 0.005))
    return rows


def _iso_4(backend: str) -> list[Row]:
    field = solve_joint(joints.iso_case_4(), backend=backend)
    warmest = float(np.nanmax(field.surface("outside").temperature))
    return [
        (_("heat flow, W"), 0.540, field.heat_flow["inside"], 0.0054),
        (_("warmest outer surface, °C"), 0.805, warmest, 0.005),
    ]


def _nafems_t4(backend: str) -> list[Row]:
    """The target is published to one decimal, so the tolerance is one unit of it."""
    return _temperatures(solve_joint(joints.nafems_t4(), backend=backend), [((0.6, 0.2), 18.3)], 0.1)


def _shape_factors(backend: str) -> list[Row]:
    """By conformal mapping. The tolerance is the 0.1 % that the solver aims for."""
    shapes = (
        (_("square corner, S"), joints.square_corner(), 9 - 2 / math.pi * math.log(2)),
        (_("square frame, S"), joints.square_frame(), 10.2341),
    )
    return [
        (label, exact, solve_joint(joint, backend=backend).heat_flow["hot"], 1e-3 * exact)
        for label, joint, exact in shapes
    ]
