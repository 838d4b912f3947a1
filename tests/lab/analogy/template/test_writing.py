"""Expected lengths are the joints' own, from their files, over the length scale."""

import csv
import math
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pdfplumber
import pytest
import shapely

from lab.analogy.making import Choices
from lab.analogy.paper.design import design_model
from lab.analogy.paper.preparation import practical_points
from lab.analogy.readings.file import read_readings
from lab.analogy.template import write_readings_form, write_template
from lab.analogy.template.shapes import Label, Line, bounds_of, hatched
from lab.joints.file import load_joint, parse_joint
from lab.language import set_language

MM = 25.4 / 72
SVG = "{http://www.w3.org/2000/svg}"
NAME = 'Student 1 #panic("x") <b>'


def spots(item):
    return np.array([(x * MM, -y * MM) for x, y in item["pts"]])


def drawn(page, width):
    return [
        spots(item)
        for item in page.curves + page.lines + page.rects
        if abs(item["linewidth"] * MM - width) < 0.002
    ]


def rings(page, diameter):
    found = [spots(item) for item in page.curves]
    return [(s.min(0) + s.max(0)) / 2 for s in found if np.allclose(np.ptp(s, axis=0), diameter, atol=0.01)]


def joined(pages):
    """The shift of each sheet, found as a person finds it: by laying ring on ring."""
    seams = {}
    for serial, page in pages.items():
        digits = [
            (c["text"], (c["x0"] * MM, -c["top"] * MM))
            for c in page.chars
            if abs(c["size"] * MM - 2.6) < 0.02
        ]
        for ring in rings(page, 5.0):
            neighbour = min(digits, key=lambda digit: math.dist(digit[1], ring))[0]
            seams.setdefault((serial, int(neighbour)), []).append(ring)
    shifts = {1: np.zeros(2)}
    for _round in pages:
        for (own, other), marks in seams.items():
            if own in shifts:
                shifts.setdefault(other, shifts[own] + np.mean(marks, 0) - np.mean(seams[other, own], 0))
    return shifts


def test_the_corner_is_measured_back_from_the_pdf_across_its_sheets(tmp_path):
    model = design_model(load_joint("corner").joint, length_scale=8)
    with pdfplumber.open(write_template(model, tmp_path / "t.pdf", student=NAME)) as pdf:
        pages = dict(enumerate(pdf.pages[1:-1], 1))
        shifts = joined(pages)
        assert len(shifts) == len(pages) >= 3
        seen, marks, probes = [], [], []
        for serial, page in pages.items():
            assert sorted([page.width * MM, page.height * MM]) == pytest.approx([210, 297], abs=0.01)
            assert NAME in "".join(char["text"] for char in page.chars)
            ruled = np.array([np.ptp(line, axis=0) for line in drawn(page, 0.15)])
            assert ruled.max(axis=0) == pytest.approx([150, 150], abs=0.2)
            window = shapely.box(17, 17 - page.height * MM, page.width * MM - 10, -23)
            for outline in drawn(page, 0.3):
                visible = shapely.LinearRing(outline) & window
                seen.append(shapely.transform(visible, lambda points, serial=serial: points + shifts[serial]))
            marks += [ring + shifts[serial] for ring in rings(page, 3.2)]
            probes += [ring + shifts[serial] for ring in rings(page, 0.8)]
    origin = min(marks, key=sum)
    cut = shapely.transform(shapely.union_all(seen), lambda points: points - origin)
    # Legs 2 m long and 0.64 m thick, at 1:8.
    for corner in ((250, 0), (0, 250)):
        assert min(math.dist(mark - origin, corner) for mark in marks) < 0.2
    for corner in ((250, 0), (250, 80), (80, 80), (80, 250), (0, 250)):
        assert cut.distance(shapely.Point(corner)) < 0.2
    designed = shapely.transform(model.paper.boundary, lambda points: 1000 * points)
    assert cut.buffer(0.2).covers(designed) and designed.buffer(0.2).covers(cut)
    printed = np.array(probes) - origin
    assert (
        max(np.linalg.norm(printed - 1000 * np.array(at), axis=1).min() for at in practical_points(model))
        < 0.2
    )


