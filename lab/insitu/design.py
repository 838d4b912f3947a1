"""What an element's file tells a test on site: the layers' masses, and the resistances to compare with."""

import math
from gettext import gettext as _
from pathlib import Path
from typing import NamedTuple

from lab.norms.checking import check_file
from lab.norms.element_file import load_element
from solver.insitu.air_to_air import Design
from solver.insitu.series import DAY
from solver.norms.element.layers import Layer
from solver.progress import Progress, silent

GAP_RESISTANCE = 0.15
"""Near enough for any closed gap, since the storage factors need only where the masses lie."""


class Drawn(NamedTuple):
    """`layers` are as in `Wall`, and empty if any is `unknown`: with no heat capacity and no absorptivity."""

    design: Design
    layers: tuple[tuple[float, float], ...]
    unknown: tuple[str, ...]

    def lack(self) -> str:
        if not self.unknown:
            return _("{element} has no solid layers.").format(element=self.design.name)
        return _(
            "The heat capacity of these layers is not known: {layers}. Give each a material from the "
            "catalogue, or its density and heat_capacity, or its absorptivity."
        ).format(layers="; ".join(self.unknown))


def read_design(element: str | Path, backend: str = "auto", progress: Progress = silent) -> Drawn:
    file = load_element(element)
    values = check_file(file, backend=backend, progress=progress).values
    design = Design(file.name, *map(values.get, ("resistance", "reduced_resistance", "required_resistance")))
    found = [(layer.name, _mass(layer)) for layer in file.element.working_layers if not layer.is_film]
    unknown = tuple(name for name, mass in found if mass is None)
    return Drawn(design, () if unknown else tuple(mass for name, mass in found if mass), unknown)


def _mass(layer: Layer) -> tuple[float, float] | None:
    resistance = layer.thickness / layer.conductivity if layer.conductivity else layer.resistance
    if layer.density and (specific := layer.moist_heat_capacity):
        return resistance or GAP_RESISTANCE, layer.thickness * layer.density * specific
    if layer.gap:
        return resistance or GAP_RESISTANCE, 0.0
    if layer.absorptivity and resistance:  # s² = 2π·λ·c·ρ / day, by its definition
        return resistance, resistance * layer.absorptivity**2 * DAY / math.tau
    return None
