"""The report's account of the paper model, and of the scales that turn its volts into temperatures."""

import math
from gettext import gettext as _

import numpy as np
import shapely

from lab.analogy.comparison import Comparison
from lab.analogy.paper_model import PaperModel
from lab.analogy.scales import sole_conductivity
from lab.document import Block, Facts, Figure, Formula, Paragraph, Quantity, Section, Symbol, Table
from lab.field_report import place, signed
from lab.figures.model_drawing import draw_model
from lab.language import number
from solver.outline import solid


def model_section(comparison: Comparison, stamp: str) -> Section:
    model = comparison.model
    if model is None:
        return Section(_("The paper model"), ())
    text = _(
        "Current in a conductive sheet obeys the same equation as heat in a wall: voltage stands for "
        "temperature, and current for heat flow. The sheet is cut to the shape of the joint."
    )
    if any(model.strip_widths.values()):
        text += " " + _(
            "Each surface film becomes a strip of paper, slit into fingers so that it conducts only at right "
            "angles to the surface, with an electrode along its far edge."
        )
    drawing = draw_model(model, comparison.readings.positions, stamp)
    blocks: list[Block] = [Paragraph(text), Figure(_("The model as cut, and the points probed."), drawing)]
    blocks.append(_sizes(model))
    if model.resistors:
        text = _(
            "Where a finger has no room, as in an inner corner, a resistor of the same resistance joins "
            "the edge of the wall to the electrode."
        )
        blocks += [Paragraph(text), resistor_table(model, sheet_resistance(comparison))]
    return Section(_("The paper model"), tuple(blocks))


def resistor_table(model: PaperModel, sheet_ohms: float | None) -> Table:
    header = ("№", _("To the electrode"), _("Place on the model, mm"), _("Squares of paper"), _("R, kΩ"))
    rows = tuple(
        (
            f"R{index}",
            resistor.environment,
            place(tuple(1000 * value for value in resistor.at), ".1f"),
            number(resistor.squares),
            number(sheet_ohms and resistor.ohms(sheet_ohms) / 1000, ".3g"),
        )
        for index, resistor in enumerate(model.resistors, 1)
    )
    return Table(_("Resistors: each is so many squares times the sheet resistance."), header, rows, (0, 1))


def sheet_resistance(comparison: Comparison) -> float | None:
    conductivity, scale = _conductivity(comparison), comparison.scales.resistance
    return 1 / (conductivity.value * scale) if conductivity and scale else None


def scales_section(comparison: Comparison) -> Section:
    text = _(
        "Three scales tie the model to the joint: of length, of temperature and of resistance. "
        "The index “int” is the warm side and “ext” the cold one."
    )
    blocks: list[Block] = [Paragraph(text), _bench_values(comparison), *scale_formulas(comparison)]
    if comparison.scales.resistance is None:
        blocks.append(
            Paragraph(_("The resistance scale takes the sheet resistance and a joint of one material."))
        )
    elif comparison.current is None:
        blocks.append(Paragraph(_("The current is not given, so the model gives no heat flow.")))
    return Section(_("Scales"), tuple(blocks))


def scale_formulas(comparison: Comparison) -> list[Formula]:
    scales, joint = comparison.scales, comparison.field.joint
    warm, cold = _("int"), _("ext")
    t_in = Quantity(Symbol("t", warm), joint.environments[joint.warmest].temperature, "g")
    t_out = Quantity(Symbol("t", cold), scales.cold_temperature, "g")
    u_in = Quantity(Symbol("U", warm), float(scales.volts(t_in.value)), ".3f")
    u_out = Quantity(Symbol("U", cold), scales.cold_volts, ".3f")
    length = _length_scale(comparison)
    temperature = Formula(_("Temperature scale"), Symbol("m", "t"), (t_in - t_out) / (u_in - u_out), _("K/V"))
    formulas = [length, temperature]
    conductivity, ohms = _conductivity(comparison), sheet_resistance(comparison)
    resistance = None
    if conductivity and ohms:
        sheet = Quantity(Symbol("R", _("sheet")), ohms, ".5g")
        term = Quantity(None, 1) / (conductivity * sheet)
        resistance = Formula(_("Resistance scale"), Symbol("m", "R"), term, _("m·K/(W·Ω)"))
        formulas.append(resistance)
    if conductivity and comparison.model:
        for name, index in ((joint.warmest, warm), (joint.coldest, cold)):
            if film := joint.environments[name].resistance:
                term = conductivity / (Quantity(Symbol(_("h"), index), 1 / film) * length.result)
                label = _("Equivalent layer, “{name}”").format(name=name)
                formulas.append(Formula(label, Symbol("δ", index), term, _("m"), ".3g"))
    known = np.flatnonzero(np.isfinite(comparison.readings.volts) & np.isfinite(comparison.measured))
    if len(known):
        volts = Quantity(Symbol("U"), float(comparison.readings.volts[known[0]]), ".3f")
        label = _("Temperature from a voltage: reading {index}").format(index=known[0] + 1)
        formulas.append(
            Formula(label, Symbol("t"), t_out + temperature.result * (volts - u_out), "°C", ".2f")
        )
    if resistance and comparison.current is not None:
        # Heat goes from warm to cold however the leads are wired, so the current takes the scale's sign.
        amps = math.copysign(comparison.current, scales.temperature)
        term = Quantity(Symbol("I"), amps) * temperature.result / resistance.result
        formulas.append(Formula(_("Heat flow from the current"), Symbol("Q"), term, _("W/m")))
    return formulas


def _bench_values(comparison: Comparison) -> Facts:
    scales, joint = comparison.scales, comparison.field.joint
    rows = (
        (_("Warm electrode, V"), scales.volts(joint.environments[joint.warmest].temperature), ".3f"),
        (_("Cold electrode, V"), scales.cold_volts, ".3f"),
        (_("Current, A"), comparison.current, ".4g"),
        (_("Sheet resistance, Ω per square"), sheet_resistance(comparison), ".5g"),
    )
    return Facts(tuple((name, signed(value, spec)) for name, value, spec in rows if value is not None))


def _length_scale(comparison: Comparison) -> Formula:
    x0, y0, x1, y1 = solid(comparison.field.joint).bounds
    size = max(x1 - x0, y1 - y0)
    on_model = Quantity(Symbol("l", _("model")), size / comparison.scales.length)
    return Formula(_("Length scale"), Symbol("m", "l"), Quantity(Symbol("l", _("joint")), size) / on_model)


def _conductivity(comparison: Comparison) -> Quantity | None:
    value = comparison.model.conductivity if comparison.model else sole_conductivity(comparison.field.joint)
    return None if value is None else Quantity(Symbol("λ"), value, "g")


def _sizes(model: PaperModel) -> Facts:
    x0, y0, x1, y1 = shapely.GeometryCollection([model.paper, *model.electrodes.values()]).bounds
    size = f"{number(1000 * (x1 - x0), '.0f')} × {number(1000 * (y1 - y0), '.0f')}"
    return Facts(
        (
            (_("Length scale"), f"1:{number(model.length_scale, 'g')}"),
            (_("Size with the electrodes, mm"), size),
            *(
                (_("Equivalent layer towards “{name}”, mm").format(name=name), number(1000 * width, ".1f"))
                for name, width in model.strip_widths.items()
                if width
            ),
            (_("Narrowest paper, mm"), number(1000 * model.narrowest, ".1f")),
        )
    )
