"""Design the resistor network of a joint from standard values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from gettext import gettext as _
from itertools import compress

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from lab.analogy.making.resistor_values import nearest_value, values_about
from lab.analogy.network.circuit import End, Resistor, ResistorNetwork, solve
from lab.analogy.network.conductances import Film, films, links
from lab.analogy.network.nodes import Nodes, Outline, outline_of, place_nodes
from lab.analogy.paper.design import electrode_surfaces
from lab.analogy.scales import electrode_levels
from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.joint import Joint

SERIES = {"E24": 0.05, "E96": 0.01}
"""With the tolerance in which each is usually sold."""
USUAL_NODES, MOST_NODES = 64, 1000
LOAD_OHMS = (400.0, 4000.0)
"""What the supply sees: at 10 V no resistor takes a quarter of a watt, and a digital meter loads no node."""
STUB = 0.8
"""The length of a film's resistor on the schematic, in grid steps."""


@dataclass(frozen=True)
class Wishes:
    """`pitch` is in the joint's metres; without it the grid is the finest within `nodes` nodes."""

    series: str = "E24"
    pitch: float | None = None
    nodes: int = USUAL_NODES
    tolerance: float | None = None


def design_network(joint: Joint, wishes: Wishes | None = None) -> ResistorNetwork:
    wishes = wishes or Wishes()
    _check(wishes)
    if joint.dimensions != 2:
        raise InputError(_("The resistor network is flat, and this joint is 3D. Model a 2D section of it."))
    electrode_surfaces(joint)  # refuses a joint that has no two electrodes
    outline = outline_of(joint)
    pitch = wishes.pitch or _pitch_for(joint, outline, wishes.nodes)
    # The estimate spares laying out a grid that is far too fine.
    nodes = place_nodes(outline, pitch) if _fewest_nodes(outline, pitch) <= MOST_NODES else None
    if nodes is None or len(nodes.points) > MOST_NODES:
        raise InputError(
            _(
                "At a pitch of {pitch} m the network has over {most} nodes. Take a larger pitch, or simplify "
                "the joint: each of its faces takes a row of nodes."
            ).format(pitch=number(pitch, ".3g"), most=MOST_NODES)
        )
    exact = _thermal_network(joint, outline, nodes, electrode_levels(joint), pitch)
    tolerance = SERIES[wishes.series] if wishes.tolerance is None else wishes.tolerance
    return _standardised(replace(_without_idle(exact), series=wishes.series, tolerance=tolerance))


def _check(wishes: Wishes) -> None:
    if wishes.series not in SERIES:
        raise InputError(_("The series of resistors is E24 or E96."))
    if wishes.pitch is not None and not 1e-9 < wishes.pitch < 1e9:
        raise InputError(_("The pitch is the grid's step in metres of the joint: give a number such as 0.2."))
    if wishes.tolerance is not None and not 0 <= wishes.tolerance <= 0.2:
        raise InputError(_("The tolerance of the resistors is from 0 to 20 %."))
    if not 4 <= wishes.nodes <= MOST_NODES:
        raise InputError(_("A network has from 4 to {most} nodes.").format(most=MOST_NODES))


def _fewest_nodes(outline: Outline, pitch: float) -> float:
    return float(max(outline.body.area / pitch**2, outline.body.length / pitch / 2)) / 1.2


def _pitch_for(joint: Joint, outline: Outline, most: int) -> float:
    """A joint of many faces takes more nodes at any pitch. It gets a third more than its least."""
    left, bottom, right, top = outline.body.bounds
    held = shapely.union_all(
        [s for name, s in outline.surfaces.items() if not joint.environments[name].resistance]
    )
    best = pitch = float(f"{max(right - left, top - bottom) / 2:.2g}")
    least = math.inf
    while _fewest_nodes(outline, pitch) <= MOST_NODES:
        points = place_nodes(outline, pitch).points
        count = int((~shapely.dwithin(held, shapely.points(points), 5 * outline.hair)).sum())
        least = min(least, count)
        allowed = max(most, 4 / 3 * least)
        if count <= allowed and len(points) <= MOST_NODES:
            best = pitch
        elif count > 1.2 * allowed:
            break
        pitch = float(f"{0.94 * pitch:.2g}")
    return best


