"""A wall cut into cells, and the conductances between their centres."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from typing import TypeVar

from solver.norms.inputs import BadInput, Inputs, given, own_name, whole
from solver.norms.measures import CONDUCTIVITY, THICKNESS
from solver.notation import N_
from solver.working import Term

MOST_COLUMNS = 20


@dataclass(frozen=True, kw_only=True)
class CutLayer(Inputs):
    name: str = own_name()
    thickness: float = given(N_("Thickness of the layer"), "δ", THICKNESS)
    conductivity: float = given(N_("Thermal conductivity"), "λ", CONDUCTIVITY)
    cells: int = whole(N_("Cells across it"), "", 1, MOST_COLUMNS, 1)

    @property
    def step(self) -> float:
        return self.thickness / self.cells


Layer = TypeVar("Layer", bound=CutLayer)


def columns_of(layers: Sequence[Layer]) -> list[Layer]:
    """The layer of each cell, from the room outward."""
    columns = [layer for layer in layers for _cell in range(layer.cells)]
    if len(columns) > MOST_COLUMNS:
        cause = _("a worked grid has at most {most} cells across. For more, use teplolab solve or transient.")
        raise BadInput("layers", cause.format(most=MOST_COLUMNS))
    return columns


def half_cell(step: Term, conductivity: Term) -> Term:
    """The resistance from a cell's centre to its face."""
    return step / (2 * conductivity)
