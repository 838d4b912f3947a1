"""All that a template says, whatever its file format: the patterns, the legend and the instructions."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

import shapely

from lab.analogy.making.scissors import CUT
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.summary import size_lines
from lab.analogy.paper.text import way_lines
from lab.analogy.paper.wiring import electrode_line, wiring_lines
from lab.analogy.scales import scales_for
from lab.analogy.template import patterns
from lab.analogy.template.patterns import Pattern
from lab.analogy.template.shapes import (
    Circle,
    Label,
    Line,
    Shape,
    Spot,
    cross,
    hatched,
    rectangle,
)
from lab.files.units import MILLIMETRES
from lab.language import number
from lab.records.practical import Position

SAMPLE = (12.0, 5.0)
"""The room for a sign in the legend, in millimetres."""


@dataclass(frozen=True)
class Sign:
    sample: tuple[Shape, ...]
    meaning: str


@dataclass(frozen=True)
class Template:
    """The first pattern is the whole model. `probes` are in millimetres."""

    title: str
    student: str
    scale: str
    facts: tuple[str, ...]
    steps: tuple[str, ...]
    legend: tuple[Sign, ...]
    patterns: tuple[Pattern, ...]
    probes: tuple[Spot, ...]
    warnings: tuple[str, ...] = ()


def compose(
    model: PaperModel,
    points: Sequence[Position],
    title: str,
    student: str,
    volts: float,
    warnings: Sequence[str] = (),
) -> Template:
    probes = tuple((x * MILLIMETRES, y * MILLIMETRES) for x, y in points)
    drawn = (patterns.model_pattern(model, probes, volts), *patterns.piece_patterns(model))
    layers = {shape.layer for pattern in drawn for shape in pattern.shapes}
    return Template(
        title=title or _("Template of the paper model"),
        student=student,
        scale=_("Length scale 1:{scale}").format(scale=number(model.length_scale, "g")),
        facts=_facts(model, volts),
        steps=_steps(model, volts),
        legend=tuple(sign for sign in _legend() if sign.sample[0].layer in layers),
        patterns=drawn,
        probes=probes,
        warnings=tuple(warnings),
    )


def _facts(model: PaperModel, volts: float) -> tuple[str, ...]:
    scales = scales_for(model.joint, length=model.length_scale, hot_volts=volts, cold_volts=0.0)
    facts = [
        _("Temperature scale {scale} K/V at {volts} V").format(
            scale=number(scales.temperature, ".4g"), volts=number(volts, "g")
        ),
        *size_lines(model),
        *way_lines(model),
    ]
    for name, short in patterns.electrode_names(model).items():
        facts.append(electrode_line(model.joint, name, short, model.levels[name] * volts))
    return tuple(facts)


def _steps(model: PaperModel, volts: float) -> tuple[str, ...]:
    steps = [_("Lay the template on the conductive paper and cut both along the heavy line.")]
    if len(model.layers) > 1:
        listed = [
            f"{patterns.layers_text(model, layers)}: "
            + (_("cut to the whole model") if patterns.covers_all(model, layers[0]) else _("its own pattern"))
            for layers in patterns.like_layers(model)
        ]
        steps[0] = _("Cut each layer along the heavy line, and lay them up from layer 1. {layers}.").format(
            layers=". ".join(listed)
        )
    if len({layer.grade for layer in model.layers}) > 1:
        steps.append(_("Join different grades edge to edge with conductive glue."))
    if model.slits:
        steps.append(
            _("Cut each slit {width} mm wide, and leave the margin under the electrode whole.").format(
                width=number(CUT * MILLIMETRES, "g")
            )
        )
    if not model.holes.is_empty:
        steps.append(_("Punch the holes through all the layers."))
    if not model.foil.is_empty:
        steps.append(_("Glue the foil on with conductive glue."))
    steps.append(_("Prick the probe points through the template, or mark them with a pen: pencil conducts."))
    if model.resistors:
        steps.append(
            _(
                "Paint each contact with silver, clear of its neighbours, and wire its resistor to the "
                "electrode named in the box. For paper of another resistance, scale the values in proportion."
            )
        )
        # In a corner the leaders crowd, so the places are given in figures too.
        places = (
            f"R{serial}\xa0"
            + patterns.spot_text((each.at[0] * MILLIMETRES, each.at[1] * MILLIMETRES)).replace(" ", "\xa0")
            for serial, each in enumerate(model.resistors, start=1)
        )
        steps[-1] += " " + _("The middles of the contacts, mm: {places}.").format(places=", ".join(places))
    steps.append(_("Clamp the electrodes on the hatched bands, and wire together those with one name."))
    return (*steps, *wiring_lines(model, volts))


def _legend() -> list[Sign]:
    width, height = SAMPLE
    middle, across = (width / 2, height / 2), ((0.5, height / 2), (width - 0.5, height / 2))
    patch = (0.5, 0.7, width - 0.5, height - 0.7)
    signs: list[tuple[Sequence[Shape], str]] = [
        ([rectangle("CUT", patch), rectangle("PAPER", patch)], _("paper; cut along the heavy line")),
        (
            [Line("SLITS", across), rectangle("CUT", (0.5, 2.0, width - 0.5, 3.0))],
            _("a slit, with its middle line"),
        ),
        ([Circle("HOLES", middle, 1.8)], _("a hole to punch")),
        ([Line("LAYERS", across)], _("the edge of a further layer, a grade or a punched area")),
        ([Line("CUT_OUTS", across)], _("the edge of a material that is cut out")),
        (hatched("FOIL", shapely.box(*patch), patterns.FOIL_HATCH, crossed=True), _("foil")),
        (hatched("ELECTRODES", shapely.box(*patch), patterns.ELECTRODE_HATCH), _("an electrode")),
        ([Line("PAINT", across)], _("a contact to paint with silver")),
        (
            [rectangle("RESISTORS", patch), Label("RESISTORS", middle, "R1 → E1", 2.0)],
            _("a resistor, its value and its electrode"),
        ),
        (
            [Circle("PROBES", middle, patterns.PROBE_RADIUS), Label("PROBES", (8.2, 3.6), "12", 2.0)],
            _("a probe point and its number"),
        ),
        (
            cross("MARKS", middle, patterns.MARK_RADIUS),
            _("a registration mark, with the x and y to type on the rig screen"),
        ),
        ([patterns.origin_sign(middle)], _("the origin; the axes run beside the model")),
    ]
    return [Sign(tuple(sample), meaning) for sample, meaning in signs]
