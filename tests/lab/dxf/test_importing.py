"""Drawings made with ezdxf, imported, solved and held to closed forms."""

import math

import ezdxf
import pytest

from lab.dxf import import_dxf
from solver.errors import InputError
from solver.meshing.outline import outlines
from solver.steady import solve_joint

BRICK = {"Кирпич": {"conductivity": 0.8}}
HELD = {"in": {"temperature": 10}, "out": {"temperature": 0}}


class Sheet:
    def __init__(self, path):
        self.path, self.document = path, ezdxf.new(units=ezdxf.units.MM)
        self.space = self.document.modelspace()

    def box(self, layer, x0, y0, x1, y1, space=None):
        corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        (space or self.space).add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    def line(self, layer, start, end):
        self.space.add_line(start, end, dxfattribs={"layer": layer})

    def imported(self, materials=BRICK, environments=HELD, fmt="asc", **options):
        self.document.saveas(self.path, fmt=fmt)
        return import_dxf(self.path, materials, environments, **options)


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path / "joint.dxf")


@pytest.fixture
def wall(sheet):
    sheet.box("Кирпич", 0, 0, 200, 1000)
    sheet.box("IN", -50, 0, 0, 1000)
    sheet.box("out", 200, 0, 250, 1000)
    return sheet


def flow(imported, cell=0.02):
    return solve_joint(imported.joint, cell=cell).heat_flow["in"]


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_boxes_in_millimetres(wall, fmt):
    wall.space.add_text("note", dxfattribs={"layer": "notes"})
    imported = wall.imported(fmt=fmt)
    assert flow(imported) == pytest.approx(0.8 * 10 / 0.2)
    assert imported.size == pytest.approx((0.2, 1))
    left_out, *held = imported.warnings
    assert left_out == "Layers left out: notes." and ["--film" in text for text in held] == [True, True]


def test_loose_lines_a_block_a_crack_and_surfaces_drawn_as_lines(sheet):
    corners = [(0, 0), (200, 0), (200, 1000), (0, 1000), (0, 0.01)]
    for start, end in zip(corners, corners[1:], strict=False):
        sheet.line("Кирпич", start, end)
    block = sheet.document.blocks.new("slab")
    block.add_lwpolyline([(0, 0), (50, 0), (50, 500), (0, 500)], close=True)
    sheet.space.add_blockref("slab", (200.02, 0), dxfattribs={"layer": "foam", "xscale": 2, "yscale": 2})
    sheet.line("in", (0, 0), (0, 1000))
    sheet.line("out", (300.02, 0), (300.02, 1000))
    imported = sheet.imported(BRICK | {"foam": {"conductivity": 0.04}})
    assert flow(imported) == pytest.approx(10 / (0.25 + 2.5), rel=1e-3)


@pytest.mark.parametrize("drawn_as", ["two circles", "one circle", "hatch"])
def test_tube(sheet, drawn_as):
    """Q = 2πλΔt/ln(R/r)."""
    sheet.box("out", -300, -300, 300, 300)
    sheet.space.add_circle((0, 0), 100, dxfattribs={"layer": "in"})
    hatch = sheet.space.add_hatch(dxfattribs={"layer": "Кирпич"}) if drawn_as == "hatch" else None
    for radius in (200,) if drawn_as == "one circle" else (200, 100):
        if hatch:
            hatch.paths.add_polyline_path(
                [(0.6 * radius, 0.8 * radius, 1), (-0.6 * radius, -0.8 * radius, 1)]
            )
        else:
            sheet.space.add_circle((0, 0), radius, dxfattribs={"layer": "Кирпич"})
    assert flow(sheet.imported(), 0.005) == pytest.approx(2 * math.pi * 8 / math.log(2), rel=2e-3)


def test_an_outline_within_another_is_a_hole_even_if_drawn_twice(wall):
    for box in [(50, 100, 150, 300)] * 2 + [(0, 0, 200, 1000)]:
        wall.box("Кирпич", *box)
    assert outlines(wall.imported().joint)["Кирпич"].area == pytest.approx(0.2 - 0.02)


def test_a_drawing_without_a_unit_needs_one(wall):
    wall.document.units = 0
    with pytest.raises(InputError, match="--unit"):
        wall.imported()
    assert wall.imported(metres=0.01).size == pytest.approx((2, 10))


def test_refusals_name_the_place(wall):
    with pytest.raises(InputError, match="layers are: Кирпич, IN, out"):
        wall.imported({})
    with pytest.raises(InputError, match="“Кирпичь”.*Кирпич"):
        wall.imported({"Кирпичь": {"conductivity": 1}})
    with pytest.raises(InputError, match="conductivity"):
        wall.imported({"Кирпич": {"conductivity": math.nan}})
    wall.line("Кирпич", (400, 0), (400, 70))
    with pytest.raises(InputError, match=r"open at \(400, "):
        wall.imported()


@pytest.mark.parametrize(
    "content", [b"", b"AC1032\x00\x00\xff\xfe", b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n"]
)
def test_a_file_that_is_no_drawing_is_refused(tmp_path, content):
    (tmp_path / "bad.dxf").write_bytes(content)
    with pytest.raises(InputError, match="bad.dxf"):
        import_dxf(tmp_path / "bad.dxf", BRICK, HELD)
