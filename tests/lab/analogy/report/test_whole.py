"""Expected values are the closed form of a plain wall: R = 0.1 + 0.4/0.8 + 0.04 = 0.64 m²·K/W.

With 32 K across it, q = 50 W/m², the 0.6 m piece passes 30 W/m, and t = −10 + 62.5·x.
"""

import csv
import html
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from lab.analogy.comparing.comparison import compare
from lab.analogy.paper.design import design_model, probe_points
from lab.analogy.paper.twin import solve_twin
from lab.analogy.readings.file import read_readings
from lab.analogy.readings.probed import Readings
from lab.analogy.report.result import result_section
from lab.analogy.report.scales import scale_formulas
from lab.analogy.report.whole import practical_document, write_report
from lab.analogy.scales import scales_for
from lab.document import Figure
from lab.figures.comparison_maps import draw_isotherms
from lab.language import set_language
from solver.errors import InputError
from solver.indicators import indicators
from solver.joint import Box, Environment, Joint, Material, Region
from solver.steady import solve_joint

pytest_plugins = ["tests.economies"]

BRICK = r"<u>$\brick$"
WALL = Joint(
    {BRICK: Material(0.8)},
    {"inside": Environment(20, 0.1, humidity=90), "_outside": Environment(-12, 0.04)},
    (
        Region("_outside", Box((-0.1, 0), (0, 0.6))),
        Region(BRICK, Box((0, 0), (0.4, 0.6))),
        Region("inside", Box((0.4, 0), (0.5, 0.6))),
    ),
    {BRICK: (0.2, 0.3)},
    title=BRICK,
)
SCALES = scales_for(WALL, length=4, hot_volts=8, cold_volts=0, sheet_resistance=2000)
AMPS = 8 / (2000 * 0.8 * 0.64 / 0.6)


def exact(positions, **more):
    positions = np.array(positions, dtype=float)
    return Readings(positions, (2 + 62.5 * 4 * positions[:, 0]) / 4, **more)


def rows_of(path, delimiter=","):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), delimiter=delimiter))


def words_of(path):
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>|\xa0", " ", path.read_text("utf-8"), flags=re.S))


@pytest.fixture(scope="module")
def field():
    return solve_joint(WALL, backend="numpy")


@pytest.fixture(scope="module")
def whole(field):
    model = design_model(WALL, length_scale=4)
    readings = exact(probe_points(model, 40), virtual=True)
    readings.volts[3] = np.nan
    readings = replace(readings, flags=tuple("=open input" if i == 3 else "" for i in range(len(readings))))
    return compare(
        field, readings, SCALES, model=model, twin=solve_twin(model, backend="numpy"), current=AMPS
    )


@pytest.fixture(scope="module")
def report(whole, tmp_path_factory):
    set_language("en")
    with ThreadPoolExecutor(1) as worker:
        folder = tmp_path_factory.mktemp("report")
        return worker.submit(write_report, whole, folder, facts=[("Meter", BRICK)]).result()


def test_the_page_stands_alone_and_puts_the_result_first(report):
    page = report.read_text(encoding="utf-8")
    titles = re.findall(r"<h2>\d+\. (.*?)</h2>", page)
    assert titles[:6] + titles[-6:] == [
        "Result",
        "The joint",
        "The paper model",
        "Scales",
        "The inner surface",
        "Why the isotherms differ",
        "Normative checks",
        "What the norm requires",
        "Checks worked out: from the readings of the virtual rig",
        "Checks worked out: from the computed field",
        "Readings",
        "About this run",
    ]
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="(.{5})', page))
    assert "<u>" not in page and "<script" not in page


def test_the_result_gives_the_flow_and_the_verdict(report):
    words = words_of(report)
    assert "30 W/m" in words
    # Psychrometric tables give 18.3 °C for air at 20 °C and 90 %.
    assert "coldest point, 15.0 °C, is 3.3 K below the dew point of 18.3 °C" in words


def test_a_model_that_hides_condensation_is_called_out(whole, report, undrawn):
    assert "disagrees" not in words_of(report)
    section = result_section(replace(whole, coldest_measured=19.0), indicators(whole.field), "")
    assert any("disagrees" in getattr(block, "text", "") for block in section.blocks)


