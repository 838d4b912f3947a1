import re
from importlib import import_module
from pathlib import Path

import pytest

from lab.files.bundled import bundled_names
from lab.language import set_language
from lab.norms.calculation_file import load_calculation
from lab.norms.calculations import EXAMPLES
from lab.norms.element_file import element_names
from lab.working.text import calculation_lines


@pytest.mark.parametrize("name", bundled_names(EXAMPLES))
def test_every_example_runs_in_both_languages(name):
    english = load_calculation(name).work()
    set_language("ru")
    russian = load_calculation(name).work()
    assert english.values and russian.values == english.values
    assert not re.search(r"\b(the|of|and|on|temperature)\b", "\n".join(calculation_lines(russian)), re.I)


def test_the_page_lists_each_calculation_with_a_function_and_an_example_that_exist():
    page = (Path(__file__).parents[3] / "docs" / "norms.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `teplolab (calc|check) (.*?) \| (.*?) \|", page)
    named = {"calc": set(), "check": set()}
    for command, examples, functions in rows:
        named[command].update(re.findall(r"[\w-]+", examples))
        for function in re.findall(r"`(.*?)`", functions):
            module, name = f"solver.norms.{function}".rsplit(".", 1)
            assert callable(getattr(import_module(module), name))
    assert named["calc"] == set(bundled_names(EXAMPLES))
    assert named["check"] and named["check"] <= set(element_names())


def test_a_choice_goes_by_its_label_or_by_its_name_in_an_element_file():
    file = load_calculation("heating-period")
    assert file.with_setting("building=residential").inputs().building == "dwelling"
    assert file.with_setting("building=Office building").inputs().building == "office"


def test_wide_tables_and_long_formulas_fit_the_terminal_and_small_brackets_stay_whole():
    lines = calculation_lines(load_calculation("view-factors").work())
    assert max(map(len, lines)) < 80 and any(line.endswith("Σφ") for line in lines)
    assert not any(re.search(r"\(1$", line) for line in lines)
