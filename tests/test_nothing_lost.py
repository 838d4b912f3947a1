"""A full disk, a locked or foreign file, a second program or a damaged record: nothing is lost."""

import errno
import os
import pickle
import random
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from firmware_iface.virtual.output import Output
from lab.analogy import practical
from lab.files.outputs import fresh_folder, write_atomically
from lab.files.user_folder import user_folder
from lab.joints.file import load_joint
from lab.records.practical import open_record
from solver.errors import InputError
from tests.tour import NUMPY, Files
from tui.app import TeplolabApp
from tui.page import Page
from tui.widgets.dialogs import Question

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")

FILES = Files("Student 1")
SOLVE = ("solve", "wall", "--cell", 0.3, *NUMPY)
RUN = ("run", "wall", *NUMPY, "--out", "run")
LOG = ("log", "--duration", "8h", "--interval", "2h", "--speed", 1e7)
PAPER = ("calibrations", "add-paper", "roll", "--along", 5000, "--across", 5500)


def failing(code):
    def fail(*arguments, **options):
        raise OSError(code, os.strerror(code))

    return fail


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("step", "code", "cause"),
    [
        ("os.fsync", errno.ENOSPC, "no space"),
        ("pathlib.Path.mkdir", errno.EROFS, "read-only"),
        ("pathlib.Path.replace", errno.EACCES, "another program has it open"),  # as Windows refuses
    ],
)
def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch, step, code, cause):
    report = write_atomically(tmp_path / "report.html", "old")
    monkeypatch.setattr(step, failing(code))
    with pytest.raises(InputError, match=cause):
        write_atomically(report, "new")
    assert contents(tmp_path) == {report: b"old"}


@pytest.mark.parametrize(
    "words",
    [
        (*SOLVE, "--out", "out"),
        ("calc", "moist-air", "--out", "out"),
        ("calc", "moist-air", "--save"),
        ("examples", "wall", "--save"),
        ("calibrations", "export", "all.json"),
        ("calibrations", "guide", "paper", "--yes"),
        RUN,
        LOG,
        PAPER,
    ],
    ids=lambda words: " ".join(map(str, words[:2])),
)
def test_a_folder_that_cannot_be_written_to(command, monkeypatch, words):
    monkeypatch.setattr("pathlib.Path.mkdir", failing(errno.EACCES))
    done = command(*words, "--json")
    assert done.returncode == 2 and "permission denied" in done.values["error"]


def test_no_scratch_space_for_a_pdf(command, monkeypatch):
    monkeypatch.setattr("tempfile.mkdtemp", failing(errno.ENOSPC))
    done = command("calc", "moist-air", "--format", "pdf")
    assert done.returncode == 2 and "no space" in done.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_stdout():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([sys.executable, "-m", "tui", "--help"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and done.stderr.count(b"\n") == 1 and b"no space" in done.stderr


def test_the_solver_does_without_a_cache_that_is_damaged_or_full(monkeypatch):
    from numba.core.caching import IndexDataCacheFile

    from solver.multigrid.numba_loops import compiled

    monkeypatch.setattr(IndexDataCacheFile, "load", lambda *arguments: pickle.loads(b"cut"))
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", failing(errno.ENOSPC))
    assert compiled(lambda value: 2 * value)(21) == 42


def test_a_disk_that_fills_in_mid_run_switches_off_and_the_run_resumes(command, monkeypatch):
    connect, left, outputs = sqlite3.connect, [8], []

    class Filling(sqlite3.Connection):
        def execute(self, query, *values):
            left[0] -= query.startswith("INSERT INTO readings")
            if left[0] < 0 and query.startswith("INSERT"):
                super().execute("PRAGMA max_page_count = 1")
                super().execute("INSERT INTO finishes VALUES (zeroblob(100000))")
            return super().execute(query, *values)

    made = Output.__init__
    with monkeypatch.context() as patch:
        patch.setattr(
            Output, "__init__", lambda self, *a, **k: (made(self, *a, **k), outputs.append(self))[0]
        )
        patch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, **k, factory=Filling))
        done = command(*RUN)
    assert done.returncode == 2 and "no space" in done.stderr and "The readings are kept" in done.stderr
    assert any(output.on for output in outputs) and not outputs[-1].on  # each change makes a new one
    kept = open_record(Path("run/record.sqlite")).entries()
    assert len(kept) == 8 and "Resumed" in command(*RUN).stderr
    assert open_record(Path("run/record.sqlite")).entries()[:8] == kept


