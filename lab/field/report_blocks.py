"""The account of a joint and its field that the field's report and the practical's both give."""

from gettext import gettext as _

import numpy as np

from lab.document import (
    Block,
    Figure,
    Notice,
    Paragraph,
    Table,
)
from lab.field.summary import field_warnings, flow_unit, grid_error
from lab.figures.joint_drawing import draw_joint
from lab.joints.materials import source_lines
from lab.language import number
from lab.shown_names import shown
from solver.field import Field, SurfaceProfile
from solver.indicators import Indicators
from solver.joint import Point

SEPARATOR = ";\u00a0"
"""Between coordinates: a comma would be read as a Russian decimal mark."""


def signed(value: float | None, spec: str = ".2f") -> str:
    """A number with a true minus sign; with a "+" in `spec`, a zero has no sign."""
    text = number(value, spec).replace("-", "−")
    return text if text.strip("+0.,") else text.lstrip("+")


def place(point: Point, spec: str = ".3f") -> str:
    return f"({SEPARATOR.join(signed(value, spec) for value in point)})"


def has_film(field: Field) -> bool:
    """A surface that is held at its temperature has no coldest point and no profile worth showing."""
    inside = field.joint.warmest
    return field.joint.environments[inside].resistance > 0 and inside in field.coldest_point


def inner_profile(field: Field) -> SurfaceProfile | None:
    if field.joint.dimensions != 2 or not has_film(field):
        return None
    profile = field.surface(field.joint.warmest)
    return profile if len(profile.distance) > 1 else None


def profile_caption(profile: SurfaceProfile) -> str:
    stretches = (
        " → ".join(place(tuple(end), ".4g") for end in points[[0, -1]])
        for points in np.split(profile.points, profile.starts[1:])
    )
    text = _("Temperature along the inner surface, walked in this order: {stretches} m.")
    return text.format(stretches=", ".join(stretches))


def verdict(field: Field, found: Indicators) -> tuple[Block, ...]:
    blocks: list[Block] = []
    if found.dew_point is not None and found.coldest_inner_surface is not None:
        values = {
            "coldest": signed(found.coldest_inner_surface, ".1f"),
            "dew": signed(found.dew_point, ".1f"),
            "margin": number(abs(found.coldest_inner_surface - found.dew_point), ".1f"),
        }
        if found.condensation:
            text = _(
                "Water condenses on the inner surface: by computation its coldest point, {coldest} °C, "
                "is {margin} K below the dew point of {dew} °C."
            )
        else:
            text = _(
                "The inner surface stays dry: by computation its coldest point, {coldest} °C, "
                "is {margin} K above the dew point of {dew} °C."
            )
        blocks.append((Notice if found.condensation else Paragraph)(text.format(**values)))
    elif has_film(field):
        blocks.append(
            Paragraph(_("The humidity of the warm air is not given, so condensation is not checked."))
        )
    return (*blocks, *map(Notice, field_warnings(field)))


def given_blocks(field: Field) -> tuple[Block, ...]:
    """The drawing, the materials and the environments."""
    joint = field.joint
    blocks: list[Block] = []
    if joint.dimensions == 2:
        caption = _("The joint in section. Coloured edges pass heat; the other outer edges pass none.")
        blocks.append(Figure(caption, draw_joint(joint)))
    else:
        rows = tuple((shown(name), number(each.conductivity, "g")) for name, each in joint.materials.items())
        blocks.append(Table(_("Materials."), (_("Material"), _("λ, W/(m·K)")), rows))
    blocks += map(Paragraph, source_lines(joint))
    return (*blocks, _environments(field))


def joint_blocks(field: Field, found: Indicators) -> tuple[Block, ...]:
    joint, blocks = field.joint, list(given_blocks(field))
    if field.points:
        points = tuple(
            (shown(name), place(joint.points[name]), signed(value)) for name, value in field.points.items()
        )
        blocks.append(Table(_("Named points, computed."), (_("Point"), _("Place, m"), "t, °C"), points))
    if values := _indicators(field, found):
        blocks.append(Table(_("Indicators of the joint, computed."), (_("Indicator"), _("Value")), values))
    return tuple(blocks)


def grid_facts(field: Field) -> tuple[tuple[str, str], ...]:
    solved = _("{backend}; iterations: {iterations}; {seconds} s").format(
        backend=field.backend, iterations=field.iterations, seconds=number(field.seconds)
    )
    return (
        (_("Grid cells"), f"{field.cells:,}".replace(",", "\u202f")),
        (_("Grid error"), grid_error(field) or _("not estimated: one grid was solved")),
        (_("Heat imbalance, as a share of the flow"), number(field.imbalance, ".0e")),
        (_("Solver"), solved),
    )


def _environments(field: Field) -> Table:
    header = (
        _("Environment"),
        "t, °C",
        _("h, W/(m²·K)"),
        _("Humidity, %"),
        _("Flow into the joint, {unit}").format(unit=flow_unit(field)),
        _("Coldest surface, °C"),
    )
    rows = tuple(
        (
            shown(name),
            signed(air.temperature, "g"),
            number(1 / air.resistance, ".4g") if air.resistance else _("no film"),
            number(air.humidity, "g"),
            signed(field.heat_flow.get(name), ".5g"),
            signed(field.min_surface_temperature.get(name)),
        )
        for name, air in field.joint.environments.items()
    )
    return Table(_("Environments, with the computed flows and surface temperatures."), header, rows)


def _indicators(field: Field, found: Indicators) -> tuple[tuple[str, str], ...]:
    rows = (
        (_("Dew point, °C"), found.dew_point, ".2f"),
        (
            _("Temperature factor of the inner surface"),
            found.temperature_factor if has_film(field) else None,
            ".3f",
        ),
        (_("Reduced resistance on internal dimensions, m²·K/W"), found.reduced_resistance, ".3f"),
        (_("Thermal uniformity r"), found.uniformity, ".3f"),
        (_("Linear transmittance ψ on internal dimensions, W/(m·K)"), found.psi, ".3f"),
        (_("Linear transmittance ψ on external dimensions, W/(m·K)"), found.psi_outer, ".3f"),
        (_("Shape factor f on external dimensions"), found.shape_factor, ".3f"),
        (_("Conduction shape factor S = Q/(λ·Δt)"), found.conduction_shape_factor, ".3f"),
    )
    return tuple((name, signed(value, spec)) for name, value, spec in rows if value is not None)
