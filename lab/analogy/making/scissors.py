"""What scissors can make. Lengths are model metres."""

from gettext import gettext as _
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from lab.language import number
from solver.errors import InputError

HAIR = 1e-7
"""Far above the rounding of the geometry, far below anything a knife can do."""
NARROWEST = 0.002
"""Narrower paper tears."""
CUT = 0.001
"""The paper that a slit takes away."""


class NoPaperModel(InputError):
    """The joint is sound, but paper cannot stand for it."""


def bridged(shape: BaseGeometry, gap: float) -> BaseGeometry:
    """The shape with every crack narrower than `gap` filled in."""
    return shape.buffer(gap / 2, join_style="mitre").buffer(-gap / 2, join_style="mitre")


def too_narrow(body: BaseGeometry, width: float) -> BaseGeometry | None:
    """A part of the body narrower than `width`. Mitred offsets spare corners, which are no necks."""
    core = body.buffer(-width / 2, join_style="mitre", mitre_limit=20)
    restored = core.buffer(width / 2 + width / 50, join_style="mitre", mitre_limit=20)
    lost = [part for part in shapely.get_parts(body - restored) if part.area > width**2 / 20]
    if not lost and shapely.get_num_geometries(core) > shapely.get_num_geometries(body):
        return shapely.shortest_line(*shapely.get_parts(core)[:2]).centroid
    return lost[0] if lost else None


def thin_place(shape: BaseGeometry, least: float) -> BaseGeometry | None:
    """As `too_narrow`, but a part of just the least width passes."""
    return too_narrow(shape, least * (1 - 1e-6))


def whereabouts(part: BaseGeometry, scale: float, least: float) -> dict[str, str]:
    """The fields of a message about a part that is too narrow."""
    x, y = (number(value * scale, ".4g") for value in part.representative_point().coords[0])
    return {"scale": number(scale, "g"), "x": x, "y": y, "least": number(1000 * least, "g")}


def check_necks(body: BaseGeometry, scale: float, least: float) -> None:
    if (part := thin_place(body, least)) is not None:
        raise NoPaperModel(
            _(
                "At 1:{scale} the paper near x = {x} m, y = {y} m would be narrower than {least} mm and "
                "would tear. Thicken that part, or model a smaller part of the joint."
            ).format(**whereabouts(part, scale, least))
        )


def narrowest_neck(body: BaseGeometry, least: float) -> float:
    """Of a body that has passed `check_necks`."""
    left, bottom, right, top = body.bounds
    # Offsetting merges neighbouring holes without losing area, so the bridges between them are measured.
    rings = [shapely.get_rings(part) for part in shapely.get_parts(body)]
    bridges = [a.distance(b) for part in rings for a, b in combinations(part, 2)]
    fits, fails = least, min(right - left, top - bottom, *bridges)
    while fails > 1.01 * fits:
        width = (fits * fails) ** 0.5
        fits, fails = (width, fails) if too_narrow(body, width) is None else (fits, width)
    return fits