def test_a_second_program_is_refused_until_the_first_lets_go(command):
    preparation = practical.prepare(load_joint("wall"), backend="numpy")
    record = practical.begin(preparation, Path("run"))
    with practical.connect(preparation, record):
        assert "Another program" in command(*RUN).stderr
        assert len(record.sittings()) == 1
    practical.connect(preparation, record).close()
    assert len(record.sittings()) == 2


def test_no_output_replaces_a_record_an_input_or_a_users_readings(command):
    assert command(*LOG, "--out", ".").returncode == 0
    Path(FILES.readings()).rename("readings.csv")
    Path(FILES.series()).rename("series.csv")
    Path("wall.json").write_bytes(Path("wall.sqlite").read_bytes())  # a record, whatever its name
    Path("field.csv").write_text(load_joint("wall").text, encoding="utf-8")
    before = contents(".")
    for words in (
        ("calibrations", "export", "wall.json"),
        ("read", "korad", "no-port", "--wire-log", "wall.sqlite"),
        ("compare", "wall", "readings.csv", "--out", "."),
        ("run", "wall", "--out", "."),
        ("transient", FILES.scenario(), "--cell", 0.05, "--step", "1h", *NUMPY, "--out", "."),
        ("solve", "field.csv", *SOLVE[2:], "--out", "."),
        ("calibrations", "export", os.devnull),
    ):
        done = command(*words)
        assert done.returncode == 2 and ("overwrit" in done.stderr or "another name" in done.stderr), words
    assert before.items() <= contents(".").items()


def test_a_new_folder_is_new_and_stays_in_its_parent(tmp_path):
    first = fresh_folder("../a: b?", tmp_path)
    first.mkdir()
    assert first.parent == tmp_path and fresh_folder("../a: b?", tmp_path) != first


def edited(path, *queries):
    with closing(sqlite3.connect(path)) as database, database:
        for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            database.execute(f"DROP TRIGGER {name}")
        for query in queries:
            database.execute(query)


@pytest.mark.parametrize(
    ("making", "name", "reading", "edit"),
    [
        (RUN, "run/record.sqlite", ("report", "run", *NUMPY), "UPDATE readings SET value = 'x'"),
        ((*LOG, "--out", "log"), "log/wall.sqlite", ("report", "log"), "UPDATE run SET plan = '[]'"),
        (PAPER, None, ("calibrations", "list"), "UPDATE entries SET body = '7'"),
    ],
    ids=["practical", "wall", "register"],
)
def test_a_damaged_foreign_or_newer_record(command, making, name, reading, edit):
    assert command(*making).returncode == 0
    path = Path(name) if name else user_folder() / "calibrations.sqlite"
    whole = path.read_bytes()
    for content, query, cause in (
        (whole[: len(whole) // 2], None, "damaged"),
        (whole[:100] + random.Random(1).randbytes(len(whole) - 100), None, "damaged"),
        (whole.replace(b"CREATE TABLE", b"CREATE \xff\xfeBLE"), None, "damaged"),
        (whole, edit, "damaged"),
        (whole, "PRAGMA application_id = 7", "not a teplolab record" if name else "another program's"),
        (whole, "PRAGMA user_version = 99", "Update"),
        *([(b"", None, "not a teplolab record")] if name else []),
    ):
        path.write_bytes(content)
        if query:
            edited(path, query)
        before = path.read_bytes()
        done = command(*reading)
        assert (done.returncode, cause in done.stderr, path.read_bytes()) == (2, True, before), done.stderr


class Bench(Page):
    measuring = on = True

    def halt(self):
        self.measuring = False

    def emergency_stop(self):
        self.on = False

    def close(self):
        pass


async def test_a_screen_outlives_a_failed_write_but_the_supply_goes_off(tmp_path):
    app, bench = TeplolabApp(folder=tmp_path), Bench()
    async with app.run_test() as pilot:
        await app.push_screen(bench)
        bench.run_worker(failing(errno.ENOSPC), thread=True)
        while bench.on:
            await pilot.pause(0.02)
        assert isinstance(app.screen, Question) and "no space" in app.screen.text


async def test_a_fault_of_our_own_switches_off_and_shows_no_traceback(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    app, bench = TeplolabApp(folder=tmp_path), Bench()
    with pytest.raises(ZeroDivisionError):  # the test's pilot raises it again
        async with app.run_test() as pilot:
            await app.push_screen(bench)
            bench.call_later(lambda: 1 / 0)
            await pilot.pause()
    said = "".join(capsys.readouterr())
    assert not bench.on and "a fault of its own" in said and "ZeroDivisionError" not in said
    [note] = tmp_path.glob("teplolab-fault-*.txt")
    assert "ZeroDivisionError" in note.read_text(encoding="utf-8")
