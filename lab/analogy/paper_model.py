"""Design the conductive-paper model of a joint. Model coordinates are the joint's over the length scale."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from gettext import gettext as _
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.edges import HAIR, Edge, FloatArray, edges_of
from lab.analogy.electrodes import bridged, held_electrode, strip_electrode, terminal
from lab.analogy.probe_plan import PROBE_COUNT, plan_probes, plan_surface
from lab.analogy.scales import check_length_scale, sole_conductivity
from lab.analogy.strips import CUT, NARROWEST, PITCH, Finger, cut_strips
from lab.language import number
from solver.errors import InputError
from solver.joint import Joint, Point
from solver.outline import contact, solid

Sheet = tuple[float, float]
A3: Sheet = (0.420, 0.297)
A1: Sheet = (0.841, 0.594)
ROUND_SCALES = (1, 2, 2.5, 4, 5)


class NoPaperModel(InputError):
    """The joint is sound, but one sheet of paper cannot stand for it."""


@dataclass(frozen=True)
class Resistor:
    """Stands in for fingers: it joins a painted stretch of the body's edge to an electrode."""

    environment: str
    at: Point
    squares: float
    """Its resistance over the sheet's ohms per square."""
    contact: shapely.LineString
    to: Point
    """The nearest point of its electrode."""

    def ohms(self, sheet_resistance: float) -> float:
        return self.squares * sheet_resistance


@dataclass(frozen=True)
class PaperModel:
    joint: Joint
    length_scale: float
    body: BaseGeometry
    """The joint's solid."""
    paper: BaseGeometry
    """The sheet as cut: the body, the fingers and the margins under the electrodes."""
    electrodes: Mapping[str, BaseGeometry]
    resistors: tuple[Resistor, ...]
    narrowest: float
    """The width of the narrowest finger or neck of the body."""
    strip_widths: Mapping[str, float]
    """λ/(h·length scale), before the allowance for the slits; zero for a held surface."""
    fingers: tuple[Finger, ...]
    edges: tuple[Edge, ...]

    @property
    def size(self) -> Sheet:
        left, bottom, right, top = self.paper.bounds
        return right - left, top - bottom


def design_model(
    joint: Joint, *, length_scale: float | None = None, sheet: Sheet | None = None
) -> PaperModel:
    """The model at `length_scale`, or else the largest one at a round scale that fits the sheet.

    With no `sheet`, a scale is chosen for A3, and a given scale may take up to A1.
    """
    conductivity = _check_joint(joint)
    shape = solid(joint)
    contacts = {name: contact(joint, name) for name in (joint.warmest, joint.coldest)}
    for name, lines in contacts.items():
        if lines.length == 0:
            raise NoPaperModel(
                _(
                    "The environment “{name}” does not touch the solid, so its electrode has no place. "
                    "Move its region up to a surface."
                ).format(name=name)
            )
    if length_scale is not None:
        check_length_scale(length_scale)
    sheet = sheet or (A3 if length_scale is None else A1)
    if not all(10 * PITCH <= side < 10 for side in sheet):
        raise InputError(_("Give the sides of the sheet in metres, from 0.06 to 10."))
    left, bottom, right, top = shape.bounds
    sides = sorted([right - left, top - bottom])
    least = max(side / room for side, room in zip(sides, sorted(sheet), strict=True))
    for scale in _round_scales(least) if length_scale is None else [length_scale]:
        if scale < least * (1 - 1e-9):
            continue
        model = _cut(joint, conductivity, scale, shape, contacts)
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


def probe_points(model: PaperModel, count: int = PROBE_COUNT) -> FloatArray:
    """About `count` points of the body, its surfaces and its inner corners, in the order to visit them."""
    return plan_probes(model.body, model.edges, model.joint.warmest, count)


def surface_points(model: PaperModel, environment: str, count: int = PROBE_COUNT) -> FloatArray:
    """Those of `probe_points(model, count)` that lie on the surface towards `environment`."""
    return plan_surface(model.body, model.edges, environment, model.joint.warmest, count)


def _check_joint(joint: Joint) -> float:
    """The conductivity that the paper stands for."""
    if joint.dimensions != 2:
        raise NoPaperModel(_("A paper model is flat, and this joint is 3D. Model a 2D section of it."))
    fills = dict.fromkeys(region.fill for region in joint.regions)
    conductivity = sole_conductivity(joint)
    if conductivity is None:
        raise NoPaperModel(
            _(
                "A paper model stands for one material, and this joint has: {names}. "
                "Give its regions one conductivity, or compute the field with `teplolab solve`."
            ).format(names=", ".join(name for name in fills if name in joint.materials) or "—")
        )
    environments = [name for name in fills if name in joint.environments]
    if len(environments) != 2 or joint.warmest == joint.coldest:
        raise NoPaperModel(
            _(
                "A paper model needs two environments at different temperatures, and this joint has: "
                "{names}. Keep a warm one and a cold one, or compute the field with `teplolab solve`."
            ).format(names=", ".join(environments) or "—")
        )
    return conductivity


