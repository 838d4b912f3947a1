"""Expected values: the series resistances of a plain wall, and the independent finite-difference solutions
that come with the measured potential maps. Those were made on even grids that place an electrode's edge to
half a cell; on the plates, half a millimetre moves a line by 0.06 V and the shape factor by 2.6 %."""

import numpy as np
import pytest

from lab.analogy.comparing.comparison import measured_at
from lab.analogy.comparing.file_comparison import Conditions, compare_file
from lab.analogy.readings.file import Layout
from solver.errors import InputError
from solver.joint import Box, Circle, Environment, Joint, Material, Region

# 0.1 + 0.5 / 1 + 0.05 m²K/W under 65 K pass 100 W/m², so T = -40 + 100 x; at 1:5 and 6.5 V, U = 0.5 + 50 x.
AIR = {"in": Environment(20, 0.1), "out": Environment(-45, 0.05)}
REGIONS = (
    Region("out", Box((-0.1, 0), (0, 0.5))),
    Region("brick", Box((0, 0), (0.5, 0.5))),
    Region("in", Box((0.5, 0), (0.6, 0.5))),
)
WALL = Joint({"brick": Material(1)}, AIR, REGIONS)
BENCH = Conditions(5, (6.5, 0))


def wall_file(folder, shift=0.0, more=""):
    rows = [f"{x},{y},{0.5 + 0.05 * (x + shift)}" for x in range(0, 101, 20) for y in range(0, 101, 25)]
    path = folder / "мои данные.csv"
    path.write_text("\n".join(["x (mm),y (mm),U", *rows, more]), encoding="utf-8")
    return path


def sheet(size, cold, hot, volts):
    regions = (Region("paper", size), Region("cold", cold), Region("hot", hot))
    return Joint({"paper": Material(1)}, {"cold": Environment(0), "hot": Environment(volts)}, regions)


def test_a_shifted_map_gives_its_shift_in_kelvin_and_millimetres(tmp_path):
    # The sheet is 1.3 squares long with its strips: 6.5 V drive 5 mA through 1000 ohm a square.
    result = compare_file(WALL, wall_file(tmp_path, shift=2), conditions=Conditions(5, (6.5, 0), 0.005, 1000))
    assert (result.points, result.rms_kelvin, result.max_kelvin) == pytest.approx((30, 1, 1), abs=1e-3)
    assert result.distance_mm == pytest.approx(2, abs=0.01)
    assert (result.measured_flow, result.computed_flow) == pytest.approx((50, 50), rel=1e-4)
    assert (result.coldest_measured, result.coldest_computed) == pytest.approx((11, 10), abs=1e-3)
    assert result.method_rms < 0.3
    assert result.bench_rms == pytest.approx(1, abs=0.3)
    found = measured_at(result, np.array([(0.13, 0.21), (0.5, 0.3), (0.55, 0.3)]))
    np.testing.assert_allclose(found, [-26, 11, np.nan], atol=1e-6)


def test_near_misses_count_and_strips_and_gaps_do_not(tmp_path):
    result = compare_file(
        WALL, wall_file(tmp_path, more="50,101.5,3\n110,50,6\n122,50,6.5\n30,30,"), None, BENCH
    )
    assert result.points == 31
    assert result.max_kelvin < 1e-3
    assert "left out: 1 (line 35 at x 30.0, y 30.0 mm)" in result.warnings[0]
    assert "left out: 2 (line 33 at x 110.0, y 50.0 mm; line 34 at" in result.warnings[1]


@pytest.mark.parametrize("row", ["50,104,3", "160,50,6", "1e30,0,1"])
def test_a_reading_outside_the_model_names_its_line(tmp_path, row):
    with pytest.raises(InputError, match="данные.csv, line 32: .* outside the model"):
        compare_file(WALL, wall_file(tmp_path, more=row), None, BENCH)


def test_two_materials_get_a_twin_and_a_joint_that_cannot_be_cut_is_compared_without(tmp_path):
    materials = {"brick": Material(1), "block": Material(0.5)}
    joint = Joint(materials, AIR, (*REGIONS, Region("block", Box((0.25, 0), (0.5, 0.5)))))
    result = compare_file(joint, wall_file(tmp_path), None, BENCH)
    assert result.twin.heat_flow == pytest.approx(0.5 * 65 / 0.9, rel=0.01)
    assert result.computed_flow == pytest.approx(0.5 * 65 / 0.9, rel=1e-4)
    assert any("block: one sheet" in warning for warning in result.warnings)
    whisker = Region("block", Box((-0.1, 0.2), (0, 0.201)))
    result = compare_file(Joint(materials, AIR, (*joint.regions, whisker)), wall_file(tmp_path), None, BENCH)
    assert (result.twin, result.method_rms, result.bench_rms) == (None, None, None)


