"""Find, in the first rows of a logger's export, where the readings start and what each column is called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _

from lab.files.units import Unit, parse_unit, span_of, split_heading
from lab.insitu.dates import DateOrder
from lab.insitu.stamps import is_stamp
from lab.table_file import Row, Table, is_counter, parse_number

MOST_COLUMNS = 1000
_TIME_WORD = re.compile(r"time|date|elapsed|epoch|unix|врем|дата", re.IGNORECASE)
# τ is also a surface's temperature, but then it has an index or degrees.
_TAU = re.compile(r"(τ|tau|тау)\b[^°\d]*", re.IGNORECASE)
_BOOKKEEPING = re.compile(r"scan|sweep #|record|id|sample|alarm \d+", re.IGNORECASE)
_PROCESSING = {"avg", "smp", "min", "max", "tot", "std", "wvc", "ts", "rn", "%", "-"}
_VIRTUAL = re.compile(r"virtual (rig|wall)|simulated|виртуальн", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """`heading` is as written, and `name` is it without its unit."""

    index: int
    heading: str
    name: str
    unit: Unit | None


@dataclass(frozen=True)
class Layout:
    """`stamped` columns of time hold dates or clock times; any other holds a number."""

    format: str
    first: Row
    width: int
    times: tuple[Column, ...]
    stamped: tuple[int, ...]
    channels: tuple[Column, ...]
    order: DateOrder | None
    zone_stated: bool
    virtual: bool


def find_layout(table: Table, time: str | None = None, timeless: bool = False) -> Layout:
    rows = [row for row in table.rows[:600] if row.cells]
    start = _first_reading(table, rows)
    first, above = rows[start], rows[:start]
    width = max(len(row.cells) for row in rows[start : start + 50] if row.numbers)
    preamble = "\n".join(row.text for row in above)
    headings, units = _headings(above, first, width, table.separator)
    stamped = tuple(index for index, cell in enumerate(first.cells) if is_stamp(cell))
    if any(headings) and table.separator == ",":
        width = max(stamped, default=0) + 1  # so that numbers cut in two by a decimal comma are noticed
    width = max(width, len(headings))
    if width > MOST_COLUMNS:
        raise table.error(first, _("more than the limit of {limit} columns.").format(limit=MOST_COLUMNS))
    columns = _columns(headings, units, width)
    times = () if timeless else _time_columns(table, columns, stamped, first, time)
    channels = tuple(
        column
        for column in columns
        if column not in times and column.index not in stamped and not _counts(column)
    )
    zone = bool(re.search(r"\b(GMT|UTC)", " ".join(column.heading for column in times)))
    kind, order = _format(preamble, headings), _benchlink_order(preamble)
    return Layout(kind, first, width, times, stamped, channels, order, zone, bool(_VIRTUAL.search(preamble)))


def _counts(column: Column) -> bool:
    return is_counter(column.heading) or bool(_BOOKKEEPING.fullmatch(column.heading))


def _first_reading(table: Table, rows: Sequence[Row]) -> int:
    """The first row that is like most rows of numbers, with no row of headings just after it."""

    def key(row: Row) -> tuple[bool, int]:
        stamps = [index for index, cell in enumerate(row.cells) if is_stamp(cell)]
        if stamps:
            return True, stamps[:2][-1]
        return False, next(index for index, cell in enumerate(row.cells) if parse_number(cell) is not None)

    def words(row: Row) -> int:
        return sum(bool(cell) and parse_number(cell) is None and not is_stamp(cell) for cell in row.cells)

    keys = Counter(key(row) for row in rows if row.numbers and not row.cells[0].endswith(":"))
    if not keys:
        raise table.error(None, _("there are no rows with a time and a reading."))
    stamps = Counter({found: count for found, count in keys.items() if found[0]})
    stamped, column = (
        stamps if stamps.total() > 2 or stamps.total() > 0.3 * keys.total() else keys
    ).most_common(1)[0][0]

    def is_reading(row: Row) -> bool:
        cell = row.cell(column)
        found = is_stamp(cell) if stamped else parse_number(cell) is not None and row.numbers > 1
        return found and len(row.cells) > 1 and not row.cells[0].endswith(":")

    likely = [index for index, row in enumerate(rows) if is_reading(row)]
    if not likely:
        raise table.error(None, _("there are no rows with a time and a reading."))
    width = Counter(len(rows[index].cells) for index in likely).most_common(1)[0][0]
    for index in likely:
        # Neither a short remark nor a repeat of the headings makes the rows above it a preamble.
        headings = [
            row
            for row in rows[index + 1 : index + 3]
            if not is_reading(row) and words(row) > 1 and 2 * len(row.cells) > width
        ]
        if all(index and row.cells == rows[index - 1].cells for row in headings) and (
            rows[index].numbers or index + 1 in likely
        ):
            return index
    return likely[0]


def _is_units(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    known = sum(parse_unit(cell) is not None or cell.casefold() in _PROCESSING for cell in cells)
    return known > 0 and known >= 0.5 * (len(cells) - 1)


def _headings(above: Sequence[Row], first: Row, width: int, separator: str) -> tuple[list[str], list[str]]:
    if len(above) > 2 and above[0].cell(0) == "TOA5":
        return list(above[1].cells), list(above[2].cells)
    # Rules of dashes and remarks of one cell may stand between the headings and the readings.
    rest = [row for row in above if re.search(r"\w", row.text) and len(row.cells) > 1]
    units: list[str] = []
    while rest and _is_units(rest[-1]) and (len(rest) > 1 or not units):
        row = rest.pop()
        units = list(row.cells) if any(map(parse_unit, row.cells)) else units
    if not rest or 2 * len(rest[-1].cells) < width:
        return [], units
    names = [" ".join(cell.split()) for cell in rest[-1].cells]
    names[0] = names[0].lstrip("#% ") or names[0]
    if (
        len(rest) > 1
        and not names[0]
        and _TIME_WORD.search(rest[-2].cell(0))
        and rest[-2].line + 1 == rest[-1].line
    ):
        names, group = names + [""] * (len(rest[-2].cells) - len(names)), ""
        for index, name in enumerate(names):  # a merged cell above spans the columns up to the next one
            group = rest[-2].cell(index) or group
            title, unit = split_heading(group)
            names[index] = (
                f"{title} {name}{group[len(title) :]}".strip()
                if group.startswith(title)
                else f"{name} {group}"
            )
    if separator == " ":
        names = [name for name in names if name != "#"]
        if 0 < width - len(names) <= 2 and is_stamp(first.cell(1)):
            names, units = ([""] * (width - len(row)) + row if row else [] for row in (names, units))
        if len(names) != width:
            return [], []
    return names, units


def _columns(headings: Sequence[str], units: Sequence[str], width: int) -> list[Column]:
    columns = []
    for index in range(width):
        heading = headings[index] if index < len(headings) else ""
        written = units[index].strip("()[] ") if index < len(units) else ""
        name, unit = split_heading(heading)
        if written:
            unit = parse_unit(written) or split_heading(f"({written})")[1] or unit or Unit(written)
        columns.append(Column(index, heading, name or heading or str(index + 1), unit))
    names = Counter(column.name for column in columns)
    full = Counter(column.heading for column in columns)
    for index, column in enumerate(columns):
        if names[column.name] > 1:
            name = column.heading if full[column.heading] == 1 else f"{column.name} #{index + 1}"
            columns[index] = replace(column, name=name)
    return columns


def _time_columns(
    table: Table, columns: Sequence[Column], stamped: tuple[int, ...], first: Row, time: str | None
) -> tuple[Column, ...]:
    if time is not None:
        chosen = [
            column
            for column in columns
            if time.casefold() in (column.heading.casefold(), column.name.casefold(), str(column.index + 1))
        ]
        if not chosen:
            raise table.error(None, _("there is no column “{name}” for --time.").format(name=time))
        return (chosen[0],)
    numeric = [column for column in columns if parse_number(first.cell(column.index)) is not None]
    named = [column for column in numeric if _TIME_WORD.search(column.heading)]
    if stamped:
        # A spreadsheet's day number may stand beside a clock time, or a day's fraction beside a date.
        pair = [column for column in named if re.fullmatch("date|time|дата|время", column.heading.casefold())]
        return tuple([columns[index] for index in stamped[:2] if index < len(columns)] + pair)[:2]
    named = named or [column for column in numeric[:2] if _TAU.fullmatch(column.heading)][:1]
    spans = [
        column
        for column in numeric[:2]
        if span_of(column.heading) and not (column.unit and parse_unit(column.unit.name))
    ]
    if len(named) > 1 and re.search("date|дата", named[0].heading, re.IGNORECASE):
        return named[0], named[1]
    if (
        found := named
        or (spans if len(spans) == 1 else [])
        or [column for column in numeric[:1] if not _counts(column)]
    ):
        return (found[0],)
    raise table.error(
        None, _("no column holds the time. Name it with --time, or give the step with --interval.")
    )


def _format(preamble: str, headings: Sequence[str]) -> str:
    if preamble.startswith("TOA5"):
        return "TOA5"
    if "Acquisition Date:" in preamble:
        return "BenchLink"
    if "Plot Title:" in preamble or "LGR S/N" in preamble:
        return "HOBOware"
    return "PicoLog" if any(re.search(r" (Ave\.|Last) \(", heading) for heading in headings) else "table"


def _benchlink_order(preamble: str) -> DateOrder | None:
    """BenchLink names a run month-first whatever the PC's settings, and then dates it by those settings."""
    name = re.search(r"^Name: .* (\d+)/(\d+)/\d{4} ", preamble, re.MULTILINE)
    dated = re.search(r"^Acquisition Date: (\d+)[-./](\d+)[-./]\d+", preamble, re.MULTILINE)
    if name is None or dated is None:
        return None
    month_day, written = tuple(map(int, name.groups())), tuple(map(int, dated.groups()))
    if month_day[0] == month_day[1]:
        return None
    return "mdy" if written == month_day else "dmy" if written[::-1] == month_day else None
