"""Many thermometers in one bath, matched to each other, and to a reference if there is one."""

from dataclasses import replace
from gettext import gettext as _

import numpy as np

from calibration import Correction, Thermocouple, find_thermometer, match_thermometers
from lab.analogy.bench.rig import Rig
from lab.calibration_bench.curves import item_budget, with_rounding
from lab.calibration_bench.plan import Input, Plan, Point, Result, Step, Taken, channel_label, reference_input
from lab.calibration_bench.request import NONE, Request
from lab.calibration_bench.rig_sensors import as_in_rig, sensors_of
from lab.calibrations import Kind, matched_entry
from lab.calibrations.matched_group import (
    MatchedGroup,
    group_standard,
    match_table,
    match_values,
    matching_limits,
    rejections,
)
from lab.files.units import CELSIUS
from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError

LEVELS, STEADY = (0.0, 20.0, 40.0), 0.02


def plan(request: Request, rig: Rig) -> Plan:
    like = Input("", "", "degC", band=request.steady or STEADY)
    reference = None if request.reference in ("", NONE) else reference_input(request, rig, like)
    if reference and reference.channel is not None:
        reference = _wired(reference, rig if not request.reference_meter else Rig(), _reference_type(request))
    if rig.meter:
        spared = reference.channel if reference and not request.reference_meter else None
        # A cold junction's thermometer stays at the terminals.
        junctions = {each.companion for each in rig.sensors if each.thermocouple}
        immersed = (each for each in sensors_of(rig, CELSIUS) if each.name not in junctions)
        listed = [each.channel for each in immersed if each.channel != spared]
        channels = request.channels or listed
        if request.names and len(request.names) != len(channels):
            raise InputError(_("Give one name for each channel, or no names."))
        names = request.names or ("",) * len(channels)
        items = tuple(
            _wired(replace(like, key=str(n), channel=n, name=name), rig, request.type)
            for n, name in zip(channels, names, strict=True)
        )
    else:
        items = tuple(replace(like, key=f"#{name}", label=name, name=name) for name in request.names)
    if len(items) < (1 if reference else 2):
        raise InputError(_("Give the channels or the names of two thermometers, or of one and a reference."))
    preparation = _(
        "Tie the tips of all the thermometers together, with the reference if there is one. Immerse them "
        "to the same depth in a stirred bath, clear of its walls. Keep each on its own channel."
    )
    instruction = _("Bring the bath to about {level} °C, and keep stirring.")
    steps = tuple(
        Step(f"{number(level, 'g')} °C", instruction.format(level=number(level, "g")), level)
        for level in request.levels or LEVELS
    )
    return Plan(preparation, items, steps, reference, interval=3.0, repeats=3, matches_items=True)


def _reference_type(request: Request) -> str:
    return request.reference_type or ("Pt100" if request.reference_meter else request.type)


def _wired(item: Input, rig: Rig, law: str) -> Input:
    """By the type that is asked for, or else as the rig file reads that channel."""
    assert item.channel is not None
    sensor = next((each for each in sensors_of(rig, CELSIUS) if each.channel == item.channel), None)
    if not item.label:
        name = item.name or (sensor.id or sensor.name if sensor else "")
        item = replace(item, name=name, label=name or channel_label(item.channel))
    if law:
        thermometer = find_thermometer(law)
        if isinstance(thermometer, Thermocouple):
            return replace(item, reads="degC", thermocouple=thermometer.letter)
        return replace(item, reads="ohm", convert=thermometer.temperature)
    if sensor is None:
        text = _("Give the type of thermometer on {name}, such as T or Pt100.")
        raise InputError(text.format(name=item.label))
    return as_in_rig(item, rig, sensor)


def _run(point: Point, plan: Plan) -> dict[str, FloatArray]:
    """A typed reference that was not read with each scan stands at its mean."""
    run = {item.label: point.of(item) for item in plan.items}
    if reference := plan.reference:
        scans, own = len(point.of(plan.items[0])), point.of(reference)
        run[reference.label] = own if len(own) == scans else np.full(scans, point.mean(reference))
    return run


def result(taken: Taken) -> Result:
    plan = taken.plan
    runs = [_run(point, plan) for point in taken.points]
    reference = plan.reference.label if plan.reference else None
    matching = match_thermometers(runs, reference, taken.request.standard.budget())
    entries = {}
    for item in plan.items:
        if matched := matching.matched.get(item.label):
            curve, budget = matched.correction.curve, matched.correction.budget
            budget = replace(budget, resolution=item_budget(taken, item).resolution)
            matched = replace(
                matched, correction=Correction(curve, with_rounding(budget, budget.repeatability))
            )
            entry = matched_entry(taken.subject(Kind.THERMOMETER, item), matched)
            told = replace(entry.particulars, standard="" if reference else group_standard(matching))
            entries[item.label] = replace(entry, particulars=told)
    group = MatchedGroup(matching, entries, (*rejections(matching), *matching_limits(matching, reference)))
    described = match_values(group, saved=False)
    values = {key: described[key] for key in ("levels", "matched", "rejected")}
    return Result(tuple(entries.values()), (match_table(group),), values, group.warnings)
