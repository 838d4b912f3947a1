"""Each way of saving a table, on each kind of table: the numbers read are the numbers written."""

import csv
import io
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest

from lab.analogy.making.stock import load_stock
from lab.analogy.network.node_readings import read_nodes
from lab.analogy.readings.file import Layout, read_readings
from lab.calibrations.points_file import read_points
from lab.catalogue import add_row, find_material
from lab.catalogue.own_rows import add_file, own_folder
from lab.files import outputs as output_files
from lab.files.toml_file import parse_toml
from lab.insitu import read_log
from lab.joints.file import EXAMPLES, load_joint
from lab.language import set_language
from lab.norms.calculation_file import load_calculation
from lab.norms.element_file import load_element
from lab.rapid.frames import read_frame
from lab.rigs.file import load_rig
from lab.table_file import parse_number, parse_table, read_table
from lab.transient.scenario_file import load_scenario
from solver.errors import InputError


def russian(value):
    return f"{value:g}".replace(".", ",")


def text(rows, encoding="utf-8", separator=";", write=russian):
    file = io.StringIO()
    cells = ([cell if isinstance(cell, str) else write(cell) for cell in row] for row in rows)
    csv.writer(file, delimiter=separator).writerows(cells)
    return file.getvalue().encode(encoding, "replace")


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(list(row))
    book.save(file)
    return file.getvalue()


def table(sample, headings=None):
    return [*filter(None, [sample.russian if headings is None else headings]), *sample.rows]


def numbered(sample):
    rows = [(count, *row) for count, row in enumerate(sample.rows, start=1)]
    return [("№ п/п", *sample.russian), *rows] if sample.russian else rows


def with_column_numbers(sample):
    first, *rows = numbered(sample)
    return [first, *([range(1, len(first) + 1)] if sample.russian else []), *rows]


def with_a_row_of_units(sample):
    names, _commas, units = zip(*(cell.partition(", ") for cell in sample.russian or [""]), strict=True)
    return [names, [unit or "-" for unit in units], *sample.rows] if sample.russian else sample.rows


FORMS = {
    "plain": lambda s: text(table(s, s.english), separator=",", write=str),
    "capitals": lambda s: text(table(s, [cell.upper() for cell in s.english])),
    "cp1251": lambda s: text(table(s), "cp1251"),
    "cp866": lambda s: text([["Результаты измерений"], *table(s)], "cp866"),
    "UTF-16 and tabs": lambda s: text(table(s), "utf-16", "\t"),
    "BOM and sep=": lambda s: "sep=;\r\n".encode("utf-8-sig") + text(table(s)),
    "quoted commas": lambda s: text(table(s), separator=","),
    "title": lambda s: text([["Таблица 1, работа 3"], ["Бригада", 2, "Вариант", 7], [], *table(s)]),
    "empty rows": lambda s: text([row for filled in table(s) for row in (filled, [""] * len(filled))]),
    "numbered": lambda s: text(numbered(s)),
    "column numbers": lambda s: text(with_column_numbers(s)),
    "row of units": lambda s: text(with_a_row_of_units(s)),
    "reversed": lambda s: text([row[:: -1 if s.russian else 1] for row in table(s)]),
    "wrapped": lambda s: text(table(s, [cell.replace(", ", ",\n") for cell in s.russian])),
    "totals": lambda s: text([*table(s), ["Среднее", *[3.5] * (len(s.rows[0]) - 1)], [], ["Проверил"]]),
    "typeset": lambda s: text(
        table(s), write=lambda value: f"{value:,}".replace(",", " ").replace(".", ",").replace("-", "– ")
    ),
    "powers": lambda s: text(table(s), write=lambda value: f"{russian(value * 100)}·10⁻²".replace("-", "−")),
    "one cell a row": lambda s: workbook([[line] for line in text(table(s)).decode().splitlines()]),
    "second sheet": lambda s: workbook(
        [["Отчёт"], ["Группа", 21, 2024]], [[], *([None, *row] for row in table(s))]
    ),
}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="опыт 1.csv"):
        path = tmp_path / "Рабочий стол" / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize("form", FORMS)
