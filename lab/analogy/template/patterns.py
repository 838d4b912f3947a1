"""What is drawn: the whole model, and each further piece that is cut for it. Lengths are millimetres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from itertools import combinations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from shapely.ops import polylabel, substring

from lab.analogy.making import Layer
from lab.analogy.paper.design import PaperModel, Resistor
from lab.analogy.paper.edges import outward
from lab.analogy.paper.wiring import ohms_text, volts_text
from lab.analogy.template.lettering import Lettering
from lab.analogy.template.shapes import (
    Area,
    Bounds,
    Circle,
    Label,
    Line,
    Shape,
    Spot,
    areas,
    bounds_of,
    cross,
    hatched,
    in_millimetres,
    lines,
)
from lab.files.units import MILLIMETRES
from lab.language import number
from lab.shown_names import shown

PROBE_RADIUS, MARK_RADIUS = 0.4, 1.6
ELECTRODE_HATCH, FOIL_HATCH = 1.0, 2.0
_LONGEST_NAME = 24
_AXIS_GAP = 3.0


@dataclass(frozen=True)
class Pattern:
    title: str
    shapes: tuple[Shape, ...]


def electrode_names(model: PaperModel) -> dict[str, str]:
    return {name: f"E{serial}" for serial, name in enumerate(model.electrodes, start=1)}


def resistor_text(resistor: Resistor) -> str:
    return " + ".join(map(ohms_text, resistor.values))


def spot_text(at: Spot) -> str:
    return "({}; {})".format(*(number(round(value, 1) + 0.0, ".10g") for value in at))


def registration_marks(model: PaperModel) -> tuple[Spot, ...]:
    """The three corners of the body that span the most: they are still there once it is cut out."""
    hull = in_millimetres(model.body).convex_hull
    corners = shapely.get_coordinates(hull.simplify(hull.length / 500).exterior)[:-1].round(1) + 0.0
    spots: list[Spot] = sorted((x, y) for x, y in corners.tolist())
    return max(combinations(spots, 3), key=lambda three: round(float(shapely.Polygon(three).area)))


def model_pattern(model: PaperModel, probes: Sequence[Spot], volts: float) -> Pattern:
    outline = in_millimetres(shapely.union_all([layer.outline for layer in model.layers]))
    electrodes = {name: in_millimetres(bar) for name, bar in model.electrodes.items()}
    whole = shapely.union_all([outline, *electrodes.values()])
    shapes = [*_sheet(model, outline), *_materials(model, outline)]
    for slit in model.slits:
        shapes += lines("SLITS", in_millimetres(slit))
    for bar in electrodes.values():
        shapes += hatched("ELECTRODES", bar, ELECTRODE_HATCH)
    lettering, marks = Lettering(), registration_marks(model)
    dots = [Circle("PROBES", at, PROBE_RADIUS) for at in probes]
    for shape in (*dots, *(Circle("MARKS", at, 1.6 * MARK_RADIUS) for at in marks)):
        lettering.reserve(bounds_of(shape))
    # A dot would be lost on the black of a painted contact.
    paint = in_millimetres(shapely.MultiLineString([resistor.contact for resistor in model.resistors]))
    shapes += [Circle("HALOS", at, 0.8) for at in probes if shapely.dwithin(paint, shapely.Point(at), 0.8)]
    shapes += [*dots, *_axes(whole.bounds, lettering)]
    # Numbers stay on the plain paper, where neither a slit nor a hole runs through them.
    busy = shapely.union_all([in_millimetres(model.body).boundary, *electrodes.values()]).buffer(0.3, 1)
    busy = shapely.union_all([busy, outline - in_millimetres(model.body), in_millimetres(model.holes)])
    for serial, at in enumerate(probes, start=1):
        shapes += lettering.place("PROBES", str(serial), at, size=2.0, clear_of=busy, reach=4)
    shapes += _resistors(model, whole, lettering)
    shapes += _marks(marks, whole, lettering)
    for (name, bar), short in zip(electrodes.items(), electrode_names(model).values(), strict=True):
        text = f"{short} {_brief(name)}: {volts_text(model.levels[name] * volts)}"
        for piece in shapely.get_parts(bar):
            shapes += lettering.place("ELECTRODES", text, _middle(piece), size=2.8, clear_of=whole)
    for part in model.parts if len(model.parts) > 1 else ():
        at = _middle(max(shapely.get_parts(in_millimetres(part.area)), key=lambda piece: piece.area))
        shapes += lettering.place("NAMES", _brief(part.material), at, size=2.8, reach=20, boxed=True)
    to_read = (shape for shape in shapes if isinstance(shape, Label) or shape.layer == "PROBES")
    shapes += hatched("FOIL", in_millimetres(model.foil), FOIL_HATCH, crossed=True, around=to_read)
    return Pattern(_("The whole model"), tuple(shapes))


def piece_patterns(model: PaperModel) -> list[Pattern]:
    """One for each outline that differs from the whole model's, and one for the foil."""
    patterns = [
        _piece(model, layers_text(model, layers), _sheet(model, in_millimetres(layers[0].outline)))
        for layers in like_layers(model)
        if not covers_all(model, layers[0])
    ]
    if not model.foil.is_empty:
        foil = in_millimetres(model.foil & model.body)
        shapes = [*hatched("FOIL", foil, FOIL_HATCH, crossed=True), *areas("CUT", foil)]
        patterns.append(_piece(model, _("The foil"), shapes))
    return patterns


