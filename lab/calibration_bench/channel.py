"""A DAQ channel's gain, offset and linearity, against a reference voltmeter or a calibrator."""

from dataclasses import replace
from gettext import gettext as _
from uuid import uuid4

import numpy as np

from calibration import Model, fit_curve
from lab.analogy.bench.rig import Rig
from lab.calibration_bench.curves import coefficient, curve_entry, item_budget, pairs
from lab.calibration_bench.plan import (
    METER,
    Input,
    Plan,
    Result,
    Step,
    Taken,
    channel_label,
    reference_input,
    supply_instruction,
)
from lab.calibration_bench.request import Request
from lab.calibrations import Entry, Kind
from lab.calibrations.slips import wild_gain
from lab.calibrations.wording import plus_minus
from lab.document import Table
from lab.language import number
from solver.errors import InputError

LEVELS, STEADY = 6, 2e-4


def plan(request: Request, rig: Rig) -> Plan:
    levels = request.levels or tuple(np.linspace(0, rig.volts, LEVELS).round(3).tolist())
    if len(set(levels)) <= request.degree:
        raise InputError(_("Give at least {count} different levels.").format(count=request.degree + 1))
    like = Input("", "", "V", band=request.steady or STEADY * max(map(abs, levels)))
    reference = reference_input(request, rig, like)
    if rig.meter:
        wiring = rig.channels
        wired = [wiring.probe, wiring.hot, wiring.cold, wiring.shunt, *(pin.channel for pin in rig.pins)]
        if all(channel is None for channel in wired):
            wired = [sensor.channel for sensor in rig.sensors if sensor.raw_unit == "V"]
        spared = reference.channel if reference.device == METER else None
        channels = request.channels or sorted({n for n in wired if n is not None and n != spared})
        items = tuple(replace(like, key=str(n), label=channel_label(n), channel=n) for n in channels)
    else:
        names = request.names or tuple(filter(None, [rig.meter_name]))
        items = tuple(replace(like, key=f"#{name}", label=name, name=name) for name in names)
    if not items:
        raise InputError(_("Give the channels to calibrate, or the name of the handheld meter."))
    preparation = _(
        "Take the model off the supply. Connect {items} and the reference in parallel to the supply, "
        "ahead of any divider, with all the common leads on its minus. Let the instruments warm up."
    ).format(items=", ".join(item.label for item in items))
    texts = [number(level, "g") for level in levels]
    steps = tuple(
        Step(f"{text} {_('V')}", supply_instruction(rig, text), level, volts=level)
        for level, text in zip(levels, texts, strict=True)
    )
    return Plan(preparation, items, steps, reference, repeats=3 if len(levels) <= request.degree + 1 else 1)


def result(taken: Taken) -> Result:
    reference, entries, rows, values, warnings = taken.plan.reference, [], [], {}, []
    assert reference is not None
    shared = uuid4().hex[:16]
    for item in taken.plan.items:
        # The practical multiplies by the divider's nominal ratio, so the divider's error is taken in here.
        ratio = 1.0 if item.channel is None else taken.rig.divider(item.channel)
        budget = item_budget(taken, item)
        budget = replace(budget, reference=budget.reference / ratio, reference_id=shared)
        levels = [pairs(point, item, reference) / (1, ratio) for point in taken.points]
        subject = taken.subject(Kind.CHANNEL, item)
        entry = curve_entry(subject, levels, Model.POLYNOMIAL, taken.request.degree, budget)
        (gain, gain_u), (offset, offset_u) = coefficient(entry, 1), coefficient(entry, 0)
        warnings += wild_gain(item.label, gain)
        bend = _nonlinearity(entry) if len(levels) > 2 else None
        if taken.request.degree == 1 and _bent(entry, len(levels)):
            warnings.append(_("{name} is not linear. A degree of 2 fits it better.").format(name=item.label))
        if ratio != 1:
            note = _("The reference values are divided by the divider's ratio, {ratio}.")
            told = replace(entry.particulars, note=note.format(ratio=number(ratio, "g")))
            entry = replace(entry, particulars=told)
        entries.append(entry)
        texts = plus_minus(gain, gain_u), plus_minus(1000 * offset, 1000 * offset_u)
        rows.append((item.label, *texts, "—" if bend is None else number(100 * bend, ".4f")))
        values[item.name or item.key] = {
            "gain": {"value": gain, "expanded": gain_u},
            "offset": {"value": offset, "expanded": offset_u},
            "nonlinearity": bend,
        }
    if len(taken.points) == 2:
        warnings.append(_("Two points say nothing of linearity. The uncertainty comes from the repeats."))
    if reference.channel is not None and reference.device == METER:
        warnings.append(_("The reference is on the same meter, so an error common to its channels remains."))
    header = (_("Input"), _("Gain"), _("Offset, mV"), _("Nonlinearity, %"))
    table = Table(_("True value = gain × reading + offset, with 95 % intervals"), header, tuple(rows))
    return Result(tuple(entries), (table,), {"channels": values}, tuple(warnings))


def _nonlinearity(entry: Entry) -> float:
    """The largest departure from the best line, as a share of the span."""
    line = fit_curve(entry.readings, entry.references)
    return float(np.abs(np.array(entry.references) - line(entry.readings)).max() / np.ptp(entry.references))


def _bent(entry: Entry, levels: int) -> bool:
    if levels < 5 or len(set(entry.readings)) < 5:
        return False
    parabola = fit_curve(entry.readings, entry.references, degree=2)
    return parabola.residual_sd < entry.curve.residual_sd / 5 and _nonlinearity(entry) > 1e-5
