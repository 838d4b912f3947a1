"""The list of a class, as instructors keep it: with titles, numbering, groups and signatures around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.table_file import Row, Table, read_table
from solver.errors import InputError

_WHO = "(студент(а|ов)?|обучающ(ийся|егося|ихся)|учащ(ийся|егося|ихся)|слушател[ья]|students?|полностью)"
# A heading's letters alone, for the whole name or for each part of it in the order of writing.
_NAME_HEADINGS = (
    f"{_WHO}?(фио|фамилияи?(имя|ио|и|инициалы)и?(отчество)?|fullname|fio){_WHO}?(приналичии)?|{_WHO}(name)?",
    f"(фамилия|surname|lastname|familyname){_WHO}?",
    "имя|name|firstname|givenname",
    "отчество(приналичии)?|patronymic|middlename",
)
_GROUP_HEADING = "(номер|учебная|шифр)?(групп[аы]|гр)|group"
_NUMBER = re.compile(r"\d{1,3}(\.0?|\))?")
_NUMBER_BEFORE = re.compile(r"\d{1,3}(?:[.)]\s*|\s+)(?=[^\W\d])")
_GROUP = re.compile(r"(?=.*\d)(?=.*[^\W\d_])[\w./-]{2,20}")
_GROUP_IN_TITLE = re.compile(r"\b(?:групп[аы]|гр\.|group)[\s:№]*([\w./-]*\d[\w./-]*)", re.IGNORECASE)
_TITLE = re.compile(
    r"\b(список|ведомость|журнал|групп[аы]|подгруппа|курс|семестр|университет|институт|академия|колледж|"
    r"министерство|кафедра|факультет|дисциплина|направление|лабораторн\w+|учебный|преподаватель|староста|"
    r"куратор|декан|подпись|дата|итого|всего|list|roster|group|class|course|semester|university|department|"
    r"instructor|teacher|signature|total)\b|\bгр\.",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Person:
    name: str
    group: str = ""


@dataclass(frozen=True)
class Roster:
    """`notes` name the lines that were passed over, so that a lost student is noticed."""

    people: tuple[Person, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Columns:
    names: tuple[int, ...]
    group: int | None

    def name(self, row: Row) -> str:
        parts = (row.cell(column) for column in self.names)
        return " ".join(" ".join(part for part in parts if part not in ("-", "–", "—")).split())


def read_roster(path: Path) -> Roster:
    table = read_table(path, words=True)
    roster = _read(table)
    if not roster.people:
        message = _("{path} lists no students. Write one name a row, under the heading Name or ФИО.")
        raise InputError(message.format(path=path))
    return Roster(roster.people, (*table.notes, *roster.notes))


def headed_columns(row: Row) -> Columns | None:
    """None unless the row is a heading over names."""
    letters = [re.sub(r"[\W_]", "", cell.casefold()) for cell in row.cells]

    def find(pattern: str) -> list[int]:
        return [column for column, cell in enumerate(letters) if re.fullmatch(pattern, cell)][:1]

    whole, *parts = map(find, _NAME_HEADINGS)
    names = tuple(whole or [column for part in parts for column in part])
    return Columns(names, next(iter(find(_GROUP_HEADING)), None)) if names else None


def _read(table: Table) -> Roster:
    rows = [row for row in table.rows if row.cells]
    heading = _heading(rows)
    body = [row for row in rows if heading is None or row.line > heading.line]
    columns = headed_columns(heading) if heading else _guessed_columns(body)
    if columns is None:
        return Roster(())
    headings = {row.line for row in rows if heading and columns.name(row) == columns.name(heading)}
    named = [row for row in body if _has_letters(columns.name(row)) and row.line not in headings]
    numbered = [row for row in named if _is_numbered(row, columns)]
    # Without a heading, only the numbering tells where the titles end.
    first = numbered[0].line if heading is None and numbered and 2 * len(numbered) >= len(named) else 0
    listed = {row.line for row in numbered} | {
        row.line for row in named if row.line >= first and not _TITLE.search(columns.name(row))
    }
    people, passed, group = [], [], ""
    for row in rows:
        if row.line in listed:
            name = columns.name(row)
            if columns.group is not None:
                group = row.cell(columns.group) or group  # a merged cell is filled only at its top
            people.append(
                Person(name[found.end() :] if (found := _NUMBER_BEFORE.match(name)) else name, group)
            )
        elif row.line not in headings and _has_letters(row.text):
            group = found[1].rstrip(".") if (found := _GROUP_IN_TITLE.search(row.text)) else group
            passed.append(
                _("Line {line} is not taken as a student: {text}").format(line=row.line, text=row.text[:80])
            )
    return Roster(tuple(people), tuple(passed))


def _heading(rows: Sequence[Row]) -> Row | None:
    for row, below in zip(rows, [*rows[1:], Row(0, ())], strict=False):
        columns = headed_columns(row)
        # In “Student; 1” over “Student; 2” the word is part of a name.
        if columns and not _NUMBER.fullmatch(row.cell(0)) and columns.name(row) != columns.name(below):
            return row
        if columns:
            break
    return None


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _is_numbered(row: Row, columns: Columns) -> bool:
    before = row.cells[: min(columns.names)]
    return any(map(_NUMBER.fullmatch, before)) or bool(
        _NUMBER_BEFORE.match(columns.name(row)) and not re.match(r"\d+ ", columns.name(row))
    )


def _guessed_columns(rows: Sequence[Row]) -> Columns | None:
    rows = [row for row in rows if _NUMBER.fullmatch(row.cell(0)) or not _TITLE.search(row.text)]
    width = max((len(row.cells) for row in rows), default=0)

    def cells(column: int) -> list[str]:
        return [row.cell(column) for row in rows if row.cell(column)]

    def mostly(column: int, found: Sequence[object]) -> bool:
        return 2 * len(found) > len(cells(column)) >= len(rows) / 3

    def are_groups(column: int) -> bool:
        codes = [cell for cell in cells(column) if _GROUP.fullmatch(cell) or re.fullmatch(r"\d{3,6}", cell)]
        return mostly(column, codes) and len(set(codes)) <= max(2, len(codes) / 2)

    groups = [column for column in range(width) if are_groups(column)]
    worded = [
        column
        for column in range(width)
        if column not in groups
        and mostly(column, [c for c in cells(column) if _has_letters(c) and "@" not in c])
    ]
    if not worded:
        return Columns((groups[0],), None) if groups and _has_letters(cells(groups[0])[0]) else None
    names = [worded[0]]
    if not mostly(worded[0], [cell for cell in cells(worded[0]) if " " in cell]):
        while len(names) < 3 and names[-1] + 1 in worded:
            names.append(names[-1] + 1)
    return Columns(tuple(names), next(iter(groups), None))
