"""The template as A4 pages, set by Typst. It reaches pages.typ as JSON, so a user's text is only data."""

import json
from collections.abc import Iterable
from functools import cache
from gettext import gettext as _
from importlib import resources
from itertools import accumulate, groupby
from typing import Any

import typst

from lab.analogy.bench.survey import circuit_labels
from lab.analogy.readings.headings import form_headings
from lab.analogy.template import tiling
from lab.analogy.template.contents import SAMPLE, Template
from lab.analogy.template.shapes import PENS, Area, Circle, Label, Line, Shape, Spot, painting_order
from lab.document.wording import printable
from lab.language import current_language, number

_MAP, _SMALL_MAP = (40.0, 40.0), (22.0, 11.0)
_FIRST_TILE = 1


def render_pdf(template: Template) -> bytes:
    tilings = [tiling.tile(pattern) for pattern in template.patterns]
    firsts = list(accumulate((len(each.tiles) for each in tilings), initial=_FIRST_TILE))
    data = {
        "title": printable(template.title),
        "student": printable(template.student),
        "scale": template.scale,
        "language": current_language(),
        "margin": tiling.MARGIN,
        "band": tiling.RULER_BAND,
        "words": _words(),
        "warnings": list(map(printable, template.warnings)),
        "facts": list(map(printable, template.facts)),
        "steps": [*_printing_steps(tilings), *map(printable, template.steps)],
        "legend": [
            {"sign": _picture(sign.sample, SAMPLE), "meaning": sign.meaning} for sign in template.legend
        ],
        "rulers": _picture(tiling.rulers((tiling.RULER_BAND,) * 2), (190.0, 190.0)),
        "maps": [
            {
                "title": printable(each.pattern.title),
                "map": _picture(tiling.page_map(each, first, _MAP), _MAP),
            }
            for each, first in zip(tilings, firsts, strict=False)
        ],
        "tiles": [
            _tile(each, own, first, first + serial, firsts[-1] - 1)
            for each, first in zip(tilings, firsts, strict=False)
            for serial, own in enumerate(each.tiles)
        ],
        "headings": form_headings(),
        "probes": [
            [str(serial), *(number(round(value, 1) + 0.0, ".1f") for value in at)]
            for serial, at in enumerate(template.probes, start=1)
        ],
    }
    source = resources.files(__package__).joinpath("pages.typ").read_bytes()
    return typst.compile(source, sys_inputs={"data": json.dumps(data)}, font_paths=_fonts(), format="pdf")


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def _words() -> dict[str, object]:
    return {
        "steps": _("How to make it"),
        "legend": _("Legend of the drawing"),
        "map": _("How the drawing sheets lie"),
        "readings": _("Table of readings"),
        "fields": list(circuit_labels().values()),
        "check": _("Print at 100 %: both rulers must measure {length} mm.").format(
            length=tiling.RULER_LENGTH
        ),
    }


def _printing_steps(tilings: Iterable[tiling.Tiling]) -> list[str]:
    steps = [
        _(
            "Print on one side, at 100 % (“Actual size”, not “Fit”). Check both rulers on each drawing sheet "
            "against a real one."
        )
    ]
    if any(len(each.tiles) > 1 for each in tilings):
        steps.append(
            _(
                "Trim one of two neighbouring sheets along the chain line, lay it on the other so that the "
                "halves of the rings meet, and tape them. The number beside a ring is the neighbour's."
            )
        )
    return steps


def _tile(each: tiling.Tiling, own: tiling.Tile, first: int, serial: int, total: int) -> dict[str, Any]:
    return {
        "page": each.page,
        "frame": tiling.frame(each.page),
        "title": printable(each.pattern.title),
        "number": _("Drawing sheet {serial} of {total}").format(serial=serial, total=total),
        "drawing": _picture(tiling.tile_shapes(each, own, first), each.page),
        "map": _picture(tiling.page_map(each, first, _SMALL_MAP, own), _SMALL_MAP),
    }


def _picture(shapes: Iterable[Shape], size: Spot) -> dict[str, Any]:
    """Typst counts y downwards. A layer's lines go as one curve, which is much faster to set."""

    def flipped(points: Iterable[Spot]) -> list[Spot]:
        return [(round(x, 3), round(size[1] - y, 3)) for x, y in points]

    ordered = painting_order(shapes)
    layers = []
    for name, group in groupby((s for s in ordered if not isinstance(s, Label)), lambda s: s.layer):
        own = list(group)
        layers.append(
            vars(PENS[name])
            | {
                "lines": [flipped(shape.points) for shape in own if isinstance(shape, Line)],
                "areas": [list(map(flipped, shape.rings)) for shape in own if isinstance(shape, Area)],
                "circles": [(*flipped([s.at])[0], s.radius) for s in own if isinstance(s, Circle)],
            }
        )
    labels = [
        (*flipped([(s.at[0] - s.centred * s.width / 2, s.at[1])])[0], s.size, printable(s.text))
        for s in ordered
        if isinstance(s, Label)
    ]
    return {"size": size, "layers": layers, "labels": labels}
