"""How often the diagnosis names the virtual rig's fault, and how often it accuses a sound model.

    python benchmarks/diagnosis.py [JOINT ...] [--seeds 20] [--first-seed 0]

Each run is a whole scan through the drivers and the record. It is right only if it names that fault alone.
"""

import argparse
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

from lab.analogy import practical
from lab.analogy.faults import FAULTS
from lab.joint_file import load_joint

LEAST_RIGHT, MOST_ACCUSED = 0.9, 0.05


def named(preparation: practical.Preparation, faults: list[str], seed: int) -> tuple[list[str], float]:
    """The diagnosis of one scan, and the seconds of processor time that it took."""
    with tempfile.TemporaryDirectory() as folder:
        record = practical.begin(preparation, Path(folder), seed=seed, faults=faults)
        with practical.connect(preparation, record) as session:
            session.check()
            session.scan()
        comparison = practical.compare_record(preparation, record)
    started = time.process_time()
    return comparison.diagnosis.faults, time.process_time() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joints", nargs="*", default=["corner", "stair-wall"])
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    seeds, passed = range(options.first_seed, options.first_seed + options.seeds), True
    print("| Joint | Virtual rig | Right | Otherwise | Diagnosis, s |\n|---|---|---|---|---|")
    for joint in options.joints:
        preparation = practical.prepare(load_joint(joint))
        for faults in ([], *([name] for name in FAULTS)):
            answers, seconds = zip(*(named(preparation, faults, seed) for seed in seeds), strict=True)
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
