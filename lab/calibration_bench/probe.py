"""How far the meter pulls the paper's potential down, found with one resistor R.

In series with the input Rin, the resistor lowers a stiff source's reading by the factor 1 + a, with
a = R/Rin. Across the input, it lowers a reading on the paper by 1 + b, with b = (r ∥ Rin)/R, where r is
the resistance behind the tip. The reading without it is low by r/(r + Rin) = a·b, so R itself drops out.
"""

import math
from dataclasses import replace
from gettext import gettext as _

import numpy as np

from calibration import Budget, Correction, Model
from lab.analogy.bench.rig import Rig
from lab.calibration_bench.curves import coefficient, item_budget
from lab.calibration_bench.plan import Input, Plan, Point, Result, Step, Taken, one_item, supply_instruction
from lab.calibration_bench.request import Request
from lab.calibrations import Entry, Kind, Subject, fitted_entry, in_force
from lab.calibrations.wording import plus_minus, with_unit
from lab.document import Facts
from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError

# Shares of the supply, at which the places on the paper lie.
PLACES, STEADY = (0.9, 0.65, 0.4, 0.15), 2e-4
DIRECT, SERIES, PAPER, SHUNTED = "direct", "series", "paper", "shunted"


def plan(request: Request, rig: Rig) -> Plan:
    channel = one_item(request, rig, rig.channels.probe)
    name = next(iter(request.names), rig.probe_name or ("" if rig.meter else rig.meter_name))
    if channel is None and (rig.meter or not name):
        raise InputError(_("Give the probe's channel, or the name of the handheld meter."))
    item = Input("probe", _("Probe"), "V", channel, band=request.steady or STEADY * rig.volts, name=name)
    preparation = _(
        "Clamp a model of the usual paper between its electrodes, and connect the supply. Have a resistor "
        "of about {ohms} kΩ with two clips at hand."
    ).format(ohms=number(request.resistor / 1000, "g"))
    direct = (
        _("Touch the hot electrode with the probe.") + " " + supply_instruction(rig, number(rig.volts, "g"))
    )
    series = _("Put the resistor between the hot electrode and the probe.")
    steps = [
        Step(_("On the electrode"), direct, 1.0, DIRECT, rig.volts),
        Step(_("Through the resistor"), series, 1.0, SERIES, rig.volts),
    ]
    alone = _(
        "Take the resistor away. Stand the probe on the paper, {percent} % of the way from cold to hot."
    )
    shunted = _("Do not move the probe. Clip the resistor between it and the meter's common terminal.")
    for place, share in enumerate(PLACES, start=1):
        titles = (text.format(place=place) for text in (_("Place {place}"), _("Place {place}, loaded")))
        steps.append(Step(next(titles), alone.format(percent=round(100 * share)), share, PAPER, rig.volts))
        steps.append(Step(next(titles), shunted, share, SHUNTED, rig.volts))
    return Plan(preparation, (item,), tuple(steps))


def result(taken: Taken) -> Result:
    (item,), points = taken.plan.items, {point.step: point for point in taken.points}
    places = [step for step in range(2, len(taken.plan.steps), 2) if {step, step + 1} <= points.keys()]
    if not {0, 1} <= points.keys() or len(places) < 2:
        raise InputError(_("Take the first two points, and both points at two places or more."))
    # The practical corrects the channel first, so the loading is stated for corrected volts.
    named = replace(item, name="" if taken.rig.meter else taken.rig.meter_name or item.name)
    channel = in_force(taken.subject(Kind.CHANNEL, named), unit="V")
    resolution = item_budget(taken, item).resolution

    def volts(point: Point) -> float:
        return float(channel.correct(point.mean(item))) if channel else point.mean(item)

    def noise(point: Point) -> float:
        return math.sqrt(np.nanvar(point.of(item)) / max(len(point.of(item)) - 1, 1) + resolution**2 / 12)

    def drop(step: int) -> tuple[float, float]:
        """The ratio of a point to the next, less one, and its standard uncertainty."""
        free, loaded = volts(points[step]), volts(points[step + 1])
        size = math.hypot(noise(points[step]), noise(points[step + 1])) / abs(loaded) if loaded else 0.0
        if not free * loaded > 0 or free / loaded - 1 < -max(5 * size, 1e-3):
            text = _("The resistor must lower the reading. Check it, and repeat “{first}” and “{second}”.")
            first, second = (each.title for each in taken.plan.steps[step : step + 2])
            raise InputError(text.format(first=first, second=second))
        return free / loaded - 1, size

    (series, series_u), shunts = drop(0), np.array([drop(step)[0] for step in places])
    if series * shunts.max() > 0.5:
        raise InputError(_("This meter takes more than half of the voltage. Use one of higher resistance."))
    readings = np.array([volts(points[step]) for step in places])
    ratios = 1 / (1 - series * shunts)
    budget = Budget(reference_relative=series_u * abs(float(shunts.mean())))
    subject = taken.subject(Kind.PROBE, item)
    if taken.request.virtual:
        subject = Subject(Kind.PROBE, item.name, virtual=True)
    entry = _loading_entry(subject, readings, ratios, volts(points[0]), budget)
    resistor = taken.request.resistor
    input_ohms = resistor / series if series > 3 * series_u else None
    return _findings(entry, input_ohms, resistor * float(shunts.mean()) * float(ratios.mean()))


def _loading_entry(
    subject: Subject, readings: FloatArray, ratios: FloatArray, electrode: float, budget: Budget
) -> Entry:
    """The gain is the mean of the places' ratios, because the loading varies in proportion to a reading."""
    entry = fitted_entry(subject, readings, readings * ratios, Model.PROPORTIONAL, budget=budget)
    curve = replace(
        entry.curve,
        parameters=(float(ratios.mean()),),
        root=((float(ratios.std(ddof=1)) / math.sqrt(len(ratios)),),),
        # The loading is linear, so it holds up to the electrode's own voltage.
        span=(min(0.0, electrode), max(0.0, electrode)),
    )
    return replace(entry, correction=Correction(curve, budget))


def _findings(entry: Entry, input_ohms: float | None, source_ohms: float) -> Result:
    gain, expanded = entry.curve.parameters[0], coefficient(entry, 1)[1]
    shown = with_unit(number(round(input_ohms or 0, -2), ".0f"), "ohm")
    facts = (
        (_("To add to a reading on the paper, %"), plus_minus(100 * (gain - 1), 100 * expanded)),
        (_("Input resistance of the meter"), shown if input_ohms else _("too high to measure")),
        (_("Resistance behind the tip"), with_unit(number(source_ohms, ".0f"), "ohm")),
    )
    values = {
        "gain": {"value": gain, "expanded": expanded},
        "input_resistance": input_ohms,
        "source_resistance": source_ohms,
    }
    return Result((entry,), (Facts(facts),), values)
