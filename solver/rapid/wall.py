"""The uniform slab that stands for a layered wall."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

from solver.working import Origin, Quantity, Worksheet, quantity
from solver.working.terms import total


@dataclass(frozen=True)
class Slab:
    """A layer, or the whole wall: m, J/(kg·K), kg/m³. Only layers need a conductivity, W/(m·K)."""

    thickness: float
    heat_capacity: float
    density: float
    conductivity: float | None = None


def method_origin() -> Origin:
    return Origin(_("rapid method: a semi-infinite body behind a surface film"))


def equivalent_capacity(sheet: Worksheet, layers: Sequence[Slab]) -> Quantity:
    """δ·c·ρ of the equivalent slab, J/(m²·K)."""
    if len(layers) == 1:
        only = layers[0]
        depth, heat = quantity("δ", only.thickness), quantity("c", only.heat_capacity)
        density = quantity("ρ", only.density)
    else:
        depth, heat, density = _equivalent(sheet, layers)
    label, unit = _("Heat capacity of the wall"), _("J/(m²·K)")
    return sheet.work(label, "C", depth * heat * density, unit, method_origin(), key="areal_heat_capacity")


def _equivalent(sheet: Worksheet, layers: Sequence[Slab]) -> tuple[Quantity, Quantity, Quantity]:
    rows = [
        (
            quantity(f"δ_{place}", layer.thickness),
            quantity(f"λ_{place}", layer.conductivity or float("nan")),
            quantity(f"c_{place}", layer.heat_capacity),
            quantity(f"ρ_{place}", layer.density),
        )
        for place, layer in enumerate(layers, 1)
    ]
    source = method_origin()
    depth = sheet.work(_("Thickness of the wall"), "δ", total(row[0] for row in rows), _("m"), source)
    conductivity = sheet.work(
        _("Equivalent conductivity"),
        "λ",
        depth / total(d / k for d, k, c, rho in rows),
        _("W/(m·K)"),
        source,
        key="conductivity",
    )
    heat = sheet.work(
        _("Equivalent specific heat"),
        "c",
        depth / total(d / c for d, k, c, rho in rows),
        _("J/(kg·K)"),
        source,
        key="heat_capacity",
    )
    diffusivity = sheet.work(
        _("Equivalent diffusivity"),
        "a",
        depth / total(d * c * rho / k for d, k, c, rho in rows),
        _("m²/s"),
        source,
    )
    density = sheet.work(
        _("Equivalent density"), "ρ", conductivity / (diffusivity * heat), _("kg/m³"), source, key="density"
    )
    return depth, heat, density
