"""A typical use of every command, for the tests that hold the whole product to one rule.

`Files` writes the inputs, with one name in every place that takes a name.
"""

import csv
import json
import math
import re
from dataclasses import dataclass
from html import unescape
from pathlib import Path

NUMPY = ("--backend", "numpy")
WALL = ("--thickness", 0.27, "--heat-capacity", 1023, "--density", 1683)


def page_text(path):
    html = re.sub(r"<(style|script|math)\b.*?</\1>", " ", Path(path).read_text(encoding="utf-8"), flags=re.S)
    return unescape(re.sub(r"<[^>]*>", " ", html))


def table(path, rows):
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


@dataclass(frozen=True)
class Files:
    """Each method writes its file into the current folder."""

    name: str

    def _toml(self, path, text):
        Path(path).write_text(text.replace("NAME", json.dumps(self.name)[1:-1]), encoding="utf-8")
        return path

    def joint(self):
        return self._toml(
            "узел.toml",
            """title = "NAME"
            materials."NAME 1" = { conductivity = 0.76 }
            environments."NAME 2" = { temperature = 20, h = 8.7, humidity = 55 }
            environments."NAME 3" = { temperature = -26, h = 23 }
            points."NAME 4" = [0.2, 0.2]
            regions = [
              { fill = "NAME 3", box = [[-0.05, 0], [0, 0.5]] },
              { fill = "NAME 1", box = [[0, 0], [0.5, 0.5]] },
              { fill = "NAME 2", box = [[0.5, 0], [0.55, 0.5]] },
            ]""",
        )

    def element(self):
        return self._toml(
            "стена.toml",
            """title = "NAME"
            norm = "snip-23-02-2003"
            indoor.temperature = 20
            climate.city = "Пенза"
            layers = [{ name = "NAME 1", thickness = 0.5, conductivity = 0.76 }]""",
        )

    def scenario(self):
        return self._toml(
            "сценарий.toml",
            """title = "NAME"
            duration = "2 h"
            layers = [
              { name = "NAME 1", thickness = 0.1, conductivity = 1, density = 900, heat_capacity = 900 },
            ]
            points."NAME 4" = 0.05
            boundaries.inside = { temperature = 20, h = 8.7 }
            boundaries.outside = { temperature = -20, h = 23 }""",
        )

    def readings(self):
        rows = [(x, y, 1 + x / 13) for x in range(10, 100, 20) for y in range(10, 100, 20)]
        return table("показания.csv", [("x, мм", "y, мм", "U, В"), *rows])

    def log(self):
        rows = [
            (f"2026-01-{13 + n // 24} {n % 24:02}:00", 15 + math.sin(n), 18 + n % 2, -10 - n % 3)
            for n in range(96)
        ]
        return table("журнал.csv", [("Время", *(f"{self.name} {n}" for n in (1, 2, 3))), *rows])

    def series(self):
        rows = [(0, -1.8, -4.8, 10), (1, -3.8, -4.8, 10), (2, -3.6, -4.25, 9)]
        return table("ряд.csv", [("Время, ч", "Поверхность, °C", "Воздух, °C", "α"), *rows])

    def points(self):
        return table("точки.csv", [("Показание", "Эталон"), (0.01, 0), (1.012, 1), (2.009, 2), (3.011, 3)])

    def roster(self):
        return table("список.csv", [("ФИО", "Группа"), (self.name, "СТ-21")])


def reports(files, joint, element, scenario):
    """For each kind of report, a command that writes it into the folder given after it."""
    name, columns = files.name, ("--flux", 2, "--inside", 3, "--outside", 4)
    sheet = ("--length-scale", 5, "--volts", 10, 0, "--current", 0.005, "--sheet-resistance", 2000)
    return {
        "solve": ("solve", joint, "--cell", 0.1, *NUMPY),
        "model": ("model", joint, *NUMPY),
        "run": ("run", joint, "--student", name, "--group", name, "--form", "student", *NUMPY),
        "compare": ("compare", joint, files.readings(), *sheet, *NUMPY),
        "network": ("network", joint, "--nodes", 16, "--measure", *NUMPY),
        "transient": ("transient", scenario, "--cell", 0.05, "--step", "1h", *NUMPY),
        "check": ("check", element),
        "calc": ("calc", "heat-loss"),
        "log": ("log", "--duration", "1d", "--interval", "2h", "--speed", 1e7),
        "insitu": ("insitu", files.log(), *columns),
        "rapid": ("rapid", files.series(), *WALL),
        "calibrate": (
            "calibrate",
            files.points(),
            "--kind",
            "thermometer",
            "--sensor",
            name,
            "--detail",
            f"place={name}",
            "--save",
        ),
        "variants": ("variants", files.roster(), *NUMPY),
    }
