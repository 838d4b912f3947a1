"""The template on one large sheet, as SVG for a plotter or DXF for a cutter. The unit is the millimetre."""

import io
import textwrap
from itertools import groupby
from xml.etree import ElementTree

from lab.analogy.template.contents import SAMPLE, Template
from lab.analogy.template.shapes import (
    PENS,
    Area,
    Circle,
    Label,
    Line,
    Shape,
    Spot,
    extent,
    moved,
    painting_order,
)
from lab.analogy.template.tiling import rulers
from lab.document.wording import printable

_GAP, _LINE, _LETTERS = 14.0, 4.4, 88
_CAPITAL = 0.73
"""DXF sizes a text by its capitals."""


def _laid_out(template: Template) -> tuple[list[Shape], list[Shape]]:
    """The whole model keeps its own coordinates. The further pieces go below it, and the words beside it.

    The legend's samples come apart, so that a cutter does not find them on its layers.
    """
    shapes = list(template.patterns[0].shapes)
    left, bottom, right, top = extent(shapes)
    shapes += rulers((left - 2, bottom - 2))
    for pattern in template.patterns[1:]:
        own, floor = extent(pattern.shapes), extent(shapes)[1] - _GAP
        shapes.append(Label("NOTES", (left, floor + 4), pattern.title, 3.5, centred=False))
        shapes += moved(pattern.shapes, left - own[0], floor - own[3])
    x, y = extent(shapes)[2] + _GAP, top
    for heading in filter(None, (template.title, template.student, template.scale)):
        shapes.append(Label("NOTES", (x, y), heading, 4.0, centred=False))
        y -= 1.5 * _LINE
    steps = (f"{serial}. {step}" for serial, step in enumerate(template.steps, start=1))
    for paragraph in (*template.warnings, *template.facts, "", *steps, ""):
        for line in textwrap.wrap(paragraph, _LETTERS, subsequent_indent="\xa0" * 3) or [""]:
            shapes += [Label("NOTES", (x, y), line, 2.8, centred=False)] * bool(line)
            y -= _LINE
    samples: list[Shape] = []
    for sign in template.legend:
        samples += moved(sign.sample, x, y - SAMPLE[1] / 2)
        shapes.append(Label("NOTES", (x + SAMPLE[0] + 3, y), sign.meaning, 2.8, centred=False))
        y -= SAMPLE[1] + 1
    return shapes, samples


def render_svg(template: Template) -> bytes:
    shapes, samples = _laid_out(template)
    left, bottom, right, top = extent([*shapes, *samples], 10.0)
    width, height = f"{right - left:.3f}", f"{top - bottom:.3f}"
    root = ElementTree.Element(
        "svg",
        {"font-family": "DejaVu Sans Mono, Courier New, monospace", "stroke-linejoin": "round"},
        xmlns="http://www.w3.org/2000/svg",
        width=f"{width}mm",
        height=f"{height}mm",
        viewBox=f"{left:.3f} {-top:.3f} {width} {height}",
    )
    ElementTree.SubElement(root, "title").text = printable(template.title)
    for prefix, own in (("", shapes), ("LEGEND_", samples)):
        for layer, group in groupby(painting_order(own), _group_name):
            parent = ElementTree.SubElement(root, "g", _style(layer), id=prefix + layer)
            parent.extend([_element(shape) for shape in group])
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _group_name(shape: Shape) -> str:
    return shape.layer + "_TEXT" * isinstance(shape, Label)


def _style(layer: str) -> dict[str, str]:
    if (pen := PENS.get(layer)) is None:
        return {}
    style = {"fill": "none" if pen.fill is None else "#" + f"{round(255 * pen.fill):02x}" * 3}
    if pen.width:
        style |= {"stroke": "black", "stroke-width": str(pen.width)}
    if pen.dash:
        style["stroke-dasharray"] = " ".join(map(str, pen.dash))
    return style


def _element(shape: Shape) -> ElementTree.Element:
    def path(points: tuple[Spot, ...]) -> str:
        return "M" + " L".join(f"{x:.3f},{-y:.3f}" for x, y in points)

    if isinstance(shape, Line):
        return ElementTree.Element("path", d=path(shape.points))
    if isinstance(shape, Area):
        rings = " ".join(f"{path(ring)} Z" for ring in shape.rings)
        return ElementTree.Element("path", {"fill-rule": "evenodd"}, d=rings)
    x, y = shape.at
    if isinstance(shape, Circle):
        return ElementTree.Element("circle", cx=f"{x:.3f}", cy=f"{-y:.3f}", r=f"{shape.radius:.3f}")
    style = {"font-size": f"{shape.size:g}", "text-anchor": "middle" if shape.centred else "start"}
    text = ElementTree.Element("text", style, x=f"{x:.3f}", y=f"{_CAPITAL / 2 * shape.size - y:.3f}")
    text.text = printable(shape.text)
    return text


def render_dxf(template: Template) -> bytes:
    from ezdxf.enums import TextEntityAlignment
    from ezdxf.filemanagement import new
    from ezdxf.units import MM

    shapes, samples = _laid_out(template)
    document = new("R2010", units=MM)
    document.styles.add("LABELS", font="cour.ttf")
    for name, pen in PENS.items():
        if pen.dash:
            strokes = [length * (-1) ** place for place, length in enumerate(pen.dash)]
            document.linetypes.add(name, [sum(pen.dash), *strokes])
    space = document.modelspace()
    for shape, is_sample in [*((shape, False) for shape in shapes), *((shape, True) for shape in samples)]:
        if shape.layer == "PAPER":  # only a tint: its outline is on the layer CUT
            continue
        pen, layer = PENS[shape.layer], "LEGEND" if is_sample else _group_name(shape)
        linetype = shape.layer if pen.dash else "Continuous"
        if layer not in document.layers:
            document.layers.add(layer, color=pen.colour, linetype=linetype)
        attributes = {"layer": layer, **({"color": pen.colour, "linetype": linetype} if is_sample else {})}
        if isinstance(shape, Line):
            width = {"const_width": pen.width} if shape.layer == "PAINT" else {}
            space.add_lwpolyline(shape.points, dxfattribs=attributes | width)
        elif isinstance(shape, Area):
            for ring in shape.rings:
                space.add_lwpolyline(ring, close=True, dxfattribs=attributes)
        elif isinstance(shape, Circle):
            space.add_circle(shape.at, shape.radius, dxfattribs=attributes)
        else:
            # CAD programs read %% and ^ as the start of a control code.
            words = " ".join(printable(shape.text).split()).replace("%%", "% %").replace("^", "^ ")
            text = space.add_text(
                words, height=_CAPITAL * shape.size, dxfattribs=attributes | {"style": "LABELS"}
            )
            align = TextEntityAlignment.MIDDLE_CENTER if shape.centred else TextEntityAlignment.MIDDLE_LEFT
            text.set_placement(shape.at, align=align)
    left, bottom, right, top = extent(shapes)
    document.set_modelspace_vport(1.1 * (top - bottom), ((left + right) / 2, (bottom + top) / 2))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode("utf-8")
