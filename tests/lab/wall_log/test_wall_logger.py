"""The logger on a virtual scanner over loopback, under a clock that the test sets."""

import contextlib
import sqlite3
import threading
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from calibration import Budget, Model
from firmware_iface.errors import InstrumentError
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.server import LoopbackServer
from lab.calibrations import Kind, Register, Subject, fitted_entry
from lab.insitu import analyse_log, read_log
from lab.records.wall import WallRecord
from lab.rigs.file import parse_rig
from lab.wall_log import Readout, Request, Watch, open_logger, record_to_resume, rig_correction, watch
from lab.wall_log.link import Link
from lab.wall_log.virtual_wall import INNER_FILM, OUTER_FILM, WinterWall
from lab.wall_log.wording import verdict
from solver.errors import InputError

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")

IDENTITY = "HEWLETT-PACKARD,34970A,VIRTUAL,13-2-2"
SENSORS = """
sensors = [
  {name = "q", channel = 101, kind = "plate", factor = 20, role = "flux", id = "HF-1"},
  {name = "a", channel = 102, kind = "volts", scale = 100, role = "inside"},
  {name = "b", channel = 103, kind = "volts", scale = 100, role = "outside"},
]
"""
# 1 mV at 20 W/(m²·mV) is 20 W/m², between 15 and −5 °C: R = 1.
VOLTS = {101: 1e-3, 102: 0.15, 103: -0.05}


class SetClock:
    """`script` maps a second to what happens to the clock when it is reached."""

    def __init__(self, script=None, calendar=1.8e9):
        self.seconds, self.shift, self.script = 0.0, calendar, dict(script or {})

    def steady(self):
        return self.seconds

    def calendar(self):
        return self.seconds + self.shift

    def wait(self, seconds, stop):
        self.seconds += min(seconds + 0.2, 20)  # it oversleeps, as real waits do
        for moment in [moment for moment in self.script if moment <= self.seconds]:
            self.script.pop(moment)(self)


@pytest.fixture
def rig():
    with LoopbackServer(Virtual34970A(VOLTS.get, VOLTS.get)) as server:
        yield parse_rig(f'meter = {{model = "keysight-34970a", address = "{server.address}"}}{SENSORS}')


def log(place, rig, clock=None, duration=600.0, stop=None):
    with open_logger(place, Request(rig, 60.0, duration), clock or SetClock()) as logger:
        logger.run(stop or threading.Event())
    return logger.record


def stopped_at(second, folder, rig):
    stop = threading.Event()
    return log(folder, rig, SetClock({second: lambda clock: stop.set()}), stop=stop)


def slots(record):
    return [row[0] for row in record.samples(-1, 1000)]


def told(record):
    readout = Readout(record)
    return "\n".join(readout.whole().notes), [gap[1:] for gap in readout.all_gaps()]


@pytest.mark.parametrize(("change", "word"), [(3600, "forward"), (-3600, "back")])
def test_samples_keep_their_schedule_through_a_change_of_the_clock(tmp_path, rig, change, word):
    record = log(tmp_path, rig, SetClock({200: lambda clock: setattr(clock, "shift", clock.shift + change)}))
    assert [row[1] for row in record.samples(-1, 100)] == pytest.approx(range(0, 601, 60), abs=0.3)
    notes, gaps = told(record)
    assert f"set {word} by 1 h" in notes and not gaps and record.finished


def test_sleep_leaves_a_marked_gap(tmp_path, rig):
    record = log(tmp_path, rig, SetClock({130: lambda clock: setattr(clock, "seconds", 400.0)}))
    assert slots(record) == [0, 1, 2, 7, 8, 9, 10]
    assert told(record)[1] == [(4, "asleep")]


@pytest.mark.parametrize(("back", "kept"), [(390, [0, 1, 7, 8, 9, 10]), (9999, [0, 1])])
def test_a_lost_link_is_waited_for(tmp_path, rig, monkeypatch, back, kept):
    clock = SetClock()
    for name in ("scan", "connect"):

        def flaky(link, sound=getattr(Link, name)):  # noqa: B008
            if 100 < clock.seconds < back:
                raise InstrumentError("No reply.")
            return sound(link)

        monkeypatch.setattr(Link, name, flaky)
    record = log(tmp_path, rig, clock)
    assert slots(record) == kept
    assert told(record)[1] == [(11 - len(kept), "link")]
    assert [event.kind for event in record.events()].count("lost") == 1


def test_a_stopped_log_resumes_on_its_schedule(tmp_path, rig):
    stopped_at(130, tmp_path, rig)
    record = log(record_to_resume(tmp_path), None, SetClock(calendar=1.8e9 + 400))
    assert slots(record) == [0, 1, 2, 7, 8, 9, 10]
    assert told(record)[1] == [(4, "stopped")]
    assert record_to_resume(tmp_path) is None