def _thermal_network(
    joint: Joint, outline: Outline, nodes: Nodes, levels: Mapping[str, float], pitch: float
) -> ResistorNetwork:
    """Its ohms are thermal resistances, in m·K/W."""
    surfaces = films(outline, nodes.points)
    touching: dict[int, list[str]] = {}
    for film in surfaces:
        if not joint.environments[film.environment].resistance:
            touching.setdefault(film.node, []).append(film.environment)
    # A node on a held surface is that electrode. One on two of them would short the supply, and is left out.
    ends: dict[int, End] = {
        n: names[0] for n, names in touching.items() if len({levels[e] for e in names}) == 1
    }
    joined = {
        pair: g
        for pair, g in links(joint, outline, nodes.points).items()
        if all(n in ends or n not in touching for n in pair)
    }
    graph = np.zeros((len(nodes.points),) * 2, dtype=bool)
    for pair in joined:
        graph[pair] = True
    parts = connected_components(graph, directed=False)[1]
    fed = np.isin(parts, parts[[film.node for film in surfaces]])
    free = [node for node in np.flatnonzero(fed).tolist() if node not in touching]
    ends |= {node: index for index, node in enumerate(free)}
    aired = [f for f in surfaces if joint.environments[f.environment].resistance and f.node in ends]
    drawn = _schematic_places(nodes, aired)
    spots = [(x, y) for x, y in drawn.tolist()]
    wired = [
        ((ends[a], ends[b]), 1 / g, (spots[a], spots[b])) for (a, b), g in sorted(joined.items()) if fed[a]
    ]
    for film in aired:
        x, y = (drawn[film.node] + STUB * np.array(film.normal)).tolist()
        resistance = joint.environments[film.environment].resistance / film.length
        wired.append(((ends[film.node], film.environment), resistance, (spots[film.node], (x, y))))
    resistors = tuple(
        Resistor(pair, resistance, resistance, line)
        for pair, resistance, line in wired
        if any(isinstance(end, int) for end in pair) or levels[str(pair[0])] != levels[str(pair[1])]
    )
    used = {end for resistor in resistors for end in resistor.ends}
    order = dict.fromkeys((joint.warmest, joint.coldest, *joint.environments))
    inner = (ends[film.node] for film in aired if levels[film.environment] == 1)
    network = ResistorNetwork(
        joint,
        "",
        0.0,
        pitch,
        nodes.points[free] @ outline.turn.T,
        drawn[free],
        resistors,
        {name: levels[name] for name in order if name in used},
        tuple(end for end in inner if isinstance(end, int)),
        1.0,
    )
    if not free or solve(network).warm_current < 1e-12 / network.ohms.min():
        raise InputError(
            _(
                "At a pitch of {pitch} m no node lies between the warm side and a colder one. Take a smaller "
                "pitch, and check that the solid joins them."
            ).format(pitch=number(pitch, ".3g"))
        )
    return network


def _schematic_places(nodes: Nodes, aired: list[Film]) -> FloatArray:
    """Grid lines are drawn evenly, however thin a layer is, and wider apart where films stand between."""
    places = []
    for k, axis in enumerate(nodes.axes):
        steps = np.ones(len(axis) - 1)
        for film in aired:
            line = int(np.abs(axis - nodes.points[film.node, k]).argmin())
            if abs(film.normal[k]) > 0.99 and 0 <= (gap := line - (film.normal[k] < 0)) < len(steps):
                steps[gap] = 2.0
        places.append(np.interp(nodes.points[:, k], axis, np.append(0.0, np.cumsum(steps))))
    return np.column_stack(places)


def _without_idle(network: ResistorNetwork) -> ResistorNetwork:
    """A resistor that is far larger than the network across it, and carries no current, is left out."""
    found = solve(network)
    idle = (found.siemens * found.across < 0.02) & (found.power < 2e-4 * found.power.sum())
    idle &= [not isinstance(each.ends[1], str) for each in network.resistors]
    return replace(
        network,
        resistors=tuple(compress(network.resistors, ~idle)),
        omitted=tuple(each.ends for each in compress(network.resistors, idle)),
    )


def _standardised(network: ResistorNetwork) -> ResistorNetwork:
    """Of the scales that make one of the main resistances a standard value, the one that rounds the best."""
    power, thermal = solve(network).power, network.ohms
    weights = power / power.sum() + 0.5 / len(power)
    kinds, kind = np.unique(np.round(np.log(thermal), 6), return_inverse=True)
    shares = np.bincount(kind, weights)
    decade = np.log(values_about(10.0, network.series))
    least = math.log(LOAD_OHMS[0] * power.sum())
    tried = (decade[: len(decade) // 3, None] - kinds[np.argsort(-shares)[:4]]).ravel()
    tried = least + (tried - least) % math.log(LOAD_OHMS[1] / LOAD_OHMS[0])
    wanted = (tried[:, None] + kinds) % math.log(10) + math.log(10)
    above = np.searchsorted(decade, wanted)
    errors = np.minimum(decade[above] - wanted, wanted - decade[above - 1])
    ratio = math.exp(tried[np.round(errors**2 @ shares, 12).argmin()])
    resistors = tuple(
        replace(each, ohms=nearest_value(ratio * each.exact, network.series), exact=ratio * each.exact)
        for each in network.resistors
    )
    return replace(network, resistors=resistors, resistance_scale=1 / ratio)
