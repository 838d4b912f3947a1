"""One small calculation, whose arithmetic can be done by hand, as text, as JSON and as a report."""

import math

import pytest

from lab.document import Figure, Formula, Notice
from lab.document.html_page import render_html
from lab.language import set_language
from lab.working.report import calculation_document
from lab.working.text import calculation_lines, calculation_summary, verdict_line
from solver.working import Chart, Curve, Listing, NotMade, Origin, Remark, Verdict, Worksheet, quantity
from solver.working.terms import total


@pytest.fixture
def wall():
    sheet = Worksheet("Wall")
    sheet.begin("Resistance")
    conductivity = quantity("λ", 0.25, origin=Origin("table T.1", recalled=True))
    resistance = sheet.work(
        "Brick", "R", quantity("δ", 0.5) / conductivity, "m²·K/W", Origin("SP 50, E.7"), key="r"
    )
    sheet.add(
        Verdict(
            "resistance", "Resistance", resistance, "≥", quantity("R_req", 3), "m²·K/W", Origin("clause 5.1")
        ),
        NotMade("air", "Air", "needs the height"),
        Remark("Thin layer.", warning=True),
        Listing("layers", "Layers", ("name", "t"), ("Layer", "t, °C"), (("brick", -1.5), ("foil", None))),
        Chart("t", "Profile", "$x", "t", (Curve("_$", (0, 1, 2, 3), (1, 2, math.nan, 4)),), (("$^", 0, 1),)),
    )
    return sheet.done()


def test_the_terminal_shows_the_working_with_its_sources_and_ends_with_the_verdicts(wall):
    lines = [line.strip() for line in calculation_lines(wall)]
    start = lines.index("Brick")
    assert lines[start + 1 : start + 4] == [
        "R = δ / λ = 0.5 / 0.25 = 2 m²·K/W",
        "SP 50, E.7",
        "λ = 0.25: table T.1 [recalled, not confirmed]",
    ]
    assert {"clause 5.1", "brick   −1.5", "foil       —"} <= set(lines)
    assert lines[-1] == "Resistance: R = 2 < R_req = 3 m²·K/W — requirement NOT met"


def test_without_the_working_no_result_or_caveat_is_lost(wall):
    text = "\n".join(calculation_lines(wall, working=False))
    assert "δ / λ" not in text
    for kept in ("Brick: R = 2 m²·K/W", "λ = 0.25: table T.1", "needs the height", "Thin layer.", "NOT met"):
        assert text.count(kept) == 1


def test_a_long_formula_fits_the_terminal_and_loses_nothing():
    sheet = Worksheet("Wall")
    sheet.work("Sum", "R", total(quantity(f"δ_{n}", 0.125) / quantity(f"λ_{n}", 0.5) for n in range(20)))
    lines = calculation_lines(sheet.done())[3:]
    assert max(map(len, lines)) < 80
    assert " ".join(map(str.strip, lines)) == next(sheet.done().lines()).text()


@pytest.mark.parametrize(
    ("actual", "required", "shown"),
    [
        (quantity("R", 3.19999), quantity("N", 3.2), "R = 3,19999 < N = 3,2"),
        (quantity("R", 3.24, ".1f"), quantity("N", 3.23), "R = 3,24 ≥ N = 3,23"),
    ],
)
def test_a_near_miss_has_the_digits_that_show_it(actual, required, shown):
    set_language("ru")
    assert shown in verdict_line(Verdict("", "", actual, "≥", required))


def test_the_summary_keeps_the_recalled_mark_and_passes_no_check_that_was_not_made(wall):
    summary = calculation_summary(wall)
    assert summary["values"] == {"r": 2}
    assert summary["checks"] == {"resistance": {"required": 3, "actual": 2, "passed": False}}
    assert summary["not_made"] == {"air": "needs the height"}
    assert summary["tables"] == {"layers": [{"name": "brick", "t": -1.5}, {"name": "foil", "t": None}]}
    assert [(step["numbers"], step["recalled"]) for step in summary["working"]] == [("0.5 / 0.25", True)]
    assert (summary["unconfirmed"], summary["warnings"]) == (["λ = 0.25: table T.1"], ["Thin layer."])


def test_the_report_has_the_verdicts_the_working_and_both_lists_of_caveats(wall):
    document = calculation_document(wall)
    verdicts, working, left, unconfirmed = document.sections
    assert Notice("Requirements not met: Resistance.") in verdicts.blocks
    assert (type(working.blocks[0]), type(working.blocks[-1])) == (Formula, Figure)
    assert left.blocks[0].items == (("Air", "needs the height"),)
    assert unconfirmed.blocks[-1].texts == ("λ = 0.25: table T.1",)
    assert "<i>R</i><sub>req</sub> = 3" in render_html(document)


def test_a_table_with_long_texts_fits_the_terminal_and_loses_no_word():
    sheet = Worksheet("Wall")
    sheet.add(Listing("", "", ("a", "b", "c"), ("A", "B", "C"), (("brick " * 20, 1.5, "source " * 20),)))
    lines = calculation_lines(sheet.done())
    assert max(map(len, lines)) < 80
    assert [" ".join(lines).count(word) for word in ("brick", "1.5", "source")] == [20, 1, 20]