def test_a_table_reads_the_same_in_every_form(sample, form, saved):
    np.testing.assert_allclose(sample.read(saved(FORMS[form](sample))), sample.numbers, atol=1e-9)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_what_we_write_reads_back(sample, language, tmp_path):
    set_language(language)
    first, *rows = table(sample)
    path = output_files.write_csv(tmp_path / "out.csv", first, rows)
    np.testing.assert_allclose(sample.read(path), sample.numbers, atol=1e-9)


@pytest.mark.parametrize(
    ("language", "windows", "line"),
    [
        ("ru", None, "'=a;-1,5;1700000000,5;"),
        ("en", None, "'=a,-1.5,1700000000.5,"),
        ("en", (";", ","), "'=a;-1,5;1700000000,5;"),
        ("ru", (",", "."), "'=a,-1.5,1700000000.5,"),
    ],
)
def test_csv_follows_windows_where_there_is_one(language, windows, line, monkeypatch, tmp_path):
    set_language(language)
    monkeypatch.setattr(output_files, "_regional_marks", lambda: windows)
    path = output_files.write_csv(tmp_path / "out.csv", "abcd", [("=a", -1.5, 1_700_000_000.5, None)])
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert path.read_text("utf-8").splitlines()[1] == line
    assert read_table(path).rows[1].cell(0) == "=a"


@pytest.mark.parametrize("cell", ["1 2", "12 34", "1,2,3", "1_0", "nan", "1e999", "--1", "٣", "10²", "0 100"])
def test_what_is_not_one_number(cell):
    assert parse_number(cell) is None


def test_a_row_that_may_number_the_columns_is_kept_and_named():
    found = parse_table(b"reading,reference\n1,2\n2,4\n3,6\n4,8\n")
    assert found.rows[1].cells == ("1", "2") and "Line 2 is read as data" in found.notes[0]


@pytest.mark.parametrize("read", [read_frame, lambda path: read_readings(path, Layout(pitch=1))])
def test_a_matrix_cut_apart_by_its_decimal_commas_is_refused(read, saved):
    with pytest.raises(InputError, match="line 1: .*semicolons"):
        read(saved("1,52,2,25,3,50\n1,61,2,48,3,75\n1,83,2,66,3,94\n"))


def test_names_alone_keep_their_spaces():
    for content in ("Student 1\nStudent 2".encode("utf-16"), workbook([["Student 1"], ["Student 2"]])):
        assert [row.cells for row in parse_table(content, words=True).rows] == [
            ("Student 1",),
            ("Student 2",),
        ]


@pytest.mark.parametrize(("line", "cells"), [("A B;G1", 2), ("A B,G1", 2), ("A, B", 1)])
def test_a_roster_that_excel_holds_in_one_column(line, cells):
    assert len(parse_table(workbook([[line], [line]]), words=True).rows[0].cells) == cells


def test_a_last_row_that_names_a_mean_quantity_is_no_total():
    assert parse_table("Поток;40\nСредняя температура;12".encode(), words=True).rows[1].numbers == 1


@pytest.fixture(scope="module")
def network():
    """All that the reader of numbered nodes asks of a network."""
    return SimpleNamespace(network=SimpleNamespace(nodes=np.zeros((3, 2))))


@pytest.mark.parametrize("headings", ["Узел;U, мВ", "Узел;U\n-;мВ", "Опыт 2\nУзел;Напряжение\n;мВ"])
def test_voltages_of_numbered_nodes(headings, network):
    found = read_nodes(parse_table(f"{headings}\n1;475,5\n3;1 200\nИтого;1675,5".encode("cp1251")), network)
    assert found.volts == pytest.approx([0.4755, 1.2])


def test_nodes_cut_apart_by_decimal_commas_are_refused(network):
    with pytest.raises(InputError, match="line 2: .*decimal commas"):
        read_nodes(parse_table(b"node,U\n1,4,75\n2,3,5"), network)


def test_units_hold_under_unknown_headings(saved):
    readings = read_readings(saved("a, см;b, см;c, мВ\n4;2;500\n"))
    assert [*readings.positions[0], *readings.volts] == pytest.approx([0.04, 0.02, 0.5])


