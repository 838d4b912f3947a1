import csv
import math
import re

import openpyxl
import pytest

from lab.catalogue import (
    add_row,
    find_city,
    find_material,
    own_faults,
    own_folder,
    search_cities,
    search_materials,
)
from lab.catalogue.describing import card_lines
from lab.catalogue.doubts import row_doubts
from lab.language import set_language
from solver.errors import InputError

# As `teplolab catalogue add` writes it in Russian, in format 1.
OWN_SAMPLE = """id;name;name_ru;density;conductivity_A;conductivity_B;source;format
block;Block 600 x 200 mm;Блок 600 x 200 мм;500;0,141;0,147;протокол 7;1
"""


def own_file(name, content):
    own_folder().mkdir(parents=True, exist_ok=True)
    (own_folder() / name).write_bytes(content)


def source_rows(shared, name):
    with shared(f"reference/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_every_material_has_the_figures_and_the_marks_of_its_source(shared):
    rows = source_rows(shared, "materials")
    assert len(rows) == len(search_materials())
    spelling = {"lambda": "conductivity", "w": "moisture", "s": "absorptivity", "mu": "vapour_permeability"}
    for given in rows:
        row, note = find_material(given["id"]), given["provenance"]
        for column in ("density", "lambda_dry", "lambda_A", "lambda_B", "w_A", "w_B", "s_A", "s_B", "mu"):
            key = re.sub("^[a-z]+", lambda word: spelling.get(word[0], word[0]), column)
            assert row.figures.get(key) == (float(given[column]) if given[column] else None)
        assert row.heat_capacity == pytest.approx(1000 * float(given["c"]))
        assert bool(row.unconfirmed) == ("recalled" in note or "MISMATCH" in note)
        assert row.origin("conductivity", "A").recalled == note.startswith("recalled")
        assert row.origin("heat_capacity").recalled == ("unconfirmed" in note)
        assert row.origin("absorptivity_A").recalled == ("recalled" in note) or row.id == "xps_35"


def test_every_city_has_the_figures_and_the_marks_of_its_source(shared):
    for given in source_rows(shared, "climate"):
        row, note = find_city(given["id"]), given["provenance"]
        figures = (row.design_temperature, row.heating_days[8], row.heating_temperature[10], row.wind)
        columns = ("t5_092", "z_ht8", "t_ht10", "wind_jan")
        assert figures == tuple(float(given[key]) if given[key] else None for key in columns)
        assert (row.temperatures or [None] * 12)[6] == (float(given["t_07"]) if given["t_07"] else None)
        assert row.edition == given["edition"]
        assert ("humidity_zone" in row.unconfirmed) == ("zone: recalled" in note)
        assert row.origin("heating_days", 8).recalled == ("period recalled" in note)


def test_an_absorptivity_agrees_with_the_norms_formula_or_is_marked_doubtful():
    """s = 0.27·√(λ·ρ·(c + 0.0419·w)), with c in kJ/(kg·K)."""
    for row in search_materials():
        for condition, listed in row.absorptivity.items():
            if listed:
                heat = row.heat_capacity / 1000 + 0.0419 * row.moisture[condition]
                formula = 0.27 * math.sqrt(row.conductivity[condition] * row.density * heat)
                doubtful = "doubtful" in row.origin("absorptivity", condition).text
                assert doubtful == (abs(listed / formula - 1) > 0.025), row.id


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("ЖЕЛЕЗОБЕТОН", "reinforced_concrete_2500"),
        ("клееная фанера", "plywood_600"),
        ("сил кирп", "brick_silicate_1800"),
        ("100 expanded polyst", "eps_100"),
        ("пенополистерол 40", "eps_40"),
        ("газобетон 400", "aerated_concrete_400"),
        ("plywod", "plywood_600"),
    ],
)
def test_search(words, first):
    assert search_materials(words)[0].id == first


def test_a_city_takes_the_edition_of_the_norm_or_says_that_it_could_not():
    assert find_city("пенза", "snip-23-02-2003").id == "penza_1999"
    assert find_city("Penza", "sp-50.13330.2012").id == "penza_2020"
    assert "in place of" not in find_city("Орел", "snip-23-02-2003").origin("wind").text
    kazan = find_city("Kazan", "snip-23-02-2003")
    assert "in place of SNiP 23-01-99*" in kazan.origin("wind").text and kazan.temperatures is None
    assert "in place of" not in find_city("Астана", "snip-rk-2.04-03-2002").origin("heating_days").text


def test_a_refusal_suggests_rows():
    with pytest.raises(InputError, match="several.*eps_100.*eps_40"):
        find_material("Пенополистирол")
    with pytest.raises(InputError, match="Moskow.*moscow_1999"):
        find_city("Moskow")
    assert find_material("Пенополистирол, 40").id == "eps_40"


def test_every_source_can_be_written_in_russian():
    set_language("ru")
    for row in {row.provenance: row for row in (*search_materials(), *search_cities())}.values():
        assert not re.search("read|recalled|SNiP", " ".join(card_lines(row)), re.IGNORECASE)


