"""10 K across 0.1 + 0.2/0.5 m²·K/W gives 20 W/m²."""

import ezdxf
import pytest


def test_import_dxf_gives_a_joint_that_solves_and_keeps_an_existing_file(command, tmp_path):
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
    assert command(*words).returncode == 0
    values = command("solve", tmp_path / "wall.toml", "--json").values
    assert values["heat_flow"]["room"] == pytest.approx(20)
    assert command(*words).returncode == 2
    assert command(*words, "--force").returncode == 0
