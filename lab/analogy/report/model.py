"""The report's account of the paper model: how it is cut, and how it is wired."""

import math
from gettext import gettext as _

import shapely

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.text import assembly_lines, way_text
from lab.analogy.paper.wiring import ohms_text, taps, wiring_lines
from lab.document import Block, Facts, Figure, Items, Paragraph, Section, Table
from lab.field.report_blocks import place
from lab.figures.model_drawing import draw_model
from lab.figures.wiring_drawing import draw_wiring
from lab.language import number
from lab.shown_names import shown
from solver.arrays import FloatArray


def model_section(comparison: Comparison, stamp: str) -> Section:
    model = comparison.model
    if model is None:
        return Section(_("The paper model"), ())
    ohms = comparison.sheet_resistance
    blocks = making_blocks(model, comparison.readings.positions, ohms, stamp)
    if len(model.levels) > 2:
        blocks += wiring_blocks(model, *comparison.terminals, ohms, stamp)
    return Section(_("The paper model"), blocks)


def making_blocks(
    model: PaperModel, probes: FloatArray, sheet_ohms: float | None, stamp: str = ""
) -> tuple[Block, ...]:
    text = _(
        "Current in a conductive sheet obeys the same equation as heat in a wall: voltage stands for "
        "temperature, and current for heat flow. The sheet is cut to the shape of the joint."
    )
    if model.fingers:
        text += " " + _(
            "Each surface film becomes a strip of paper, slit into fingers so that it conducts only at right "
            "angles to the surface, with an electrode along its far edge."
        )
    drawing = Figure(_("The model as cut, and the points probed."), draw_model(model, probes, stamp))
    blocks: list[Block] = [Paragraph(text), drawing, _sizes(model)]
    if not model.is_one_sheet:
        blocks += [_material_table(model), Items(tuple(assembly_lines(model)))]
    if model.resistors:
        text = _(
            "Where a finger has no room, as in an inner corner, a resistor of the same resistance joins "
            "the edge of the wall to the electrode."
        )
        if not model.fingers:
            text = _(
                "The surface films are resistors, each from a painted stretch of the edge to its electrode."
            )
        blocks += [Paragraph(text), _resistor_table(model, sheet_ohms)]
    return tuple(blocks)


def wiring_blocks(
    model: PaperModel, hot: float, cold: float, sheet_ohms: float | None, stamp: str = ""
) -> tuple[Block, ...]:
    drawing = draw_wiring(model, taps(model, sheet_ohms), hot, cold, stamp)
    return (wiring_figure(drawing), *map(Paragraph, wiring_lines(model, hot - cold, sheet_ohms)))


def wiring_figure(drawing: bytes) -> Figure:
    return Figure(
        _("The circuit. Each electrode's voltage stands for the temperature of its environment."), drawing
    )


def _material_table(model: PaperModel) -> Table:
    header = (_("Material"), _("Made as"), _("λ, W/(m·K)"), _("λ as made"))
    rows = tuple(
        (
            shown(part.material),
            way_text(model, part),
            number(model.joint.materials[part.material].conductivity, "g"),
            "∞" if part.way.kind == "foil" else number(model.conductivity * part.conductance, ".3g"),
        )
        for part in model.parts
    )
    caption = _("How each material is made. One sheet of “{grade}” stands for λ = {value} W/(m·K).")
    return Table(
        caption.format(grade=model.grade.title, value=number(model.conductivity, ".4g")),
        header,
        rows,
        (0, 1),
    )


def _resistor_table(model: PaperModel, sheet_ohms: float | None) -> Table:
    header: tuple[str, ...] = (
        "№",
        _("To the electrode"),
        _("Place on the model, mm"),
        _("Squares of paper"),
        _("R, kΩ"),
    )
    # The standard values are chosen for the stock's paper, and would be wrong beside another sheet's R.
    standard = sheet_ohms is None or math.isclose(sheet_ohms, model.grade.ohms, rel_tol=0.02)
    if standard:
        header += (_("Standard, for {sheet} a square").format(sheet=ohms_text(model.grade.ohms)),)
    rows = tuple(
        (
            f"R{index}",
            shown(resistor.environment),
            place(tuple(1000 * value for value in resistor.at), ".1f"),
            number(resistor.squares),
            number(sheet_ohms and resistor.ohms(sheet_ohms) / 1000, ".3g"),
            *([" + ".join(map(ohms_text, resistor.values))] if standard else []),
        )
        for index, resistor in enumerate(model.resistors, 1)
    )
    return Table(_("Resistors: each is so many squares times the sheet resistance."), header, rows, (0, 1))


def _sizes(model: PaperModel) -> Facts:
    x0, y0, x1, y1 = shapely.GeometryCollection([model.paper, *model.electrodes.values()]).bounds
    size = f"{number(1000 * (x1 - x0), '.0f')} × {number(1000 * (y1 - y0), '.0f')}"
    return Facts(
        (
            (_("Length scale"), f"1:{number(model.length_scale, 'g')}"),
            (_("Size with the electrodes, mm"), size),
            *(
                (
                    _("Equivalent layer towards “{name}”, mm").format(name=shown(name)),
                    number(1000 * width, ".1f"),
                )
                for name, width in model.strip_widths.items()
                if width
            ),
            (_("Narrowest paper, mm"), number(1000 * model.narrowest, ".1f")),
        )
    )
