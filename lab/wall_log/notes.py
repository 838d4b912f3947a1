"""The warnings that go with a wall's record: gaps, the clock, faulty readings and calibrations."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from gettext import gettext as _
from typing import NamedTuple

from calibration.names import name_key
from lab.analogy.bench.rig import Sensor
from lab.calibrations import cautions
from lab.calibrations.wording import virtual_only_text
from lab.insitu.spans import span_text
from lab.records.wall import Cause, Event
from lab.wall_log.calibration_chain import Chain
from solver.arrays import FloatArray

OUT_OF_LAW = "out of range"
MOST_LISTED = 8


class Gap(NamedTuple):
    start: datetime
    samples: int
    cause: Cause


def cause_label(cause: str) -> str:
    return {
        "link": _("the link to the meter was lost"),
        "asleep": _("the computer was asleep"),
        "stopped": _("the logger was not running"),
        "slow": _("a scan took longer than the interval"),
    }.get(cause, cause)


def fault_label(status: str) -> str:
    return {
        "overload": _("overload or broken wire"),
        "open": _("open circuit"),
        "shorted": _("shorted sensor"),
        OUT_OF_LAW: _("out of the sensor's range, or its cold junction or temperature is missing"),
    }.get(status, _("no valid reading"))


def gap_notes(gaps: Sequence[Gap], interval: float) -> Iterator[str]:
    others = [gap for gap in gaps if gap.cause != "slow"]
    for gap in sorted(sorted(others, key=lambda gap: -gap.samples)[:MOST_LISTED]):
        yield _("Gap of {span} from {start}: {cause}.").format(
            span=span_text(gap.samples * interval),
            start=f"{gap.start:%Y-%m-%d %H:%M:%S}",
            cause=cause_label(gap.cause),
        )
    if len(others) > MOST_LISTED:
        yield _("Shorter gaps: {count} more.").format(count=len(others) - MOST_LISTED)
    if missed := sum(gap.samples for gap in gaps if gap.cause == "slow"):
        text = _("Samples missed because the meter or the computer was too slow for the interval: {count}.")
        yield text.format(count=missed)


def event_notes(events: Sequence[Event], start: datetime) -> Iterator[str]:
    for event in [each for each in events if each.kind in ("clock", "behind")][-MOST_LISTED:]:
        if event.kind == "behind":
            text = _(
                "{time}: the log was resumed with the clock set back, so the length of the break is unknown."
            )
        elif event.detail > 0:
            text = _("{time}: the computer's clock was set forward by {span}. The log keeps its own time.")
        else:
            text = _("{time}: the computer's clock was set back by {span}. The log keeps its own time.")
        time = start + timedelta(seconds=event.seconds)
        yield text.format(time=f"{time:%Y-%m-%d %H:%M:%S}", span=span_text(abs(event.detail or 0)))


def fault_notes(faults: Mapping[tuple[int, str], int], names: Mapping[int, str]) -> Iterator[str]:
    for (channel, status), count in faults.items():
        if count:
            text = _("{name}: {fault}. Readings lost: {count}.")
            yield text.format(name=names.get(channel, channel), fault=fault_label(status), count=count)


def renaming_notes(uses: Iterable[tuple[Chain, Sensor, datetime]], names: Mapping[int, str]) -> Iterator[str]:
    """Each chain comes with its sensor as it was logged, and the time of its last use, oldest first.

    Calibrations are copied into the record by the names of the day, so a corrected name finds none there.
    """
    ends, dropped = dict[tuple[int, str, str], datetime](), dict[tuple[int, str, str], dict[str, None]]()
    for chain, logged, at in uses:
        old, subject = logged.id or logged.name, chain.subjects.get("sensor")
        if subject and "sensor" not in chain.entries and name_key(old) != name_key(subject.sensor):
            key = logged.channel, old, subject.sensor
            ends[key] = at
            if chain.set_aside:
                dropped.setdefault(key, {})[chain.set_aside.short_id] = None
    text = _(
        "{name}: the samples up to {time} were logged as “{old}”, and keep the rig file's constants. "
        "A calibration of “{new}” applies only to samples taken after the correction."
    )
    for key, at in ends.items():
        channel, old, new = key
        lost = (_("Calibration {id} no longer applies.").format(id=each) for each in dropped.get(key, ()))
        told = text.format(name=names[channel], time=f"{at:%Y-%m-%d %H:%M:%S}", old=old, new=new)
        yield " ".join([told, *lost])


def calibration_notes(
    uses: Sequence[tuple[Chain, datetime, Mapping[str, FloatArray]]], names: Mapping[int, str]
) -> list[str]:
    """Each chain comes with the time of its last use, and its readings outside the calibrated ranges."""
    notes, sensors, channels = [], dict[str, None](), dict[str, None]()
    for chain, at, outside in uses:
        for stage, subject in chain.subjects.items():
            if entry := chain.entries.get(stage):
                notes += cautions(subject, entry, at, outside.get(stage, ()))
            elif stage == "sensor":
                sensors[names[chain.sensor.channel]] = None
            else:
                channels[str(chain.sensor.channel)] = None
    if sensors:
        text = _(
            "No calibration is in force for the sensors: {names}. They keep the rig file's constants, "
            "and its uncertainty or else a usual one (recalled)."
        )
        found_by = _("A calibration is found by the sensor's id in the rig file, or else by its name.")
        notes.append(f"{text.format(names=', '.join(sensors))} {found_by}")
    if channels:
        notes.append(
            _("No calibration is in force for the meter's channels: {names}.").format(
                names=", ".join(channels)
            )
        )
    if (sensors or channels) and any(chain.virtual for chain, at, outside in uses):
        notes.append(virtual_only_text())
    return list(dict.fromkeys(notes))
