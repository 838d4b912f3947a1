"""A name that looks like markup, an escape code, TeX, SPICE, SQL or a formula is only ever a name."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from matplotlib.cbook import is_math_text

from lab.joints.file import load_joint
from tests.tour import NUMPY, Files, page_text, reports
from tests.tui.waiting import drawn_text, until
from tui.app import TeplolabApp
from tui.joint_editor.screen import JointEditor
from tui.practical.course import STEPS
from tui.practical.run import Run
from tui.widgets.dialogs import FileChoice, Question

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed", "few_points")

MARKUP = "=1+1<b>[/x]"
FILES = Files(MARKUP + "$\\frac{$ #panic() \x1b[2J\"'; --{0}%s\n.end")


def spreadsheet_formulas(path):
    if path.suffix == ".xlsx":
        cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row)
        return [cell.value for cell in cells if cell.data_type == "f" and MARKUP in cell.value]
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]


@pytest.mark.parametrize("kind", ["solve", "run", "transient", "check", "insitu", "calibrate", "variants"])
def test_in_reports_tables_figures_and_the_terminal(command, lettering, kind):
    done = command(*reports(FILES, FILES.joint(), FILES.element(), FILES.scenario())[kind], "--out", "out")
    assert done.returncode == 0 and "\x1b" not in done.stdout + done.stderr, done.stderr
    pages = "".join(map(page_text, Path("out").rglob("*.html")))
    assert MARKUP in (done.stdout if kind == "variants" else pages)  # as a tag, <b> would have gone
    assert [text for text in lettering if MARKUP in text and (is_math_text(text) or "\x1b" in text)] == []
    for path in (*Path("out").rglob("*.csv"), *Path("out").rglob("*.xlsx")):
        assert spreadsheet_formulas(path) == [], path


def test_in_a_netlist_and_a_template(command, lettering):
    assert command("network", FILES.joint(), "--nodes", 16, *NUMPY, "--out", ".").returncode == 0
    netlist = Path("network.cir").read_text(encoding="utf-8").splitlines()
    assert netlist.count(".end") == 1 and all(line[0] == "*" for line in netlist[1:] if MARKUP in line)
    assert command("template", FILES.joint(), "--student", FILES.name, "--out", "t.svg").returncode == 0
    assert MARKUP in "".join(ElementTree.parse("t.svg").getroot().itertext())


async def test_on_the_screens(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("[b]bold.toml").touch()
    app, run = TeplolabApp("numpy", tmp_path), Run(tmp_path)
    run.choose(load_joint(FILES.joint()))
    run.prepare("numpy")
    name = FILES.name
    async with app.run_test(size=(120, 40), notifications=True) as pilot:
        app.notify(name)
        for screen, text in (
            (STEPS[1](run), MARKUP),
            (JointEditor(run.joint_file), MARKUP),
            (Question(name, name, {"close": name}), MARKUP),
            (FileChoice(name, ".toml"), "[b]bold.toml"),
        ):
            await app.push_screen(screen)
            await until(pilot, lambda text=text: text in drawn_text(app))
            assert "\x1b" not in drawn_text(app)
            app.clear_notifications()
