"""The doubt about a joint so large that its lengths were probably typed in millimetres."""

from gettext import gettext as _

from solver.joint import Joint, bounds
from solver.notation import number

LARGEST_USUAL = 50.0
"""Metres. The ground under a building seldom needs more, and hardly a joint is under 50 mm across."""


def size_warnings(joint: Joint) -> tuple[str, ...]:
    """Only the materials count, since air may be drawn as far out as one likes."""
    boxes = [bounds(region.shape) for region in joint.regions if region.fill in joint.materials]
    axes = zip(*(corner for box in boxes for corner in (box.low, box.high)), strict=True)
    size = max((max(axis) - min(axis) for axis in axes), default=0.0)
    if size <= LARGEST_USUAL:
        return ()
    text = _(
        "The solid is {size} m across. Lengths are in metres: if you typed millimetres, the results are "
        "wrong. For {size} mm, write {metres}."
    )
    # With a decimal point in either language, because a file takes nothing else.
    return (text.format(size=number(size, ".7g"), metres=f"{size / 1000:.7g}"),)
