"""What each handed-in file holds. Files are known by their content, and are only ever read."""

import contextlib
import math
import os
import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.analogy.readings.file import is_marked_virtual
from lab.analogy.readings.headings import parse_headings
from lab.analogy.readings.probed import Readings
from lab.analogy.readings.raw import voltage
from lab.analogy.report.readings import READINGS_CSV
from lab.classroom.answer_key import KEY
from lab.classroom.archives import unpack
from lab.classroom.class_file import CLASS_FILE
from lab.classroom.questions import Question, asked_in, circuit, questions
from lab.classroom.roster import headed_columns
from lab.classroom.typed_answers import printed_circuit
from lab.field.csv_export import FIELD_CSV
from lab.files.causes import cause_of
from lab.files.text_file import read_bytes
from lab.files.units import LENGTHS
from lab.records.practical import Record, open_record
from lab.table_file import Row, Table, parse_number, parse_table
from lab.table_file.table import MAX_BYTES
from solver.errors import InputError

MARKS_SIGN = "teplolab mark"
"""Begins the second line of a workbook of marks, which is no submission."""
VARIANT_CODE = re.compile(r"(?<![A-Z])V\d{2,3}-[A-Z]{4}(?![A-Z])")
_SQLITE, _SIDE_FILES = b"SQLite format 3\0", ("-journal", "-wal", "-shm")
_DOCUMENTS = (".pdf", ".docx", ".doc", ".odt", ".rtf", ".png", ".jpg", ".jpeg", ".heic")
_BY_PRODUCTS = (".html", ".toml", ".svg", ".dxf", ".vtk", ".cir", ".ini")
_ARCHIVES = (".zip", ".rar", ".7z", ".gz", ".tar")


@dataclass(frozen=True, eq=False)
class Submission:
    """One file, or one row of a table for the whole class. `place` is its path within the folder.

    `name` and `code` are what it says of its author. `answers` are as typed, by key. The readings are in
    `record`, a copy of the file; or `typed`, where NaN positions stand for the numbered points; or in
    `table`, which takes a model to read. A `fault` makes it unreadable; a `remark` says why it is unused.
    """

    place: str
    modified: float = 0.0
    name: str = ""
    code: str = ""
    answers: Mapping[str, str] = field(default_factory=dict)
    record: Record | None = None
    typed: Readings | None = None
    table: Table | None = None
    fault: str = ""
    remark: str = ""
    document: bool = False
    in_class_table: bool = False

    @property
    def has_readings(self) -> bool:
        return any(source is not None for source in (self.record, self.typed, self.table))

    @property
    def has_work(self) -> bool:
        return bool(self.answers or self.has_readings or self.fault)


def handed_in(folder: Path) -> list[Path]:
    """`folder` may also be a single file."""
    if folder.is_file():
        return [folder]
    if not folder.is_dir():
        raise InputError(_("There is no folder {path}. Check its name.").format(path=folder))
    paths = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        for name in names:
            own = name.startswith((".", "~$")) or name.endswith(_SIDE_FILES) or name.lower() == "thumbs.db"
            if not own and not (CLASS_FILE in names and Path(name).stem in (KEY, Path(CLASS_FILE).stem)):
                paths.append(Path(parent, name))
    return sorted(path for path in paths if path.is_file())


def is_marks(table: Table) -> bool:
    return any(row.text.startswith(MARKS_SIGN) for row in table.rows[:2])


def read_submission(path: Path, place: str, scratch: Path, packed: bool = False) -> list[Submission]:
    """`scratch` is an unused path that takes the copy of a record, or the files of an archive."""
    blank, suffix = Submission(place), path.suffix.lower()
    try:
        blank = replace(blank, modified=path.stat().st_mtime)
        with path.open("rb") as file:
            start = file.read(len(_SQLITE))
        if start == _SQLITE or suffix == ".sqlite":
            return [replace(blank, record=open_record(_copied(path, scratch)))]
        if suffix == ".zip" and not packed:
            unpack(path, scratch)
            return _from_archive(scratch, blank)
        if suffix in _ARCHIVES:
            return [replace(blank, fault=_("This is an archive. Unpack it into the folder."))]
        if suffix in (*_DOCUMENTS, *_BY_PRODUCTS) or _is_export(path):
            issued = path.stem in ("handout", "template")
            return [replace(blank, remark=_("not marked"), document=suffix in _DOCUMENTS and not issued)]
        return list(_from_tables(read_bytes(path, MAX_BYTES), blank))
    except OSError as error:
        return [
            replace(blank, fault=_("Cannot read {path}: {cause}.").format(path=place, cause=cause_of(error)))
        ]
    except InputError as error:
        return [replace(blank, fault=str(error).replace(str(scratch), place).replace(str(path), place))]


def _from_archive(folder: Path, blank: Submission) -> list[Submission]:
    found = []
    for serial, path in enumerate(handed_in(folder)):
        place = f"{blank.place}/{path.relative_to(folder).as_posix()}"
        found += read_submission(path, place, folder.with_name(f"{folder.name}-{serial}"), packed=True)
    return found or [replace(blank, fault=_("The archive is empty."))]


def _copied(path: Path, scratch: Path) -> Path:
    """SQLite writes to a file that it opens if a run was cut short, so it is given a copy."""
    shutil.copyfile(path, scratch)
    for ending in _SIDE_FILES[:2]:
        with contextlib.suppress(FileNotFoundError):
            shutil.copyfile(f"{path}{ending}", f"{scratch}{ending}")
    return scratch


