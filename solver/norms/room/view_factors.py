"""View factors in a box-shaped room, with windows and panels set into its faces."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import lectures, recalled_relation
from solver.norms.inputs import BadInput, Inputs, choice, given, own_name, rows
from solver.norms.measures import LENGTH, OFFSET
from solver.norms.room.rectangles import (
    Rectangle,
    adjoining_factor,
    adjoining_logarithms,
    exchange_area,
    facing_factor,
)
from solver.notation import N_, number
from solver.working import Calculation, Listing, Worksheet, quantity
from solver.working.terms import indexed, total

SIDES = {
    "floor": N_("floor of the room"),
    "ceiling": N_("ceiling"),
    "front": N_("front wall"),
    "back": N_("back wall"),
    "left": N_("left wall"),
    "right": N_("right wall"),
}
# The axis across each side, and whether the side is at its far end. x is the length, y the width, z is up.
PLANES = {
    "floor": (2, 0),
    "ceiling": (2, 1),
    "front": (1, 0),
    "back": (1, 1),
    "left": (0, 0),
    "right": (0, 1),
}


@dataclass(frozen=True, kw_only=True)
class Patch(Inputs):
    """With a width and a height, a rectangle on its side. With neither, all that is left of the side."""

    name: str = own_name()
    side: str = choice(N_("Side of the room"), SIDES)
    width: float | None = given(N_("Width of the inset"), "a", LENGTH, None)
    height: float | None = given(N_("Height or depth of the inset"), "b", LENGTH, None)
    x: float | None = given(N_("Offset along (empty: centred)"), "x", OFFSET, None)
    y: float | None = given(N_("Offset up or across (empty: centred)"), "y", OFFSET, None)

    def check(self) -> None:
        if any(value is not None for value in (self.width, self.height, self.x, self.y)):
            self.terms("width", "height")

    @property
    def title(self) -> str:
        side = self.chosen("side")
        return self.name or (_("inset: {side}").format(side=side) if self.width else side)


@dataclass(frozen=True, kw_only=True)
class Box(Inputs):
    length: float = given(N_("Length, along the front wall"), "l", LENGTH)
    width: float = given(N_("Width, from front to back"), "w", LENGTH)
    height: float = given(N_("Height of the room"), "h", LENGTH)


@dataclass(frozen=True, kw_only=True)
class ViewFactorInputs(Box):
    surfaces: tuple[Patch, ...] = rows(N_("Windows and panels"), Patch, least=0, most=24)


@dataclass(frozen=True)
class Enclosure:
    """`exchange[i][j]` is Aᵢ·φᵢⱼ, m²."""

    areas: tuple[float, ...]
    exchange: tuple[tuple[float, ...], ...]

    def factors(self, index: int) -> tuple[float, ...]:
        return tuple(shared / self.areas[index] for shared in self.exchange[index])

    def listing(self, names: Sequence[str]) -> Listing:
        numbers = [str(index) for index in range(1, len(names) + 1)]
        cells = tuple(
            (f"{index + 1}. {name}", self.areas[index], *self.factors(index), sum(self.factors(index)))
            for index, name in enumerate(names)
        )
        columns = ("surface", "area", *(f"to_{each}" for each in numbers), "sum")
        header = (_("From the surface"), f"A, {_('m²')}", *numbers, "Σφ")
        return Listing("view_factors", _("View factors"), columns, header, cells, ".3f")


def bare_sides(patches: Sequence[Patch]) -> list[str]:
    """The sides for whose remainder no patch stands."""
    return [side for side in SIDES if not any(p.side == side and p.width is None for p in patches)]


def enclosure(box: Box, patches: Sequence[Patch]) -> Enclosure:
    """A·φ adds over the parts of a surface, so a side with insets is the whole side less each of them."""
    shapes = [_rectangle(box, patch, index) for index, patch in enumerate(patches)]
    pieces = []
    for index, (patch, shape) in enumerate(zip(patches, shapes, strict=True)):
        for other, earlier in enumerate(patches[:index]):
            if bool(earlier.width) == bool(patch.width) and shape.overlaps(shapes[other]):
                cause = _("it overlaps surface {number}. Move it, or change its size.")
                raise BadInput(("surfaces", index, "side"), cause.format(number=other + 1))
        insets = [n for n, p in enumerate(patches) if p.side == patch.side and p.width and not patch.width]
        if insets and shape.area - sum(shapes[n].area for n in insets) < 1e-6:
            cause = _("the insets fill the whole side. Leave out the size of one of them.")
            raise BadInput(("surfaces", insets[-1], "width"), cause)
        pieces.append([(1, index), *((-1, n) for n in insets)])
    whole = [[exchange_area(one, two) for two in shapes] for one in shapes]
    return Enclosure(
        tuple(sum(sign * shapes[n].area for sign, n in piece) for piece in pieces),
        tuple(
            tuple(max(sum(a * b * whole[n][m] for a, n in one for b, m in two), 0.0) for two in pieces)
            for one in pieces
        ),
    )


def _rectangle(box: Box, patch: Patch, index: int) -> Rectangle:
    normal, far = PLANES[patch.side]
    sizes = (box.length, box.width, box.height)
    spans = [(sizes[normal] * far,) * 2] * 3
    placed = (("width", patch.width, patch.x), ("height", patch.height, patch.y))
    for axis, (key, size, offset) in zip((a for a in range(3) if a != normal), placed, strict=True):
        size = size or sizes[axis]
        start = (sizes[axis] - size) / 2 if offset is None else offset
        if start + size > sizes[axis] + 1e-9:
            cause = _("it does not fit: the side measures {size} m in that direction.")
            raise BadInput(("surfaces", index, key), cause.format(size=number(sizes[axis], "g")))
        spans[axis] = (start, min(start + size, sizes[axis]))
    return Rectangle(normal, tuple(spans))


def room_view_factors(inputs: ViewFactorInputs) -> Calculation:
    sheet = Worksheet(_("View factors in a room"))
    length, width, height = inputs.terms("length", "width", "height")
    ratio = _("Ratio of sizes")
    sheet.begin(_("From the whole floor to the ceiling"))
    x, y = sheet.work(ratio, "X", length / height), sheet.work(ratio, "Y", width / height)
    facing = sheet.work(
        _("View factor"), "φ_c", facing_factor(x, y), origin=recalled_relation(), key="floor_to_ceiling"
    )
    walls = []
    for title, name, key, edge, across in (
        (_("From the whole floor to the front wall"), "φ_f", "floor_to_front", length, width),
        (_("From the whole floor to the left wall"), "φ_l", "floor_to_left", width, length),
    ):
        sheet.begin(title)
        with sheet.renaming(indexed(name[-1], "W", "H", "S", "N")):
            w, h = sheet.work(ratio, "W", across / edge), sheet.work(ratio, "H", height / edge)
            s = sheet.work(_("Sum of squares"), "S", w**2 + h**2)
            n = sheet.work(_("Logarithmic terms"), "N", adjoining_logarithms(w, h, s))
            walls.append(
                sheet.work(
                    _("View factor"), name, adjoining_factor(w, h, s, n), origin=recalled_relation(), key=key
                )
            )
    sheet.begin(_("All surfaces"))
    closure = facing + 2 * walls[0] + 2 * walls[1]
    sheet.work(_("Sum from the whole floor"), "Σφ", closure, origin=lectures(), key="floor_sum")
    patches = [*inputs.surfaces, *(Patch(side=side) for side in bare_sides(inputs.surfaces))]
    room = enclosure(inputs, patches)
    for index, patch in enumerate(inputs.surfaces):
        factors = (quantity(f"φ_{index + 1},{n}", f) for n, f in enumerate(room.factors(index), 1) if f)
        label = _("{name}: sum of its view factors").format(name=patch.title)
        sheet.work(label, f"Σφ_{index + 1}", total(factors), origin=lectures())
    sheet.add(room.listing([patch.title for patch in patches]))
    return sheet.done()
