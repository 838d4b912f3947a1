"""Expected values: the faults that were put in, the closed form between coaxial electrodes, and the notes
that come with the measured potential maps. benchmarks/diagnosis.py is the full study on the virtual rig."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lab.analogy import practical
from lab.analogy.comparing.comparison import compare
from lab.analogy.comparing.file_comparison import Conditions, compare_file
from lab.analogy.diagnosis import diagnosis_lines, inspect_file, inspect_readings
from lab.analogy.faults import FAULTS
from lab.analogy.readings.file import Layout
from lab.analogy.readings.probed import Readings
from lab.analogy.scales import scales_for
from lab.analogy.virtual.faults import draw_defects
from lab.joints.file import load_joint
from lab.language import set_language
from solver import Box, Circle, Environment, InputError, Joint, Material, Region, solve_joint

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed")

INNER, OUTER = 0.02, 0.1
HELD = {"hot": Environment(10), "cold": Environment(0)}


@pytest.fixture(autouse=True)
def no_isotherms(monkeypatch):
    monkeypatch.setattr("lab.analogy.comparing.comparison._isotherms", lambda *arguments: ())


@pytest.fixture(scope="module")
def slab():
    """A joint of several materials, with a third of its points."""
    made = practical.prepare(load_joint("floor-slab"), backend="numpy")
    return replace(made, points=made.points[::3])


@pytest.fixture(scope="module")
def ring():
    regions = (
        Region("cold", Box((-0.11, -0.11), (0.11, 0.11))),
        Region("paper", Circle((0, 0), OUTER)),
        Region("hot", Circle((0, 0), INNER)),
    )
    return solve_joint(Joint({"paper": Material(1)}, HELD, regions), cell=0.002, backend="numpy")


def spots(count=60):
    radius, angle = np.random.default_rng(1).uniform((0.027, 0), (0.093, 2 * np.pi), (count, 2)).T
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def coaxial(points):
    return 10 * np.log(np.hypot(*points.T) / OUTER) / np.log(INNER / OUTER)


def compared(field, points, volts, **options):
    scales = scales_for(field.joint, length=1, hot_volts=10, cold_volts=0)
    return compare(field, Readings(points, np.round(volts, 2)), scales, **options)


# Reversed leads are met on the screens, and drift in the resumed run below.
@pytest.mark.parametrize(("seed", "faults"), [(0, []), *enumerate(([name] for name in FAULTS[1:-1]), 2)])
def test_the_virtual_rigs_fault_is_named_with_its_size(slab, tmp_path, seed, faults):
    record = practical.begin(slab, tmp_path, seed=seed, faults=faults)
    with practical.connect(slab, record) as session:
        session.check()
        session.scan()
    comparison, made = practical.compare_record(slab, record), draw_defects(slab, faults, seed, slab.points)
    diagnosis = comparison.diagnosis
    assert diagnosis.faults == faults
    assert diagnosis.budget.covers((diagnosis.corrected or comparison).rms_kelvin)
    sizes = {name: size for finding in diagnosis.findings for name, size in finding.sizes.items()}
    assert sizes.get("rx_over_ry", 1) == pytest.approx(made.anisotropy, rel=0.12)
    assert sizes.get("shift_mm", [0, 0]) == pytest.approx([1000 * side for side in made.shift], abs=0.5)
    assert sizes.get("lost_volts", {}).keys() == made.contacts.keys()
    assert {slab.points[number - 1] for number in sizes.get("readings", [])} == made.spots.keys()


@pytest.mark.parametrize(
    ("spoil", "faults"),
    [
        (lambda volts: np.round(volts, 1), []),
        (lambda volts: 1.2 * volts, []),  # a supply of 12 V is no fault
        (lambda volts: -volts, ["reversed-polarity"]),
        (lambda volts: 10 - (1 + 0.9 * volts), ["reversed-polarity", "contact-resistance"]),
        (lambda volts: volts * np.linspace(1, 0.94, len(volts)), ["supply-drift"]),
    ],
)
def test_a_bare_file_with_no_twin(ring, spoil, faults):
    assert compared(ring, spots(), spoil(coaxial(spots()))).diagnosis.faults == faults


def test_losses_at_both_electrodes_and_a_stray_are_sized_and_the_raw_result_stays(ring):
    volts = 1.1 + (10 - 1.1 - 0.6) / 10 * coaxial(spots())
    volts[7] += 1.5
    comparison = compared(ring, spots(), volts)
    contact, stray = comparison.diagnosis.findings
    assert contact.sizes["lost_volts"] == pytest.approx({"cold": 1.1, "hot": 0.6}, abs=0.06)
    assert stray.sizes["readings"] == [8]
    assert "№ 8 at x {:.1f}, y {:.1f} mm".format(*1000 * spots()[7]) in stray.size
    assert comparison.diagnosis.corrected.rms_kelvin < 0.05
    assert comparison.measured == pytest.approx(volts, abs=0.006)
    assert comparison.diagnosis.next_probes[0].at == tuple(spots()[7])
    assert "about 1.1 V is lost at the cold electrode" in "".join(diagnosis_lines(comparison))


@pytest.mark.parametrize(
    ("copied", "runs", "others"),
    [
        (lambda v: [*v[:20], *v[21:], np.nan], [(21, 59, 1)], []),
        (lambda v: [*v[:20], *v[19:-1]], [(21, 60, -1)], []),
        (lambda v: [*v[:20], *v[21:31], np.nan, *v[31:]], [(21, 30, 1)], []),
        (lambda v: [*v[:20], *v[21:41], *v[42:], np.nan, np.nan], [(21, 40, 1), (41, 58, 2)], []),
        (lambda v: 10 - np.array([*v[:45], *v[46:], np.nan]), [(46, 59, 1)], ["reversed-polarity"]),
    ],
)
def test_a_skipped_or_repeated_row_is_found_where_it_was_made(ring, copied, runs, others):
    diagnosis = compared(ring, spots(), copied(coaxial(spots()))).diagnosis
    assert diagnosis.faults == ["shifted-rows", *others]
    assert [tuple(run.values()) for run in diagnosis.findings[0].sizes["runs"]] == runs
    assert diagnosis.corrected.rms_kelvin < 0.05


def test_a_moved_line_of_points_is_not_taken_for_a_skipped_row(ring):
    line = np.column_stack([np.arange(0.025, 0.092, 0.004), np.zeros(17)])
    faults = compared(ring, line, coaxial(line + (0.004, 0))).diagnosis.faults
    assert faults and "shifted-rows" not in faults


def test_a_run_that_is_off_by_one_step_of_voltage_is_not_taken_for_a_skipped_row(ring):
    turns = np.linspace(0, 1, 24)
    radius = 0.027 * 3.4**turns  # equal steps of voltage
    spiral = np.column_stack([radius * np.cos(20 * turns), radius * np.sin(20 * turns)])
    volts = coaxial(spiral)
    volts[8:15] = volts[9:16]
    assert "shifted-rows" not in compared(ring, spiral, volts).diagnosis.faults


def test_a_shift_is_measured(ring):
    [finding] = compared(ring, spots(), coaxial(spots() + (0.004, -0.002))).diagnosis.findings
    assert finding.sizes["shift_mm"] == pytest.approx([4, -2], abs=0.3)


def test_a_lost_gain_is_either_the_hot_contact_or_the_meter_and_says_so(ring):
    comparison = compared(ring, spots(), 0.92 * coaxial(spots()))
    [finding] = comparison.diagnosis.findings
    assert [finding.fault, *(rival.fault for rival in finding.rivals)] == [
        "contact-resistance",
        "meter-loading",
    ]
    assert "cannot tell" in "".join(diagnosis_lines(comparison))


def test_the_budget_has_the_closed_forms_slope_and_a_calibrations_meter(ring):
    budget = compared(ring, spots(), coaxial(spots()), meter_uncertainty=0.04).diagnosis.budget
    slopes = 10 / np.log(OUTER / INNER) / np.hypot(*spots().T)
    assert budget.position == pytest.approx(np.sqrt(np.mean(slopes**2) / 3) / 1000, rel=0.03)
    assert budget.meter == pytest.approx(np.hypot(0.04, 0.01 / np.sqrt(12)))


def test_noise_and_too_few_readings_accuse_nothing(ring):
    noise = compared(ring, spots(), np.random.default_rng(2).uniform(0, 10, 60))
    assert noise.diagnosis.faults == [] and not noise.diagnosis.budget.covers(noise.rms_kelvin)
    assert "against its own point" in diagnosis_lines(noise)[0]
    few = compared(ring, spots(3), 0.9 * coaxial(spots(3))).diagnosis
    assert few.faults == [] and "too few" in few.remarks[0]


def test_the_bar_loses_two_volts_or_the_origin_is_offset(shared):
    regions = (
        Region("paper", Box((-0.05, -0.15), (0.35, 0.15))),
        Region("cold", Box((-0.05, -0.15), (0, 0.15))),
        Region("hot", Circle((0.25, 0), 0.05)),
    )
    joint = Joint({"paper": Material(1)}, {**HELD, "hot": Environment(20)}, regions)
    path = shared("data/potential-maps/bar-and-disc-xyv.csv")
    [finding] = compare_file(joint, path, Layout("cm"), Conditions(1, (20, 0))).diagnosis.findings
    assert finding.sizes["lost_volts"]["cold"] == pytest.approx(1.99, abs=0.15)
    assert "misaligned" in [rival.fault for rival in finding.rivals]


def test_the_eight_bad_cells_of_the_school_grid_and_no_others(shared, command):
    values = command(
        "inspect", shared("data/potential-maps/school-grid-10x12-with-faults.csv"), "--json"
    ).values
    cells = {(cell["row"], cell["column"]) for cell in values["outliers"]}
    assert cells == {(6, 1), (6, 2), (5, 10), (5, 11), (5, 12), (6, 10), (6, 12), (7, 10)}


def test_swapped_digits_are_found_and_electrodes_are_not(shared):
    found = inspect_file(shared("data/potential-maps/school-grid-9x10.csv"))
    assert [found.cell(index) for index in np.flatnonzero(found.bad)] == [(9, 2)]
    assert not inspect_file(shared("data/potential-maps/tank-two-cylinders-grid.csv")).bad.any()


def test_scattered_readings_are_judged_by_one_another():
    volts = coaxial(spots(200))
    assert not inspect_readings(Readings(spots(200), volts)).bad.any()
    volts[[3, 50]], volts[9] = volts[[3, 50]] + 3, np.nan
    assert np.flatnonzero(inspect_readings(Readings(spots(200), volts)).bad).tolist() == [3, 50]
    with pytest.raises(InputError, match="10 places"):
        inspect_readings(Readings(spots(9), coaxial(spots(9))))


@pytest.mark.usefixtures("few_points")
def test_a_resumed_run_keeps_its_fault_and_its_table_tells_the_same(command, tmp_path):
    practical.begin(practical.prepare(load_joint("wall")), tmp_path / "run", faults=["supply-drift"])
    ran = command("run", "wall", "--out", "run", "--json").values
    again = command("compare", "wall", "run/readings.csv", "--json").values
    assert ran["diagnosis"] == again["diagnosis"] == ran["faults_made"] == ["supply-drift"]
    assert -0.7 < again["findings"][0]["sizes"]["change_volts"] < -0.2  # a sag of 3 to 7 % of 10 V
    assert again["scales"] == pytest.approx(ran["scales"])
    assert "Supply drift" in (tmp_path / "run" / "report.html").read_text(encoding="utf-8")


def test_an_unknown_fault_is_refused_with_the_known_ones(command):
    done = command("run", "--fault", "gremlins", "--json")
    assert done.returncode == 2 and "meter-loading" in json.loads(done.stdout)["error"]


def parted_ring(name, volts):
    """The diagnosis of two coaxial fields, parted by a held ring that is at `volts` and not at 6 V."""
    regions = (
        Region("cold", Box((-0.11, -0.11), (0.11, 0.11))),
        Region("paper", Circle((0, 0), OUTER)),
        Region(name, Circle((0, 0), 0.062)),
        Region("paper", Circle((0, 0), 0.058)),
        Region("hot", Circle((0, 0), INNER)),
    )
    joint = Joint({"paper": Material(1)}, {**HELD, name: Environment(6)}, regions)
    points = spots()[np.abs(np.hypot(*spots().T) - 0.06) > 0.005]
    read = np.interp(np.log(np.hypot(*points.T)), np.log([INNER, 0.058, 0.062, OUTER]), [10, volts, volts, 0])
    return compared(solve_joint(joint, cell=0.002, backend="numpy"), points, read).diagnosis


def test_an_electrode_between_the_two_is_found_at_another_voltage():
    diagnosis = parted_ring("middle", 6.7)  # it feeds current, so no contact could raise it
    assert diagnosis.faults == []
    [remark] = diagnosis.remarks
    assert float(remark.split("“middle” at ")[1].split()[0]) == pytest.approx(6.7, abs=0.05)


def test_a_poor_contact_names_a_bundled_environment_in_russian():
    set_language("ru")
    [finding] = parted_ring("stair", 5.3).findings
    assert finding.sizes["lost_volts"] == pytest.approx({"stair": 0.7}, abs=0.05)
    assert "лестница" in finding.size


def test_readings_at_another_scale_are_pointed_out_and_a_sound_patch_is_not(ring):
    far = spots(200)[np.hypot(*spots(200).T) > 0.06]
    assert "length scale and the unit first" in compared(ring, 0.4 * far, coaxial(far)).warnings[-2]
    assert compared(ring, 0.4 * far, coaxial(0.4 * far)).warnings == ring.warnings
