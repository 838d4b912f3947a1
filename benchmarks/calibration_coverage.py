"""How often the guided procedures' 95 % intervals hold the virtual bench's hidden truth.

    python benchmarks/calibration_coverage.py [SEEDS] [--drivers]

The points come straight from the bench's signals. With --drivers they go through the virtual instruments
and the real drivers, with the wait for a steady reading, which takes a hundred times as long.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np

from lab.analogy.virtual.hidden_errors import TIP_OHMS
from lab.calibration_bench import Guide, Request
from lab.calibration_bench.journal import Journal, moment
from lab.calibration_bench.plan import Point, Taken
from lab.calibration_bench.procedures import make_plan, make_result
from lab.calibration_bench.steady import WINDOW
from lab.calibration_bench.virtual import VirtualEquipment, virtual_request, virtual_rig

CASES = {
    "channel": {"procedure": "channel"},
    "channel, two points": {"procedure": "channel", "levels": (1.0, 9.0)},
    "bath": {"procedure": "bath"},
    "plate": {"procedure": "plate"},
    "probe": {"procedure": "probe"},
    "paper": {"procedure": "paper"},
}


def conducted(request):
    with Guide.start(request) as guide:
        for step in guide.pending:
            guide.measure(step)
            guide.keep()
    return guide.result()


def directly(request):
    request = virtual_request(request)
    bench, rig = VirtualEquipment(request), virtual_rig(request.seed)
    plan, points = make_plan(request, rig), []
    signals = {"V": bench.volts, "ohm": bench.ohms, "degC": bench.celsius}
    for index, step in enumerate(plan.steps):
        bench.arrange(step)
        bench.supply.receive(f":APPL CH1,{step.volts or 0},0.1\n:OUTP CH1,ON\n".encode())
        for _scan in range(3 * WINDOW):
            bench.pass_time()
        values = {
            item.key: [item.convert(signals[item.reads](item.channel)) for _scan in range(WINDOW)]
            for item in plan.items
        }
        points.append(Point(index, moment(), {**values, "reference": [bench.reference()] * WINDOW}))
    taken = Taken(request, rig, plan, tuple(points), "VIRTUAL", True)
    return make_result(taken, Journal(Path(), request, ""))


def trials(request, run):
    """Each quantity's error, over the half-width of its interval."""
    result, truth = run(request), VirtualEquipment(request)

    def off(found, true):
        return (found["value"] - true) / found["expanded"]

    if request.procedure == "channel":
        for channel, found in result.values["channels"].items():
            gain, offset = truth.daq.errors(int(channel))
            yield "gain", off(found["gain"], 1 / gain)
            yield "offset", off(found["offset"], -offset / gain)
    elif request.procedure == "bath":
        at_30 = []
        for entry in result.entries:
            gain, offset = truth.thermometer(entry.subject.channel)
            at_30.append(entry.correct(30 * gain + offset).systematic())
            yield "temperature", (float(at_30[-1]) - 30) / float(at_30[-1].expanded)
        for first, second in zip(at_30[::2], at_30[1::2], strict=True):
            yield "difference", float(first - second) / float((first - second).expanded)
    elif request.procedure == "plate":
        yield "sensitivity", off(result.values["sensitivity"], truth.plate_sensitivity)
    elif request.procedure == "probe":
        yield "loading", off(result.values["gain"], 1 + TIP_OHMS / truth.probe.input_ohms)
    else:
        yield "sheet resistance", off(result.values["sheet_resistance"], truth.roll.sheet_resistance)
        yield "anisotropy", off(result.values["anisotropy"], truth.roll.anisotropy)


def coverage(case, seeds, run=directly):
    """By quantity: whether each interval held the truth."""
    held = {}
    for seed in seeds:
        for name, error in trials(Request(seed=seed, **CASES[case]), run):
            held.setdefault(name, []).append(abs(error) <= 1)
    return held


if __name__ == "__main__":
    seeds = range(next((int(word) for word in sys.argv[1:] if word.isdecimal()), 500))
    run = conducted if "--drivers" in sys.argv else directly
    with tempfile.TemporaryDirectory() as home:
        os.environ["TEPLOLAB_HOME"] = home
        print("| Procedure | Quantity | Intervals | Hold the truth |\n|---|---|---|---|")
        for case in CASES:
            for name, held in coverage(case, seeds, run).items():
                print(f"| {case} | {name} | {len(held)} | {100 * np.mean(held):.1f} % |", flush=True)