def like_layers(model: PaperModel) -> list[list[Layer]]:
    """The layers of one grade that are cut to one outline."""
    groups: dict[tuple[str, bytes], list[Layer]] = {}
    for layer in model.layers:
        groups.setdefault((layer.grade.name, layer.outline.wkb), []).append(layer)
    return list(groups.values())


def covers_all(model: PaperModel, layer: Layer) -> bool:
    return all((other.outline - layer.outline).area < 1e-7 for other in model.layers if other is not layer)


def layers_text(model: PaperModel, layers: Sequence[Layer]) -> str:
    first, last = layers[0].number, layers[-1].number
    if first == last:
        text = _("Paper layer {first}").format(first=first)
    else:
        text = _("Paper layers {first} to {last}, all alike").format(first=first, last=last)
    if len(model.choices.stock.grades) > 1:
        text += ", " + _("grade “{name}”").format(name=layers[0].grade.title)
    return text


def _piece(model: PaperModel, title: str, shapes: list[Shape]) -> Pattern:
    """With the coordinates of its corners' frame, which tell where on the model it goes."""
    outlines = [shapely.Polygon(shape.rings[0]) for shape in shapes if isinstance(shape, Area)]
    return Pattern(title, (*shapes, *_axes(tuple(shapely.total_bounds(outlines).tolist()), Lettering())))


def _sheet(model: PaperModel, outline: BaseGeometry) -> list[Shape]:
    shapes = [*areas("PAPER", outline), *areas("CUT", outline)]
    for part in model.parts:
        centres = part.holes * MILLIMETRES
        for x, y in centres[shapely.contains_xy(outline, *centres.T)].tolist():
            shapes.append(Circle("HOLES", (x, y), part.way.hole * MILLIMETRES / 2))
    return shapes


def _materials(model: PaperModel, outline: BaseGeometry) -> list[Shape]:
    shapes: list[Shape] = []
    cut = outline.boundary.buffer(0.02, 1)
    if len(model.parts) > 1:
        borders = [layer.outline.boundary for layer in model.layers]
        borders += [part.area.boundary & model.body for part in model.parts if len(part.holes)]
        shapes += lines("LAYERS", shapely.line_merge(in_millimetres(shapely.union_all(borders)) - cut))
    if not model.cut_outs.is_empty:
        shapes += lines("CUT_OUTS", in_millimetres(model.cut_outs).boundary - cut)
    return shapes


