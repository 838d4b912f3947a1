"""The heat-balance equations of N surfaces and the air, and their solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

from solver.errors import ConvergenceError, InputError
from solver.norms.inputs import BadInput, Inputs, Measure, given
from solver.norms.measures import AIR, FLOW, RESISTANCE, SIGNED_POWER, SURFACE, outer_film, outside_air
from solver.norms.moist_air import air_density
from solver.norms.room.convection import ROOM_SPEED, convective_coefficient
from solver.norms.room.radiation import BLACK_BODY, emissivity_input, hundreds
from solver.norms.room.view_factors import Enclosure
from solver.notation import N_
from solver.working import Term, quantity

AIR_HEAT_CAPACITY = quantity("c", 1005)
MOST_ITERATIONS = 300


@dataclass(frozen=True, kw_only=True)
class Face(Inputs):
    """What lies behind a surface and what heats it. With nothing given it is an inner partition."""

    resistance: float | None = given(N_("Layers behind it, without films"), "R", RESISTANCE, None)
    beyond_temperature: float | None = given(N_("Air beyond it, if not outdoors"), "t_c", AIR, None)
    outer_coefficient: float = outer_film()
    temperature: float | None = given(N_("Held at (empty: to be found)"), "τ", SURFACE, None)
    source: float = given(N_("Absorbed sun or source"), "q", Measure(N_("W/m²"), -5000, 5000), 0.0)
    emissivity: float = emissivity_input(N_("Emissivity"), "ε")

    def check(self) -> None:
        super().check()
        if self.temperature is not None and self.source:
            raise BadInput(
                "source", _("give either this or {other}.").format(other=self.named("temperature"))
            )
        if self.beyond_temperature is not None and self.resistance is None:
            raise self.missing("resistance")

    @property
    def conductance(self) -> Term:
        return 1 / (self.term("resistance") + 1 / self.term("outer_coefficient"))


@dataclass(frozen=True, kw_only=True)
class RoomAir(Inputs):
    outside_temperature: float = outside_air()
    air_temperature: float | None = given(N_("Air held at (empty: to be found)"), "t_i", AIR, None)
    convective_gain: float = given(N_("Heat given straight to the air"), "Q_conv", SIGNED_POWER, 0.0)
    ventilation: float = given(N_("Supply air"), "L", FLOW, 0.0)
    supply_temperature: float | None = given(N_("Its temperature (empty: outdoor)"), "t_s", AIR, None)
    air_speed: float = given(N_("General air movement"), "v", ROOM_SPEED, 0.0)

    @property
    def supply(self) -> Term:
        return self.term("outside_temperature" if self.supply_temperature is None else "supply_temperature")

    @property
    def air_conductance(self) -> Term:
        return self.term("ventilation") / 3600 * AIR_HEAT_CAPACITY * air_density(self.supply)

    def beyond(self, face: Face) -> Term:
        if face.beyond_temperature is None:
            return self.term("outside_temperature")
        return face.term("beyond_temperature")


@dataclass(frozen=True)
class Node:
    name: str
    face: Face
    orientation: str
    size: float

    def convection(self, surface: Term, air: Term, room: RoomAir) -> Term:
        size = quantity("l", self.size)
        return convective_coefficient(self.orientation, surface, air, room.term("air_speed"), size)


def solve_balance(room: RoomAir, nodes: Sequence[Node], enclosure: Enclosure) -> list[float]:
    """The temperature of each surface, then of the air. Each pass takes α_conv and b from the last."""
    import numpy as np

    held = [*(node.face.temperature for node in nodes), room.air_temperature]
    if all(t is None for t in held) and not room.ventilation and not any(n.face.resistance for n in nodes):
        raise InputError(_("No heat can leave this room. Give a surface a resistance, or add supply air."))
    areas, emissivities = np.array(enclosure.areas), np.array([node.face.emissivity for node in nodes])
    radiant = BLACK_BODY.value * np.outer(emissivities, emissivities) * np.array(enclosure.exchange)
    behind = [node.face.conductance.evaluate() if node.face.resistance else 0.0 for node in nodes]
    leaks = np.append(areas * behind, room.air_conductance.evaluate())
    far = np.array([*(room.beyond(node.face).evaluate() for node in nodes), room.supply.evaluate()])
    loads = leaks * far + np.append(areas * [node.face.source for node in nodes], room.convective_gain)
    fixed = [index for index, t in enumerate(held) if t is not None]
    loads[fixed] = [t for t in held if t is not None]
    found = np.append(np.full(len(nodes), 17.0), 20.0)
    links = np.zeros((len(held), len(held)))
    for _pass in range(MOST_ITERATIONS):
        *surfaces, air = (quantity("t", float(t)) for t in found)
        scaled = np.array([hundreds(surface).evaluate() for surface in surfaces])
        links[:-1, :-1] = radiant * np.add.outer(scaled, scaled) * np.add.outer(scaled**2, scaled**2) / 100
        films = [node.convection(t, air, room).evaluate() for node, t in zip(nodes, surfaces, strict=True)]
        # In a room at one temperature α_conv is zero, and the air would be cut off from the surfaces.
        links[-1, :-1] = links[:-1, -1] = areas * np.maximum(films, 1e-3)
        matrix = np.diag(links.sum(axis=1) + leaks) - links
        matrix[fixed] = np.eye(len(held))[fixed]
        solved = np.linalg.solve(matrix, loads)
        if np.abs(solved - found).max() < 1e-9:
            return [float(t) for t in solved]
        found = np.clip(found + 0.75 * (solved - found), SURFACE.low, SURFACE.high)
    raise ConvergenceError(
        _("The balance has no solution between −80 and 300 °C. Check the heat gains and their units.")
    )
