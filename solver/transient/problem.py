"""A transient problem as a frozen value: a joint, and all that depends on time or temperature."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from gettext import gettext as _
from itertools import accumulate

from solver.errors import InputError
from solver.joint import Box, Environment, Joint, Material, Region
from solver.transient.signals import Constant, Harmonic, Signal, Tabulated

SCHEMES = ("implicit", "explicit")
SIDES = ("inside", "outside")
NARROWEST_MELTING = 1e-4
"""Kelvin. A pure substance melts over this range, so that enthalpy stays a function of temperature."""

ConductivityTable = tuple[tuple[float, float], ...]
"""Pairs of a rising temperature and a value: straight between them, level beyond them."""


@dataclass(frozen=True)
class Boundary:
    """What an environment does in time. `flux` is in W/m² into the solid, and adds to the film's heat.

    With no `temperature` the joint's own holds. An environment of infinite resistance has only its flux.
    """

    temperature: Signal | None = None
    flux: Signal | None = None


@dataclass(frozen=True)
class Melting:
    """The material is liquid from `temperature` up, and solid from `width` below it. J/kg of latent heat.

    The material's own properties are the solid's. Both phases have one density.
    """

    temperature: float
    latent_heat: float
    width: float = 0.0
    liquid_conductivity: float | None = None
    liquid_heat_capacity: float | None = None

    @property
    def limits(self) -> tuple[float, float]:
        return self.temperature - max(self.width, NARROWEST_MELTING), self.temperature


@dataclass(frozen=True)
class Problem:
    """With no `initial` temperature the run starts from the steady field of the boundaries at time 0."""

    joint: Joint
    duration: float
    initial: float | None = None
    boundaries: Mapping[str, Boundary] = field(default_factory=dict)
    conductivities: Mapping[str, ConductivityTable] = field(default_factory=dict)
    melting: Mapping[str, Melting] = field(default_factory=dict)

    def air(self, environment: str) -> Signal:
        given = self.boundaries.get(environment, Boundary()).temperature
        return given or Constant(self.joint.environments[environment].temperature)

    def flux(self, environment: str) -> Signal:
        return self.boundaries.get(environment, Boundary()).flux or Constant(0.0)

    @property
    def periods(self) -> list[float]:
        """Of the boundary values that are cosines."""
        return [signal.period for signal in self.signals if isinstance(signal, Harmonic)]

    @property
    def signals(self) -> list[Signal]:
        return [s for side in self.boundaries.values() for s in (side.temperature, side.flux) if s]

    @property
    def materials(self) -> dict[str, Material]:
        """Those that some region is filled with."""
        fills = {region.fill for region in self.joint.regions}
        return {name: material for name, material in self.joint.materials.items() if name in fills}

    def volumetric_capacity(self, name: str) -> float:
        material = self.joint.materials[name]
        if material.density is None or material.heat_capacity is None:
            keys = ", ".join(key for key in ("density", "heat_capacity") if getattr(material, key) is None)
            text = _("For a transient, “{name}” lacks: {keys}. Give that in the scenario, under [materials].")
            raise InputError(text.format(name=name, keys=keys))
        return material.density * material.heat_capacity


def layered_wall(
    layers: Sequence[tuple[str, float, Material]],
    inside: Environment,
    outside: Environment,
    depths: Mapping[str, float] | None = None,
) -> Joint:
    """A joint of one dimension, from (name, thickness, material). x runs from the inner surface outwards."""
    faces = [0.0, *accumulate(thickness for _name, thickness, _material in layers)]
    spans = [(SIDES[0], -faces[-1], 0.0), (SIDES[1], faces[-1], 2 * faces[-1])]
    spans += [(layer[0], faces[k], faces[k + 1]) for k, layer in enumerate(layers)]
    return Joint(
        {name: material for name, _thickness, material in layers},
        dict(zip(SIDES, (inside, outside), strict=True)),
        tuple(Region(fill, Box((low,), (high,))) for fill, low, high in spans),
        {name: (depth,) for name, depth in (depths or {}).items()},
    )


def check_problem(problem: Problem) -> None:
    if not (math.isfinite(problem.duration) and problem.duration > 0):
        raise InputError(_("The duration must be a positive number of seconds."))
    for name in problem.materials:
        problem.volumetric_capacity(name)
    for name, boundary in problem.boundaries.items():
        if boundary.flux and problem.joint.environments[name].resistance == 0:
            raise InputError(
                _(
                    "“{name}” holds its surface at a temperature, so a flux there would change nothing. "
                    "Give it a film, or h = 0 for the flux alone."
                ).format(name=name)
            )
        for signal in (boundary.temperature, boundary.flux):
            if isinstance(signal, Tabulated) and not _covers(signal, problem.duration):
                raise InputError(
                    _(
                        "The table of “{name}” runs from {first:g} to {last:g} s, and the run from 0 to "
                        "{duration:g} s. Extend the table, or add repeat = true."
                    ).format(
                        name=name, first=signal.times[0], last=signal.times[-1], duration=problem.duration
                    )
                )


def _covers(table: Tabulated, duration: float) -> bool:
    return table.repeat or (table.times[0] <= 0 and table.times[-1] >= duration * (1 - 1e-12))
