"""Every form of a file must give the numbers that the test wrote into it, or a message with the cause."""

import contextlib
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lab.analogy.readings.file import Layout, read_readings, readings_from_table
from lab.table_file import parse_table, read_table
from solver.errors import InputError
from solver.joint import Box

POINTS = [(-5, 10, 1.25), (20.5, 10, 2.5), (30, 42.5, 7), (40, 0, 9.125)]
EXPECTED = np.array(POINTS) * [1e-3, 1e-3, 1]
GRID = [
    (x, y, u)
    for y, row in ((20, (1.5, 2, 3, 7)), (10, (2.5, 4, 3, 8)), (0, (1, 6, 5.5, 9)))
    for x, u in zip((0, 10, 20, 30), row, strict=True)
]


def read(content, extent=None, **layout):
    data = content.encode() if isinstance(content, str) else content
    return readings_from_table(parse_table(data, "f.csv"), Layout(**layout), extent)


def values(readings):
    return np.column_stack([readings.positions, readings.volts])


def text(rows, separator, comma):
    def cell(value):
        if isinstance(value, str):
            return value
        return f"{value:g}".replace(".", "," if comma else ".").replace("-", "−" if comma else "-")

    return "\r\n".join(separator.join(map(cell, row)) for row in rows)


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(list(row))
    book.save(file)
    return file.getvalue()


