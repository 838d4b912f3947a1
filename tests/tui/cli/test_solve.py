"""The plain walls' values are closed forms."""

from pathlib import Path

import meshio
import numpy as np
import pytest

from lab.joints.file import load_joint
from tests.tui.solid_wall import WALL

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn")

FLAT_WALL = WALL.replace(", 0], [", "], [").replace(", 0.6]", "]")


def test_the_plain_wall_gives_the_series_resistance_answer(command, tmp_path):
    flux = 46 / (1 / 8.7 + 0.51 / 0.7 + 1 / 23)
    values = command("solve", "wall", "--cell", "0,02", "--json", "--out", tmp_path).values
    assert values["heat_flow"] == pytest.approx({"inside": 0.8 * flux, "outside": -0.8 * flux}, rel=1e-5)
    assert values["points"]["inner"] == pytest.approx(20 - flux / 8.7, abs=1e-3)
    assert Path(values["report"]).parent == tmp_path


@pytest.mark.parametrize(
    ("words", "said"),
    [(["--cell", "1e-6"], "limit"), (["--cell", "nan"], "cell"), (["--cell", "-1"], "cell")],
)
def test_an_impossible_grid_is_bad_input(command, words, said):
    done = command("solve", "wall", *words)
    assert done.returncode == 2
    assert said in done.stderr


def test_a_point_in_the_air_is_named_with_its_file(command, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(load_joint("wall").text + "lamp = [0.55, 0.4]\n", encoding="utf-8")
    done = command("solve", path, "--json")
    assert done.returncode == 2
    assert "mine.toml" in done.stderr
    assert "lamp" in done.values["error"]


@pytest.mark.parametrize("text, area", [(WALL, 0.6), (FLAT_WALL, 1)], ids=["3D", "2D"])
def test_solve_writes_a_vtk_file_that_meshio_reads(command, tmp_path, text, area):
    (tmp_path / "wall.toml").write_text(text, encoding="utf-8")
    values = command("solve", tmp_path / "wall.toml", "--cell", 0.05, "--out", tmp_path, "--json").values
    assert values["coupling"]["room"]["yard"] == pytest.approx(2 * area)
    assert values["weighting_factors"]["coldest_point"]["room"] == pytest.approx({"room": 0.8, "yard": 0.2})
    assert values["chi"] == (pytest.approx(0, abs=1e-5) if text == WALL else None)
    mesh = meshio.read(values["vtk"])
    assert mesh.point_data["temperature"].ravel() == pytest.approx(8 - 40 * mesh.points[:, 1], abs=1e-4)
    assert np.abs(mesh.cell_data["heat_flux"][0] - (0, 20, 0)).max() < 1e-3
    assert mesh.cell_data["conductivity"][0].ravel() == pytest.approx(0.5)


def test_solve_warns_of_held_surfaces_that_meet(command, tmp_path):
    text = FLAT_WALL.replace(", resistance = 0.1", "").replace("[[0, 0.2], [1, 1]]", "[[1, 0], [2, 1]]")
    (tmp_path / "wall.toml").write_text(text, encoding="utf-8")
    assert '"room" and "yard" meet' in command("solve", tmp_path / "wall.toml", "--cell", 0.05).stderr


def test_a_flow_is_told_by_its_direction_and_has_no_sign(command, tmp_path):
    (tmp_path / "flat.toml").write_text(FLAT_WALL, encoding="utf-8")
    told = command("solve", "flat.toml").stdout
    assert "room: 20 W/m into the solid" in told and "yard: 20 W/m out of the solid" in told
    assert "Среда «yard» получает 20 Вт/м" in command("solve", "flat.toml", "--lang", "ru").stdout