def test_reversed_electrodes_are_pointed_out(tmp_path):
    result = compare_file(WALL, wall_file(tmp_path), None, Conditions(5, (0, 6.5)))
    assert result.fit.gain == pytest.approx(-1, abs=1e-4)
    assert "polarity" in result.warnings[-1]


@pytest.mark.parametrize(
    ("conditions", "cause"),
    [
        (Conditions(0), "--length-scale"),
        (Conditions(5, (3, 3)), "--volts"),
        (Conditions(5, (float("nan"), 0)), "--volts"),
        (Conditions(5, (0.0065, 0)), "millivolts"),
        (Conditions(5, current=-1), "--current"),
    ],
)
def test_impossible_conditions_are_refused(tmp_path, conditions, cause):
    with pytest.raises(InputError, match=cause):
        compare_file(WALL, wall_file(tmp_path), None, conditions)


def test_a_reading_on_an_electrode_is_set_against_it_and_defaults_are_stated(tmp_path):
    joint = sheet(Box((0, 0), (0.2, 0.1)), Box((0, 0), (0.05, 0.1)), Box((0.15, 0), (0.2, 0.1)), 10)
    path = tmp_path / "line.txt"
    path.write_text("2 5 0.3\n10 5 5\n18 5 10\n", encoding="utf-8")
    result = compare_file(joint, path)
    np.testing.assert_allclose(result.measured - result.computed, [0.3, 0, 0], atol=1e-4)
    assert result.distance_mm is None
    assert all(word in " ".join(result.warnings) for word in ("1:1.", "10 V and 0 V", "centimetres"))


def test_traced_lines_between_plates(shared):
    plates = Box((0.118, 0.06), (0.122, 0.14)), Box((0.158, 0.06), (0.162, 0.14))
    path = shared("data/potential-maps/pasco-plates-isolines.dat")
    joint = sheet(Box((0, 0), (0.28, 0.2)), *plates, 9)
    result = compare_file(joint, path, Layout("mm", isolines=True), Conditions(1, (9, 0)))
    assert [len(line.points) for line in result.isolines] == [25, 29, 27, 21]
    assert [line.temperature for line in result.isolines] == pytest.approx([7.65, 7.53, 1.53, 1.01], abs=0.06)
    assert [line.scatter_kelvin for line in result.isolines] == pytest.approx(
        [0.3, 0.21, 0.25, 0.46], abs=0.03
    )
    assert result.computed_flow / 9 == pytest.approx(3.35, rel=0.02)


def test_scattered_readings_between_a_bar_and_a_disc(shared):
    bar, disc = Box((-0.05, -0.15), (0, 0.15)), Circle((0.25, 0), 0.05)
    joint = sheet(Box((-0.05, -0.15), (0.35, 0.15)), bar, disc, 20)
    path = shared("data/potential-maps/bar-and-disc-xyv.csv")
    result = compare_file(joint, path, Layout("cm"), Conditions(1, (20, 0)))
    assert (result.points, result.rms_kelvin) == pytest.approx((50, 1.27), abs=0.03)
    assert (result.fit.offset, result.fit.rms_kelvin) == pytest.approx((1.99, 0.39), abs=0.05)
    assert result.fit.gain == pytest.approx(0.845, abs=0.005)


def test_held_surfaces_that_meet_are_warned_of_beside_the_flow(tmp_path):
    regions = (Region("cold", Box((-0.1, 0), (0, 0.2))), Region("hot", Box((0, 0.2), (0.2, 0.3))))
    held = {"hot": Environment(10), "cold": Environment(0)}
    joint = Joint({"paper": Material(1)}, held, (*regions, Region("paper", Box((0, 0), (0.2, 0.2)))))
    path = tmp_path / "diagonal.csv"
    path.write_text("x_mm,y_mm,U\n50,150,5\n100,100,5\n150,50,5\n", encoding="utf-8")
    comparison = compare_file(joint, path, Layout(), Conditions(1, (10, 0)))
    assert comparison.max_kelvin < 0.01  # by symmetry the diagonal is half way between the electrodes
    assert any("meet" in warning for warning in comparison.warnings)
