"""CPU time of each job at a usual size and at ten times that. A ratio near 10 is linear growth."""

import math
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import openpyxl

from lab.analogy.readings.file import read_readings
from lab.calibrations.points_file import read_points
from lab.insitu import read_log
from lab.joints.file import load_joint, parse_joint
from lab.rapid.frames import read_frame
from lab.transient.scenario_file import load_scenario
from solver import solve_joint
from solver.meshing.body import body_of, check_body
from solver.meshing.grid import graded_axes
from solver.transient import solve_transient

Job = Callable[[], object]
WALL = """
[materials]
brick = { conductivity = 0.8 }
wool = { conductivity = 0.05 }
[environments]
inside = { temperature = 20, h = 8.7 }
[[regions]]
fill = "inside"
box = [[-0.1, 0], [0, 1]]
[[regions]]
fill = "brick"
box = [[0, 0], [1, 1]]
"""


def table(read: Callable[[Path], object], head: str, row: Callable[[int], str], path: Path, size: int) -> Job:
    path.write_text("\n".join([head, *map(row, range(size))]), encoding="cp1251")
    return partial(read, path)


def workbook(path: Path, size: int) -> Job:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("x", "y", "U"), *((at % 100, at // 100, at / 7) for at in range(size))]:
        sheet.append(row)
    book.save(path)
    return partial(read_readings, path)


def gridded(shapes: Callable[[int], list[str]], path: Path, size: int) -> Job:
    """All the work on a joint before its field is solved."""
    text = WALL + "".join(f'[[regions]]\nfill = "wool"\n{shape}\n' for shape in shapes(size))

    def prepare() -> object:
        body = body_of(parse_joint(text))
        check_body(body)
        return graded_axes(body.plan(), 1)

    return prepare


def spots(count: int) -> list[tuple[float, float, float]]:
    side = math.ceil(count**0.5)
    return [((at % side + 0.5) / side, (at // side + 0.5) / side, 0.3 / side) for at in range(count)]


def boxes(count: int) -> list[str]:
    return [f"box = {[[x - r, y - r], [x + r, y + r]]}" for x, y, r in spots(count)]


def triangles(count: int) -> list[str]:
    return [f"polygon = {[[x - r, y - r], [x + r, y - r], [x, y + r]]}" for x, y, r in spots(count)]


def polygon(count: int) -> list[str]:
    angles = (2 * math.pi * at / count for at in range(count))
    return [f"polygon = {[[0.5 + 0.3 * math.cos(angle), 0.5 + 0.2 * math.sin(angle)] for angle in angles]}"]


def cells(path: Path, size: int) -> Job:
    joint = load_joint("corner").joint
    coarse = solve_joint(joint, cell=0.05, backend="numpy").cells
    return partial(solve_joint, joint, cell=0.05 * (coarse / size) ** 0.5, backend="numpy")


def steps(path: Path, size: int) -> Job:
    problem = load_scenario("summer-wall").problem
    return partial(solve_transient, problem, step=problem.duration / size)


JOBS: dict[str, tuple[int, Callable[[Path, int], Job]]] = {
    "Readings in CSV": (
        1000,
        partial(table, read_readings, "x;y;U", lambda at: f"{at % 99};{at // 99};{at},5"),
    ),
    "Readings in XLSX": (1000, workbook),
    "Calibration points": (1000, partial(table, read_points, "reading;reference", lambda at: f"{at};{at},5")),
    "Rows of an 8-channel log": (
        20_000,
        partial(table, read_log, "t, s;a;b;c;d;e;f;g;h", lambda at: f"{60 * at}" + f";{at % 7},25" * 8),
    ),
    "Pixels of a frame, by 160s": (120, partial(table, read_frame, "", lambda at: f"-5,{at};" * 160)),
    "Boxes": (100, partial(gridded, boxes)),
    "Polygons": (50, partial(gridded, triangles)),
    "Vertices of a polygon": (500, partial(gridded, polygon)),
    "Cells of a steady field": (30_000, cells),
    "Time steps": (500, steps),
}


def seconds(job: Job) -> float:
    started = time.process_time()
    job()
    return time.process_time() - started


def main() -> None:
    print("| Job | Size | Seconds | At ten times | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        for name, (size, make) in JOBS.items():
            make(path, size // 2)()  # imports, and first calls
            usual, large = (seconds(make(path, count)) for count in (size, 10 * size))
            print(f"| {name} | {size:,} | {usual:.3f} | {large:.2f} | {large / usual:.0f} |", flush=True)


if __name__ == "__main__":
    main()
