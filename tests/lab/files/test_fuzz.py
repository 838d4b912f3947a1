"""A spoilt file is read or refused with a message. TEPLOLAB_FUZZ sets how many cases each test tries."""

import os
import tomllib
from contextlib import suppress

import pytest
import tomlkit
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from lab.analogy.making.stock import parse_stock
from lab.joints.file import EXAMPLES, parse_joint
from lab.norms.calculation_file import CalculationFile
from lab.norms.element_file import parse_element
from lab.rigs.file import parse_rig
from lab.transient.scenario_file import parse_scenario
from solver.errors import InputError
from solver.norms.element import check_element

FUZZ = settings(
    max_examples=int(os.environ.get("TEPLOLAB_FUZZ", 8)),
    deadline=None,
    database=None,
    derandomize=True,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PIECES = [
    *';,\t "\n\r\0#|-:/(',
    *("", "\n\n", "1", "2", "0", "1e308", "-1e308", "1e-320", "9" * 30, "nan", "inf", "²", "İ", "x", "Итого"),
    *("31.02.2024", "00.00.0000 00:00", "31.12.9999 23:59", "99:99", "999999999999:00", "2024-01-14T05:00Z"),
    *("°C", "мВ", "K", "Data:", "TOA5", "sep=;", "1;2;3", "---"),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 7), st.integers(0, 4), st.sampled_from("=+>v"), st.sampled_from(PIECES)),
    min_size=1,
    max_size=5,
)


@FUZZ
@given(EDITS, st.sampled_from(";,\t "), st.booleans(), st.sampled_from([9, 9, 9, 3, 2, 1]))
def test_tables(sample, tmp_path, edits, separator, russian, length):
    headings = sample.russian if russian else sample.english
    rows = [list(map(str, row)) for row in [headings, *sample.rows] if row][:length]
    for line, column, how, piece in edits:
        row = rows[line % len(rows)]
        column %= len(row)
        if how == ">":  # the rest of the row goes
            row[column:] = [piece]
        for each in rows[1:] if how == "v" else [row]:
            each[column % len(each)] = each[column % len(each)] * (how == "+") + piece
    (tmp_path / "spoilt.csv").write_bytes("\n".join(map(separator.join, rows)).encode())
    with suppress(InputError):
        assert len(sample.parse(tmp_path / "spoilt.csv"))


SCHEMAS = {
    "": parse_joint,
    "elements": lambda text: check_element(parse_element(text)),
    "rigs": parse_rig,
    "stocks": parse_stock,
    "transient": lambda text: parse_scenario(text, "spoilt", EXAMPLES),
    "calculations": lambda text: CalculationFile("spoilt", text, None).work(),
}
VALUES = [
    *(None, 0, 1, -1, 0.5, 1e-11, 1e11, 1e300, 2**62, float("nan"), float("inf"), True),
    *("", "x", "1,5", "²", "\0", "wall", [], [0], [[]], [[0, 0], [0, 0]], ["x"], [{}], {}, {"x": 1}),
    tomllib.loads("day = 2024-01-14")["day"],
]


def places(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from places(value)


@pytest.mark.parametrize("folder", SCHEMAS)
@FUZZ
@given(st.randoms(use_true_random=True))
def test_toml_files(folder, chance):
    path = chance.choice(sorted((EXAMPLES / folder).glob("*.toml")))
    values = tomllib.loads(path.read_text("utf-8"))
    (holder, key), value = chance.choice(list(places(values))), chance.choice(VALUES)
    if value is None:
        del holder[key]
    else:
        holder[key] = value
    try:
        assert SCHEMAS[folder](tomlkit.dumps(values))
    except InputError as error:
        assert str(error)
    except Exception as error:
        error.add_note(f"{path.name}: {key} = {value!r}")
        raise