def test_a_clock_set_back_while_stopped_overwrites_nothing(tmp_path, rig):
    record = log(stopped_at(130, tmp_path, rig), rig, SetClock(calendar=1.7e9))
    assert slots(record) == list(range(11))
    assert "length of the break is unknown" in told(record)[0]


def test_a_second_logger_and_other_sensors_are_refused(tmp_path, rig):
    record = stopped_at(10, tmp_path, rig)
    with record.held(), pytest.raises(InputError, match="Another program"):
        log(record, rig)
    with pytest.raises(InputError, match="cannot change"):
        log(record, replace(rig, sensors=rig.sensors[:2]))


def test_samples_wait_for_a_disk_that_is_full(tmp_path, rig, monkeypatch):
    clock, sound = SetClock(), WallRecord.add

    def add(record, rows):
        if 100 < clock.seconds < 400:
            raise InputError("The disk is full.")
        sound(record, rows)

    monkeypatch.setattr(WallRecord, "add", add)
    assert slots(log(tmp_path, rig, clock)) == list(range(11))


def calibrate(subject, gain, readings, offset=0.0, budget=None, **fields):
    references = [gain * each + offset for each in readings]
    fields = {"made": datetime(2024, 1, 1, tzinfo=UTC), **fields}
    return Register().add(fitted_entry(subject, readings, references, Model.POLYNOMIAL, 1, budget, **fields))


def test_calibrations_are_applied_copied_and_warned_of(tmp_path, rig):
    """The channel makes 1 mV 1.25 mV and the plate makes that 50 W/m², so R = 20 / 50."""
    plate = Subject(Kind.FLUX_PLATE, "HF-1", virtual=True)
    calibrate(Subject(Kind.CHANNEL, "", IDENTITY, 101), 1.25, [0, 0.01, 0.02], due=date(2025, 1, 1))
    calibrate(plate, 40, [0, 0.3, 0.6], budget=Budget(reference_relative=0.04))
    record = log(tmp_path, rig)
    before = analyse_log(read_log(record.path)).results[0].average
    assert before.value == pytest.approx(0.4, rel=1e-3)
    assert before.budget[0].standard == pytest.approx(0.4 * 0.04 * 1.96 / 2, rel=2e-3)
    notes = told(record)[0]
    for words in ("due again on 2025-01-01", "outside its range", "sensors: a, b.", "channels: 102, 103."):
        assert words in notes
    calibrate(plate, 80, [0, 1, 2], made=datetime(2024, 6, 1, tzinfo=UTC))
    assert analyse_log(read_log(record.path)).results[0].average == before


def test_a_recalibration_holds_only_for_the_samples_after_it(tmp_path, rig):
    record = stopped_at(130, tmp_path, rig)
    calibrate(Subject(Kind.THERMOMETER, "a", IDENTITY, 102), 1, [0, 10, 20], offset=0.5)
    # The thermometer was calibrated on this input, so the input's own error is not taken off twice.
    calibrate(Subject(Kind.CHANNEL, "", IDENTITY, 102), 2, [0, 1, 2])
    log(record, rig, SetClock(calendar=1.8e9 + 130))
    assert read_log(record.path).channels[1].values == pytest.approx([15] * 3 + [15.5] * 8, abs=2e-3)


def test_a_corrected_id_tells_which_samples_lose_their_calibration(tmp_path, rig):
    """1 mV is 40 W/m² by HF-1's calibration, 80 by HF-2's, and 20 by the rig file's factor."""
    old = calibrate(Subject(Kind.FLUX_PLATE, "HF-1", virtual=True), 40, [0, 1, 2])
    calibrate(Subject(Kind.FLUX_PLATE, "HF-2", virtual=True), 80, [0, 1, 2])
    record, renamed = stopped_at(130, tmp_path, rig), parse_rig(rig.text.replace("HF-1", "HF-2"))
    with open_logger(record, Request(renamed, correct=True), SetClock(calendar=1.8e9 + 130)) as logger:
        logger.run(threading.Event())
    whole = read_log(record.path)
    assert whole.channels[0].values == pytest.approx([20] * 3 + [80] * 8, rel=2e-3)
    (note,) = (each for each in whole.notes if "were logged as" in each)
    until = whole.start + timedelta(seconds=120)
    assert note.startswith(f"q: the samples up to {until:%Y-%m-%d %H:%M:%S} were logged as “HF-1”")
    assert "“HF-2”" in note and f"Calibration {old.short_id} no longer applies" in note

    rig_correction.correct(record, rig)
    assert read_log(record.path).channels[0].values[:3] == pytest.approx([40] * 3, rel=2e-3)


@pytest.mark.parametrize(
    ("before", "after", "warned"),
    [('name = "a"', 'name = "a", id = "T-7"', True), ('name = "q"', 'name = "flux"', False)],
)
def test_only_the_name_that_finds_a_calibration_is_warned_of(tmp_path, rig, before, after, warned):
    record = log(tmp_path, rig)
    rig_correction.correct(record, parse_rig(rig.text.replace(before, after)))
    notes = told(record)[0]
    assert ("were logged as" in notes) == warned and "no longer applies" not in notes


