"""Compare a file of readings with a joint, and say what was assumed where the user gave no value."""

import math
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

from lab.analogy.calibrated.effect import with_effect
from lab.analogy.calibrated.stated_paper import stated_paper
from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.comparing.placement import place
from lab.analogy.paper.design import Choices, NoPaperModel, PaperModel, design_model, is_the_sheet
from lab.analogy.paper.text import way_lines
from lab.analogy.paper.twin import solve_twin
from lab.analogy.readings.circuit_columns import stated_circuit
from lab.analogy.readings.electrode_volts import USUAL_VOLTS, beyond_electrodes, check_volts, usual_volts_note
from lab.analogy.readings.file import Layout, extent_of, readings_from_table
from lab.analogy.scales import scales_for
from lab.language import number
from lab.table_file import read_table
from solver.errors import InputError
from solver.joint import Joint
from solver.meshing.outline import solid
from solver.progress import Progress, silent
from solver.steady import solve_joint

_LARGEST_OPTION = 1e9


@dataclass(frozen=True)
class Conditions:
    """How the model was made and fed. `volts` are those of the warmest and the coldest electrode.

    `anisotropy` is the paper's Rx/Ry. A `roll` in the register gives that, and the sheet resistance too.
    """

    length_scale: float | None = None
    volts: tuple[float, float] | None = None
    current: float | None = None
    sheet_resistance: float | None = None
    choices: Choices | None = None
    anisotropy: float | None = None
    roll: str = ""
    roll_direction: str = ""


def compare_file(
    joint: Joint,
    path: Path,
    layout: Layout | None = None,
    conditions: Conditions | None = None,
    *,
    backend: str = "auto",
    progress: Progress = silent,
) -> Comparison:
    layout, given = layout or Layout(), conditions or Conditions()
    _check_options(layout, given)
    if joint.dimensions != 2:
        raise InputError(_("A sheet models a 2D joint, and this one has three coordinates."))
    paper, roll_ohms = stated_paper(given.anisotropy, given.roll, given.roll_direction)
    table = read_table(path)
    notes: list[str] = []
    model, scale = _model(joint, given.length_scale, given.choices, notes)
    readings = readings_from_table(table, layout, extent_of(solid(joint), scale))
    stated = stated_circuit(table, len(readings))
    readings = replace(readings, supply=stated.supply, order=stated.order)
    given = replace(
        given,
        volts=given.volts or stated.volts,
        current=given.current or stated.current,
        sheet_resistance=given.sheet_resistance or stated.sheet_resistance,
    )
    if given.current and not given.sheet_resistance:
        given = replace(given, sheet_resistance=roll_ohms)
    if model is None and paper.anisotropy != 1:
        raise InputError(_("The anisotropy goes into the twin, and this joint has no paper model."))
    hot, cold = given.volts or USUAL_VOLTS
    scales = scales_for(
        joint,
        length=scale,
        hot_volts=hot,
        cold_volts=cold,
        sheet_resistance=given.sheet_resistance,
        conductivity=model.conductivity if model else None,
    )
    if given.volts is None:
        notes.append(usual_volts_note())
    if (given.current is None) != (given.sheet_resistance is None):
        notes.append(_("The heat flow of the model needs both --current and --sheet-resistance."))
    elif given.current is not None and scales.resistance is None:
        notes.append(_("The current gives no heat flow: the joint has more than one conductivity."))
    readings = replace(readings, notes=(*notes, *readings.notes, *beyond_electrodes(readings, hot, cold)))
    try:
        place(joint, readings, scale, model)  # refuse before the long work
        check_volts(readings, hot, cold)
    except InputError as error:
        raise InputError("\n".join([str(error), *readings.notes])) from error
    field = solve_joint(joint, backend=backend, progress=progress)
    twin = (
        solve_twin(model, backend=backend, anisotropy=paper.anisotropy, progress=progress) if model else None
    )
    return with_effect(compare(field, readings, scales, model=model, twin=twin, current=given.current), paper)


def _check_options(layout: Layout, given: Conditions) -> None:
    for flag, value in (
        ("--length-scale", given.length_scale),
        ("--current", given.current),
        ("--sheet-resistance", given.sheet_resistance),
        ("--pitch", layout.pitch),
    ):
        if value is not None and not 1 / _LARGEST_OPTION <= value <= _LARGEST_OPTION:
            message = _("{flag} must be a positive number from 1e-9 to 1e9, not {value}.")
            raise InputError(message.format(flag=flag, value=value))
    for flag, values in (("--volts", given.volts), ("--origin", layout.origin)):
        if values and not all(abs(value) <= _LARGEST_OPTION for value in values):
            raise InputError(_("{flag} needs two finite numbers.").format(flag=flag))
    if given.volts and math.isclose(*given.volts):
        raise InputError(_("--volts gives both electrodes one voltage. Give the hot one, then the cold one."))


def _model(
    joint: Joint, scale: float | None, choices: Choices | None, notes: list[str]
) -> tuple[PaperModel | None, float]:
    chosen = scale or (1.0 if is_the_sheet(joint) else None)
    model = None
    try:
        model = design_model(joint, length_scale=scale, choices=choices)
        chosen = model.length_scale
    except NoPaperModel as error:
        if choices is not None:
            raise
        if chosen is None:
            message = _("Give --length-scale: this joint has no paper model to take it from. {cause}")
            raise InputError(message.format(cause=error)) from error
        notes.append(_("There is no twin, so the deviation is not split. {cause}").format(cause=error))
    if scale is None:
        note = _("The length scale is taken as 1:{scale}. To change it, use --length-scale.")
        notes.append(note.format(scale=number(chosen, "g")))
    if model and not model.is_one_sheet and (choices is None or len(choices.ways) < len(model.parts)):
        note = _("The model is taken as made so: {ways}. To change that, use --stock, --base and --way.")
        notes.append(note.format(ways="; ".join(way_lines(model))))
    return model, chosen
