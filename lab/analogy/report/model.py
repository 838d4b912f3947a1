"""The report's account of the paper model, and of the scales that turn its volts into temperatures."""

import math
from gettext import gettext as _

import numpy as np
import shapely

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.edges import FloatArray
from lab.analogy.paper.text import assembly_lines, way_text
from lab.analogy.paper.wiring import ohms_text, taps, wiring_lines
from lab.analogy.scales import sole_conductivity
from lab.document import Block, Facts, Figure, Formula, Items, Paragraph, Quantity, Section, Symbol, Table
from lab.field.report import place, signed
from lab.figures.model_drawing import draw_model
from lab.figures.wiring_drawing import draw_wiring
from lab.language import number
from lab.shown_names import shown
from solver.meshing.outline import solid


def model_section(comparison: Comparison, stamp: str) -> Section:
    model = comparison.model
    if model is None:
        return Section(_("The paper model"), ())
    ohms, scales = sheet_resistance(comparison), comparison.scales
    blocks = making_blocks(model, comparison.readings.positions, ohms, stamp)
    if len(model.levels) > 2:
        hot = scales.volts(model.joint.environments[model.joint.warmest].temperature)
        blocks += wiring_blocks(model, hot, scales.cold_volts, ohms, stamp)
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
        blocks += [Paragraph(text), resistor_table(model, sheet_ohms)]
    return tuple(blocks)


def wiring_blocks(
    model: PaperModel, hot: float, cold: float, sheet_ohms: float | None, stamp: str = ""
) -> tuple[Block, ...]:
    drawing = draw_wiring(model, taps(model, sheet_ohms), hot, cold, stamp)
    caption = _("The circuit. Each electrode's voltage stands for the temperature of its environment.")
    return (Figure(caption, drawing), *map(Paragraph, wiring_lines(model, hot - cold, sheet_ohms)))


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
        caption.format(grade=shown(model.grade.name), value=number(model.conductivity, ".4g")),
        header,
        rows,
        (0, 1),
    )


def resistor_table(model: PaperModel, sheet_ohms: float | None) -> Table:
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
            Paragraph(
                _("The resistance scale takes the sheet resistance, and the λ that one sheet stands for.")
            )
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
    resistance, model = None, comparison.model
    base = conductivity
    if model and not model.is_one_sheet:
        part = next(part for part in model.parts if part.material == model.choices.base)
        base = Quantity(Symbol("λ", _("base")), joint.materials[part.material].conductivity, "g")
        label = _("Conductivity of one sheet, from “{name}” made of n sheets").format(
            name=shown(part.material)
        )
        term = base / Quantity(Symbol("n"), part.conductance, ".4g")
        formulas.append(Formula(label, Symbol("λ"), term, _("W/(m·K)"), ".4g"))
        conductivity = formulas[-1].result
    # Environments beyond the first two are told apart by a number.
    others = [name for name in comparison.electrode_volts if name not in (joint.warmest, joint.coldest)]
    indices = {joint.warmest: warm, joint.coldest: cold} | {name: str(n) for n, name in enumerate(others, 3)}
    for name in others:
        air = Quantity(Symbol("t", indices[name]), joint.environments[name].temperature, "g")
        label = _("Voltage of the electrode “{name}”").format(name=shown(name))
        term = u_out + (air - t_out) / temperature.result
        formulas.append(Formula(label, Symbol("U", indices[name]), term, _("V"), ".3f"))
    if conductivity and ohms:
        sheet = Quantity(Symbol("R", _("sheet")), ohms, ".5g")
        term = Quantity(None, 1) / (conductivity * sheet)
        resistance = Formula(_("Resistance scale"), Symbol("m", "R"), term, _("m·K/(W·Ω)"))
        formulas.append(resistance)
    if base and model:
        for name, index in indices.items():
            if film := joint.environments[name].resistance:
                term = base / (Quantity(Symbol(_("h"), index), 1 / film) * length.result)
                label = _("Equivalent layer, “{name}”").format(name=shown(name))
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
