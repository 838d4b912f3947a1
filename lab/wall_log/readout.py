"""Read a wall's record as corrected values, a block at a time, and keep account of what went wrong."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from gettext import gettext as _
from pathlib import Path
from typing import cast

import numpy as np

from lab.analogy.bench.rig import Sensor
from lab.files.units import FLUX
from lab.insitu.log import Channel, Log, Role
from lab.insitu.screening import screened
from lab.records.wall import Cause, Sitting, WallRecord, open_wall_record
from lab.rigs.file import parse_rig
from lab.rigs.sensor_values import value_unit
from lab.wall_log.calibration_chain import Chain
from lab.wall_log.notes import (
    OUT_OF_LAW,
    Gap,
    calibration_notes,
    event_notes,
    fault_notes,
    gap_notes,
    renaming_notes,
)
from lab.wall_log.rig_correction import correction_notes, rig_in_force
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.air_to_air import Design
from solver.insitu.budget import PLATE, THERMOMETER
from solver.progress import Progress, silent

BLOCK_ROWS = 50_000


@dataclass(frozen=True, eq=False)
class Block:
    """`raw` and `values` have a row for each sensor. `remarks` are as `WallRecord.remarks` gives them."""

    slots: FloatArray
    seconds: FloatArray
    raw: FloatArray
    values: FloatArray
    remarks: Sequence[tuple[int, Cause | None, dict[str, str]]]


@dataclass
class Use:
    """One sensor in one sitting: its sound readings, their sum, and how the calibrations bear on them.

    `logged` is the sensor as the rig file of that sitting had it, before any correction.
    """

    chain: Chain
    logged: Sensor
    last_slot: int = 0
    count: int = 0
    total: float = 0.0
    shifts: dict[str, float] = field(default_factory=dict)
    outside: dict[str, FloatArray] = field(default_factory=dict)

    def convert(self, raw: FloatArray, beside: FloatArray | float | None) -> FloatArray:
        values, given = self.chain.convert(raw, beside)
        self.count += int(np.isfinite(values).sum())
        self.total += float(np.nansum(np.abs(values)))
        for stage, shift in self.chain.shifts(raw, beside, values).items():
            self.shifts[stage] = self.shifts.get(stage, 0.0) + shift
            if correction := self.chain.entries[stage].correction:
                beyond = given[stage][correction.outside(given[stage])]
                self.outside[stage] = np.append(self.outside.get(stage, []), beyond)
        return values


class Readout:
    """Only what the record holds is used, never the register, so a recalibration changes nothing."""

    def __init__(self, record: WallRecord) -> None:
        self.record, self.rig = record, rig_in_force(record)
        self.start = datetime.fromisoformat(record.plan.start)
        self.count, self.last_slot = 0, -1
        self.gaps: list[Gap] = []
        self.faults: Counter[tuple[int, str]] = Counter()
        self.uses: dict[int, list[Use]] = {}
        names = Counter(sensor.name for sensor in self.rig.sensors)
        self.names = [
            sensor.name
            if sensor.name and names[sensor.name] == 1
            else f"{sensor.name} {sensor.channel}".strip()
            for sensor in self.rig.sensors
        ]

    def blocks(self) -> Iterator[Block]:
        """The samples that came since the last call. The logger can write between two blocks."""
        while rows := self.record.samples(self.last_slot, BLOCK_ROWS):
            with self.record.reading():
                table = np.array(rows, dtype=float).T
                block = self._block(table[0], table[1], table[3:].reshape(len(self.names), len(rows)))
            self.count, self.last_slot = self.count + len(rows), rows[-1][0]
            yield block

    def log(self, seconds: FloatArray, values: FloatArray, notes: Sequence[str] = ()) -> Log:
        """`seconds` count from the record's start."""
        plan, first = self.record.plan, float(seconds[0])
        channels = [
            Channel(
                name,
                value_unit(sensor).name,
                row,
                role=cast(Role, sensor.role) or None,
                zone=sensor.zone,
                uncertainty=self._uncertainty(place),
                heading=name,
                column=place + 1,
            )
            for place, (sensor, name, row) in enumerate(
                zip(self.rig.sensors, self.names, values, strict=True)
            )
        ]
        with self.record.reading():
            design = Design(**plan.design) if plan.design else None
        return Log(
            str(self.record.path),
            seconds - first,
            tuple(screened(channel, seconds) for channel in channels),
            self.start + timedelta(seconds=first),
            "teplolab",
            self.record.virtual,
            tuple(notes),
            dict(self.rig.areas),
            plan.layers,
            design,
        )

    def whole(self, progress: Progress = silent) -> Log:
        last, slots, values = self.record.last(), [], []
        for block in self.blocks():
            slots.append(block.slots.copy())  # a view would keep the raw table alive
            values.append(block.values)
            progress(_("Reading the record"), self.last_slot, max(self.last_slot, last[0] if last else 0))
        if not slots:
            raise InputError(no_samples_text(self.record))
        return self.log(np.concatenate(slots) * self.record.plan.interval, np.hstack(values), self.notes())

    def moment(self, slot: float) -> datetime:
        """On the clock as it stood at the start, whatever was done to it later."""
        return self.start + timedelta(seconds=slot * self.record.plan.interval)

    def all_gaps(self) -> list[Gap]:
        """With the one at the end, if the log's time ran out while nothing could be read."""
        events, interval = self.record.events(), self.record.plan.interval
        ends = [
            min(event.seconds, self.record.duration or math.inf) for event in events if event.kind == "finish"
        ]
        missed = int(ends[0] / interval + 1e-6) - self.last_slot if ends else 0
        if missed < 2:
            return self.gaps
        lost = any(event.kind == "lost" and event.seconds >= self.last_slot * interval for event in events)
        return [*self.gaps, Gap(self.moment(self.last_slot + 1), missed, "link" if lost else "stopped")]

    def notes(self) -> list[str]:
        names = {sensor.channel: name for sensor, name in zip(self.rig.sensors, self.names, strict=True)}
        uses = [use for sitting in self.uses.values() for use in sitting]
        # The virtual wall's calendar is made up, so its calibrations are judged on the real day.
        applied = [(use.chain, self._real_time(use.last_slot), use.outside) for use in uses]
        return [
            *correction_notes(self.record),
            *renaming_notes([(use.chain, use.logged, self.moment(use.last_slot)) for use in uses], names),
            *gap_notes(self.all_gaps(), self.record.plan.interval),
            *event_notes(self.record.events(), self.start),
            *fault_notes(self.faults, names),
            *calibration_notes(applied, names),
        ]

    def _real_time(self, slot: int) -> datetime:
        plan = self.record.plan
        return self.record.started + timedelta(seconds=0 if plan.simulation else slot * plan.interval)

    def _block(self, slots: FloatArray, seconds: FloatArray, raw: FloatArray) -> Block:
        sittings, values = self.record.sittings(), np.full(raw.shape, np.nan)
        edges = [*np.searchsorted(slots, [sitting.slot for sitting in sittings]).tolist(), len(slots)]
        for index, sitting in enumerate(sittings):
            if (part := slice(edges[index], edges[index + 1])).stop > part.start:
                uses = self._uses(index, sitting)
                values[:, part] = self._converted(uses, raw[:, part])
                for use in uses:
                    use.last_slot = int(slots[part][-1])
        for sensor, beyond in zip(self.rig.sensors, np.isnan(values) & ~np.isnan(raw), strict=True):
            self.faults[sensor.channel, OUT_OF_LAW] += int(beyond.sum())
        remarks = self.record.remarks(int(slots[0]), int(slots[-1]))
        causes = {slot: cause for slot, cause, faults in remarks}
        self.faults.update(
            (int(channel), status) for *row, faults in remarks for channel, status in faults.items()
        )
        missed = np.diff(slots, prepend=self.last_slot) - 1
        for slot, count in zip(slots[missed > 0].tolist(), missed[missed > 0].tolist(), strict=True):
            self.gaps.append(Gap(self.moment(slot - count), int(count), causes.get(int(slot)) or "stopped"))
        return Block(slots, seconds, raw, values, remarks)

    def _uses(self, index: int, sitting: Sitting) -> list[Use]:
        if index not in self.uses:
            copied = (sitting.identity, sitting.calibrations, str(self.record.path))
            then = parse_rig(sitting.rig_text, str(self.record.path))
            self.uses[index] = [
                Use(Chain.restored(self.rig, sensor, *copied), logged)
                for sensor, logged in zip(self.rig.sensors, then.sensors, strict=True)
            ]
        return self.uses[index]

    def _converted(self, uses: Sequence[Use], raw: FloatArray) -> FloatArray:
        sensors, done = self.rig.sensors, dict[int, FloatArray]()

        def values(place: int) -> FloatArray:
            if place not in done:
                beside = sensors[place].companion
                known = (
                    values(sensors.index(self.rig.sensor_named(beside)))
                    if isinstance(beside, str)
                    else beside
                )
                done[place] = uses[place].convert(raw[place], known)
            return done[place]

        return np.array([values(place) for place in range(len(sensors))])

    def _uncertainty(self, place: int) -> float | None:
        """Of the mean: K, or a fraction of the flux. A sensor with no calibration keeps its usual error."""
        sensor, uses = self.rig.sensors[place], [sitting[place] for sitting in self.uses.values()]
        if not any(use.shifts for use in uses):
            return sensor.uncertainty
        is_flux = value_unit(sensor).name == FLUX
        usual = sensor.uncertainty or (PLATE if is_flux else THERMOMETER)
        weights = [use.total if is_flux else use.count for use in uses]
        shifts = [
            math.hypot(use.shifts.get("channel", 0.0), use.shifts.get("sensor", usual * weight))
            for use, weight in zip(uses, weights, strict=True)
        ]
        return sum(shifts) / sum(weights) if sum(weights) else None


def no_samples_text(record: WallRecord) -> str:
    return _("The record {path} has no samples yet.").format(path=record.path)


def read_record(path: Path, progress: Progress = silent) -> Log:
    return Readout(open_wall_record(path)).whole(progress)
