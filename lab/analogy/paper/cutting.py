"""Lay a plan out at one scale: the layers, the surface films and the electrodes. Lengths are model metres."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from gettext import gettext as _

import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making import Choices, Layer, NoPaperModel, Part, Stock
from lab.analogy.making.choosing import Plan
from lab.analogy.making.parts import joined, make_part, stacks
from lab.analogy.making.resistor_values import nearest_value, values_in_series
from lab.analogy.making.scissors import HAIR, bridged, check_necks, narrowest_neck
from lab.analogy.paper.cut_model import PaperModel, Resistor
from lab.analogy.paper.edges import Edge, edges_of
from lab.analogy.paper.electrodes import held_electrode, kept_apart, strip_electrode, terminal
from lab.analogy.paper.strips import Contact, Finger, cut_strips
from lab.analogy.scales import electrode_levels
from lab.language import number
from solver.joint import Joint

Shapes = Mapping[str, BaseGeometry]


def cut_model(
    joint: Joint,
    scale: float,
    shape: BaseGeometry,
    areas: Shapes,
    surfaces: Shapes,
    plan: Plan,
    asked: Choices,
) -> PaperModel:
    """`shape` is the solid and `areas` its materials. They and its `surfaces` are at the model's scale."""
    stock, grade, levels = asked.stock, plan.ways[plan.base].grade, electrode_levels(joint)
    body = _body(shape, areas, surfaces, plan, levels)
    check_necks(body, scale, stock.narrowest)
    parts = {n: make_part(n, way, areas[n], body, grade, stock.narrowest) for n, way in plan.ways.items()}
    conductivity = joint.materials[plan.base].conductivity / parts[plan.base].conductance
    stretches = {name: _edges(body, name, lines, parts, plan) for name, lines in surfaces.items()}
    edges = {name: own for name, own in stretches.items() if own or name in (joint.warmest, joint.coldest)}
    widths = {name: conductivity * joint.environments[name].resistance / scale for name in edges}
    held = kept_apart(
        {name: held_electrode(body, edges[name]) for name in edges if widths[name] == 0}, levels
    )
    _check_foil(parts, held, levels)
    filmed = [edge for name in edges if widths[name] > 0 for edge in edges[name]]
    bars = shapely.union_all(list(held.values()))
    fingers, contacts = cut_strips(body, filmed, widths, bars, stock.narrowest, slit=asked.films == "strips")
    electrodes = dict(held)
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
    all_edges = tuple(edge for own_edges in edges.values() for edge in own_edges)
    layers = _layers(plan, areas, body, paper, fingers, [e for e in all_edges if e.environment in held], bars)
    punched = [part for part in parts.values() if len(part.holes)]
    for part in punched:
        paper -= part.punched
    # One sheet has only a few resistors, in its corners, and they are worth making up from pairs.
    in_pairs = asked.films == "strips" and all(part.conductance == 1 for part in parts.values())
    ohms = grade.ohms
    return PaperModel(
        joint=joint,
        length_scale=scale,
        body=body,
        paper=paper,
        electrodes={name: electrodes[name] for name in edges},
        resistors=tuple(
            _resistor(contact, widths, electrodes, ohms, stock, in_pairs) for contact in contacts
        ),
        narrowest=min(
            [narrowest_neck(body, stock.narrowest), *(f.width for f in fingers), *map(_bridge, punched)]
        ),
        strip_widths={name: width * _plain(plan, plan.base) for name, width in widths.items()},
        fingers=tuple(fingers),
        edges=all_edges,
        levels={name: levels[name] for name in edges},
        conductivity=conductivity,
        grade=grade,
        parts=tuple(parts.values()),
        layers=layers,
        choices=replace(asked, base=plan.base, ways={name: way.words for name, way in plan.ways.items()}),
    )


def _body(
    shape: BaseGeometry, areas: Shapes, surfaces: Shapes, plan: Plan, levels: Mapping[str, float]
) -> BaseGeometry:
    """The solid less its cut-outs, and less any island that no electrode would reach."""
    gone = [name for name, way in plan.ways.items() if way.kind == "cut-out"]
    if not gone:
        return shape
    kept, conducts = [], False
    for piece in shapely.get_parts(joined(area for name, area in areas.items() if name not in gone)):
        near = piece.buffer(HAIR)
        reached = {levels[name] for name, lines in surfaces.items() if (lines & near).length > 100 * HAIR}
        conducts |= 1 in reached and len(reached) > 1
        if reached:
            kept.append(piece)
    if not conducts:
        raise NoPaperModel(
            _(
                "With “{names}” cut out, no paper joins the warm side to a colder one. Make it of "
                "perforated paper or of a grade that conducts less."
            ).format(names=", ".join(gone))
        )
    return shapely.union_all(kept)


