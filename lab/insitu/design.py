"""What an element's file tells a test on site: the layers' masses, and the resistances to compare with."""

import math
from pathlib import Path

from lab.norms.checking import check_file
from lab.norms.element_file import load_element
from solver.insitu.air_to_air import Design
from solver.insitu.series import DAY
from solver.progress import Progress, silent

WATER_CAPACITY = 41.87
"""J/(kg·K) that each per cent of moisture by mass adds."""
GAP_RESISTANCE = 0.15
"""Near enough for any closed gap, since the storage factors need only where the masses lie."""


def read_design(
    element: str | Path, backend: str = "auto", progress: Progress = silent
) -> tuple[Design, tuple[tuple[float, float], ...]]:
    """The layers are as in `Wall`, and empty unless each solid one has a heat capacity or an absorptivity."""
    file = load_element(element)
    values = check_file(file, backend=backend, progress=progress).values
    design = Design(file.name, *map(values.get, ("resistance", "reduced_resistance", "required_resistance")))
    layers = []
    for layer in file.element.layers:
        if layer.gap == "ventilated":
            break
        resistance = layer.thickness / layer.conductivity if layer.conductivity else layer.resistance
        if layer.density and layer.heat_capacity:
            specific = layer.heat_capacity + WATER_CAPACITY * (layer.moisture or 0.0)
            layers.append((resistance or GAP_RESISTANCE, layer.thickness * layer.density * specific))
        elif layer.absorptivity and resistance and not layer.gap:  # s² = 2π·λ·c·ρ / day, by its definition
            layers.append((resistance, resistance * layer.absorptivity**2 * DAY / math.tau))
        elif layer.gap:
            layers.append((resistance or GAP_RESISTANCE, 0.0))
        else:
            return design, ()
    return design, tuple(layers)
