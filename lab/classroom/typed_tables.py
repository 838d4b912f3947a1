"""Answers and readings in the tables that students type: a form, the class's table, or a bare list."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from gettext import gettext as _

import numpy as np

from lab.analogy.readings.file import is_marked_virtual
from lab.analogy.readings.headings import parse_headings
from lab.analogy.readings.probed import Readings
from lab.analogy.readings.raw import voltage
from lab.classroom.questions import Question, asked_in, on_the_form
from lab.classroom.roster import headed_columns
from lab.classroom.submissions import VARIANT_CODE, Submission, is_marks
from lab.classroom.typed_answers import printed_circuit
from lab.files.units import LENGTHS
from lab.table_file import Row, Table, parse_number, parse_table
from solver.errors import InputError


def read_typed(content: bytes, blank: Submission) -> Iterator[Submission]:
    """`blank` has the file's place and time. The class's table gives a submission for each filled row."""
    words, asked = parse_table(content, blank.place, words=True), on_the_form()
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
        yield replace(blank, fault=_("The file holds neither answers nor readings.") + " " + answer_hint())


def answer_hint() -> str:
    return _("An answer needs its question's code, one to a line: Q1 = 6.67, not 1) 6.67.")


def _from_table(table: Table, asked: tuple[Question, ...], blank: Submission) -> Iterator[Submission]:
    for row in table.rows[:30]:
        columns = {i: found[0] for i, cell in enumerate(row.cells) if (found := asked_in(cell, asked))}
        if len(columns) > 1 and (headed_columns(row) or 0 not in columns):
            return _from_class_table(table, row, columns, blank)
    return _from_form(table, asked, blank)


def _from_class_table(
    table: Table, heading: Row, columns: Mapping[int, Question], blank: Submission
) -> Iterator[Submission]:
    yield Submission(blank.place, remark=_("nothing is filled in"))  # so that an empty table is still known
    names = headed_columns(heading)
    for row in table.rows[heading.line :]:
        answers = {question.key: row.cell(i) for i, question in columns.items() if row.cell(i)}
        place = f"{blank.place}, " + _("line {line}").format(line=row.line)
        name = names.name(row) if names else " ".join(row.cells[: min(columns)])
        each = replace(blank, place=place, name=name, code=_code([row]), in_class_table=True)
        if answers and table.separator == "," and len(row.cells) > len(heading.cells):
            cause = _("Decimal commas split the row. Save the table with semicolons, or as XLSX.")
            yield replace(each, fault=cause)
        elif answers:
            yield replace(each, answers=answers)


def _from_form(table: Table, asked: tuple[Question, ...], blank: Submission) -> Iterator[Submission]:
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
