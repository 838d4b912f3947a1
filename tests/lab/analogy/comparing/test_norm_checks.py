"""Expected values are the closed form of a plain wall, R = 1/8.7 + 0.51/0.7 + 1/23 = 0.887 m²·K/W, and the
formulas of SNiP 23-02-2003 worked by hand for Saint Petersburg (−26 °C; 220 days at −1.8 °C).
"""

from dataclasses import replace

import numpy as np
import pytest

from lab.analogy.comparing.comparison import compare
from lab.analogy.comparing.norm_checks import check_norms
from lab.analogy.readings.probed import Readings
from lab.analogy.report.norms import norms_sections
from lab.analogy.scales import scales_for
from lab.document import Notice
from lab.joints.file import JointFile, load_joint, parse_joint
from lab.norms.joint_norms import with_norms
from solver.errors import InputError
from solver.indicators import indicators
from solver.steady import solve_joint

WALL = load_joint("wall")
R = 1 / 8.7 + 0.51 / 0.7 + 1 / 23
SURFACE = 20 - 46 / (8.7 * R)


@pytest.fixture(autouse=True)
def no_isotherms(monkeypatch):
    """Tracing them is most of a comparison's cost, and the checks do not use them."""
    monkeypatch.setattr("lab.analogy.comparing.comparison._isotherms", lambda *arguments: ())


def compared(joint, *, surface_off=0.0, flow_factor=1.0, places=((0.51, 0.4), (0.2, 0.4), (0.1, 0.1))):
    """Readings of the computed field itself, but for the first one and the current."""
    field = solve_joint(joint, cell=0.05, backend="numpy")
    scales = scales_for(joint, length=10, hot_volts=10, cold_volts=0, sheet_resistance=1000)
    celsius = field.at(np.array(places)) + surface_off * (np.arange(len(places)) == 0)
    amps = (
        flow_factor and flow_factor * field.heat_flow[joint.warmest] * scales.resistance / scales.temperature
    )
    return compare(field, Readings(np.array(places) / 10, scales.volts(celsius)), scales, current=amps)


def changed(old, new):
    assert old in WALL.text
    return parse_joint(WALL.text.replace(old, new))


def test_both_fields_of_a_plain_wall_give_its_closed_form():
    summary = check_norms(compared(WALL.joint, flow_factor=1.02)).summary()
    measured, computed = summary["measured"], summary["computed"]
    assert summary["requirements"]["values"]["degree_days"] == pytest.approx(21.8 * 220)
    assert computed["checks"] == {
        "dew_point": pytest.approx({"required": 10.7, "actual": SURFACE, "passed": True}, abs=0.03),
        "sanitary": pytest.approx({"required": 46 / (4 * 8.7), "actual": R, "passed": False}),
        "resistance": pytest.approx({"required": 0.00035 * 4796 + 1.4, "actual": R, "passed": False}),
    }
    plain = {"uniformity": 1, "psi": 0, "psi_outer": 0, "shape_factor": 1}
    assert {key: computed["values"][key] for key in plain} == pytest.approx(plain, abs=1e-5)
    assert measured["values"]["reduced_resistance"] == pytest.approx(R / 1.02)
    assert measured["values"]["psi"] == pytest.approx(0.02 * 0.8 / R, rel=1e-3)
    assert summary["remarks"] == []


def test_the_working_of_a_corner_agrees_with_the_solvers_indicators():
    comparison = compared(load_joint("corner").joint, places=((0.64, 0.64), (0.3, 0.3)))
    values, found = check_norms(comparison).computed.values, indicators(comparison.field)
    for key in ("reduced_resistance", "uniformity", "psi", "psi_outer", "shape_factor", "temperature_factor"):
        assert values[key] == pytest.approx(getattr(found, key))
    assert values["shape_factor"] == pytest.approx(0.68, abs=0.02)  # Bogoslovsky's outside corner


def test_a_colder_city_rescales_the_surface_and_the_requirements():
    checks = check_norms(compared(with_norms(WALL, {"city": "Пенза"}).joint)).computed.verdicts
    assert checks["dew_point"].actual.value == pytest.approx(SURFACE)
    assert checks["dew_point_design"].actual.value == pytest.approx(20 - 49 / (8.7 * R))
    assert checks["sanitary"].required.value == pytest.approx(49 / (4 * 8.7))
    assert checks["resistance"].required.value == pytest.approx(0.00035 * 24.5 * 207 + 1.4)


def test_differing_verdicts_and_a_margin_within_the_error_are_said():
    # At 68 % the dew point is 13.9 °C, just below the surface's 14.04 °C.
    checks = check_norms(compared(changed("humidity = 55", "humidity = 68"), surface_off=-0.3))
    assert checks.differing == checks.within_error == ["dew_point"]
    notices = [block.text for block in norms_sections(checks, False)[0].blocks if isinstance(block, Notice)]
    assert "the verdicts differ" in notices[0] and "within the error" in notices[1]


def test_a_resistance_near_its_limit_is_within_the_error():
    checks = check_norms(
        compared(changed("conductivity = 0.7", "conductivity = 0.43"))
    )  # R = 1.344, not 1.322
    assert (checks.differing, checks.within_error) == ([], ["sanitary"])


def test_what_lacks_an_input_is_listed_as_not_made():
    joint = replace(changed(", humidity = 55", ""), norms={})
    checks = check_norms(compared(joint, flow_factor=None, places=((0.2, 0.4), (0.1, 0.1))))
    assert set(checks.computed.verdicts) == {"sanitary"} and not checks.measured.verdicts
    assert "humidity" in checks.computed.not_made["dew_point"].reason
    assert "--city" in checks.computed.not_made["resistance"].reason
    assert "current" in checks.measured.not_made["sanitary"].reason


def test_three_air_temperatures_give_the_dew_point_check_alone():
    joint = load_joint("stair-wall").joint
    checks = check_norms(compared(joint, flow_factor=None, places=tuple(joint.points.values())))
    assert set(checks.computed.verdicts) == {"dew_point"}
    assert "more than two air temperatures" in checks.computed.not_made["resistance"].reason


@pytest.mark.parametrize("old, new", [("h = 8.7, ", ""), ("temperature = 20", "temperature = 900")])
def test_what_is_not_the_wall_of_a_room_gets_no_verdict(old, new):
    checks = check_norms(compared(changed(old, new)))
    assert checks.lines() == [] and list(checks.summary()["computed"]["not_made"]) == ["norms"]
    assert len(norms_sections(checks, False)) == 1


def test_a_city_that_this_computer_lacks_costs_one_check_and_not_the_report():
    checks = check_norms(compared(changed("Saint Petersburg", "Atlantis")))
    assert set(checks.computed.not_made) == {"resistance"} and "Atlantis" in next(checks.remarks())


def test_given_keys_go_into_the_text_and_a_new_city_brings_its_climate():
    written = JointFile.of("own", WALL.text.replace("[norms]", "[norms]\nheating_days = 100 #"))
    norms = parse_joint(with_norms(written, {"city": "Kursk", "norm": "СП 50"}).text).norms
    assert norms == {"norm": "СП 50", "building": "residential", "element": "wall", "city": "Kursk"}


@pytest.mark.parametrize("key", ["norm", "building", "element", "city"])
def test_an_unknown_value_is_refused_by_its_key(key):
    with pytest.raises(InputError, match=f"norms.{key}"):
        with_norms(WALL, {key: "nonsense"})