def _round_scales(least: float) -> Iterator[float]:
    """Round scales from `least` up, over the one decade in which the strips can decide the fit."""
    for power in range(-9, 10):
        for step in ROUND_SCALES:
            scale = float(f"{step}e{power}")
            if least * (1 - 1e-9) <= scale <= 10 * least:
                yield scale


def _cut(
    joint: Joint, conductivity: float, scale: float, shape: BaseGeometry, contacts: Mapping[str, BaseGeometry]
) -> PaperModel:
    body = shapely.transform(shape, lambda points: points / scale)
    neck = _narrowest_neck(body, scale)
    edges = {
        name: edges_of(body, name, shapely.transform(lines, lambda points: points / scale))
        for name, lines in contacts.items()
    }
    widths = {name: conductivity * joint.environments[name].resistance / scale for name in edges}
    electrodes = {name: held_electrode(body, edges[name]) for name in edges if widths[name] == 0}
    if len(electrodes) == 2:
        # Held surfaces may meet, but electrodes that met would short the supply.
        (warm, first), (cold, second) = electrodes.items()
        electrodes = {warm: first - second.buffer(CUT), cold: second - first.buffer(CUT)}
    filmed = [edge for name in edges if widths[name] > 0 for edge in edges[name]]
    fingers, pads = cut_strips(body, filmed, widths, shapely.union_all(list(electrodes.values())))
    for name in edges:
        if own := [finger for finger in fingers if finger.environment == name]:
            electrodes[name] = strip_electrode(own)
    pieces = [body, *(finger.outline for finger in fingers), *electrodes.values()]
    paper = bridged(shapely.union_all(pieces), 10 * HAIR)
    for place, name in enumerate(edges):
        if name not in electrodes:
            electrodes[name] = terminal(paper, place)
        if electrodes[name].is_empty or not edges[name]:
            raise NoPaperModel(
                _(
                    "At 1:{scale} the surface towards “{name}” is too small to take an electrode. "
                    "Model a smaller part of the joint."
                ).format(scale=number(scale, "g"), name=name)
            )
    resistors = []
    for pad in pads:
        middle = pad.line.interpolate(0.5, normalized=True)
        at, to = shapely.shortest_line(middle, electrodes[pad.environment]).coords
        resistors.append(Resistor(pad.environment, at, widths[pad.environment] / pad.serves, pad.line, to))
    return PaperModel(
        joint=joint,
        length_scale=scale,
        body=body,
        paper=paper,
        electrodes={name: electrodes[name] for name in edges},
        resistors=tuple(resistors),
        narrowest=min([neck, *(finger.width for finger in fingers)]),
        strip_widths=widths,
        fingers=tuple(fingers),
        edges=tuple(edge for own_edges in edges.values() for edge in own_edges),
    )


def _too_narrow(body: BaseGeometry, width: float) -> BaseGeometry | None:
    """A part of the body narrower than `width`. Mitred offsets spare corners, which are no necks."""
    core = body.buffer(-width / 2, join_style="mitre", mitre_limit=20)
    restored = core.buffer(width / 2 + width / 50, join_style="mitre", mitre_limit=20)
    lost = [part for part in shapely.get_parts(body - restored) if part.area > width**2 / 20]
    if not lost and shapely.get_num_geometries(core) > shapely.get_num_geometries(body):
        return shapely.shortest_line(*shapely.get_parts(core)[:2]).centroid
    return lost[0] if lost else None


def _narrowest_neck(body: BaseGeometry, scale: float) -> float:
    if (part := _too_narrow(body, NARROWEST * (1 - 1e-6))) is not None:
        x, y = (number(value * scale, ".4g") for value in part.representative_point().coords[0])
        raise NoPaperModel(
            _(
                "At 1:{scale} the paper near x = {x} m, y = {y} m would be narrower than 2 mm and would "
                "tear. Thicken that part, or model a smaller part of the joint."
            ).format(scale=number(scale, "g"), x=x, y=y)
        )
    left, bottom, right, top = body.bounds
    # Offsetting merges neighbouring holes without losing area, so the bridges between them are measured.
    rings = [shapely.get_rings(part) for part in shapely.get_parts(body)]
    bridges = [a.distance(b) for part in rings for a, b in combinations(part, 2)]
    fits, fails = NARROWEST, min(right - left, top - bottom, *bridges)
    while fails > 1.01 * fits:
        width = (fits * fails) ** 0.5
        fits, fails = (width, fails) if _too_narrow(body, width) is None else (fits, width)
    return fits
