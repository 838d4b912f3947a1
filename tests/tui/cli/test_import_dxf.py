"""10 K across 0.1 + 0.2/0.5 m²·K/W gives 20 W/m²."""

import ezdxf
import pytest


@pytest.fixture(autouse=True)
def drawing(tmp_path):
    document = ezdxf.new(units=ezdxf.units.CM)
    for layer, low, high in (("room", -5, 0), ("red brick", 0, 20), ("yard", 20, 25)):
        corners = [(0, low), (100, low), (100, high), (0, high)]
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    document.saveas(tmp_path / "wall.dxf")


def test_import_dxf_gives_a_joint_that_solves_and_keeps_an_existing_file(command, tmp_path):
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
    assert command(*words).returncode == 0
    values = command("solve", tmp_path / "wall.toml", "--json").values
    assert values["heat_flow"]["room"] == pytest.approx(20)
    assert command(*words).returncode == 2
    assert command(*words, "--force").returncode == 0


def test_each_refusal_leads_to_the_next_step(command):
    assert 'import-dxf "wall.dxf"' in command("solve", "wall.dxf").stderr
    assert "room, red brick, yard" in command("import-dxf", "wall.dxf").stderr
    words = ["import-dxf", "wall.dxf", "--environment", "room", 5, "--film", "room", 10]
    words += ["--environment", "yard", -5, "--material", "red brick"]
    assert "W/(m·K)" in command(*words, "0,7x").stderr
    assert "--out" in command(*words, "brick_clay_1800").stderr
    (warning,) = command(*words, "brick_clay_1800", "--out", "w.toml", "--json").values["warnings"]
    assert "“yard”" in warning and "--film" in warning
    # SNiP II-3-79* gives this brickwork 0.81 W/(m·K) in condition B.
    flow = command("solve", "w.toml", "--json").values["heat_flow"]["room"]
    assert flow == pytest.approx(10 / (0.1 + 0.2 / 0.81))
