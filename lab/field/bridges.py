"""The thermal-bridge quantities that take further solves, as JSON values, lines and report tables."""

from dataclasses import dataclass
from gettext import gettext as _
from itertools import combinations

from lab.document import Block, Facts, Table
from lab.language import number
from lab.shown_names import shown
from solver.coupling import Couplings, Weights, couplings
from solver.field import Field
from solver.point_bridge import point_transmittance
from solver.progress import Progress, silent


@dataclass(frozen=True)
class Bridges:
    dimensions: int
    couplings: Couplings
    chi: float | None

    def values(self) -> dict[str, object]:
        found = self.couplings
        weights = {"coldest_point": found.surface_weights, "points": found.point_weights}
        return {"chi": self.chi, "coupling": found.coefficients, "weighting_factors": weights}

    def lines(self) -> list[str]:
        lines = []
        if self.chi is not None:
            lines.append(_("Point transmittance χ: {value} W/K").format(value=number(self.chi, ".4f")))
        for pair, value in self._pairs():
            lines.append(_("Coupling {pair}: {value} {unit}").format(pair=pair, value=value, unit=self._unit))
        for place, weights in self._places():
            shares = "; ".join(f"{shown(name)} {number(weight, '.3f')}" for name, weight in weights.items())
            lines.append(_("Weighting factors, {place}: {shares}").format(place=place, shares=shares))
        return lines

    def blocks(self) -> tuple[Block, ...]:
        blocks: list[Block] = []
        if self.chi is not None:
            label = _("Point transmittance χ on internal dimensions, W/K")
            blocks.append(Facts(((label, number(self.chi, ".4f")),)))
        if pairs := self._pairs():
            caption = _(
                "Coupling coefficients: the flow between two environments for each kelvin between them."
            )
            blocks.append(Table(caption, (_("Environments"), f"L, {self._unit}"), pairs))
        if places := self._places():
            caption = _(
                "Weighting factors: a temperature is the sum of each factor times its air temperature."
            )
            rows = tuple((place, *(number(w, ".3f") for w in weights.values())) for place, weights in places)
            blocks.append(Table(caption, (_("Point"), *map(shown, self.couplings.coefficients)), rows))
        return tuple(blocks)

    @property
    def _unit(self) -> str:
        return _("W/(m·K)") if self.dimensions == 2 else _("W/K")

    def _pairs(self) -> tuple[tuple[str, str], ...]:
        """A 2D joint between two environments has its reduced resistance instead."""
        table = self.couplings.coefficients
        pairs = combinations(table, 2) if len(table) > 2 or self.dimensions == 3 else ()
        return tuple((f"{shown(a)} – {shown(b)}", number(table[a][b], ".4g")) for a, b in pairs)

    def _places(self) -> list[tuple[str, Weights]]:
        """With two environments the temperature factor says the same."""
        found = self.couplings
        if len(found.coefficients) < 3:
            return []
        label = _("coldest point facing {name}")
        coldest = [
            (label.format(name=shown(name)), weights) for name, weights in found.surface_weights.items()
        ]
        return [*coldest, *((shown(name), weights) for name, weights in found.point_weights.items())]


def bridges(field: Field, progress: Progress = silent) -> Bridges:
    # The field's back end may be a fallback, which has been announced once already.
    return Bridges(
        field.joint.dimensions,
        couplings(field, backend=field.backend, progress=progress),
        point_transmittance(field, backend=field.backend),
    )
