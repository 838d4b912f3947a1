"""The heat balance of every node at one instant, and the implicit equation that rests on it."""

from dataclasses import dataclass
from gettext import gettext as _

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solver.arrays import FloatArray
from solver.errors import ConvergenceError, InputError
from solver.transient.linear import LinearSolver, Solve
from solver.transient.mesh import Mesh
from solver.transient.problem import Problem
from solver.transient.properties import Conduction, Enthalpy

TOLERANCE = 1e-8
"""Kelvin: the change that would cancel the worst node's residual."""
PATIENCE = 15
MOST_ITERATIONS = 50
MOST_STEADY_ITERATIONS = 500
INSTANT = 1e-3
"""Seconds over which a held temperature's rate of change is taken."""


@dataclass(frozen=True, eq=False)
class State:
    """`gain` is the net power into each node. `flows` is by environment, less what held nodes store."""

    time: float
    temperature: FloatArray
    heat: FloatArray
    conductance: FloatArray
    gain: FloatArray
    flows: FloatArray


class Balance:
    def __init__(self, problem: Problem, mesh: Mesh, backend: str) -> None:
        self.mesh = mesh
        self.enthalpy, self._conduction = Enthalpy(problem, mesh), Conduction(problem, mesh)
        self._airs = [problem.air(name) for name in mesh.surfaces]
        self._fluxes = [problem.flux(name) for name in mesh.surfaces]
        film, area, hold = np.array([(s.film, s.area, s.hold) for s in mesh.surfaces.values()]).swapaxes(0, 1)
        self._leak, self._held = film.sum(axis=0), hold.any(axis=0)
        # These three are [environment, node on any surface].
        self._rim = np.flatnonzero((film + area + hold).any(axis=0))
        self._film, self._area, self._hold = (table[:, self._rim] for table in (film, area, hold))
        self._linear = self.enthalpy.linear and self._conduction.linear
        self.solver = LinearSolver(mesh, self._held, backend, self._linear)
        self._kept: tuple[float, Solve] | None = None
        self._stiffness = self._leak + mesh.gathered(self._conduction.greatest, self._conduction.greatest)

    def stable_step(self) -> float:
        """The longest explicit step in which no node's old temperature gets a negative weight in its new."""
        return float((self.enthalpy.least_capacity / self._stiffness)[~self._held].min(initial=np.inf))

    def state(self, time: float, heat: FloatArray, conductance: FloatArray | None = None) -> State:
        """The nodes with this heat, except the held ones, which take their environments' temperatures."""
        mesh, rim = self.mesh, self._rim
        air = np.array([signal(time) for signal in self._airs])
        flux = np.array([signal(time) for signal in self._fluxes])
        temperature = self.enthalpy.temperature(heat)
        if self._held.any():
            temperature[self._held] = (air @ self._hold)[self._held[rim]]
            heat = np.where(self._held, self.enthalpy.heat(temperature), heat)
        if conductance is None:
            conductance = self._conduction.conductance(temperature)
        carried = conductance * (temperature[mesh.far] - temperature[mesh.near])
        gain = mesh.gathered(carried, -carried)
        entering = self._film * (air[:, None] - temperature[rim]) + self._area * flux[:, None]
        gain[rim] += entering.sum(axis=0)
        return State(
            time, temperature, heat, conductance, gain, entering.sum(axis=1) - self._hold @ gain[rim]
        )

    def held_heat(self, heat: FloatArray) -> FloatArray:
        """By environment, the heat in the nodes that it holds."""
        return np.asarray(self._hold @ heat[self._rim])

    def flows(self, state: State) -> FloatArray:
        """By environment, all the power that it gives to the solid."""
        rates = np.array([(air(state.time) - air(state.time - INSTANT)) / INSTANT for air in self._airs])
        capacities = self.held_heat(self.enthalpy.sensible_capacity(state.temperature))
        return np.asarray(state.flows + rates * capacities)

    def implicit(self, time: float, known: FloatArray, weight: float, guess: FloatArray) -> State | None:
        """Solve heat = known + weight × gain at `time`, or return None if the iteration does not settle."""
        state = self.state(time, guess)
        scale = (self.enthalpy.least_capacity / weight + self._stiffness) * TOLERANCE
        for iteration in range(MOST_ITERATIONS):
            residual = state.gain - (state.heat - known) / weight
            if iteration and ((np.abs(residual) <= scale) | self._held).all():
                return state
            capacity = self.enthalpy.capacity(state.temperature)
            if not self._linear or self._kept is None or self._kept[0] != weight:
                self._kept = weight, self.solver.prepare(state.conductance, self._leak + capacity / weight)
            # By a node at the very limit of its melting range the conductance can flip for ever. Any fixed
            # conductance conserves energy, so the last one then stays for the rest of this stage.
            settled = state.conductance if iteration >= PATIENCE else None
            state = self.state(time, self._moved(state, capacity, self._kept[1](residual)), settled)
            if self._linear:
                return state
        return None

    def steady(self) -> State:
        """The field that the boundary values at time 0 would keep for ever."""
        self._check_anchored()
        state = self.state(0.0, self.enthalpy.heat(np.full(len(self._held), self._airs[0](0.0))))
        for iteration in range(MOST_STEADY_ITERATIONS):
            change = self.solver.prepare(state.conductance, self._leak)(state.gain)
            # Full steps can swing for ever about a sharp change of conductivity.
            damping = 1.0 if iteration < PATIENCE else 0.5
            state = self.state(0.0, self.enthalpy.heat(state.temperature + damping * change))
            if self._conduction.linear or np.abs(change).max() < 100 * TOLERANCE:
                return state
        raise ConvergenceError(
            _("The steady field at the start did not converge. Give an initial temperature.")
        )

    def _moved(self, state: State, capacity: FloatArray, change: FloatArray) -> FloatArray:
        """Newton's change taken as one of heat or of temperature, whichever moves the node less.

        So a node neither jumps over its latent heat, nor flies far off when it leaves its melting range.
        """
        as_heat = capacity * change
        if self.enthalpy.linear:
            return state.heat + as_heat
        as_temperature = self.enthalpy.heat(state.temperature + change) - state.heat
        # The two are equal within one stretch of the line, and there the first has less round-off.
        return state.heat + np.where(np.abs(as_temperature) < 0.9 * np.abs(as_heat), as_temperature, as_heat)

    def _check_anchored(self) -> None:
        mesh = self.mesh
        graph = sparse.coo_array((mesh.conductance, (mesh.near, mesh.far)), (len(mesh.nodes),) * 2)
        count, part = connected_components(graph, directed=False)
        if len(np.unique(part[self._held | (self._leak > 0)])) < count:
            raise InputError(
                _("A solid with only fluxes on it has no steady field. Give an initial temperature.")
            )