def test_swapped_leads_lead_the_result_and_their_isotherms_are_labelled(whole, lettering):
    sound = practical_document(whole).sections[0]
    assert not any("disagree" in getattr(block, "text", "") for block in sound.blocks)
    readings = replace(whole.readings, volts=8 - whole.readings.volts, virtual=False)
    swapped = compare(whole.field, readings, SCALES, model=whole.model, twin=whole.twin)
    verdict, cause, *rest = practical_document(swapped).sections[0].blocks
    assert "temperatures disagree" in verdict.text and cause.text.startswith("Reversed leads")
    assert "×" not in "".join(swapped.warnings)
    labels = []
    for comparison in (whole, swapped):
        lettering.clear()
        draw_isotherms(comparison)
        labels.append(lettering.count("10"))
    assert labels[1] == labels[0] + 1


def test_the_working_arrives_at_the_closed_form(whole):
    results = {formula.symbol.text(): formula.result.value for formula in scale_formulas(whole)}
    first = -10 + 62.5 * whole.positions[0, 0]
    assert results == pytest.approx(
        {"m_l": 4, "m_t": 4, "m_R": 1 / 1600, "δ_int": 0.02, "δ_ext": 0.008, "t": first, "Q": 30}
    )


def test_a_reading_has_the_number_of_its_point_when_earlier_points_are_unread(field):
    readings = exact([(0.02, 0.05), (0.05, 0.05), (0.08, 0.1)], numbers=(7, 8, 12))
    assert scale_formulas(compare(field, readings, SCALES))[-1].label.endswith("reading 7")
    readings.positions[2] = (0.5, 0.1)
    with pytest.raises(InputError, match="reading 12:"):
        compare(field, readings, SCALES)


def test_reversed_leads_still_give_a_flow_from_warm_to_cold(whole):
    scales = scales_for(WALL, length=4, hot_volts=0, cold_volts=8, sheet_resistance=2000)
    assert scale_formulas(replace(whole, scales=scales))[-1].result.value == pytest.approx(30)


def test_the_virtual_rig_is_named_on_the_page_and_in_every_row(report):
    assert "(virtual rig)</title>" in report.read_text(encoding="utf-8")
    for name in ("readings.csv", "field.csv"):
        assert {row["source"] for row in rows_of(report.with_name(name))} == {"virtual rig"}


def test_a_gap_is_flagged_and_never_zero(report):
    gap = rows_of(report.with_name("readings.csv"))[3]
    assert (gap["U_V"], gap["measured_C"], gap["flag"]) == ("", "", "'=open input")
    assert "=open input" in words_of(report)


def test_exported_fields_follow_the_closed_form(report):
    rows = rows_of(report.with_name("field.csv"))
    for column, tolerance in (("computed_C", 1e-3), ("measured_C", 0.05), ("twin_C", 0.5)):
        errors = [float(row[column]) + 10 - 62.5 * float(row["x_m"]) for row in rows if row[column]]
        assert np.abs(errors).max() < tolerance


def test_exported_readings_can_be_read_back(report, whole):
    again = read_readings(report.with_name("readings.csv"))
    assert again.virtual
    np.testing.assert_allclose(again.positions, whole.readings.positions, atol=1e-9)
    np.testing.assert_allclose(again.volts, whole.readings.volts, atol=1e-6)


def test_three_readings_in_a_row_with_no_model_or_current_in_russian(field, tmp_path, undrawn):
    set_language("ru")
    readings = exact([(0.02, 0.05), (0.05, 0.05), (0.08, 0.05)])
    path = write_report(compare(field, readings, replace(SCALES, resistance=None)), tmp_path)
    words = words_of(path)
    assert "Тепловой поток по расчёту" in words and "15,0 °C" in words
    assert "Бумажная модель" not in words and "виртуальн" not in words
    assert [row["measured_C"] for row in rows_of(tmp_path / "readings.csv", ";")] == ["-5", "2,5", "10"]


def test_traced_lines_of_unknown_voltage_are_not_called_measured_temperatures(field, undrawn):
    points = np.array([(0.05, y) for y in np.linspace(0.01, 0.14, 6)])
    readings = Readings(points, np.full(6, np.nan), lines=(np.arange(6),))
    result = practical_document(compare(field, readings, SCALES)).sections[0].blocks
    assert result[0].items[0].label.startswith("Scatter")
    assert result[-1].rows == (("1", "6", "—", "2.50", "0.00"),)
    assert isinstance(result[-2], Figure)
