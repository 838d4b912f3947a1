"""A small table of each kind, with what a reader must find in it: the numbers written here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pytest

from lab.analogy.readings.file import Layout, read_readings
from lab.calibrations.points_file import read_points
from lab.catalogue.own_rows import add_file
from lab.insitu import read_log
from lab.rapid.frames import read_frame
from lab.rapid.request import RapidRequest
from lab.rapid.series import choose_columns


@dataclass(frozen=True)
class Sample:
    """`read` gives back the numbers of `rows`, in their units and order. `parse` is the bare reader."""

    english: tuple[str, ...]
    russian: tuple[str, ...]
    rows: list[tuple]
    read: Callable
    parse: Callable

    @property
    def numbers(self):
        return np.array([[cell for cell in row if not isinstance(cell, str)] for row in self.rows])


def listed(path, **layout):
    readings = read_readings(path, Layout(**layout))
    return np.column_stack([readings.positions * 100, readings.volts * 1000])


def polar(path):
    x, y, millivolts = listed(path).T
    return np.column_stack([np.hypot(x, y), np.degrees(np.arctan2(y, x)), millivolts])


def logged(path):
    log = read_log(path)
    assert log.seconds == pytest.approx(3600 * np.arange(len(log.seconds)))
    values = {channel.unit: channel.values for channel in log.channels}
    return np.column_stack([values["W/m²"], values["°C"]])


def cooling(path):
    log = read_log(path)
    found = choose_columns(log, RapidRequest(path))
    return np.column_stack([log.seconds, found.surface.values, found.air.values, found.h.values])


def points(path):
    found = read_points(path)
    assert (found.reading_unit, found.unit) == ("mV", "degC")
    return np.column_stack([found.readings, found.references])


def materials(path):
    return np.array([(row.density, row.conductivity["A"], row.conductivity["B"]) for row in add_file(path)])


FIELD = [tuple(-5.25 + row / 4 + column**2 / 8 for column in range(5)) for row in range(6)]
SAMPLES = {
    "list": Sample(
        ("x (cm)", "y (cm)", "U (mV)"),
        ("Х, см", "У, см", "Напряжение, мВ"),
        [(x, y, 1000 + 17.5 * x + y) for x in (-10, 5.5, 20) for y in (0, 12.5)],
        listed,
        listed,
    ),
    "polar": Sample(
        ("r (cm)", "angle", "U (mV)"),
        ("Радиус, см", "Угол, град", "U, мВ"),
        [(r, angle, 3000 - 12.5 * r) for r in (1.5, 3) for angle in (0, 22.5, -90)],
        polar,
        listed,
    ),
    "isolines": Sample(
        ("x (cm)", "y (cm)", "U (mV)"),
        ("х, см", "у, см", "Потенциал, мВ"),
        [(u / 100 + y / 4, y, u) for u in (2500, 5000) for y in (-10, 0, 22)],
        lambda path: listed(path, isolines=True),
        lambda path: listed(path, isolines=True),
    ),
    "matrix": Sample(
        (),
        (),
        FIELD,
        lambda path: listed(path, pitch=1)[:, 2].reshape(-1, 5) / 1000,
        lambda path: listed(path, pitch=1),
    ),
    "frame": Sample((), (), FIELD, read_frame, read_frame),
    "log": Sample(
        ("Time", "Flux (W/m2)", "T_out (°C)"),
        ("Дата и время", "Тепловой поток, Вт/м2", "tн, °С"),
        [(f"14.01.2024 {hour:02}:00", 20.5 + hour, -5.5 - hour / 4) for hour in range(6)],
        logged,
        lambda path: read_log(path).seconds,
    ),
    "series": Sample(
        ("time (s)", "surface", "air", "h"),
        ("Время, с", "Температура поверхности, °С", "Температура воздуха, °С", "α, Вт/(м2·К)"),
        [(600 * step, -5.25 - step / 8, -10.5 - step / 4, 12.5) for step in range(6)],
        cooling,
        lambda path: choose_columns(read_log(path), RapidRequest(path)).names(),
    ),
    "points": Sample(
        ("reading (mV)", "reference (°C)"),
        ("Показания прибора, мВ", "Показания эталона, °С"),
        [(0.75 * step - 1, 301.5 * step - 20) for step in range(6)],
        points,
        lambda path: read_points(path).readings,
    ),
    "catalogue": Sample(
        ("name", "density", "conductivity_A", "conductivity_B"),
        ("Наименование материала", "Плотность, кг/м3", "λА, Вт/(м·°С)", "λБ, Вт/(м·°С)"),
        [(f"Блок D {grade} М 35", grade, grade / 4000, grade / 3200) for grade in (400, 500, 600, 1200)],
        materials,
        add_file,
    ),
}


@pytest.fixture(params=SAMPLES)
def sample(request):
    return SAMPLES[request.param]
