"""What a Russian reader is told of missing inputs, sources and results."""

import re

import pytest

from lab.catalogue import find_city, search_cities, search_materials
from lab.catalogue.finding import find_material, shown_city, shown_material
from lab.document.wording import cited
from lab.language import set_language
from lab.layer_study import new_variant, write_study_report
from lab.norms.calculation_draft import Draft
from lab.norms.calculation_file import load_calculation, write_calculation_report
from lab.norms.element_file import element_names
from lab.working.report import calculation_sections
from lab.working.text import calculation_lines
from solver.norms.element.kinds import KINDS

BARE = """
norm = "SP 50.13330.2012"
building = "residential"
element = "{kind}"
indoor.temperature = 20
layers = [{{ thickness = 0.38, conductivity = 0.7 }}]
"""


@pytest.fixture(autouse=True)
def russian(english):
    set_language("ru")


def bare_keys(text):
    return re.findall(r"\b[a-z][a-z_.]{3,}", re.sub(r"\([^()]*\)", "", text))


def test_a_missing_input_is_named_before_its_key(command, tmp_path):
    files = [tmp_path / f"{kind}.toml" for kind in KINDS if not KINDS[kind].opening]
    for path in files:
        path.write_text(BARE.format(kind=path.stem), encoding="utf-8")
    reasons = []
    for name in [*files, *set(element_names()) - {"wall-with-joints"}]:
        reasons += command("check", name, "--json", "--lang", "ru").values["not_made"].values()
    told = " ".join(reasons)
    assert "плотность (density)" in told and "высота здания (air.height)" in told
    assert not bare_keys(told)


def test_a_calculation_names_what_it_lacks():
    (left,) = load_calculation("panel-heating").with_setting("distance=").work().not_made.values()
    assert "(distance)" in left.reason and not bare_keys(left.reason)


def test_a_recalled_figure_says_so_once():
    for row in (*search_materials(), *search_cities()):
        for column in row.unconfirmed:
            assert cited(row.origin(column)).count("по памяти") == 1


def test_the_form_shows_the_city_in_russian_and_it_is_the_same_city():
    draft = Draft(load_calculation("heat-loss"))
    assert (draft.text_at(("city",)), draft.unsaved) == ("Пенза", False)
    for row in search_cities():
        assert shown_city(row.id) == row.id
        assert find_city(shown_city(row.names[0])).id == find_city(row.names[0]).id


def test_an_element_of_a_room_is_named_once_but_the_reports_summary_tells_them_apart():
    calculation = load_calculation("heat-loss").work()
    assert "Теплопотери: Наружная" not in "\n".join(calculation_lines(calculation))
    summary = str(calculation_sections(calculation)[0])
    assert "Наружная стена (1): Теплопотери" in summary and "Окно (3): Теплопотери" in summary


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("count", [1, 2])
def test_a_report_has_no_keys_and_credits_a_transcription_once(language, count, tmp_path):
    set_language(language)
    variant = new_variant()
    variant.take_city(find_city("Kazan"))
    variant.set(("layers", 0, "name"), "density")
    variant.set(("layers", 0, "material"), None)
    variant.set(("layers", 0, "conductivity"), 0.8)
    variant.set(("layers", 0, "vapour_permeability"), 0.1)
    variant.check()
    page = write_study_report(dict.fromkeys("ab"[:count], variant.current), tmp_path).read_text("utf-8")
    assert not re.findall(r"(?:climate|air|indoor|summer)\.[a-z_]+|adjacent_temperature|heat_capacity", page)
    assert "1 (density)" in page
    assert page.count("github.com/spok/energo_building") == 1 and page.count("[1]") > 5
    assert "\n".join(calculation_lines(variant.current.calculation)).count("spok/energo_building") == 1


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_report_of_a_calculation_has_no_keys(language, tmp_path):
    set_language(language)
    file = load_calculation("panel-heating").with_setting("distance=")
    assert "(distance)" not in write_calculation_report(file, tmp_path).read_text("utf-8")


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_material_is_shown_by_a_name_that_finds_it(language):
    set_language(language)
    for row in search_materials():
        shown = shown_material(row.id)
        assert shown.startswith(row.name) and find_material(shown).id == row.id