FORMS = {
    "comma": lambda rows: text(rows, ",", False),
    "comma and space": lambda rows: text(rows, ", ", False),
    "spaces": lambda rows: text(rows, "   ", False),
    "spaces, decimal comma": lambda rows: text(rows, " ", True),
    "cp1251": lambda rows: text(rows, ";", True).replace("−", "-").encode("cp1251"),
    "BOM": lambda rows: text(rows, ";", True).encode("utf-8-sig"),
    "UTF-16": lambda rows: text(rows, "\t", True).encode("utf-16"),
    "XLSX": workbook,
}
TITLE = [["Лабораторная работа 3, бригада 2"], []]
LISTS = {
    "bare": POINTS,
    "plain": [["x", "y", "U"], *POINTS],
    "title": [*TITLE, ["X", "Y", "V"], *POINTS[:2], [], *POINTS[2:], [], ["Выполнил Иванов"]],
    "title alone": [*TITLE, *POINTS],
    "numbered": [[i + 1, *point] for i, point in enumerate(POINTS)],
    "Russian": [
        ["№", "Напряжение, В", "у, мм", "Х, мм"],
        *([7 + i, u, y, x] for i, (x, y, u) in enumerate(POINTS)),
    ],
    "units": [["x (cm)", "y [m]", "U_mV"], *([x / 10, y / 1000, u * 1000] for x, y, u in POINTS)],
    "row of units": [
        ["x", "y", "U"],
        ["см", "см", "мВ"],
        *([x / 10, y / 10, u * 1000] for x, y, u in POINTS),
    ],
    "two-word": [["Координата x", "Координата y", "Потенциал"], *POINTS],
    "extra": [["name", "x", "y", "U", "T"], *(["A", *point, 20] for point in POINTS)],
}
MATRIX = [[1.5, 2, 3, 7], [2.5, 4, 3, 8], [1, 6, 5.5, 9]]
SIDE = [[y, *row] for y, row in zip((20, 10, 0), MATRIX, strict=True)]
MATRICES = {
    "empty corner": ([["", 0, 10, 20, 30], *SIDE], {}),
    "zero corner": ([[0, 0, 10, 20, 30], *SIDE], {}),
    "named corner": ([*TITLE, ["y\\x", 0, 10, 20, 30], *SIDE], {}),
    "x down": ([["x\\y", 20, 10, 0], *([10 * i, *c] for i, c in enumerate(zip(*MATRIX, strict=True)))], {}),
    "bare": ([*TITLE, *MATRIX], {"pitch": 10}),
    "lettered": ([["", "A", "B", "C", "D"], *([i + 1, *row] for i, row in enumerate(MATRIX))], {"pitch": 10}),
    "indexed": ([["", 0, 1, 2, 3], *([i, *row] for i, row in enumerate(MATRIX))], {"pitch": 10}),
    "numbered on top": ([[1, 2, 3, 4], *MATRIX], {"pitch": 10}),
    "spread": (MATRIX, {"extent": Box((0, 0), (0.03, 0.02))}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", LISTS)
def test_lists(kind, form):
    np.testing.assert_allclose(values(read(FORMS[form](LISTS[kind]))), EXPECTED)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", MATRICES)
def test_matrices(kind, form):
    rows, layout = MATRICES[kind]
    found = values(read(FORMS[form](rows), **layout)) * [1000, 1000, 1]
    np.testing.assert_allclose(sorted(found.round(9).tolist()), sorted(GRID))


A, B = [(0, 1.5), (2, 11), (1, 20)], [(10, 0), (12.5, 10), (11, 20)]
LINES = {
    "bare": ([*A, [], *B], None),
    "placeholder": ([*((*p, 0) for p in A), [], [], *((*p, 0) for p in B)], None),
    "headed": ([*TITLE, ["х", "у"], *A, [], *B], None),
    "voltages": ([*((*p, 2.5) for p in A), [], *((*p, 5) for p in B)], (2.5, 5)),
    "no blank line": ([["x", "y", "U"], *((*p, 2.5) for p in A), *((*p, 5) for p in B)], (2.5, 5)),
    "first row only": ([["x", "y", "U"], (*A[0], 2.5), *A[1:], [], (*B[0], 5), *B[1:]], (2.5, 5)),
    "labels": ([["U = 2.5 V"], *A, ["# 5000 мВ"], *B], (2.5, 5)),
    "line column": ([["line", "x", "y"], *((1, *p) for p in A), *((2, *p) for p in B)], None),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", LINES)
def test_isolines(kind, form):
    rows, volts = LINES[kind]
    readings = read(FORMS[form](rows), isolines=True)
    assert [line.tolist() for line in readings.lines] == [[0, 1, 2], [3, 4, 5]]
    np.testing.assert_allclose(readings.positions * 1000, A + B)
    np.testing.assert_allclose(readings.volts, np.repeat(volts or (np.nan, np.nan), 3))


def test_polar_readings_turn_about_their_pole():
    readings = read("r, см;φ;U\n2;90;1\n3;180;2", origin=(10, 0), unit="cm")
    np.testing.assert_allclose(readings.positions, [(0.1, 0.02), (0.07, 0)], atol=1e-12)


def test_a_missing_reading_is_a_flagged_gap():
    readings = read("x;y;U\n1;2;\n1;3;—\n1;4;9.9E+37\n1;5;2")
    np.testing.assert_equal(readings.volts, [np.nan, np.nan, np.nan, 2])
    assert list(map(bool, readings.flags)) == [True, True, True, False]


def test_empty_cells_of_a_matrix_keep_their_place():
    readings = read("1.5\t\t\t\n\t2\t\t3\n4\t5\t6\tnan", pitch=1, unit="m")
    assert values(readings).tolist() == [[0, 2, 1.5], [1, 1, 2], [3, 1, 3], [0, 0, 4], [1, 0, 5], [2, 0, 6]]


@pytest.mark.parametrize(("factor", "name"), [(1000, "millimetres"), (100, "centimetres"), (1, " metres")])
def test_an_unstated_unit_is_the_one_that_fits_and_is_said(factor, name):
    readings = read(text([(0, 0, 1), (0.1 * factor, 0.15 * factor, 2)], ",", False), Box((0, 0), (0.2, 0.2)))
    np.testing.assert_allclose(readings.positions[1], (0.1, 0.15))
    assert name in readings.notes[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no readings"),
        ("x,y,U\n", "no readings"),
        ("x,y,U\n1,2,3\n1,5,2,5,3,1\n", "line 3: .*decimal commas"),
        ("x;y;U\n1;2;3\n1;2;3,5,1\n", "line 3: .*not a number"),
        ("x;y;U\n1;2;3\n1;2;NaN\n", "line 3: .*not a number"),
        ("x;y;U\n1;2;3\n1;2;1e999\n", "line 3: .*not a number"),
        ("x;y;U\n1;2;3\n;2;4\n", "line 3: column 1 is empty"),
        ("x;y;U\n1;2;05.май\n", "line 2: .*date"),
        ("1O,2O,3\n1,2,3\n2,3,4\n", "line 1: .*not a number"),
        ("x y U\n1 2 3\nl0 2 4\n1 3 3\n", "line 3: .*not a number"),
        ("x;y;U\n1;2;3\n1 2 4\n2;2;3\n", "line 3: .*not a number"),
        ('x,y,U (mV)\n1,2,987.5\n1,3,"1,234"\n', "line 3: .*thousands"),
        ("x,y,U1,U2\n1,2,3,4\n", "no column of voltages"),
        ("x,y,U,V\n1,2,3,4\n", "same quantity"),
        ("x,y,T\n1,2,3\n", "no column of voltages"),
        ("x (ft),y (ft),U\n1,2,3\n", "line 1: these headings"),
        ("x,y,U (kV)\n1,2,3\n", "no column of voltages"),
        ("x,y,U\n1,2,3\ny,x,U\n1,2,3\n", "line 3: a second table"),
        ("1 2 0\n2 3 0\n\n4 5 0\n", "--isolines"),
        ("5,2,3,4\n2,7,1,3\n", "--pitch"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 old Excel", "Save it as"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr("lab.table_file.table.MAX_ROWS", 10)
    with pytest.raises(InputError, match="10 rows"):
        read("1,2,3\n" * 12)


CELLS = st.sampled_from(
    ["", "0", "1", "2", "3", "1,5", "-2.5", "x", "y", "U", "мм", "r", "φ", "#", '"', "nan"]
)


@settings(max_examples=200, deadline=None, database=None)
@given(
    st.lists(st.lists(CELLS, max_size=5), max_size=6),
    st.sampled_from(";,\t "),
    st.sampled_from([{}, {"isolines": True}, {"pitch": 1}, {"columns": ("y", "x", "U")}]),
)
def test_any_table_is_read_or_refused_with_a_message(rows, separator, layout):
    with contextlib.suppress(InputError):
        readings = read(text(rows, separator, False), **layout)
        assert np.isfinite(readings.positions).all()
        assert len(readings.positions) == len(readings.volts) == len(readings.places) > 0


def test_real_tables_open(shared):
    paths = [path for path in shared("data").rglob("*") if path.suffix in (".csv", ".dat")]
    assert paths
    for path in paths:
        assert sum(row.numbers > 1 for row in read_table(path).rows) >= 9, path


@pytest.mark.parametrize(
    ("name", "count", "low", "high"),
    [
        ("tank-two-cylinders-grid", 9 * 15, 0, 10),
        ("school-grid-9x10", 9 * 10, 0.13, 5.55),
        ("school-grid-10x12-with-faults", 10 * 12, 0, 6.17),
    ],
)
def test_real_matrices_have_the_size_and_range_that_their_description_gives(shared, name, count, low, high):
    readings = read_readings(shared(f"data/potential-maps/{name}.csv"), Layout(pitch=10))
    assert (len(readings), readings.volts.min(), readings.volts.max()) == (count, low, high)


def test_a_real_polar_workbook_follows_the_logarithm_that_its_description_gives(shared):
    path = shared("data/potential-maps/tank-coaxial-polar-really-xlsx.csv")
    readings = read_readings(path, Layout(unit="m", columns=("r", "angle", "U")))
    radius = np.hypot(*readings.positions.T)
    outer = radius > 0.1
    assert len(readings) == 7166
    assert np.polyfit(np.log(radius[outer]), readings.volts[outer], 1) == pytest.approx(
        [3.241, -0.915], abs=0.002
    )


@pytest.mark.parametrize(
    "content",
    [
        "x;y;U, mV\n0;5;825 мВ\n10;5;2,5 В\n",
        "x y U\n0 5 825 mV\n10 5 2.5 V\n",
        "0 5 825 mV\n10 5 2.5 V\n",
        "x,y,reading,unit\n0,5,825,mV\n10,5,2.5,V\n",
        "x,y,V_meas\n0,5,0.825\nx,y,V_meas\n10,5,2.5\n",
        "x,y,z\n0,5,0.825\nx,y,z\n10,5,2.5\n",
    ],
)
def test_units_after_readings_and_repeated_headings(content):
    assert values(read(content)) == pytest.approx(np.array([[0, 0.005, 0.825], [0.01, 0.005, 2.5]]))


@pytest.mark.parametrize("label", ["U = {}", "U1 = {}", "{} V", "{} V\nx y", "# U: {}\n", "U, mV = {}000"])
def test_every_form_of_a_label_gives_its_line_the_voltage(label):
    content = "".join(f"{label.format(u)}\n{u}0 5\n{u}1 15\n{u}3 25\n\n" for u in (2, 4, 7))
    assert read(content, isolines=True).volts == pytest.approx(np.repeat([2, 4, 7], 3))


@pytest.mark.parametrize(
    "content",
    [
        "Supply 10 V\n20 5\n21 15\n\n40 5\n41 15\n",
        "Supply 10 V\nline;x;y\na;20;5\na;21;15\nb;40;5\nb;41;15\n",
        "20 5\n21 15\n# 2 V\n\n40 5\n41 15\n# 4 V\n",
    ],
)
def test_a_line_does_not_take_a_voltage_that_is_not_its_own(content):
    assert np.isnan(read(content, isolines=True).volts).all()
