"""Make a class of thirty and mark it, and count what the marking points out.

    python benchmarks/classroom.py [FOLDER]

The two commands are timed as whole processes. The submissions are simulated in between, untimed: two thirds
are records of the virtual rig, and the rest are forms filled in from sheets of uneven paper. Six forms are
then spoilt on purpose, and the table says whether each was noticed. FOLDER keeps the files.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import openpyxl

from lab.analogy import practical
from lab.analogy.paper.twin import solve_twin
from lab.analogy.virtual.rig import unevenness
from lab.classroom import load_class
from lab.classroom.questions import questions

STUDENTS, RECORDS, VOLTS, SHEET_OHMS, LIMIT = 30, 20, 10.0, 5000.0, 120


def timed(*words):
    """Seconds on the clock, seconds of CPU in all the processes (0 on Windows), and the JSON."""
    started, before = time.perf_counter(), sum(os.times()[2:4])
    line = [sys.executable, "-m", "tui", *map(str, words), "--json"]
    done = subprocess.run(line, capture_output=True, encoding="utf-8", check=True)
    return time.perf_counter() - started, sum(os.times()[2:4]) - before, json.loads(done.stdout)


def fill(blank, path, student, volts=(), amps=None):
    typed = {q.code: q.written(student.key[q.key]).replace(".", ",") for q in questions()}
    typed |= dict(enumerate(np.round(volts, 3).tolist(), 1))
    if amps:
        typed |= {"M1": VOLTS, "M2": 0, "M3": 1000 * amps, "M4": SHEET_OHMS}
    book = openpyxl.load_workbook(blank)
    for row in book.active.iter_rows():
        if row[0].value in typed:
            row[3].value = typed[row[0].value]
    book.save(path)


def hand_in(out, folder):
    """Returns what should be said of each student: a status, or a kind of doubt."""
    planted, random, honest = {}, np.random.default_rng(1), []
    for index, student in enumerate(load_class(out).students):
        [blank] = (out / "students" / student.folder).glob("answers-*")
        own = folder / student.name
        own.mkdir(parents=True)
        preparation = practical.prepare(student.joint_file)
        if index < RECORDS:
            record = practical.begin(preparation, own, seed=index)
            with practical.connect(preparation, record) as session:
                session.check()
                session.scan()
            fill(blank, own / "form.xlsx", student)
            planted[student.name] = "virtual"
            continue
        sheet = solve_twin(preparation.model, conductance=unevenness(preparation.model, index))
        volts = VOLTS * sheet.fraction(preparation.points) + random.normal(0, 0.01, len(preparation.points))
        trick = STUDENTS - index
        if trick == 6:
            volts, planted[student.name] = VOLTS * preparation.twin.fraction(preparation.points), "perfect"
        elif trick in (4, 5):
            source, copied, their_blank = honest[trick - 4]
            volts = 0.97 * copied + random.normal(0, 0.02, len(copied))
            blank = their_blank if trick == 5 else blank
            planted[student.name] = planted[source] = "duplicate"
        fill(blank, own / "form.xlsx", student, volts, VOLTS * sheet.shape_factor / SHEET_OHMS)
        honest.append((student.name, volts, blank))
        if trick == 3:
            fill(honest[2][2], own / "form.xlsx", student)
            planted[student.name] = "variant"
        elif trick == 2:
            (own / "form.xlsx").write_bytes(blank.read_bytes()[:1000])
            planted[student.name] = "unreadable"
        elif trick == 1:
            (own / "form.xlsx").unlink()
            planted[student.name] = "missing"
    return planted


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    roster, out, handed = folder / "roster.csv", folder / "class", folder / "handed-in"
    roster.write_text("".join(f"Student {n}\n" for n in range(1, STUDENTS + 1)), encoding="utf-8")
    making, making_cpu = timed("variants", roster, "--seed", 1, "--out", out)[:2]
    planted = hand_in(out, handed)
    marking, marking_cpu, marks = timed("mark", out, handed, "--out", folder / "marks.xlsx")
    said = {row["name"]: {row["status"], *(flag["kind"] for flag in row["flags"])} for row in marks["rows"]}
    noticed = sum(kind in said[name] for name, kind in planted.items())
    sound = [name for name in said if planted.get(name) in (None, "virtual")]
    accused = sum(bool(said[name] - {"marked", planted.get(name)}) for name in sound)
    print(f"| Making {STUDENTS} variants | {making:.0f} s ({making_cpu:.0f} s of CPU) |")
    print(f"| Marking them | {marking:.0f} s ({marking_cpu:.0f} s of CPU) |")
    print(f"| Both, against {LIMIT} s | {making + marking:.0f} s ({making_cpu + marking_cpu:.0f} s of CPU) |")
    print(f"| Noticed, of what was planted | {noticed} of {len(planted)} |")
    print(f"| Sound readings called copied, perfect or another's | {accused} of {len(sound)} |")
    return making + marking < LIMIT and noticed == len(planted) and not accused


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(sys.argv[1] if sys.argv[1:] else scratch)))
