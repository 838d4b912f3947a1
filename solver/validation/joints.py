"""The joints of ISO 10211 Annex C, of NAFEMS T4 and of two shapes that conformal mapping solves."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver.joint import Box, Environment, Joint, Material, Point, Region


def boxes(
    materials: Mapping[str, float],
    environments: Mapping[str, tuple[float, ...]],
    regions: Sequence[tuple[Any, ...]],
    points: Mapping[str, Point] | None = None,
) -> Joint:
    """An environment is (temperature, film resistance); a region is its fill, then a span for each axis."""
    return Joint(
        {name: Material(value) for name, value in materials.items()},
        {name: Environment(*values) for name, values in environments.items()},
        tuple(Region(fill, Box(*zip(*spans, strict=True))) for fill, *spans in regions),
        points or {},
    )


def iso_case_1() -> Joint:
    regions = [("cold", (-1, 1), (-1, 2)), ("hot", (0, 1), (2, 3)), ("column", (0, 1), (0, 2))]
    return boxes({"column": 1}, {"hot": (20,), "cold": (0,)}, regions)


ISO_1_POINTS = np.array([(x, y) for y in np.arange(1.75, 0, -0.25) for x in (0.25, 0.5, 0.75, 1)])
ISO_1_PUBLISHED = [
    *(9.7, 13.4, 14.7, 15.1, 5.3, 8.6, 10.3, 10.8, 3.2, 5.6, 7.0, 7.5, 2.0, 3.6, 4.7, 5.0),
    *(1.3, 2.3, 3.0, 3.2, 0.7, 1.4, 1.8, 1.9, 0.3, 0.6, 0.8, 0.9),
]


ISO_2_PUBLISHED = {
    (0, 0.0475): 7.1,
    (0.5, 0.0475): 0.8,
    (0, 0.0415): 7.9,
    (0.015, 0.0415): 6.3,
    (0.5, 0.0415): 0.8,
    (0, 0.0365): 16.4,
    (0.015, 0.0365): 16.3,
    (0, 0): 16.8,
    (0.5, 0): 18.3,
}


def iso_case_2() -> Joint:
    regions = [
        ("inside", (0, 0.5), (-0.01, 0)),
        ("outside", (0, 0.5), (0.0475, 0.06)),
        ("insulation", (0, 0.5), (0, 0.0415)),
        ("concrete", (0, 0.5), (0.0415, 0.0475)),
        ("wood", (0, 0.015), (0.0365, 0.0415)),
        ("aluminium", (0, 0.5), (0, 0.0015)),
        ("aluminium", (0, 0.0015), (0, 0.0365)),
        ("aluminium", (0, 0.015), (0.035, 0.0365)),
    ]
    materials = {"insulation": 0.029, "concrete": 1.15, "wood": 0.12, "aluminium": 230}
    return boxes(materials, {"inside": (20, 0.11), "outside": (0, 0.06)}, regions)


def iso_case_3() -> Joint:
    regions = [
        ("outside", (-1, 1.3), (-1, 1.3), (0, 2.15)),
        ("outer", (0, 1.3), (0, 1.3), (0, 2.15)),
        ("insulation", (0.1, 1.3), (0.1, 1.3), (0, 2.15)),
        ("inner", (0.15, 1.3), (0.15, 1.3), (0, 2.15)),
        ("lower", (0.3, 1.3), (0.3, 1.3), (0, 1)),
        ("upper", (0.3, 1.3), (0.3, 1.3), (1.2, 2.15)),
        ("slab", (0.15, 1.3), (-0.6, 1.3), (1, 1.15)),
        ("outer", (0.3, 1.3), (0.3, 1.3), (1.15, 1.2)),
    ]
    materials = {"outer": 1, "insulation": 0.04, "inner": 0.7, "slab": 2.5}
    return boxes(materials, {"lower": (20, 0.2), "upper": (15, 0.2), "outside": (0, 0.05)}, regions)


def iso_case_4() -> Joint:
    """The whole of it, though a quarter would do: it is what a user would draw."""
    regions = [
        ("outside", (0, 1), (-0.1, 0), (0, 1)),
        ("inside", (0, 1), (0.2, 0.7), (0, 1)),
        ("insulation", (0, 1), (0, 0.2), (0, 1)),
        ("iron", (0.45, 0.55), (0, 0.6), (0.475, 0.525)),
    ]
    return boxes({"insulation": 0.1, "iron": 50}, {"inside": (1, 0.1), "outside": (0, 0.1)}, regions)


def nafems_t4() -> Joint:
    regions = [("air", (0, 0.7), (0, 1.1)), ("base", (0, 0.6), (-0.1, 0)), ("plate", (0, 0.6), (0, 1))]
    return boxes({"plate": 52}, {"base": (100,), "air": (0, 1 / 750)}, regions, {"E": (0.6, 0.2)})


def square_corner() -> Joint:
    """Legs four thicknesses long between held faces."""
    regions = [("cold", (0, 6), (0, 6)), ("wall", (0, 5), (0, 5)), ("hot", (0, 4), (0, 4))]
    return boxes({"wall": 1}, {"hot": (1,), "cold": (0,)}, regions)


def square_frame() -> Joint:
    """A square within a square of twice the side, between held faces."""
    regions = [("cold", (-3, 3), (-3, 3)), ("wall", (-2, 2), (-2, 2)), ("hot", (-1, 1), (-1, 1))]
    return boxes({"wall": 1}, {"hot": (1,), "cold": (0,)}, regions)
