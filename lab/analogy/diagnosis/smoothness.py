"""With no joint to compare with, find the readings that no smooth field can hold."""

from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from lab.analogy.readings.file import Layout, readings_from_table
from lab.analogy.readings.probed import Readings
from lab.table_file import read_table
from solver.arrays import BoolArray, FloatArray, IntArray
from solver.errors import InputError

FEWEST, NEIGHBOURS, CLOSEST = 10, 20, 5
POWER, NUGGET = 1.7, 0.1
"""Of the variogram, with distances in steps between readings. Near 2, it carries slopes on to an edge."""
SIGMAS = 5.0
LEAST_PEAK, LEAST_ON_SLOPE, LEAST_ON_ELECTRODE, BEYOND = 0.07, 0.15, 0.4, 0.03
"""Shares of the range of the readings."""


@dataclass(frozen=True, eq=False)
class Inspection:
    """`expected` is what the sound neighbours foretell. `is_matrix` is for a bare one, at an unknown step."""

    readings: Readings
    expected: FloatArray
    bad: BoolArray
    is_matrix: bool = False

    @property
    def scatter(self) -> float:
        """The median miss of the sound readings, in volts."""
        return float(np.nanmedian(np.abs(self.readings.volts - self.expected)[~self.bad]))

    def cell(self, index: int) -> tuple[int, int]:
        """The row from the top and the column of a matrix's reading, counted from 1."""
        positions = self.readings.positions
        rows, columns = np.unique(-positions[:, 1]), np.unique(positions[:, 0])
        x, y = positions[index]
        return int(np.searchsorted(rows, -y)) + 1, int(np.searchsorted(columns, x)) + 1


def inspect_file(path: Path, layout: Layout | None = None) -> Inspection:
    table, layout = read_table(path), layout or Layout()
    try:
        readings = readings_from_table(table, layout)
    except InputError as refusal:
        # Smoothness does not depend on the step, so a bare matrix needs none.
        try:
            readings = readings_from_table(table, replace(layout, pitch=1.0))
        except InputError:
            raise refusal from None
        return replace(inspect_readings(replace(readings, notes=table.notes)), is_matrix=True)
    return inspect_readings(readings)


def inspect_readings(readings: Readings) -> Inspection:
    read = np.isfinite(readings.volts)
    points, volts = readings.positions[read], readings.volts[read]
    if len(np.unique(points, axis=0)) < FEWEST:
        message = _("{source}: it takes readings at {count} places or more to judge them by one another.")
        raise InputError(message.format(source=readings.source or _("Readings"), count=FEWEST))
    # Bad cells side by side vouch for each other, so first set aside all that differ from the local median.
    near = cKDTree(points).query(points, min(NEIGHBOURS, len(volts) // 2))[1]
    medians = np.median(volts[near], axis=1)
    bad = np.abs(volts - medians) > max(np.ptp(medians) / 4, np.quantile(np.abs(volts - medians), 0.7))
    for _attempt in range(20):
        expected, excess = _judge(points, volts, bad)
        # A bad reading spoils what its neighbours expect, so only the worst of the new ones are taken.
        found = (excess > 1) & (bad | (excess > 0.7 * excess[~bad].max()))
        if (found == bad).all() or found.mean() > 0.5:
            break
        bad = found
    every, flagged = np.full(len(readings), np.nan), np.zeros(len(readings), dtype=bool)
    every[read], flagged[read] = expected, bad
    return Inspection(readings, every, flagged)


def _judge(points: FloatArray, volts: FloatArray, bad: BoolArray) -> tuple[FloatArray, FloatArray]:
    """What the sound neighbours foretell of each reading, and its miss over the most that is allowed."""
    good = np.flatnonzero(~bad)
    count = min(NEIGHBOURS, len(good) - 1)
    near = good[cKDTree(points[good]).query(points, count + 1)[1]]
    itself = near == np.arange(len(points))[:, None]
    near = np.take_along_axis(near, np.argsort(itself, axis=1, kind="stable"), axis=1)[:, :count]
    expected, spread = _kriged(points, volts, near)
    misses = np.abs(volts - expected)
    low, high = volts[good].min(), volts[good].max()
    span = (high - low) or abs(high) or 1.0
    # One part of a map is often rougher than the rest: a worn patch, or the reach of another hand.
    scatter = 1.48 * np.maximum(
        np.median((misses / spread)[good]), np.median((misses / spread)[near], axis=1)
    )
    # The field bends sharply at an interface and peaks on an electrode, but has no peak anywhere else.
    closest = volts[near[:, :CLOSEST]]
    peak = np.maximum(volts - closest.max(axis=1), closest.min(axis=1) - volts) > BEYOND * span
    on_electrode = np.minimum(volts - low, high - volts) < BEYOND * span
    least = np.select([on_electrode, peak], [LEAST_ON_ELECTRODE, LEAST_PEAK], LEAST_ON_SLOPE) * span
    return expected, misses / np.maximum(SIGMAS * scatter * spread, least)


def _kriged(points: FloatArray, volts: FloatArray, near: IntArray) -> tuple[FloatArray, FloatArray]:
    """Ordinary kriging of each point from its neighbours: the value, and its relative standard error."""
    offsets, count = points[near] - points[:, None], near.shape[1]
    reach = np.linalg.norm(offsets, axis=2)
    step = float(np.median(reach[:, -1])) / np.sqrt(count / np.pi) or float(np.ptp(points))
    system = np.ones((len(points), count + 1, count + 1))
    between = np.linalg.norm(offsets[:, :, None] - offsets[:, None], axis=3)
    system[:, :count, :count], system[:, -1, -1] = (between / step) ** POWER - NUGGET * np.eye(count), 0
    wanted = np.column_stack([(reach / step) ** POWER, np.ones(len(points))])
    weights = np.linalg.solve(system, wanted[..., None])[..., 0]
    variance = np.maximum((weights * wanted).sum(axis=1), 0) + NUGGET
    return (weights[:, :count] * volts[near]).sum(axis=1), np.sqrt(variance)