def test_own_tables_are_read_and_a_faulty_row_spoils_no_other():
    own_file(
        "blocks.csv",
        (OWN_SAMPLE + "bad;Bad;;500;abc\nnew;New;;1;1;1;;2\neps_40;Mine;;1;1\n").encode("cp1251"),
    )
    book = openpyxl.Workbook()
    book.active.append(["name", "design_temperature", "heating_days_8", "humidity_zone"])
    book.active.append(["Пенза", -30, 210, "сухая"])
    book.save(own_folder() / "towns.xlsx")
    block = find_material("block")
    assert block.own and block.conductivity == {"dry": None, "A": 0.141, "B": 0.147}
    assert "the lab's own row; протокол 7" in block.origin("conductivity").text
    city = find_city("Пенза", "snip-23-02-2003")
    assert (city.design_temperature, city.humidity_zone, city.wind) == (-30, "dry", None)
    for fault, words in zip(own_faults(), ["line 3.*abc", "line 4.*newer", "line 5.*already"], strict=True):
        assert re.search(words, fault)
    assert not find_material("eps_40").own


def test_rows_added_in_either_language_are_kept():
    add_row("cities", {"name": "Town 1 2", "design_temperature": "−31,5"})
    set_language("ru")
    add_row("cities", {"name": "Село; новое", "heating_temperature_8": "-4.125", "source": "a\nb"})
    set_language("en")
    add_row("cities", {"name": "Third, far", "wind": "3"})
    assert find_city("town_1_2").design_temperature == -31.5
    assert find_city("село новое").heating_temperature[8] == -4.125
    assert find_city("third_far").wind == 3 and not own_faults()


def test_the_command_searches_shows_and_adds(command, tmp_path):
    found = command("catalogue", "омск", "--json").values
    assert [row["id"] for row in found["cities"]] == ["omsk_1999"] and not found["materials"]
    assert found["cities"][0]["unconfirmed"] == ["humidity_zone"]
    assert "Conductivity λ, B: 0.052? W/(m·K)" in command("catalogue", "eps_100").stdout
    slip = command("catalogue", "add", "material", "name=Reed", "conductivity_B=0,07", "heat_capacity=2.3")
    assert slip.returncode == 2 and "heat_capacity" in slip.stderr and "J/(kg·K)" in slip.stderr
    assert command("catalogue", "add", "material", "name=Reed", "conductivity_B=0,07").returncode == 0
    (tmp_path / "more.csv").write_text(OWN_SAMPLE, encoding="utf-8")
    assert command("catalogue", "add", "more.csv", "--json").values["added"][0]["own"]
    assert command("catalogue", "add", "more.csv").returncode == 2
    assert "(own) Reed" in command("catalogue", "materials").stdout


PENZA_MONTHS = "-12.2 -11.3 -5.6 4.9 13.5 17.6 19.6 18 11.9 4.4 -2.9 -9.1"


def months(text):
    return " ".join(f"t_{month:02}={value}" for month, value in enumerate(text.split(), 1))


@pytest.mark.parametrize(
    ("pairs", "advice"),
    [
        ("city design_temperature=30 heating_days_8=210 heating_temperature_8=-4,8", "minus"),
        ("city design_temperature=30", "minus"),
        ("city design_temperature=-30 heating_temperature_8=4,8", "minus"),
        ("city heating_days_8=222 heating_days_10=207", "longer"),
        (f"city {months(PENZA_MONTHS.removeprefix('-'))}", "sign"),
        (f"city heating_temperature_8=-4,5 {months(PENZA_MONTHS.replace('-', ''))}", "minus"),
        ("material density=30 conductivity_B=35", "mW"),
        ("material conductivity_B=35", "mW"),
        ("material density=1,8 conductivity_B=0,81", "t/m³"),
        ("material density=1800 conductivity_B=0,081", "zero"),
        ("material conductivity_A=0,81 conductivity_B=0,7", "wetter"),
        ("material conductivity_A=0,04 conductivity_B=0,45", "decimal"),
    ],
)
def test_a_likely_slip_is_warned_of_when_added_and_on_the_card(command, pairs, advice):
    done = command("catalogue", "add", *pairs.split(), "name=Slip", "id=slip")
    assert done.returncode == 0 and advice in done.stderr and "change slip" in done.stderr
    assert advice in command("catalogue", "slip").stdout


def test_no_published_row_is_doubted():
    assert not [row.id for row in (*search_materials(), *search_cities()) if row_doubts(row)]


def test_an_own_row_is_corrected_and_removed_and_its_neighbours_stay(command):
    own_file("materials.csv", (OWN_SAMPLE + "bad;Bad;;500;abc\n").encode())
    reed = ("catalogue", "add", "material", "name=Reed", "density=200", "conductivity_B=0,07", "moisture_B=9")
    assert not command(*reed).returncode
    assert "catalogue change reed_200" in command(*reed).stderr
    assert command("catalogue", "change", "reed_200", "density=x").returncode == 2
    assert not command("catalogue", "change", "reed", "name=Mat", "density=250", "moisture_B=").returncode
    row = find_material("reed_200")
    assert (row.names, row.figures) == (("Mat", "Mat"), {"density": 250, "conductivity_B": 0.07})
    assert "0.147" in command("catalogue", "remove", "block").stdout
    assert [row.id for row in search_materials() if row.own] == ["reed_200"] and "abc" in own_faults()[0]
    assert command("catalogue", "remove", "eps_40").returncode == 2
    assert "heating_days_8" in command("catalogue", "add", "--help").stdout


def test_the_last_row_can_be_removed_but_a_table_of_the_labs_is_not_rewritten(command):
    add_row("cities", {"name": "Town", "wind": "3"})
    assert not command("catalogue", "remove", "town").returncode and not own_faults()
    assert add_row("cities", {"name": "Town", "wind": "4"}) == find_city("town")
    own_file("blocks.csv", OWN_SAMPLE.encode())
    assert "blocks.csv, line 2" in command("catalogue", "remove", "block").stderr
    assert (own_folder() / "blocks.csv").read_bytes() == OWN_SAMPLE.encode()
