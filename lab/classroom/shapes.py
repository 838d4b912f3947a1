"""The joints that variants are made of. Each is one material, so its model is a single sheet."""

from collections.abc import Iterator
from dataclasses import dataclass
from gettext import gettext as _
from itertools import product

Box = tuple[str, int, int, int, int]
"""The fill, then left, bottom, right and top in millimetres."""
WALL, INSIDE, OUTSIDE = "wall", "inside", "outside"
AIR = 50
THICKNESSES = (380, 510, 640, 770)
# Beside the thickness: the length of plain wall, and the feature's own two sizes. All fit A3 at 1:10.
_SIZES = {
    "corner": (range(900, 1700, 100), range(1000, 1800, 100), (0,)),
    "partition": (range(900, 1500, 100), (120, 250, 380), (600, 700, 800, 900)),
    "balcony": (range(800, 1300, 100), (160, 200, 220), (400, 500, 600, 700)),
    "reveal": (range(1000, 1700, 100), (70, 100, 140), (65, 120, 180)),
    "niche": (range(700, 1300, 100), (120, 130, 150), (600, 800, 1000)),
}
KINDS = tuple(_SIZES)


@dataclass(frozen=True)
class Shape:
    """Millimetres. `sizes` says what `first` and `second` are for each kind."""

    kind: str
    thickness: int
    length: int
    first: int
    second: int

    @property
    def title(self) -> str:
        return {
            "corner": _("Outside corner"),
            "partition": _("Inner wall meeting an outside wall"),
            "balcony": _("Balcony slab through a wall"),
            "reveal": _("Window reveal"),
            "niche": _("Radiator niche"),
        }[self.kind]

    def sizes(self) -> tuple[tuple[str, int], ...]:
        beside = _("Plain wall on each side")
        labels = {
            "corner": (_("Inner face along x"), _("Inner face along y")),
            "partition": (beside, _("Thickness of the inner wall"), _("Length of the inner wall")),
            "balcony": (beside, _("Thickness of the slab"), _("Slab beyond each face of the wall")),
            "reveal": (
                _("Length of the wall"),
                _("Frame, which passes no heat"),
                _("Outer face to the frame"),
            ),
            "niche": (beside, _("Depth of the niche"), _("Width of the niche")),
        }[self.kind]
        own = zip(labels, (self.length, self.first, self.second), strict=False)
        return ((_("Thickness of the masonry"), self.thickness), *own)

    def boxes(self) -> tuple[Box, ...]:
        """In the order of painting."""
        wall, plain, first, second = self.thickness, self.length, self.first, self.second
        if self.kind == "corner":
            right, top = wall + plain, wall + first
            return (
                (OUTSIDE, -AIR, -AIR, right, top),
                (WALL, 0, 0, right, top),
                (INSIDE, wall, wall, right, top),
            )
        if self.kind == "partition":
            right, top = 2 * plain + first, wall + second
            return (
                (OUTSIDE, 0, -AIR, right, 0),
                (INSIDE, 0, wall, right, top),
                (WALL, 0, 0, right, wall),
                (WALL, plain, wall, plain + first, top),
            )
        if self.kind == "balcony":
            top, right = 2 * plain + first, wall + 2 * second
            return (
                (OUTSIDE, -AIR, 0, second, top),
                (INSIDE, second + wall, 0, right, top),
                (WALL, second, 0, second + wall, top),
                (WALL, 0, plain, right, plain + first),
            )
        if self.kind == "reveal":
            return (
                (OUTSIDE, 0, -AIR, plain + AIR, second),
                (INSIDE, 0, second + first, plain + AIR, wall + AIR),
                (WALL, 0, 0, plain, wall),
            )
        right = 2 * plain + second
        return (
            (OUTSIDE, 0, -AIR, right, 0),
            (INSIDE, 0, wall, right, wall + AIR),
            (WALL, 0, 0, right, wall),
            (INSIDE, plain, wall - first, plain + second, wall),
        )


def shapes(kind: str) -> Iterator[Shape]:
    for thickness, length, first, second in product(THICKNESSES, *_SIZES[kind]):
        # A corner with its legs swapped is the same corner.
        if kind != "corner" or first >= length:
            yield Shape(kind, thickness, length, first, second)
