"""Past a limit the answer is a message, and large joints are painted as small ones are."""

import io
import math
import os
import zipfile

import ezdxf
import openpyxl
import pytest

from lab.dxf.drawing import read_drawing
from lab.files.toml_file import parse_toml
from lab.insitu import read_log
from lab.joints.file import load_joint, parse_joint
from lab.table_file import parse_table, read_table
from solver import solve_joint
from solver.errors import InputError
from solver.meshing.outline import outlines

JOINT = """
[materials]
brick = { conductivity = 1 }
steel = { conductivity = 50 }
[environments]
air = { temperature = 20, h = 8 }
[[regions]]
fill = "air"
box = [[-0.1, 0], [0, 1]]
[[regions]]
fill = "brick"
box = [[0, 0], [1, 1]]
"""


def region(fill, shape):
    return f'[[regions]]\nfill = "{fill}"\n{shape}\n'


def workbook(rows):
    """A workbook whose sheet has this XML for its rows."""
    plain, made = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(made, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            sheet = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            sheet += f"<sheetData>{rows}</sheetData></worksheet>"
            target.writestr(name, sheet if name.endswith("sheet1.xml") else source.read(name))
    return made.getvalue()


@pytest.mark.parametrize("read", [read_table, read_log])
@pytest.mark.parametrize(
    "content",
    [
        lambda: b"1," * 150_000,
        lambda: b"t (s),a,b\n" + b"1,2,3\n" * 700 + b"1," * 20_000 + b"\n" * 1000,
        lambda: workbook("<row>" + "<c/>" * 2_000_000 + "</row>"),
        lambda: workbook('<row r="250000"><c r="A250000"><v>1</v></c></row>'),
    ],
    ids=["one line", "one wide row", "zip bomb", "far cell"],
)
def test_a_table_past_a_limit(read, content, tmp_path):
    (tmp_path / "table.csv").write_bytes(content())
    with pytest.raises(InputError, match="past the limit"):
        read(tmp_path / "table.csv")


def test_formatting_far_from_the_table_is_no_part_of_it():
    rows = '<row r="1"><c r="A1"><v>1</v></c><c r="XFD1" s="0"/></row><row r="250000"><c r="A250000"/></row>'
    assert [row.cells for row in parse_table(workbook(rows)).rows] == [("1",)]


@pytest.mark.parametrize("read", [read_table, read_log, load_joint])
def test_a_folder_or_a_device_is_not_a_file(read, tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read(tmp_path)
    if os.name == "posix":
        with pytest.raises(InputError, match="is a device"):
            read(type(tmp_path)("/dev/zero"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = " + "[" * 5000, "nested"),
        ("a = " + "[" * 30 + "]" * 30, "nested"),
        ("a." * 50_000 + "b = 1", "nested"),
        ("a = 0x" + "f" * 5000, "too many digits"),
        ("#" * 5_000_001, "5 MB"),
    ],
    ids=range(5),
)
def test_toml_past_a_limit(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_toml(text)


def test_a_joint_with_too_many_circles_or_blocks():
    with pytest.raises(InputError, match="500 circles"):
        parse_joint(JOINT + region("steel", "circle = { center = [0.5, 0.5], radius = 0.1 }") * 501)
    spatial = JOINT.replace("0], [", "0, 0], [").replace("1]]", "1, 1]]")
    cubes = (region("steel", f"box = [{[at / 120] * 3}, {[(at + 0.5) / 120] * 3}]") for at in range(120))
    with pytest.raises(InputError, match="blocks, and the limit"):
        solve_joint(parse_joint(spatial + "".join(cubes)))


def test_blocks_of_blocks_are_counted_before_they_are_unfolded(tmp_path):
    drawing = ezdxf.new()
    inner = drawing.blocks.new("0th")
    for depth in range(12):
        outer = drawing.blocks.new(f"level{depth}")
        for place in range(10):
            outer.add_blockref(inner.name, (place, 0))
        inner = outer
    drawing.modelspace().add_blockref(inner.name, (0, 0))
    drawing.saveas(tmp_path / "blocks.dxf")
    with pytest.raises(InputError, match="100000 entities"):
        read_drawing(tmp_path / "blocks.dxf")


def test_many_regions_paint_over_one_another_in_order():
    """Nested diamonds of alternating fills leave rings, and a diamond's area is twice its radius squared."""
    radii = [0.45 - 0.005 * step for step in range(80)]
    diamonds = ([[0.5 - r, 0.5], [0.5, 0.5 - r], [0.5 + r, 0.5], [0.5, 0.5 + r]] for r in radii)
    regions = (
        region("brick" if at % 2 else "steel", f"polygon = {each}") for at, each in enumerate(diamonds)
    )
    areas = outlines(parse_joint(JOINT + "".join(regions)))
    steel = math.fsum(2 * r**2 * (-1) ** at for at, r in enumerate(radii))
    assert (areas["steel"].area, areas["brick"].area) == pytest.approx((steel, 1 - steel))


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_an_overload_in_the_column_of_time_is_no_time(tmp_path):
    (tmp_path / "log.csv").write_text("t (s);a\n0;1\n60;2\n1e308;3\n180;4\n", encoding="utf-8")
    assert read_log(tmp_path / "log.csv").seconds.tolist() == [0, 60, 180]
