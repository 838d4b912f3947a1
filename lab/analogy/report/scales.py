"""The report's section on the scales, which turn the model's volts and amperes into the joint's terms."""

import math
from collections.abc import Iterator
from gettext import gettext as _

import numpy as np

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.paper.design import PaperModel
from lab.document import Block, Facts, Formula, Paragraph, Quantity, Section, Symbol
from lab.field.report_blocks import signed
from lab.shown_names import shown
from solver.meshing.outline import solid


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
    """Each scale, and then one reading and the current converted by them."""
    scales, joint, (hot, cold) = comparison.scales, comparison.field.joint, comparison.terminals
    indices = _indices(comparison)
    air = {
        name: Quantity(Symbol("t", index), joint.environments[name].temperature, "g")
        for name, index in indices.items()
    }
    t_in, t_out = air[joint.warmest], air[joint.coldest]
    u_in, u_out = (
        Quantity(Symbol("U", _("int")), float(hot), ".3f"),
        Quantity(Symbol("U", _("ext")), cold, ".3f"),
    )
    length = _length_scale(comparison)
    temperature = Formula(_("Temperature scale"), Symbol("m", "t"), (t_in - t_out) / (u_in - u_out), _("K/V"))
    formulas = [length, temperature]

    base = conductivity = _conductivity(comparison)
    if comparison.model and not comparison.model.is_one_sheet:
        base, one_sheet = _one_sheet(comparison.model)
        formulas.append(one_sheet)
        conductivity = one_sheet.result
    for name in list(indices)[2:]:
        label = _("Voltage of the electrode “{name}”").format(name=shown(name))
        term = u_out + (air[name] - t_out) / temperature.result
        formulas.append(Formula(label, Symbol("U", indices[name]), term, _("V"), ".3f"))
    resistance = None
    if conductivity and (ohms := comparison.sheet_resistance):
        term = Quantity(None, 1) / (conductivity * Quantity(Symbol("R", _("sheet")), ohms, ".5g"))
        resistance = Formula(_("Resistance scale"), Symbol("m", "R"), term, _("m·K/(W·Ω)"))
        formulas.append(resistance)
    if base and comparison.model:
        formulas += _equivalent_layers(comparison, base, length.result)

    known = np.flatnonzero(np.isfinite(comparison.readings.volts) & np.isfinite(comparison.measured))
    if len(known):
        volts = Quantity(Symbol("U"), float(comparison.readings.volts[known[0]]), ".3f")
        serial = comparison.readings.number(known[0])
        label = _("Temperature from a voltage: reading {index}").format(index=serial)
        term = t_out + temperature.result * (volts - u_out)
        formulas.append(Formula(label, Symbol("t"), term, "°C", ".2f"))
    if resistance and comparison.current is not None:
        # Heat goes from warm to cold however the leads are wired, so the current takes the scale's sign.
        amps = math.copysign(comparison.current, scales.temperature)
        term = Quantity(Symbol("I"), amps) * temperature.result / resistance.result
        formulas.append(Formula(_("Heat flow from the current"), Symbol("Q"), term, _("W/m")))
    return formulas


def _indices(comparison: Comparison) -> dict[str, str]:
    """Each environment's index in the formulas. Those beyond the first two are told apart by a number."""
    joint = comparison.field.joint
    named = {joint.warmest: _("int"), joint.coldest: _("ext")}
    others = [name for name in comparison.electrode_volts if name not in named]
    return named | {name: str(index) for index, name in enumerate(others, 3)}


def _one_sheet(model: PaperModel) -> tuple[Quantity, Formula]:
    """The base material's conductivity, and from it the one that a single sheet stands for."""
    part = next(part for part in model.parts if part.material == model.choices.base)
    base = Quantity(Symbol("λ", _("base")), model.joint.materials[part.material].conductivity, "g")
    label = _("Conductivity of one sheet, from “{name}” made of n sheets").format(name=shown(part.material))
    term = base / Quantity(Symbol("n"), part.conductance, ".4g")
    return base, Formula(label, Symbol("λ"), term, _("W/(m·K)"), ".4g")


def _equivalent_layers(comparison: Comparison, base: Quantity, length: Quantity) -> Iterator[Formula]:
    for name, index in _indices(comparison).items():
        if film := comparison.field.joint.environments[name].resistance:
            term = base / (Quantity(Symbol(_("h"), index), 1 / film) * length)
            label = _("Equivalent layer, “{name}”").format(name=shown(name))
            yield Formula(label, Symbol("δ", index), term, _("m"), ".3g")


def _bench_values(comparison: Comparison) -> Facts:
    hot, cold = comparison.terminals
    rows = (
        (_("Hot electrode, V"), hot, ".3f"),
        (_("Cold electrode, V"), cold, ".3f"),
        (_("Current, A"), comparison.current, ".4g"),
        (_("Sheet resistance, Ω per square"), comparison.sheet_resistance, ".5g"),
    )
    return Facts(tuple((name, signed(value, spec)) for name, value, spec in rows if value is not None))


def _length_scale(comparison: Comparison) -> Formula:
    x0, y0, x1, y1 = solid(comparison.field.joint).bounds
    size = max(x1 - x0, y1 - y0)
    on_model = Quantity(Symbol("l", _("model")), size / comparison.scales.length)
    return Formula(_("Length scale"), Symbol("m", "l"), Quantity(Symbol("l", _("joint")), size) / on_model)


def _conductivity(comparison: Comparison) -> Quantity | None:
    value = comparison.conductivity
    return None if value is None else Quantity(Symbol("λ"), value, "g")