def _resistors(model: PaperModel, whole: BaseGeometry, lettering: Lettering) -> list[Shape]:
    shapes: list[Shape] = []
    names, clear_of = electrode_names(model), whole.buffer(1.5, 1)
    for serial, resistor in enumerate(model.resistors, start=1):
        contact = in_millimetres(resistor.contact)
        # Neighbouring contacts must not touch, so each is drawn a little short.
        gap = min(0.5, contact.length / 5)
        shapes += lines("PAINT", substring(contact, gap, contact.length - gap))
        x, y = (value * MILLIMETRES for value in resistor.at)
        away = tuple(outward(*shapely.get_coordinates(contact)[[0, -1]]).tolist())
        text = f"R{serial} {resistor_text(resistor)} → {names[resistor.environment]}"
        shapes += lettering.place(
            "RESISTORS", text, (x, y), size=2.0, clear_of=clear_of, towards=away, boxed=True
        )
    return shapes


def _marks(marks: Sequence[Spot], whole: BaseGeometry, lettering: Lettering) -> list[Shape]:
    shapes: list[Shape] = []
    for serial, at in enumerate(marks, start=1):
        shapes += cross("MARKS", at, MARK_RADIUS)
        shapes += lettering.place("MARKS", f"M{serial} {spot_text(at)}", at, clear_of=whole)
    return shapes


def _axes(bounds: Bounds, lettering: Lettering) -> list[Shape]:
    """Graduated along the bottom and the left, clear of the paper. The origin is drawn if it is near."""
    left, bottom, right, top = bounds
    x0, y0 = left - _AXIS_GAP, bottom - _AXIS_GAP
    x1, y1 = right + _AXIS_GAP, top + _AXIS_GAP
    shapes: list[Shape] = [
        Line("AXES", ((x0, y1), (x0, y0), (x1, y0))),
        Line("AXES", ((x1 - 2, y0 + 0.7), (x1, y0), (x1 - 2, y0 - 0.7))),
        Line("AXES", ((x0 - 0.7, y1 - 2), (x0, y1), (x0 + 0.7, y1 - 2))),
        Label("AXES", (x1 - 3, y0 - 5.4), _("{axis}, mm").format(axis="x")),
        Label("AXES", (x0 - 2, y1 + 2), _("{axis}, mm").format(axis="y")),
    ]
    for x in _tens(left, right):
        shapes += [Line("AXES", ((x, y0), (x, y0 - 1))), Label("AXES", (x, y0 - 2.5), number(x, ".0f"), 2.0)]
    for y in _tens(bottom, top):
        text = number(y, ".0f")
        shapes += [
            Line("AXES", ((x0, y), (x0 - 1, y))),
            Label("AXES", (x0 - 1.5 - 0.6 * len(text), y), text, 2.0),
        ]
    lettering.reserve((x0 - 8, y0 - 7, x1 + 1, y0 + 0.5))
    lettering.reserve((x0 - 8, y0 - 7, x0 + 0.5, y1 + 4))
    if x0 <= 0 <= x1 and y0 <= 0 <= y1:
        shapes.append(origin_sign((0.0, 0.0)))
    return shapes


def origin_sign(at: Spot) -> Shape:
    (x, y), arm = at, 2.8
    return Area("AXES", (((x - arm, y), (x, y - arm), (x + arm, y), (x, y + arm)),))


def _tens(low: float, high: float) -> list[float]:
    return [10.0 * step + 0.0 for step in range(math.ceil(low / 10 - 1e-3), math.floor(high / 10 + 1e-3) + 1)]


def _middle(piece: BaseGeometry) -> Spot:
    """A point well inside, and near the middle if the piece is a straight bar."""
    point = piece.centroid if piece.contains(piece.centroid) else polylabel(piece, 0.5)
    x, y = np.array(point.coords[0]).tolist()
    return x, y


def _brief(name: str) -> str:
    name = " ".join(shown(name).split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