def test_the_live_view_stays_small_and_agrees_with_the_whole(tmp_path, rig, monkeypatch):
    monkeypatch.setattr(watch, "BINS", 8)
    record = stopped_at(130, tmp_path, rig)
    watcher = Watch(record)
    assert watcher.update().samples == 3
    log(record, rig, SetClock(calendar=1.8e9 + 130), duration=1800.0)
    snapshot = watcher.update()
    assert snapshot.samples == 31 and len(snapshot.charts[0].curves[0].x) == 8
    assert snapshot.zones[0][1].resistance == pytest.approx(1.0, rel=1e-3)
    assert snapshot.zones[0][1].conditions["duration"] is False


def test_the_live_view_does_not_pass_a_wall_that_the_analysis_fails(tmp_path):
    """R = 1 with one mass in the middle. All of it warms by 3 K a day, so the average is steadily low."""
    clock, capacity, rate = SetClock(), 3e5, 2 * np.pi / 86400

    def volts(channel):
        drift, phase = 3 * clock.seconds / 86400, rate * clock.seconds
        inside = 15 + drift + 2 * np.sin(3 * phase)
        middle = drift + 0.5 * np.sin(phase)
        flux = (inside - middle) / 0.5
        outside = middle - 0.5 * (flux - capacity * (3 / 86400 + 0.5 * rate * np.cos(phase)))
        return {101: flux / 20e3, 102: inside / 100, 103: outside / 100}[channel]

    with LoopbackServer(Virtual34970A(volts, volts)) as server:
        rig = parse_rig(f'meter = {{model = "keysight-34970a", address = "{server.address}"}}{SENSORS}')
        with open_logger(tmp_path, Request(rig, 1800.0, 3 * 86400.0), clock) as logger:
            logger.run(threading.Event())
    snapshot = Watch(logger.record).update()
    live = snapshot.zones[0][1]
    assert live.resistance == pytest.approx(1 - 0.5 * capacity * 3 / 86400 / 30, abs=0.01)
    assert False not in live.conditions.values()
    assert not snapshot.converged and not analyse_log(read_log(logger.record.path)).converged
    assert "contradicts" in verdict(snapshot)


def sample(folder, *changes):
    path = folder / "wall.sqlite"
    with contextlib.closing(sqlite3.connect(path)) as database:
        script = Path(__file__).with_name("wall-format-1.sql").read_text(encoding="utf-8")
        database.executescript(";".join([script, *changes]))
    return path


def test_format_1_still_opens_and_gives_its_result(tmp_path):
    found = read_log(sample(tmp_path))
    assert analyse_log(found).results[0].average.value == pytest.approx(2.0)
    assert found.virtual and np.isnan(found.channels[2].values[-1])
    assert "Gap of 10 min from 2026-01-15 12:20:00: the link to the meter was lost." in found.notes
    assert "c: overload or broken wire. Readings lost: 1." in found.notes


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("PRAGMA user_version = 2", "Update teplolab"),
        ("PRAGMA application_id = 1414548546", "not the record of a wall"),
        ("UPDATE samples SET raw_1 = 'x'", "damaged"),
        ("UPDATE run SET plan = '{}'", "damaged"),
        ("DELETE FROM samples", "no samples"),
    ],
)
def test_a_newer_foreign_or_damaged_record_is_refused(tmp_path, change, words):
    with pytest.raises(InputError, match=words):
        read_log(sample(tmp_path, change))


def test_the_virtual_wall_agrees_with_finite_differences():
    """Forty cells, stepped by SciPy through the same weather from a cold start."""
    from scipy.signal import lsim

    cells, resistance, capacity = 40, 0.5, 1e5
    wall, seconds = WinterWall(((resistance, capacity),), 3), np.arange(0, 3e5, 300.0)
    air = np.array([[wall.at(role, each) for role in ("inside_air", "outside_air")] for each in seconds])
    step = resistance / cells
    links = 1 / np.array([INNER_FILM + step / 2, *[step] * (cells - 1), OUTER_FILM + step / 2])
    flow = np.diag(links[1:-1], 1) + np.diag(links[1:-1], -1) - np.diag(links[:-1] + links[1:])
    fed = np.zeros((cells, 2))
    fed[0, 0], fed[-1, 1] = links[0], links[-1]
    system = (flow * cells / capacity, fed * cells / capacity, np.eye(cells), np.zeros((cells, 2)))
    inner, outer = lsim(system, air, seconds)[1][-1, [0, -1]]
    assert wall.at("flux", seconds[-1]) == pytest.approx((air[-1, 0] - inner) * links[0], rel=1e-3)
    assert wall.at("outer_flux", seconds[-1]) == pytest.approx((outer - air[-1, 1]) * links[-1], rel=2e-3)
