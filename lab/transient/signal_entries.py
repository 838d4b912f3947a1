"""Times and boundary values as a scenario file writes them."""

import re
from dataclasses import replace
from gettext import gettext as _

from lab.files.toml_file import Entry
from lab.files.units import SPANS
from lab.table_file import parse_number
from solver.transient import Constant, Harmonic, Signal, Tabulated

LONGEST = 1e11
_TIME = re.compile(r"(.*\d\.?) ?([^\W\d]*)\.?")


def read_time(entry: Entry) -> float:
    """Seconds, from a number of them or from text such as "1.5 h"."""
    if isinstance(entry.value, str):
        found = _TIME.fullmatch(" ".join(entry.value.lower().split()))
        count = parse_number(found[1]) if found else None
        if not found or count is None or (found[2] or "s") not in SPANS:
            raise entry.error(
                _('“{text}” is not a time. Write seconds, or a number with s, min, h or d: "1.5 h".').format(
                    text=entry.value
                )
            )
        entry = replace(entry, value=count * SPANS[found[2] or "s"])
    return entry.number(-LONGEST, LONGEST)


def read_span(entry: Entry) -> float:
    return replace(entry, value=read_time(entry)).positive()


def read_signal(entry: Entry, low: float, high: float) -> Signal:
    """A number, a cosine or a table, with all its values between `low` and `high`."""
    if not isinstance(entry.value, dict):
        return Constant(entry.number(low, high))
    if "table" in entry.value:
        return _table(entry, low, high)
    keys = entry.table(("mean", "amplitude", "period", "peak", "table"))
    mean = entry.required("mean").number(low, high)
    return Harmonic(
        mean,
        entry.required("amplitude").number(0, min(mean - low, high - mean)),
        read_span(entry.required("period")),
        read_time(keys["peak"]) if "peak" in keys else 0.0,
    )


def read_pairs(entry: Entry) -> list[tuple[Entry, Entry]]:
    pairs = []
    for row in entry.items():
        items = list(row.items())
        if len(items) != 2:
            raise row.error(_("each row of the table is a pair of values. Numbers take a decimal point."))
        pairs.append((items[0], items[1]))
    if len(pairs) < 2:
        raise entry.error(_("a table needs two rows or more."))
    return pairs


def check_rising(pairs: list[tuple[Entry, Entry]], values: list[float]) -> None:
    for (entry, _second), before, value in zip(pairs[1:], values, values[1:], strict=False):
        if value <= before:
            raise entry.error(_("the first column must rise from row to row."))


def _table(entry: Entry, low: float, high: float) -> Tabulated:
    keys = entry.table(("table", "repeat"))
    pairs = read_pairs(keys["table"])
    times = [read_time(time) for time, _value in pairs]
    check_rising(pairs, times)
    values = tuple(value.number(low, high) for _time, value in pairs)
    repeat = "repeat" in keys and keys["repeat"].flag()
    if repeat and values[0] != values[-1]:
        raise pairs[-1][1].error(_("a table that repeats must end with the value that it starts with."))
    return Tabulated(tuple(times), values, repeat)
