"""How often the diagnosis names the virtual rig's fault, and how often it accuses a sound model.

    python benchmarks/diagnosis.py [JOINT ...] [--seeds 20] [--first-seed 0] [--only FAULT] [--direct]

Each run is a whole scan through the drivers and the record. It is right only if it names that fault alone.
--direct leaves out the instruments and the record, which take most of the time.
"""

import argparse
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

import numpy as np

from firmware_iface.virtual.bench import BenchState
from lab.analogy import practical
from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.faults import FAULTS
from lab.analogy.readings.probed import Readings
from lab.analogy.virtual.rig import LEAD_OHMS, SHUNT_OHMS, STRIP_SQUARES, WIRING, VirtualRig
from lab.joints.file import load_joint

LEAST_RIGHT, MOST_ACCUSED = 0.9, 0.05


def scanned(preparation: practical.Preparation, faults: list[str], seed: int) -> Comparison:
    with tempfile.TemporaryDirectory() as folder:
        record = practical.begin(preparation, Path(folder), seed=seed, faults=faults)
        with practical.connect(preparation, record) as session:
            session.check()
            session.scan()
        return practical.compare_record(preparation, record)


def read_directly(preparation: practical.Preparation, faults: list[str], seed: int) -> Comparison:
    """The same sheet at the meter's terminals, rounded to 0.1 mV."""
    rig, rows = VirtualRig(preparation, seed, "hand", faults=faults), []
    state = BenchState(10.0, 10.0 / (rig.model_ohms + SHUNT_OHMS + LEAD_OHMS), 0.0, 0.0, True)
    for point in preparation.points:
        rig.hand = point
        rows.append([rig._read(channel, state) for channel in (WIRING.probe, WIRING.hot, WIRING.cold)])
    probe, hot, cold = np.array(rows, dtype=float).round(4).T
    volts = cold[-1] + (probe - cold) / (hot - cold) * (hot[-1] - cold[-1])
    return compare(
        preparation.field,
        Readings(np.array(preparation.points), volts, virtual=True, supply=hot - cold),
        preparation.scales(hot[-1], cold[-1], rig._ohms(WIRING.strip) / STRIP_SQUARES),
        model=preparation.model,
        twin=preparation.twin,
        current=cold[-1] / SHUNT_OHMS,
    )


def named(comparison: Comparison) -> tuple[list[str], float]:
    """The diagnosis, and the seconds of processor time that it took."""
    started = time.process_time()
    return comparison.diagnosis.faults, time.process_time() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joints", nargs="*", default=["corner", "stair-wall"])
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--only", choices=FAULTS)
    parser.add_argument("--direct", action="store_true")
    options = parser.parse_args()
    read = read_directly if options.direct else scanned
    seeds, passed = range(options.first_seed, options.first_seed + options.seeds), True
    print("| Joint | Virtual rig | Right | Otherwise | Diagnosis, s |\n|---|---|---|---|---|")
    for joint in options.joints:
        preparation = practical.prepare(load_joint(joint))
        for faults in [[options.only]] if options.only else [[], *([name] for name in FAULTS)]:
            answers, seconds = zip(*(named(read(preparation, faults, seed)) for seed in seeds), strict=True)
            wrong = Counter(" + ".join(answer) or "nothing" for answer in answers if answer != faults)
            right = len(seeds) - wrong.total()
            passed &= right >= len(seeds) * (LEAST_RIGHT if faults else 1 - MOST_ACCUSED)
            otherwise = ", ".join(f"{answer} ×{count}" for answer, count in wrong.items())
            row = (
                joint,
                *(faults or ["sound"]),
                f"{right}/{len(seeds)}",
                otherwise,
                f"{median(seconds):.2f}",
            )
            print("| " + " | ".join(row) + " |", flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    raise SystemExit(main())
