"""Time reading a wall's record, and an update of the live view, at 100,000 and a million samples."""

import tempfile
import time
from pathlib import Path

import numpy as np

from lab.insitu import analyse_log, read_log
from lab.insitu.log import ROLES
from lab.records.file import now
from lab.records.wall import Plan, Sample, Sitting, WallRecord, create_wall_record
from lab.wall_log import Watch
from lab.wall_log.virtual_wall import rig_text

# About 20 W/m², 18 and −9 °C on the surfaces, and 20 and −10 °C in the air.
VOLTS = np.array([1e-3, 1e-3, 7.1e-4, -3.45e-4, 7.9e-4, -3.83e-4])
BLOCK = 50_000


def add(record: WallRecord, slots: range) -> None:
    swing = 1 + 0.1 * np.sin(2 * np.pi * np.array(slots) / 86400)
    raw = swing[:, None] * VOLTS + np.random.default_rng(slots[0]).normal(0, 3e-7, (len(slots), len(VOLTS)))
    record.add(
        [Sample(slot, slot, slot, None, {}, row) for slot, row in zip(slots, raw.tolist(), strict=True)]
    )


def main() -> None:
    print("| Samples | File, MB | Read, s | Analyse, s | Open the live view, s | Update it, ms |")
    for samples in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            record = create_wall_record(Path(folder), True, rig_text(), len(ROLES), Plan(1.0, "2026-01-15"))
            record.add([Sitting(0, now(), "VIRTUAL", rig_text(), {})])
            for first in range(0, samples, BLOCK):
                add(record, range(first, first + BLOCK))
            marks, watch = [time.process_time()], Watch(record)
            log = read_log(record.path)
            marks.append(time.process_time())
            analyse_log(log)
            marks.append(time.process_time())
            watch.update()
            marks.append(time.process_time())
            add(record, range(samples, samples + 1))
            watch.update()
            read, analysed, opened, updated = np.diff([*marks, time.process_time()])
            figures = f"{read:.1f} | {analysed:.1f} | {opened:.1f} | {1000 * updated:.0f}"
            print(f"| {samples:,} | {record.path.stat().st_size / 1e6:.0f} | {figures} |")


if __name__ == "__main__":
    main()
