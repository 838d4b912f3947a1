"""What one handed-in file holds: answers, readings, or the reason why it gives neither."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from lab.analogy.readings.probed import Readings
from lab.records.practical import Record
from lab.table_file import Table

MARKS_SIGN = "teplolab mark"
"""Begins the second line of a workbook of marks, which is no submission."""
VARIANT_CODE = re.compile(r"(?<![A-Z])V\d{2,3}-[A-Z]{4}(?![A-Z])")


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


def is_marks(table: Table) -> bool:
    return any(row.text.startswith(MARKS_SIGN) for row in table.rows[:2])
