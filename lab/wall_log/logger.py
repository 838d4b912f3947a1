"""Take each sample when it is due, through lost links, sleep and changes of the clock."""

import math
import threading
from collections.abc import Callable

from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.roles import Status
from lab.records.file import now
from lab.records.wall import Cause, Event, EventKind, Sample, Sitting, WallRecord
from lab.wall_log.calibration_chain import copies_in_force
from lab.wall_log.clocks import Clock, awake
from lab.wall_log.link import Link
from solver.errors import InputError

# A sample later than this, or than half an interval, is not taken.
LATEST_SECONDS = 30.0
CLOCK_CHANGE_SECONDS, SLEEP_SECONDS, RECONNECT_SECONDS = 2.0, 5.0, 2.0


class Logger:
    """Made by `open_logger`. Another thread may read `lost` and `unsaved`, which say what is wrong now."""

    def __init__(self, record: WallRecord, link: Link, clock: Clock, duration: float | None = None) -> None:
        self.record, self.link, self._clock = record, link, clock
        self.lost = self.unsaved = ""
        self._interval, self._pending = record.plan.interval, list[Sample | Event | Sitting]()
        self._sitting = next(reversed(record.sittings()), None)
        self._next_connection, self._introduced = -math.inf, False
        self._take_up()
        self.duration = duration or record.duration
        if self.duration != record.duration:
            self._note("duration", self.duration)

    @property
    def seconds(self) -> float:
        return self._clock.steady() - self._origin

    def run(self, stop: threading.Event, enough: Callable[[], bool] | None = None) -> None:
        """Until `stop` is set, or the log is finished: by its duration, or when there is `enough`."""
        try:
            with awake():
                while not stop.is_set():
                    over = self.duration is not None and self._slot * self._interval > self.duration + 1e-6
                    if over or (enough and enough()):
                        return self.finish()
                    self._step(stop)
        finally:
            self._save(or_raise=True)

    def finish(self) -> None:
        self._note("finish")
        self._save(or_raise=True)

    def _take_up(self) -> None:
        """Only the calendar knows how long no program was running."""
        last, calendar = self.record.last(), self._clock.calendar()
        marks = [event[:2] for event in self.record.events()] + ([last[1:]] if last else [])
        seconds, then = max(reversed(marks), key=lambda mark: mark[0], default=(0.0, calendar))
        self._origin = self._clock.steady() - seconds - max(0.0, calendar - then)
        self._offset = calendar - self._clock.steady()
        self._slot = last[0] + 1 if last else 0
        self._gap: Cause | None = None
        if calendar < then - CLOCK_CHANGE_SECONDS:
            self._note("behind")
        if marks:
            self._skip_missed("stopped")

    def _step(self, stop: threading.Event) -> None:
        self._watch_calendar()
        before, slot = self.seconds, self._slot
        wait = slot * self._interval - before
        if not self.link.connected and before >= self._next_connection:
            self._connect()
            self._skip_missed("link")
        elif wait > 1e-6 or not self.link.connected:
            wait = wait if self.link.connected else self._next_connection - before
            self._clock.wait(wait, stop)
            slept = self.seconds - before > min(wait, self._interval) + SLEEP_SECONDS
            self._skip_missed("link" if not self.link.connected else "asleep" if slept else "slow")
        elif not self._skip_missed("slow"):
            self._sample()
            self._skip_missed("slow" if self.link.connected else "link")

    def _skip_missed(self, cause: Cause) -> bool:
        """Slots are counted from the start, so no delay ever shifts the later ones."""
        first = math.ceil((self.seconds - min(self._interval / 2, LATEST_SECONDS)) / self._interval)
        if first <= self._slot:
            return False
        self._slot, self._gap = first, self._gap or cause
        return True

    def _sample(self) -> None:
        seconds, calendar = self.seconds, self._clock.calendar()
        try:
            readings = self.link.scan()
        except InstrumentError as error:
            return self._lose(error)
        if not self._introduced:
            self._introduce()
        faults = {each.channel: str(each.status) for each in readings if each.status is not Status.OK}
        raw = [each.value for each in readings]
        self._pending.append(Sample(self._slot, seconds, calendar, self._gap, faults, raw))
        self._slot, self._gap, self.lost = self._slot + 1, None, ""
        self._save()

    def _introduce(self) -> None:
        """After each connection: the meter may be another, or have a newer calibration."""
        rig, identity = self.link.rig, self.link.identity
        try:
            copies = copies_in_force(rig, identity)
        except InputError:  # a register on a shared drive may have gone with the same link
            copies = (
                dict(self._sitting.calibrations)
                if self._sitting and self._sitting.identity == identity
                else {}
            )
        sitting = Sitting(self._slot, now(), identity, rig.text, copies)
        if self._sitting is None or self._sitting[2:] != sitting[2:]:
            self._sitting = sitting
            self._pending.append(sitting)
        self._introduced = True

    def _connect(self) -> None:
        try:
            self.link.connect()
        except InstrumentError as error:
            return self._lose(error)
        self.link.check_kind(self.record)
        self._introduced, self.lost = False, ""

    def _lose(self, error: InstrumentError) -> None:
        self.link.close()
        if isinstance(error, SetupError) and not self.link.has_worked:
            raise error
        self._next_connection = self.seconds + RECONNECT_SECONDS
        if not self.lost and self._gap != "link":
            self._note("lost", str(error))
        self.lost = str(error)

    def _watch_calendar(self) -> None:
        before, self._offset = self._offset, self._clock.calendar() - self._clock.steady()
        if abs(self._offset - before) > CLOCK_CHANGE_SECONDS:
            self._note("clock", self._offset - before)

    def _note(self, kind: EventKind, detail: object = None) -> None:
        self._pending.append(Event(self.seconds, self._clock.calendar(), kind, detail))
        self._save()

    def _save(self, or_raise: bool = False) -> None:
        """A full disk, or a backup that holds the file, must not end weeks of logging. The rows wait."""
        try:
            if self._pending:
                self.record.add(self._pending)
        except InputError as error:
            self.unsaved = str(error)
            if or_raise:
                raise
        else:
            self._pending, self.unsaved = [], ""
