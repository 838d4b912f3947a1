"""No English is left in the Russian help, results, errors, reports and screens."""

import errno
import re
import subprocess
import sys
from functools import partial
from gettext import gettext as _
from importlib import import_module
from pathlib import Path

import pytest

from firmware_iface.virtual.models import VIRTUAL_MODELS
from lab.analogy.faults import FAULTS
from lab.joints.file import EXAMPLES, load_joint
from lab.language import set_language
from lab.records.file import damaged
from solver.backend_names import BACKENDS
from tests.tour import Files, page_text, reports
from tests.tui.waiting import drawn_text
from tui.app import TeplolabApp
from tui.cli.contents import command_names
from tui.home import SCREENS
from tui.practical.course import STEPS
from tui.practical.run import Run
from tui.widgets.prompt import Prompt

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed", "few_points")

NAMES = """teplolab english html pdf docx csv xlsx json toml dxf dwg vtk svg spice excel word windows
com utc visa ntc iso jcgm nafems greenteg keysight technologies hewlett packard daq virtual rigol grbl"""
KEYBOARD = "enter esc tab ctrl shift del pgup pgdn home end"
SYMBOLS = "exp erfc max min int iii req red san out year frost"
FILE_KEYS = "density"
ALLOWED = {*f"{NAMES} {KEYBOARD} {SYMBOLS} {FILE_KEYS}".split(), *BACKENDS}
# Values of flags and names of things, which only help texts and errors mention.
IN_HELP = """strips resistors wrong resistor student snip city dmy mdy ymd reading reference cvd steinhart
hart laboratory operator add paper certificate export list match show withdraw guide channel bath plate
probe typed none surfaces air name edition source country"""
# Paths, addresses, file names, flags, keys with an underscore, lists of choices, and calibrations' numbers.
NOT_PROSE = re.compile(
    r"\S*\.sqlite|\S*-\d{8}-\d{6}\S*|"  # a long path is shown cut at its start
    r"(?<!\S)[\"'«(]?(?:[A-Z]:)?[/\\]\S+|github\.com\S+|[\w-]*\.[a-z]{3,6}\b|--[\w-]+|\w+_\w+"
    r"|[\w-]+(?:\|[\w-]+)+|\b(?=[a-f]*\d)[0-9a-f]{6,}\b|V\d\d-[A-Z\d]{4}|teplolab(?: [a-z-]+)+"
)


def typed():
    """The words in the names of commands, bundled examples, instruments and faults."""
    names = (*command_names(), *(path.stem for path in EXAMPLES.rglob("*.toml")), *VIRTUAL_MODELS, *FAULTS)
    return {word for name in names for word in re.findall("[a-z]+", name)}


def english(text, typed=()):
    """Each English word, with a line that has it."""
    found = {
        word: line.strip()[:200]
        for line in text.splitlines()
        for word in re.findall(r"[A-Za-z]{3,}", NOT_PROSE.sub(" ", line))
        if word.lower() not in ALLOWED and word not in typed
    }
    return "\n".join(f"{word}: {line}" for word, line in found.items())


@pytest.fixture
def russian(monkeypatch):
    monkeypatch.setenv("TEPLOLAB_LANG", "ru")
    set_language("ru")


HELPS = """
import click, contextlib
from tui.cli import main
from tui.cli.contents import command_names

def show(*words):
    with contextlib.suppress(SystemExit):
        main([*words, "--help", "--lang", "ru"])

show()
from tui.cli.group import teplolab
for name in command_names():
    show(name)
    for inner in getattr(teplolab.get_command(click.Context(teplolab), name), "commands", ()):
        show(name, inner)
"""


def test_the_help_of_every_command():
    """In a process of its own, since help texts are translated once, as their modules load."""
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", HELPS], capture_output=True, encoding="utf-8")
    assert done.stdout.count("Вызов:") > len(command_names()), done.stderr
    assert english(done.stdout, typed() | set(IN_HELP.split())) == ""


def test_each_kind_of_report_with_its_figures_and_what_the_command_prints(command, russian, lettering):
    texts = []
    for serial, words in enumerate(reports(Files("Иванов"), "wall", "penza-wall", "summer-wall").values()):
        done = command(*words, "--out", f"отчёт{serial}")
        assert done.returncode == 0, done.stderr
        texts += [done.stdout, done.stderr]
    pages = list(Path().rglob("*.html"))
    assert len(pages) > serial and lettering
    assert english("\n".join([*texts, *map(page_text, pages), *lettering])) == ""


