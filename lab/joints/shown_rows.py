"""A joint file's rows as the editor shows them: with the reader's names and decimal mark."""

from collections import Counter

from lab.files.toml_file import parse_toml
from lab.joints.edits import Row, rows
from lab.joints.materials import LOOK_UP
from lab.language import number
from lab.shown_names import shown

_NAMES = ("name", "fill")


def shown_rows(text: str, table: str) -> list[Row]:
    labels, mark = _labels(text, table), number(0.5, ".1f")[1]

    def cell(column: str, written: str) -> str:
        if column in _NAMES:
            return labels[written]
        return written if column in LOOK_UP else written.replace(".", mark)

    return [{column: cell(column, written) for column, written in row.items()} for row in rows(text, table)]


def written_row(text: str, table: str, row: Row) -> Row:
    """A name that is left as it was shown keeps its key in the file."""
    keys = {label: name for name, label in _labels(text, table).items()}
    return row | {column: keys.get(row[column].strip(), row[column]) for column in _NAMES if column in row}


def _labels(text: str, table: str) -> dict[str, str]:
    """A name whose translation could be taken for another's is shown as it is written."""
    tables = parse_toml(text).table()
    sharing = ("points",) if table == "points" else ("materials", "environments")
    names = [name for each in sharing if each in tables for name in tables[each].table()]
    uses = Counter(map(shown, names))
    return {name: shown(name) if uses[shown(name)] == 1 else name for name in names}