def _is_export(path: Path) -> bool:
    """A report's tables repeat the record beside them."""
    if path.name == READINGS_CSV:
        return any(path.parent.glob("*.sqlite")) and path.with_name(FIELD_CSV).exists()
    return path.name == FIELD_CSV and path.with_name(READINGS_CSV).exists()


def _from_tables(content: bytes, blank: Submission) -> Iterator[Submission]:
    words, asked = parse_table(content, blank.place, words=True), (*questions(), *circuit())
    if is_marks(words):
        yield replace(blank, remark=_("not marked"))
        return
    found = list(_from_table(words, asked, blank))
    if any(each.has_work or each.code for each in found):
        yield from (each for each in found if each.has_work or each.code)
    elif found:
        yield replace(blank, remark=_("nothing is filled in"))
    elif (table := parse_table(content, blank.place)) and any(row.numbers > 1 for row in table.rows):
        yield replace(blank, table=table)
    else:
        yield replace(blank, fault=_("The file holds neither answers nor readings."))


def _from_table(table: Table, asked: tuple[Question, ...], blank: Submission) -> Iterator[Submission]:
    for row in table.rows[:30]:
        columns = {i: found[0] for i, cell in enumerate(row.cells) if (found := asked_in(cell, asked))}
        if len(columns) > 1 and (names := headed_columns(row) or 0 not in columns):
            yield Submission(blank.place, remark=_("nothing is filled in"))
            for below in table.rows[row.line :]:
                answers = {question.key: below.cell(i) for i, question in columns.items() if below.cell(i)}
                place = f"{blank.place}, " + _("line {line}").format(line=below.line)
                name = " ".join(below.cells[: min(columns)]) if names is True else names.name(below)
                each = replace(blank, place=place, name=name, code=_code([below]), in_class_table=True)
                if answers and table.separator == "," and len(below.cells) > len(row.cells):
                    cause = _("Decimal commas split the row. Save the table with semicolons, or as XLSX.")
                    yield replace(each, fault=cause)
                elif answers:
                    yield replace(each, answers=answers)
            return
    given = [answer for row in table.rows if (answer := _answer(table, row, asked))]
    typed = _typed_readings(table, in_form=bool(given))
    if given or typed is not None:
        named = (
            row for row in table.rows[:12] if len(row.cells) > 1 and headed_columns(Row(0, row.cells[:1]))
        )
        name = next((" ".join(row.cells[1:]) for row in named), "")
        printed = printed_circuit(table.rows[:12], table.separator) if typed is not None else {}
        answers = printed | {key: text for key, text in given if text}
        typed = typed if typed is not None and np.isfinite(typed.volts).any() else None
        remark = "" if answers or typed is not None else _("nothing is filled in")
        yield replace(
            blank, name=name, code=_code(table.rows[:12]), answers=answers, typed=typed, remark=remark
        )


def _code(rows: Sequence[Row]) -> str:
    return next((found[0] for row in rows if (found := VARIANT_CODE.search(row.text.upper()))), "")


def _answer(table: Table, row: Row, asked: tuple[Question, ...]) -> tuple[str, str] | None:
    """From a row of the form, or from a bare “Q3;12,5” or “Q3 = 12,5”."""
    if (found := asked_in(row.cell(0), asked)) is None:
        return None
    question, rest = found
    cells = list(row.cells[1:])
    if rest and (not cells or rest[0] in ":=" or rest[-1].isdigit()):
        cells.insert(0, re.sub(r"^([:=)]|\. )\s*", "", rest))
    elif len(cells) > 1 and len(cells[0]) > 8 and not any(map(str.isdigit, cells[0] + cells[1][:1])):
        del cells[:2]  # the question and its unit
    elif len(cells) > 1 and len(cells[0]) > 8 and cells[0][0].isalpha():
        del cells[0]
    return question.key, ",".join(cells) if table.separator == "," else next(filter(None, cells), "")


def _typed_readings(table: Table, in_form: bool) -> Readings | None:
    """The table of a form or a template, or a list of points' numbers and voltages. A slip is only a gap."""
    for heading in table.rows[:60]:
        read = parse_headings(heading.cells) if not heading.numbers else []
        found = {each.quantity: (i, each.unit) for i, each in enumerate(read) if each}
        numbered = re.match(r"(№|#|n\b|no\b|номер|точк|point)", heading.cell(0).casefold())
        placed = all(found.get(axis, (0, 0))[1] == LENGTHS["mm"] for axis in "xy") and len(read) == 4
        if numbered and found.get("volts", (0, 0))[0] == len(read) - 1 > 0 and (placed or len(read) == 2):
            break
    else:
        return None
    volts: list[float] = []
    (column, unit), positions, slips = found["volts"], [], []
    for row in table.rows[heading.line :]:
        serial = parse_number(row.cell(0))
        if serial is None or not 1 <= serial <= len(table.rows) + 1000:
            continue
        if table.separator == ",":
            row = Row(row.line, (*row.cells[:column], ",".join(row.cells[column:])))
        try:
            at = [table.number(row, found[axis][0]) / 1000 for axis in "xy"] if placed else [math.nan] * 2
            value = voltage(table, row, column, unit or 1.0)
        except InputError as error:
            slips.append(str(error))
            continue
        # A reading keeps the place of its number, so that two tables can be set side by side.
        missing = max(0, int(serial) - len(volts) - 1)
        volts += [math.nan] * missing + [value]
        positions += [[math.nan] * 2] * missing + [at]
    if not (volts or in_form):
        return None
    virtual = is_marked_virtual(table)
    places = np.array(positions).reshape(-1, 2)
    return Readings(places, np.array(volts), virtual=virtual, source=table.source, notes=tuple(slips[:3]))
