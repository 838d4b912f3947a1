"""What a building physicist reads from a field. The definitions are in docs/fields.md."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.field import Field
from solver.flanks import Flank, find_flanks
from solver.meshing.outline import contact, outlines
from solver.norms import moist_air


@dataclass(frozen=True)
class Indicators:
    """Each is None where the joint cannot give it. The inside is the warmest environment.

    `reduced_resistance` (m²·K/W), `uniformity` (r) and `psi` (W/(m·K)) are on internal dimensions.
    `psi_outer` and `shape_factor` (Bogoslovsky's f) are on external ones.
    `conduction_shape_factor` is S in Q = S·λ·ΔT, for a joint of one material.
    """

    dew_point: float | None = None
    coldest_inner_surface: float | None = None
    condensation: bool | None = None
    temperature_factor: float | None = None
    reduced_resistance: float | None = None
    uniformity: float | None = None
    psi: float | None = None
    shape_factor: float | None = None
    psi_outer: float | None = None
    conduction_shape_factor: float | None = None


def dew_point(temperature: float, humidity: float) -> float:
    """Of air at `temperature` °C and `humidity` %. Below 0 °C saturation is over ice: the frost point."""
    return moist_air.dew_point(moist_air.saturation_pressure(temperature) * humidity / 100)


def indicators(field: Field) -> Indicators:
    airs, environments = field.air_temperatures, field.joint.environments
    levels = sorted(set(airs.values()))
    warm = [name for name in airs if airs[name] == levels[-1]]
    cold = [name for name in airs if airs[name] == levels[0]]
    lowest = field.min_surface_temperature
    coldest = min(lowest[name] for name in warm)
    dew = {
        name: dew_point(levels[-1], humidity) for name in warm if (humidity := environments[name].humidity)
    }
    found = Indicators(coldest_inner_surface=coldest)
    if dew:
        worst = min(dew, key=lambda name: lowest[name] - dew[name])
        found = replace(found, dew_point=dew[worst], condensation=lowest[worst] < dew[worst])
    # With a third temperature no single difference drives the flow.
    if len(levels) != 2:
        return found
    difference = levels[1] - levels[0]
    found = replace(found, temperature_factor=(coldest - levels[0]) / difference)
    coupling = sum(field.heat_flow[name] for name in warm) / difference
    # Between solids that do not touch, the computed flow is only the iteration's residue.
    residue = abs(sum(field.heat_flow.values())) / difference
    if len(field.axes) != 2 or field.clashes or coupling <= 1e3 * residue + 1e-7:
        return found
    materials = field.joint.materials
    conductivities = {materials[fill].conductivity for fill in outlines(field.joint) if fill in materials}
    if len(conductivities) == 1:
        found = replace(found, conduction_shape_factor=coupling / conductivities.pop())
    if flanks := find_flanks(field.joint, warm, cold):
        return _against_flanks(found, coupling, flanks)
    return replace(
        found, reduced_resistance=sum(contact(field.joint, name).length for name in warm) / coupling
    )


def _against_flanks(found: Indicators, coupling: float, flanks: list[Flank]) -> Indicators:
    plain = sum(flank.inner_length / flank.resistance for flank in flanks)
    psi_outer = coupling - sum(flank.outer_length / flank.resistance for flank in flanks)
    return replace(
        found,
        reduced_resistance=sum(flank.inner_length for flank in flanks) / coupling,
        uniformity=plain / coupling,
        psi=coupling - plain,
        psi_outer=psi_outer,
        shape_factor=1 + psi_outer / sum(2 * wall.conductivity for wall in wall_planes(flanks)),
    )


def wall_planes(flanks: Sequence[Flank]) -> list[Flank]:
    """Each plane of wall has one strip of two calibres, 2·λ·R0, which undisturbed passes 2·λ per kelvin."""
    walls: list[Flank] = []
    for flank in sorted(flanks, key=lambda flank: -flank.thickness):
        if not any(flank.is_parallel_to(wall) for wall in walls):
            walls.append(flank)
    return walls