@pytest.mark.parametrize(
    ("content", "reading", "reference", "units", "note"),
    [
        ("reading, µV;reference, K\n500;300", 0.5, 26.85, ("mV", "degC"), "converted to mV"),
        ("Температура, °C;Сопротивление, кОм\n25;10", 10_000, 25, ("ohm", "degC"), "taken as the reading"),
        ("reading (V);correction (mV)\n5;2", 5, 5.002, ("V", "V"), ""),
        ("Показание;Поправка, мК\n20;15", 20, 20.015, ("", ""), ""),
        ("reading;reference uncertainty;reference\n5;0,1;7", 5, 7, ("", ""), ""),
        ("load,deflection\n150000,0.11", 150_000, 0.11, ("", ""), "“load” is taken as the reading"),
    ],
)
def test_columns_and_units_of_points(content, reading, reference, units, note, saved):
    found = read_points(saved(content))
    assert (*found.readings, *found.references) == pytest.approx((reading, reference))
    assert (found.reading_unit, found.unit) == units
    assert note in " ".join(found.notes) and bool(note) == bool(found.notes)


@pytest.mark.parametrize("headings", ["a;b", "reading;error, °C", "time;voltage", "reading, V;correction, %"])
def test_points_under_doubtful_headings_are_refused(headings, saved):
    with pytest.raises(InputError, match="--reading|not in the unit"):
        read_points(saved(f"{headings}\n5;7\n6;9\n"))


@pytest.mark.parametrize("line", ["t, s;a, °C;b, °C;c, °C", "door;opened"])
def test_words_near_the_top_of_a_log_do_not_cost_its_first_rows(line, saved):
    rows = [f"{60 * step};{step};5;6" for step in range(8)]
    log = read_log(saved("\n".join(["t, s;a, °C;b, °C;c, °C", *rows[:2], line, *rows[2:]])))
    assert log.channels[0].values.tolist() == list(range(8))


def test_a_log_names_a_column_that_it_cannot_read(saved):
    log = read_log(saved("t, s;a, °C;b, °C\n0;5;(5)\n60;6;(6)\n120;7;(7)"))
    assert "b: no cell holds a number (“(5)”)" in log.notes[0]


def test_a_catalogue_converts_the_units_of_the_norms_and_refuses_others(saved):
    (row,) = add_file(saved("Материал;ρ0, г/см³;c0, кДж/(кг·°С);λ0\nБлок;1,8;0,88;0,56"))
    assert (row.density, row.heat_capacity, row.conductivity["dry"]) == (1800, 880, 0.56)
    with pytest.raises(InputError, match="lb/ft3"):
        add_file(saved("name;density, lb/ft3;conductivity_A\nBlock;110;0,7"))


def test_a_table_with_a_title_and_remarks_is_not_rewritten():
    content = "Наши материалы\nname;conductivity_A;Примечание\nБлок;0,2;со склада\n".encode()
    own_folder().mkdir(parents=True)
    (own_folder() / "materials.csv").write_bytes(content)
    add_row("materials", {"name": "Board", "conductivity_A": "0.1"})
    assert (own_folder() / "materials.csv").read_bytes() == content
    assert [find_material(name).conductivity["A"] for name in ("блок", "board")] == [0.2, 0.1]


TOML_FILES = {
    "corner": lambda path: load_joint(path).joint.regions,
    "elements/penza-wall": lambda path: load_element(path).element.layers,
    "rigs/pin-grid": lambda path: load_rig(path).channels,
    "stocks/three-grades": load_stock,
    "transient/sunlit-roof": lambda path: load_scenario(path).problem.signals,
    "calculations/heat-loss": lambda path: load_calculation(path).work().values,
}


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16", "utf-8-sig"])
@pytest.mark.parametrize("name", TOML_FILES)
def test_a_toml_file_reads_the_same_as_notepad_saves_it(name, encoding, saved):
    original = EXAMPLES / f"{name}.toml"
    content = f"# Мой файл\n{original.read_text('utf-8')}".replace("\n", "\r\n").encode(encoding, "replace")
    assert TOML_FILES[name](saved(content, f"{Path(name).name}.TOML")) == TOML_FILES[name](original)


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("a\u00a0= 1", "no-break"),
        (r'joint = "C:\Users\lab\wall.toml"', "single quotes"),
        ("[materials.кирпич]", "in quotes"),
        ("a = 0,5", "decimal point"),
        ("a = −5", "plain minus"),
    ],
)
def test_a_slip_in_toml_is_told_its_cure(line, cure):
    with pytest.raises(InputError, match=f"(?s)line 1.*{cure}"):
        parse_toml(line + "\n")
