"""A heat-flux plate's sensitivity, against a reference plate or a heater of known power."""

from dataclasses import replace
from gettext import gettext as _

import numpy as np

from calibration import Model
from lab.analogy.bench.rig import Rig, Sensor
from lab.calibration_bench.curves import coefficient, curve_entry, item_budget, pairs
from lab.calibration_bench.plan import Input, Plan, Result, Step, Taken, one_item, reference_input
from lab.calibration_bench.request import Request
from lab.calibration_bench.rig_sensors import as_in_rig, sensors_of
from lab.calibrations import Kind
from lab.calibrations.wording import plus_minus
from lab.document import Facts
from lab.files.units import FLUX
from lab.language import number
from lab.rigs.sensor_values import nominal_value
from solver.errors import InputError

LEVELS, STEADY = (25.0, 50.0, 75.0, 100.0), 0.003


def _listed(request: Request, rig: Rig) -> Sensor | None:
    spared = "" if request.reference_meter else request.reference
    plates = (each for each in sensors_of(rig, FLUX) if str(each.channel) != spared)
    return next((each for each in plates if each.channel in (request.channels or [each.channel])), None)


def plan(request: Request, rig: Rig) -> Plan:
    sensor = _listed(request, rig)
    channel = one_item(request, rig, sensor.channel if sensor else None)
    name = next(iter(request.names), sensor.id or sensor.name if sensor else "")
    if not name or (rig.meter and channel is None):
        raise InputError(_("Give the plate's name or serial number, and its channel if a meter is linked."))
    item = Input("plate", name, "mV", channel, convert=lambda volts: 1000 * volts, name=name, relative=STEADY)
    item = replace(item, band=request.steady or 1e-3)
    reference = reference_input(request, rig, replace(item, unit=FLUX, band=0.02))
    if reference.channel is not None:
        if (known := request.reference_sensitivity) is None:
            raise InputError(_("Give the reference plate's sensitivity, from its certificate."))
        reference = replace(reference, convert=lambda volts: 1e6 * volts / known)
    if sensor:
        item = as_in_rig(item, rig, sensor)
    preparation = _(
        "Stack the plate and the reference between the heater and the cold plate, the same side up, with "
        "paste and no air between them. Guard the edges, so that the same heat passes through both."
    )
    instruction = _("Set the heater for about {level} W/m², and wait until the stack has warmed through.")
    steps = tuple(
        Step(f"{number(level, 'g')} {_('W/m²')}", instruction.format(level=number(level, "g")), level)
        for level in request.levels or LEVELS
    )
    return Plan(preparation, (item,), steps, reference, interval=3.0, repeats=3 if len(steps) == 1 else 1)


def result(taken: Taken) -> Result:
    (item,), reference = taken.plan.items, taken.plan.reference
    assert reference is not None
    levels = [pairs(point, item, reference) for point in taken.points]
    subject = taken.subject(Kind.FLUX_PLATE, item)
    entry = curve_entry(subject, levels, Model.PROPORTIONAL, 1, item_budget(taken, item))
    factor, expanded = coefficient(entry, 1)
    if factor <= expanded:
        raise InputError(
            _("The plate's voltage does not rise with the flux. Turn it over or swap its leads, and repeat.")
        )
    sensor, stated = _listed(taken.request, taken.rig), taken.request.sensitivity
    if stated:
        entry = replace(entry, indicated=tuple(1000 * reading / stated for reading in entry.readings))
    elif sensor:
        entry = replace(
            entry, indicated=tuple(nominal_value(sensor, np.array(entry.readings) / 1000).tolist())
        )
    sensitivity = 1000 / factor, 1000 * expanded / factor**2
    facts = (
        (_("Sensitivity, µV per W/m²"), plus_minus(*sensitivity)),
        (_("Conversion factor, W/(m²·mV)"), plus_minus(factor, expanded)),
    )
    values = {
        "sensitivity": {"value": sensitivity[0], "expanded": sensitivity[1]},
        "factor": {"value": factor, "expanded": expanded},
    }
    return Result((entry,), (Facts(facts),), values)