def test_lists_and_quick_answers(command, russian):
    lines = ("examples", "elements", "rigs", "calc", "transient", "catalogue кирпич", "catalogue Пенза")
    lines += ("sensor K --emf 1", "calibrations", f"inspect {Files('').readings()}", "--version")
    answers = [command(*line.split()) for line in lines]
    assert [done.returncode for done in answers] == [0] * len(lines)
    assert english("\n".join(done.stdout + done.stderr for done in answers), typed()) == ""


def test_typical_errors(command, russian):
    broken = ("а = 1", "a = 1,5", 'a = "б', "a = [1", "a = 1\na = 2", "[a", "a", 'a = "C:\\д"', "a = б")
    for serial, text in enumerate(broken):
        Path(f"{serial}.toml").write_text(text, encoding="utf-8")
    Path("папка").mkdir()
    Path("битый.sqlite").write_bytes(b"SQLite format 3\0" + bytes(200))
    lines = [
        *(f"solve {serial}.toml" for serial in range(len(broken))),
        *(
            "решить",
            "solve",
            "solve а б",
            "solve а --ot",
            "solve а --cell",
            "solve а --cell я",
            "solve стена",
        ),
        *(
            "solve а --out 0.toml",
            "solve а --backend я",
            "solve а --json=1",
            "solve 0.toml/я.toml",
            "virtual",
        ),
        *("run --seed -1", "run --seed я", "compare а б --volts 1", "mark а б --out папка", "mark а б"),
        *("report 0.toml", "report битый.sqlite", "report папка", "check папка", "inspect 0.toml"),
        *("import-dxf 0.toml --out я.toml", "import-dxf нет.dxf --out я.toml", "insitu 0.toml", "rapid нет"),
        *("calc moist-air --out 0.toml/я", "calibrations import 0.toml", "calibrations export папка"),
        *("calibrations guide --resume 0.toml", "calibrate 0.toml", "sensor K --emf 99"),
        "read korad /нет/порта",
    ]
    answers = {line: command(*line.split()) for line in lines}
    assert [line for line, done in answers.items() if done.returncode not in (2, 3)] == []
    assert english("\n".join(done.stderr for done in answers.values()), typed() | {*IN_HELP.split()}) == ""


async def test_each_screen_and_its_help(tmp_path, monkeypatch, russian, undrawn):
    monkeypatch.chdir(tmp_path)
    app, texts = TeplolabApp("numpy", tmp_path), []
    run = Run(tmp_path)
    run.choose(load_joint("wall"))
    run.connect(None, "stage", "numpy")
    run.session.scan()
    run.take_stock()
    screens = [partial(step, run) for step in STEPS]
    screens += [getattr(import_module(module), name) for module, name in SCREENS.values()]
    async with app.run_test(size=(80, 30)) as pilot:
        app.practical = run
        for make in [None, *screens]:
            if make:
                await app.push_screen(make())
            await pilot.pause()
            await app.workers.wait_for_complete()
            await pilot.pause()
            texts += [drawn_text(app), getattr(app.screen, "help_text", "")]
            if make:
                await app.pop_screen()
    assert all(re.search("[а-я]", text) for text in texts[::2])
    assert english("\n".join(texts), typed() | set(IN_HELP.split())) == ""


async def test_f2_translates_an_open_dialog_and_keeps_what_was_typed(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        app.tell("This cannot be done", damaged(Path("/опыт"), OSError(errno.EIO, "")))
        await pilot.press("f2")
        assert "/опыт" in drawn_text(app) and english(drawn_text(app)) == ""
        await app.push_screen(Prompt(_("Save the file as:"), "узел"))
        await pilot.press("end", "2", "f2")
        assert "Save the file as:" in drawn_text(app) and app.focused.value == "узел2"
        await pilot.press("escape")
        assert "The record /опыт is damaged (the device reports" in drawn_text(app)


def test_english_would_be_noticed():
    found = english("Файл /дом/a.toml, --out: Permission denied")
    assert re.findall(r"(?m)^\w+", found) == ["Permission", "denied"]
