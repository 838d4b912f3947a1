"""The heat balance of a room: surface by surface, and in the short form of four equations."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import lectures
from solver.norms.inputs import BadInput, choice, given, rows
from solver.norms.measures import AREA, LENGTH, SHARE
from solver.norms.room.balance_system import Face, Node, RoomAir
from solver.norms.room.balance_working import write_balance
from solver.norms.room.convection import ORIENTATIONS
from solver.norms.room.view_factors import Box, Enclosure, Patch, bare_sides, enclosure
from solver.notation import N_
from solver.working import Calculation, Worksheet

ROLES = {"heated": N_("heated surfaces"), "cooled": N_("cooled surfaces"), "neutral": N_("neutral surfaces")}


@dataclass(frozen=True, kw_only=True)
class RoomSurface(Face, Patch):
    pass


@dataclass(frozen=True, kw_only=True)
class BalanceInputs(RoomAir, Box):
    """A side that is not listed is an inner partition."""

    surfaces: tuple[RoomSurface, ...] = rows(N_("Surfaces"), RoomSurface, most=24)


@dataclass(frozen=True, kw_only=True)
class SurfaceGroup(Face):
    role: str = choice(N_("Group of surfaces"), ROLES)
    area: float = given(N_("Area"), "A", AREA)
    orientation: str = choice(N_("Position of the surface"), ORIENTATIONS, "wall")
    size: float = given(N_("Height of a wall, or length of a floor"), "l", LENGTH, 3.0)


@dataclass(frozen=True, kw_only=True)
class ShortBalanceInputs(RoomAir):
    view_factor: float = given(N_("View factor, heated to cooled"), "φ", SHARE)
    surfaces: tuple[SurfaceGroup, ...] = rows(N_("Surfaces"), SurfaceGroup, least=3, most=3)

    def check(self) -> None:
        if {group.role for group in self.surfaces} != set(ROLES):
            raise BadInput("surfaces", _("one group of each role is needed: heated, cooled and neutral."))

    def group(self, role: str) -> SurfaceGroup:
        return next(group for group in self.surfaces if group.role == role)


def room_balance(inputs: BalanceInputs) -> Calculation:
    sheet = Worksheet(_("Heat balance of a room"))
    surfaces = [*inputs.surfaces, *(RoomSurface(side=side) for side in bare_sides(inputs.surfaces))]
    nodes = [
        Node(each.title, each, each.side, max(each.width or inputs.length, each.height or inputs.width))
        if each.side in ORIENTATIONS
        else Node(each.title, each, "wall", each.height or inputs.height)
        for each in surfaces
    ]
    sheet.begin(_("View factors"))
    write_balance(sheet, inputs, nodes, enclosure(inputs, surfaces))
    return sheet.done()


def short_balance(inputs: ShortBalanceInputs) -> Calculation:
    """The Kissin-Listov form. The heated and the cooled surfaces are each taken not to see themselves."""
    sheet = Worksheet(_("Heat balance of a room in four equations"))
    groups = [inputs.group(role) for role in ROLES]
    heated, cooled, neutral = (group.term("area", n) for n, group in enumerate(groups, 1))
    sheet.begin(_("View factors"))
    unit, origin = _("m²"), lectures()
    term = heated * inputs.term("view_factor")
    direct = sheet.work(_("Exchange area, heated and cooled"), "H_12", term, unit, origin)
    warm = sheet.work(_("Exchange area, heated and neutral"), "H_13", heated - direct, unit, origin).value
    cold = sheet.work(_("Exchange area, cooled and neutral"), "H_23", cooled - direct, unit, origin).value
    own = neutral.value - warm - cold
    if min(cold, own) < -1e-9:
        raise BadInput("view_factor", _("no closed room has these areas and this view factor. Check them."))
    exchange = ((0.0, direct.value, warm), (direct.value, 0.0, cold), (warm, cold, own))
    nodes = [Node(group.chosen("role"), group, group.orientation, group.size) for group in groups]
    write_balance(sheet, inputs, nodes, Enclosure(tuple(group.area for group in groups), exchange))
    return sheet.done()