def test_svg_and_dxf_hold_the_layers_and_holes_in_millimetres(tmp_path):
    ways = {"concrete": "sheets:3", "insulation": "perforated"}
    model = design_model(load_joint("panel-rib").joint, length_scale=4, choices=Choices(ways=ways))
    holes = 1000 * np.vstack([part.holes for part in model.parts])
    root = ElementTree.parse(write_template(model, tmp_path / "t.svg", student=NAME)).getroot()
    assert [root.get("width"), root.get("height")] == [
        f"{size}mm" for size in root.get("viewBox").split()[2:]
    ]
    groups = {group.get("id"): group for group in root.iter(f"{SVG}g")}
    assert NAME in [text.text for text in root.iter(f"{SVG}text")]
    centres = [(float(c.get("cx")), -float(c.get("cy"))) for c in groups["HOLES"]]
    assert np.array(centres) == pytest.approx(holes, abs=0.01)
    corners = [word.strip("ML").split(",") for word in groups["CUT"][0].get("d").split() if word != "Z"]
    assert np.ptp(np.array(corners, dtype=float)[:, 0]) == pytest.approx(250, abs=0.01)
    assert len(groups["CUT"]) == 2  # the whole model, and the concrete's further layers

    document = ezdxf.readfile(write_template(model, tmp_path / "t.dxf"))
    space = document.modelspace()
    assert document.units == ezdxf.units.MM and not document.audit().has_errors
    # A cutter's software tells cuts from marks by colour: 1 is red and 3 is green.
    assert [document.layers.get(name).color for name in ("CUT", "HOLES", "PROBES")] == [1, 1, 3]
    assert document.layers.get("LAYERS").dxf.linetype != "Continuous"
    outline = space.query("LWPOLYLINE[layer=='CUT']")[0]
    assert outline.closed and np.ptp(np.array(outline.get_points("xy"))[:, 0]) == pytest.approx(250, abs=0.01)
    assert np.array([c.dxf.center.vec2 for c in space.query("CIRCLE[layer=='HOLES']")]) == pytest.approx(
        holes
    )
    assert "E1 inside: 10 V" in [text.dxf.text for text in space.query("TEXT")]


def test_hatching_leaves_a_label_clear():
    label = Label("PROBES", (10.0, 10.0), "12")
    shapes = hatched("FOIL", shapely.box(0, 0, 20, 20), 1.0, crossed=True, around=[label])
    strokes = shapely.MultiLineString([shape.points for shape in shapes if isinstance(shape, Line)])
    assert 0.3 < strokes.distance(shapely.box(*bounds_of(label))) < 1


def test_a_filled_form_is_read_back_and_is_not_overwritten(command):
    made = command("template", "wall", "--out", "wall.svg", "--json").values
    form, scale = Path(made["readings"]), made["scales"]["length"]
    model = design_model(load_joint("wall").joint)
    points = practical_points(model)
    header, *rows = csv.reader(form.read_text(encoding="utf-8-sig").splitlines())
    places = np.array([row[1:3] for row in rows], dtype=float) / 1000
    assert scale == model.length_scale
    assert places[: len(points)] == pytest.approx(np.array(points), abs=1e-5)
    volts = np.linspace(1, 9, len(rows))
    filled = "\n".join(
        map(",".join, [header, *([*row[:3], f"{u:.3f}"] for row, u in zip(rows, volts, strict=True))])
    )
    form.write_text(filled, encoding="utf-8")
    assert read_readings(form).volts == pytest.approx(volts, abs=1e-3)
    assert write_readings_form(points, form).name == "wall-readings-2.csv"
    assert form.read_text(encoding="utf-8") == filled


def test_the_russian_form_is_read_back(tmp_path):
    set_language("ru")
    form = write_readings_form([(0.0125, 0.0), (0.02, 0.0355), (0.03, 0.04)], tmp_path / "f.csv")
    header, *rows = form.read_text(encoding="utf-8-sig").splitlines()
    form.write_text("\n".join([header, *(row + "5" for row in rows)]), encoding="cp1251")
    assert read_readings(form).positions[1] == pytest.approx([0.02, 0.0355])


def test_a_joint_that_is_the_sheet_itself_is_drawn_as_compare_takes_it():
    plate = """
    materials.paper = { conductivity = 1 }
    environments = { plus = { temperature = 10 }, minus = { temperature = 0 } }
    regions = [
        { fill = "plus", box = [[-0.01, 0], [0, 0.05]] },
        { fill = "paper", box = [[0, 0], [0.1, 0.05]] },
        { fill = "minus", box = [[0.1, 0], [0.11, 0.05]] },
    ]
    """
    assert design_model(parse_joint(plate)).length_scale == 1


def test_an_unknown_format_is_refused(command):
    done = command("template", "corner", "--out", "t.png")
    assert done.returncode == 2 and ".pdf, .svg or .dxf" in done.stderr
