"""Design the conductive-paper model of a joint. Model coordinates are the joint's over the length scale."""

import contextlib
from collections.abc import Iterator
from gettext import gettext as _

import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making import Choices, NoPaperModel
from lab.analogy.making.choosing import choose_plan
from lab.analogy.making.judge import Judge
from lab.analogy.making.scissors import HAIR
from lab.analogy.paper.cut_model import PaperModel, Resistor, Sheet
from lab.analogy.paper.cutting import cut_model
from lab.analogy.paper.probe_plan import PROBE_COUNT, plan_probes, plan_surface
from lab.analogy.paper.strips import PITCH
from lab.analogy.scales import check_length_scale
from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.joint import Joint
from solver.meshing.outline import contact, outlines, solid

__all__ = [
    "A1",
    "A3",
    "Choices",
    "NoPaperModel",
    "PaperModel",
    "Resistor",
    "Sheet",
    "design_model",
    "electrode_surfaces",
    "is_the_sheet",
    "probe_points",
    "surface_points",
]

A3: Sheet = (0.420, 0.297)
A1: Sheet = (0.841, 0.594)
ROUND_SCALES = (1, 2, 2.5, 4, 5)
_LARGEST_SHEET = 0.6


def design_model(
    joint: Joint,
    *,
    length_scale: float | None = None,
    sheet: Sheet | None = None,
    choices: Choices | None = None,
) -> PaperModel:
    """The model at `length_scale`, or else the largest one at a round scale that fits the sheet.

    With no `sheet` here or in the stock, a scale is chosen for A3, and a given scale may take up to A1.
    """
    choices = choices or Choices()
    if length_scale is None and sheet is None and is_the_sheet(joint):
        with contextlib.suppress(NoPaperModel):
            return design_model(joint, length_scale=1.0, choices=choices)
    surfaces = electrode_surfaces(joint)
    shape, judge = solid(joint), Judge(joint)
    materials = {name: area for name, area in outlines(joint).items() if name in joint.materials}
    if length_scale is not None:
        check_length_scale(length_scale)
    sheet = sheet or choices.stock.sheet or (A3 if length_scale is None else A1)
    if not all(10 * PITCH <= side < 10 for side in sheet):
        raise InputError(_("Give the sides of the sheet in metres, from 0.06 to 10."))
    left, bottom, right, top = shape.bounds
    sides = sorted([right - left, top - bottom])
    least = max(side / room for side, room in zip(sides, sorted(sheet), strict=True))
    for scale in _round_scales(least) if length_scale is None else [length_scale]:
        if scale < least * (1 - 1e-9):
            continue
        areas = {name: _shrunk(area, scale) for name, area in materials.items()}
        lines = {name: _shrunk(surface, scale) for name, surface in surfaces.items()}
        plan = choose_plan(joint, areas, scale, choices, judge)
        model = cut_model(joint, scale, _shrunk(shape, scale), areas, lines, plan, choices)
        if all(
            side <= room + 10 * HAIR for side, room in zip(sorted(model.size), sorted(sheet), strict=True)
        ):
            return model
    raise NoPaperModel(
        _(
            "At 1:{scale} the model with its strips does not fit a sheet of {width} × {height} mm. "
            "Take a larger length scale or a larger sheet."
        ).format(
            scale=number(scale, "g"),
            width=number(sheet[0] * 1e3, ".0f"),
            height=number(sheet[1] * 1e3, ".0f"),
        )
    )


def is_the_sheet(joint: Joint) -> bool:
    """A joint this small, with no surface films, describes the sheet or the tank itself: its scale is 1:1."""
    if joint.dimensions != 2 or any(environment.resistance for environment in joint.environments.values()):
        return False
    left, bottom, right, top = solid(joint).bounds
    return bool(max(right - left, top - bottom) <= _LARGEST_SHEET)


def probe_points(model: PaperModel, count: int = PROBE_COUNT) -> FloatArray:
    """About `count` points of the body, its surfaces and its inner corners, in the order to visit them."""
    return plan_probes(model.body, model.edges, model.joint.warmest, count, model.parts)


def surface_points(model: PaperModel, environment: str, count: int = PROBE_COUNT) -> FloatArray:
    """Those of `probe_points(model, count)` that lie on the surface towards `environment`."""
    return plan_surface(model.body, model.edges, environment, model.joint.warmest, count)


def electrode_surfaces(joint: Joint) -> dict[str, BaseGeometry]:
    """Of each environment that touches the solid, the warmest and the coldest first."""
    if joint.dimensions != 2:
        raise NoPaperModel(_("A paper model is flat, and this joint is 3D. Model a 2D section of it."))
    fills = dict.fromkeys(region.fill for region in joint.regions)
    environments = [name for name in fills if name in joint.environments]
    if len({joint.environments[name].temperature for name in environments}) < 2:
        raise NoPaperModel(
            _(
                "A paper model needs environments at two temperatures or more, and this joint has: "
                "{names}. Make one of them warmer, or add one."
            ).format(names=", ".join(environments) or "—")
        )
    surfaces = {name: contact(joint, name) for name in (joint.warmest, joint.coldest, *environments)}
    for name in (joint.warmest, joint.coldest):
        if surfaces[name].length == 0:
            raise NoPaperModel(
                _(
                    "The environment “{name}” does not touch the solid, so its electrode has no place. "
                    "Move its region up to a surface."
                ).format(name=name)
            )
    return {name: lines for name, lines in surfaces.items() if lines.length > 0}


def _shrunk(shape: BaseGeometry, scale: float) -> BaseGeometry:
    return shapely.transform(shape, lambda points: points / scale)


def _round_scales(least: float) -> Iterator[float]:
    """Round scales from `least` up, over the one decade in which the strips can decide the fit."""
    for power in range(-9, 10):
        for step in ROUND_SCALES:
            scale = float(f"{step}e{power}")
            if least * (1 - 1e-9) <= scale <= 10 * least:
                yield scale
