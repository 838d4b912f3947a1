"""validate, import-dxf, solve in 3D, and slices on the screen. The plain wall's values are closed forms."""

import json

import ezdxf
import meshio
import numpy as np
import pytest
from click.testing import CliRunner
from textual.app import App

from lab.joints.file import parse_joint
from solver.steady import solve_joint
from solver.validation import joints
from tui.cli.group import teplolab
from tui.widgets.field_view import FieldView
from tui.widgets.picture import Picture

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn")

# 10 K across 0.1 + 0.2/0.5 m²·K/W gives 20 W/m² along y, and t = 8 − 40·y.
WALL = """
materials.brick.conductivity = 0.5
environments = { room = { temperature = 10, resistance = 0.1 }, yard = { temperature = 0 } }
regions = [
  { fill = "room", box = [[0, -1, 0], [1, 0, 0.6]] },
  { fill = "brick", box = [[0, 0, 0], [1, 0.2, 0.6]] },
  { fill = "yard", box = [[0, 0.2, 0], [1, 1, 0.6]] },
]
"""
FLAT_WALL = WALL.replace(", 0], [", "], [").replace(", 0.6]", "]")


def run(*words):
    return CliRunner().invoke(teplolab, list(map(str, words)), catch_exceptions=False)


def test_validate_sets_published_beside_computed():
    values = json.loads(run("validate", "--case", "case 2", "--json").stdout)
    (case,) = values["cases"]
    assert values["passed"]
    assert case["checks"][-1]["computed"] == pytest.approx(9.5, abs=0.1)
    assert run("validate", "--case", "no such").exit_code == 2


def test_validate_fails_when_a_value_is_off(monkeypatch):
    monkeypatch.setitem(joints.ISO_2_PUBLISHED, (0, 0), 17.8)
    done = run("validate", "--case", "case 2")
    assert done.exit_code == 1
    assert "case 2: FAILED" in done.stdout


@pytest.mark.parametrize("text, area", [(WALL, 0.6), (FLAT_WALL, 1)], ids=["3D", "2D"])
def test_solve_writes_a_vtk_file_that_meshio_reads(tmp_path, text, area):
    (tmp_path / "wall.toml").write_text(text, encoding="utf-8")
    values = json.loads(
        run("solve", tmp_path / "wall.toml", "--cell", 0.05, "--out", tmp_path, "--json").stdout
    )
    assert values["coupling"]["room"]["yard"] == pytest.approx(2 * area)
    assert values["weighting_factors"]["coldest_point"]["room"] == pytest.approx({"room": 0.8, "yard": 0.2})
    assert values["chi"] == (pytest.approx(0, abs=1e-5) if text == WALL else None)
    mesh = meshio.read(values["vtk"])
    assert mesh.point_data["temperature"].ravel() == pytest.approx(8 - 40 * mesh.points[:, 1], abs=1e-4)
    assert np.abs(mesh.cell_data["heat_flux"][0] - (0, 20, 0)).max() < 1e-3
    assert mesh.cell_data["conductivity"][0].ravel() == pytest.approx(0.5)


def test_solve_warns_of_held_surfaces_that_meet(tmp_path):
    text = FLAT_WALL.replace(", resistance = 0.1", "").replace("[[0, 0.2], [1, 1]]", "[[1, 0], [2, 1]]")
    (tmp_path / "wall.toml").write_text(text, encoding="utf-8")
    assert '"room" and "yard" meet' in run("solve", tmp_path / "wall.toml", "--cell", 0.05).stderr


def test_import_dxf_gives_a_joint_that_solves_and_keeps_an_existing_file(tmp_path):
    document = ezdxf.new(units=ezdxf.units.CM)
    for layer, low, high in (("room", -5, 0), ("red brick", 0, 20), ("yard", 20, 25)):
        corners = [(0, low), (100, low), (100, high), (0, high)]
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    document.saveas(tmp_path / "wall.dxf")
    words = [
        "import-dxf",
        tmp_path / "wall.dxf",
        "--out",
        tmp_path / "wall.toml",
        "--material",
        "red brick",
        0.5,
    ]
    words += ["--environment", "room", 5, "--film", "room", 10, "--environment", "yard", -5]
    assert run(*words).exit_code == 0
    values = json.loads(run("solve", tmp_path / "wall.toml", "--json").stdout)
    assert values["heat_flow"]["room"] == pytest.approx(20)
    assert run(*words).exit_code == 2
    assert run(*words, "--force").exit_code == 0


async def test_keys_choose_and_move_the_slice():
    app, view = App(), FieldView()
    async with app.run_test() as pilot:
        await app.mount(view)
        view.show(Picture(solve_joint(parse_joint(WALL), cell=0.05)))
        view.focus()
        await pilot.press("y")
        assert view.readout().startswith("y = 100:")
        assert "4.0 °C" in view.readout()
        await pilot.press("pageup", "pageup", "pageup", "pagedown")
        assert view.readout().startswith("y = 110:")
        assert "3.6 °C" in view.readout()
        view.show(Picture(solve_joint(parse_joint(WALL), cell=0.1)))
        assert view.readout().startswith("y = 110:")
        await pilot.press("x")
        assert view.readout().startswith("x = 500: 110;")