def _plain(plan: Plan, material: str) -> float:
    """The conductance of a material's stack where it is not punched, as in its fingers."""
    way = plan.ways[material]
    return way.layers * plan.ways[plan.base].grade.ohms / way.grade.ohms if way.is_paper else 0.0


def _edges(
    body: BaseGeometry, environment: str, lines: BaseGeometry, parts: Mapping[str, Part], plan: Plan
) -> list[Edge]:
    """A finger is cut from the stack that it leaves, so an edge ends where the stack changes."""
    alike: dict[object, list[str]] = {}
    for name, way in plan.ways.items():
        alike.setdefault((way.grade, way.layers) if way.is_paper else way.kind, []).append(name)
    edges = []
    for stack, names in alike.items():
        if stack == "cut-out":
            continue
        own = lines
        if len(alike) > 1:
            own = lines & joined(parts[name].area for name in names).buffer(HAIR / 100, join_style="mitre")
        found = edges_of(body, environment, own)
        edges += [replace(edge, material=names[0], conductance=_plain(plan, names[0])) for edge in found]
    return edges


def _check_foil(parts: Mapping[str, Part], held: Shapes, levels: Mapping[str, float]) -> None:
    foil = [part for part in parts.values() if part.way.kind == "foil"]
    for piece in shapely.get_parts(joined(part.area for part in foil)) if foil else ():
        if len({levels[name] for name, bar in held.items() if shapely.dwithin(piece, bar, 10 * HAIR)}) > 1:
            raise NoPaperModel(
                _(
                    "The foil of “{names}” would join two electrodes and short the supply. Make it of "
                    "stacked sheets, or give the surfaces their films."
                ).format(names=", ".join(part.material for part in foil))
            )


def _layers(
    plan: Plan,
    areas: Shapes,
    body: BaseGeometry,
    paper: BaseGeometry,
    fingers: Sequence[Finger],
    held: Sequence[Edge],
    bars: BaseGeometry,
) -> tuple[Layer, ...]:
    laid = sum(way.kind != "cut-out" for way in plan.ways.values())
    layers: list[Layer] = []
    outlines: dict[tuple[str, ...], BaseGeometry] = {}
    for grade, level, names in stacks(plan.ways):
        if len(names) == laid:
            outlines[names] = paper
        elif names not in outlines:
            own = [finger for finger in fingers if finger.material in names]
            pieces = [joined(areas[name] for name in names) & body, *(finger.outline for finger in own)]
            for environment in dict.fromkeys(finger.environment for finger in own):
                pieces.append(strip_electrode([f for f in own if f.environment == environment]))
            if margins := [edge for edge in held if edge.material in names]:
                pieces.append(held_electrode(body, margins) & bars)
            outlines[names] = bridged(shapely.union_all(pieces), 10 * HAIR)
        if not outlines[names].is_empty:
            layers.append(Layer(grade, level, outlines[names]))
    return tuple(layers)


def _resistor(
    contact: Contact,
    widths: Mapping[str, float],
    electrodes: Shapes,
    ohms: float,
    stock: Stock,
    in_pairs: bool,
) -> Resistor:
    middle = contact.line.interpolate(0.5, normalized=True)
    at, to = shapely.shortest_line(middle, electrodes[contact.environment]).coords
    squares = widths[contact.environment] / contact.serves
    if in_pairs:
        values = values_in_series(squares * ohms, stock.resistors)
    else:
        values = (nearest_value(squares * ohms, stock.resistors),)
        squares = values[0] / ohms
    return Resistor(contact.environment, at, squares, contact.line, to, values)


def _bridge(part: Part) -> float:
    centres = shapely.points(part.holes)
    gaps = shapely.STRtree(centres).query_nearest(centres, exclusive=True, return_distance=True)[1]
    return float(gaps.min(initial=1.0)) - part.way.hole
