"""Where each reading lies: on the body, on an electrode, on a strip, or off the model altogether."""

from dataclasses import dataclass
from gettext import gettext as _

import numpy as np
import shapely

from lab.analogy.paper.design import PaperModel
from lab.analogy.readings.probed import Readings
from lab.language import number
from solver.arrays import BoolArray, FloatArray, IntArray
from solver.errors import InputError
from solver.field import Field
from solver.joint import Joint
from solver.meshing.outline import Geometry, contact, outlines, solid

# Metres on the model. A probe set by eye is this far off at an edge.
PROBE_TOLERANCE = 0.002
# A strip drops its whole film within a few millimetres, so only a rounded coordinate counts as the surface.
SURFACE_TOLERANCE = 0.0005
# A sheet that is not of our design may have wider electrodes than ours.
WIDEST_ELECTRODE = 0.01


@dataclass(frozen=True, eq=False)
class Placement:
    """`positions` are joint metres, moved onto the edge for a near miss.

    `held` is the temperature of the electrode under a reading, and NaN elsewhere. `on_strips` marks the
    paper and brass that stand for a surface film, where the joint has no temperature to compare with.
    """

    positions: FloatArray
    on_body: BoolArray
    held: FloatArray
    on_strips: BoolArray


def place(
    joint: Joint, readings: Readings, length_scale: float, model: PaperModel | None = None
) -> Placement:
    positions = readings.positions * length_scale
    body, points = solid(joint), shapely.points(positions)
    shapely.prepare(body)
    off = ~shapely.intersects(body, points)
    distance = np.zeros(len(points))
    distance[off] = shapely.distance(body, points[off]) / length_scale
    on_strips = (distance > SURFACE_TOLERANCE) & shapely.intersects(
        _strips(joint, length_scale, model), points
    )
    held = np.full(len(points), np.nan)
    for name, area in outlines(joint).items():
        if name in joint.environments and joint.environments[name].resistance == 0:
            near = shapely.distance(area, points[off]) <= distance[off] * length_scale
            near &= shapely.distance(area, points[off]) <= PROBE_TOLERANCE * length_scale
            held[np.flatnonzero(off)[near]] = joint.environments[name].temperature
    on_strips &= np.isnan(held)
    on_body = (distance <= PROBE_TOLERANCE) & ~on_strips & np.isnan(held)
    wanted = np.isfinite(readings.volts) | bool(readings.lines)
    lost = np.flatnonzero(wanted & ~on_body & ~on_strips & np.isnan(held))
    if len(lost):
        raise _outside(readings, lost, float(distance[lost[0]]), np.array(body.bounds), length_scale)
    positions[on_body & off] = nearest(body, positions[on_body & off])
    return Placement(positions, on_body, held, on_strips & wanted)


def nearest(area: Geometry, points: FloatArray) -> FloatArray:
    ends = shapely.get_coordinates(shapely.shortest_line(area, shapely.points(points)))
    return np.asarray(ends[::2], dtype=np.float64)


def temperatures(field: Field, points: FloatArray) -> FloatArray:
    """The field at points of the solid, including those that round-off has put a hair outside a face."""
    values = np.array(field.at(points), dtype=np.float64) if len(points) else np.zeros(0)
    missed = np.isnan(values)
    if missed.any():
        body = solid(field.joint)
        inner = body.buffer(-1e-4 * body.area / body.length)
        values[missed] = field.at(nearest(inner, points[missed]))
    return values


def _strips(joint: Joint, length_scale: float, model: PaperModel | None) -> Geometry:
    """Where the strips and their electrodes can be, in joint metres. The sheet may not be our own design."""
    conductivity = max(material.conductivity for material in joint.materials.values())
    areas = []
    for name, environment in joint.environments.items():
        reach = conductivity * environment.resistance + WIDEST_ELECTRODE * length_scale
        if model is not None:
            reach = (model.strip_widths.get(name, 0.0) + WIDEST_ELECTRODE) * length_scale
        elif environment.resistance:
            reach = min(reach, 5 * WIDEST_ELECTRODE * length_scale)  # a steel tie does not widen the strips
        areas.append(contact(joint, name).buffer(reach, cap_style="flat", join_style="mitre"))
    if model is not None:
        for part in (model.paper, *model.electrodes.values()):
            areas.append(shapely.transform(part.difference(model.body), lambda xy: xy * length_scale))
    return shapely.union_all(areas).buffer(1e-6 * length_scale)


def _outside(
    readings: Readings, lost: IntArray, distance: float, bounds: FloatArray, length_scale: float
) -> InputError:
    first = int(lost[0])
    numbered = _("reading {index}").format(index=readings.number(first))
    where = readings.places[first] if readings.places else numbered
    x, y = (number(1000 * value, ".5g") for value in readings.positions[first])
    left, bottom, right, top = (number(1000 * value / length_scale, ".4g") for value in bounds)
    message = _(
        "{place}: the reading at ({x}; {y}) mm is {distance} mm outside the model ({count} of {total} are "
        "outside). At 1:{scale} the model spans x {left}…{right} mm and y {bottom}…{top} mm. Check the "
        "coordinates, --unit and --length-scale."
    )
    return InputError(
        message.format(
            place=", ".join(filter(None, [readings.source, where])),
            x=x,
            y=y,
            distance=number(1000 * distance, ".4g"),
            count=len(lost),
            total=len(readings),
            scale=number(length_scale, "g"),
            left=left,
            right=right,
            bottom=bottom,
            top=top,
        )
    )
