"""Time and peak memory of reading and analysing a long log, beside the csv module and NumPy.

    python benchmarks/insitu_log.py

Each figure is of a whole process, start-up included. The peers only parse the file and take the ratio of
sums; they need its layout given, and check nothing. Peak memory is read from Linux's /proc.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from exact_walls import simulate

PEAK = (
    "import atexit, sys; atexit.register(lambda: print(open('/proc/self/status').read(), file=sys.stderr))\n"
)
TEPLOLAB = "from tui.cli import main; main(['insitu', '--json', *sys.argv[1:]])"
CSV_MODULE = """
import csv, datetime
rows = list(csv.reader(open(sys.argv[1], encoding='utf-8')))[1:]
rows = [(datetime.datetime.fromisoformat(row[0]), *map(float, row[1:])) for row in rows]
print('{"resistance": %r}' % (sum(row[3] - row[4] for row in rows) / sum(row[1] for row in rows)))
"""
NUMPY = """
import numpy as np
rows = np.loadtxt(sys.argv[1], delimiter=',', skiprows=1, dtype='M8[s],f8,f8,f8,f8', encoding='utf-8')
print('{"resistance": %r}' % float((rows['f3'] - rows['f4']).sum() / rows['f1'].sum()))
"""


def write_log(path, rows, russian=False):
    """Twenty days of a brick wall, however many rows they are cut into."""
    seconds, flux, inside, outside, outer = simulate("solid brick", 21, seed=1)
    at = np.arange(rows) * (20 * 86400 / rows)
    stamps = np.datetime_as_string(np.datetime64("2025-01-10T00:00:00") + (1000 * at).astype("m8[ms]"))
    columns = [np.interp(at, seconds, values).round(3).tolist() for values in (flux, outer, inside, outside)]
    with path.open("w", encoding="cp1251" if russian else "utf-8") as file:
        if russian:
            file.write("Дата;Время;q вн, Вт/м2;q нар, Вт/м2;t пов вн, °C;t пов нар, °C\n")
        else:
            file.write("time,q_in (W/m2),q_out (W/m2),T_in (°C),T_out (°C)\n")
        for stamp, *values in zip(stamps, *columns, strict=True):
            if russian:
                rest = ";".join([stamp[11:], *map(str, values)]).replace(".", ",")
                file.write(f"{stamp[8:10]}.{stamp[5:7]}.{stamp[:4]};{rest}\n")
            else:
                file.write(",".join([stamp, *map(str, values)]) + "\n")


def measure(label, rows, code, *words):
    started, before = time.perf_counter(), os.times()
    done = subprocess.run(
        [sys.executable, "-c", PEAK + code, *map(str, words)],
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    seconds = time.perf_counter() - started
    found = json.loads(done.stdout)["resistance"]
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    megabytes = int(done.stderr.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    print(f"| {label} | {rows:,} | {seconds:.1f} | {cpu:.1f} | {megabytes:.0f} | {found:.4f} |", flush=True)


if __name__ == "__main__":
    print("| Program | Rows | Seconds | CPU seconds | Peak MB | R |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        for rows in (10_000, 100_000, 1_000_000):
            write_log(path, rows)
            measure("teplolab", rows, TEPLOLAB, path)
        measure("teplolab, with the report", rows, TEPLOLAB, path, "--out", folder)
        measure("csv module", rows, CSV_MODULE, path)
        measure("numpy.loadtxt", rows, NUMPY, path)
        write_log(path, rows, russian=True)
        measure("teplolab, Russian Excel's CSV", rows, TEPLOLAB, path)
