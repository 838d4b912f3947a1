"""Dates and times in the forms that loggers and spreadsheets write, a whole column at once.

Cells of one shape, such as 00.00.0000 00:00, have their digits in the same places. So the pattern is matched
once for each shape, and the digits are then read as arrays.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from solver.arrays import FloatArray

FIRST, SECOND, THIRD, FORM, CLOCK, OFFSET = range(6)
"""The rows of `read_stamps`: a date's three numbers, its form, the clock's seconds and the zone's."""
YEAR_FIRST, YEAR_LAST, SHORT_YEAR, DOTTED = range(4)

_MONTHS = "jan|янв feb|фев mar|мар apr|апр may|ма[йя] jun|июн jul|июл aug|авг sep|сен oct|окт nov|ноя dec|дек"
_DATE = (
    r"(?:[^\W\d]{2,9}\.?,? )??(?:(?P<a>0000|00?)(?P<mark>[-./])(?P<b>00?)(?P=mark)(?P<c>0000|00?)"
    r"|(?P<day>00?)[-./ ]?(?P<month>[^\W\d]{3,9})\.?[-./ ]?(?P<year>0000|00)"
    r"|(?P<month2>[^\W\d]{3,9})\.? (?P<day2>00?),? (?P<year2>0000))(?: ?г\.?)?"
)
_TIME = (
    r"(?P<h>0+)MARK(?P<m>00?)(?:MARK(?P<s>00?)(?:[.,:](?P<f>0{1,9}))?)? ?(?P<half>[ap]\.?m\.?)?"
    r" ?(?P<zone>z|utc|gmt|msk)?(?: ?(?P<sign>[-+])(?P<zh>00?)(?::?(?P<zm>00))?)?"
)
_PATTERNS = [
    re.compile(pattern)
    for pattern in (
        _DATE + "(?:(?:,? +|[t_-]| - )" + _TIME.replace("MARK", "[-:.]") + ")?",
        r"(?:(?P<days>0+)(?: ?(?:d|days?),? ?|[. ]))?" + _TIME.replace("MARK", ":"),
        _TIME.replace("MARK", ":") + ",? +" + _DATE,
        r"(?P<a>0000)(?P<b>00)(?P<c>00)[t_ ](?P<h>00):?(?P<m>00)(?::?(?P<s>00))?(?P<zone>z)?",
    )
]
_SHAPE = str.maketrans("123456789\u00a0\u202f\u2212\u2013\u2011\n", "000000000  --- ")
_JOINT = "\x1f"


@lru_cache(maxsize=512)
def _match(shape: str) -> re.Match[str] | None:
    start, end = len(shape) - len(shape.lstrip(" \t'")), len(shape.rstrip())
    if len(shape) > 60 or not shape.isprintable() or len(shape.lower()) != len(shape):
        return None
    return next(filter(None, (pattern.fullmatch(shape.lower(), start, end) for pattern in _PATTERNS)), None)


def is_stamp(cell: str) -> bool:
    return _match(cell.translate(_SHAPE)) is not None


def read_stamps(cells: Sequence[str]) -> FloatArray:
    """Six rows with a column a cell, and NaN for what a cell does not give."""
    stamps = np.full((6, len(cells)), np.nan)
    shapes = _JOINT.join(cells).translate(_SHAPE).split(_JOINT)
    if len(shapes) != len(cells):
        shapes = [cell.translate(_SHAPE) for cell in cells]
    groups: dict[str, list[int]] = defaultdict(list)
    if len(set(shapes)) == 1:
        groups[shapes[0]] = list(range(len(shapes)))
    else:
        for index, shape in enumerate(shapes):
            groups[shape].append(index)
    for shape, rows in groups.items():
        if found := _match(shape):
            text = "".join(cells if len(groups) == 1 else [cells[row] for row in rows])
            digits = np.frombuffer(text.encode("ascii", "replace"), np.uint8).reshape(len(rows), -1)
            stamps[:, slice(None) if len(groups) == 1 else rows] = _fields(
                found, digits.astype(np.float64) - ord("0")
            )
    return stamps


def _fields(found: re.Match[str], digits: FloatArray) -> FloatArray:
    named = {name: text for name, text in found.groupdict().items() if text}
    fields = np.full((6, len(digits)), np.nan)

    def read(name: str) -> FloatArray:
        start, end = found.span(name) if name in named else (0, 0)
        return np.asarray(digits[:, start:end] @ 10.0 ** np.arange(end - start)[::-1])

    if "a" in named:
        fields[:3] = read("a"), read("b"), read("c")
        long_last = len(named["c"]) == 4
        form = DOTTED if named.get("mark") == "." else YEAR_LAST if long_last else SHORT_YEAR
        fields[FORM] = YEAR_FIRST if len(named["a"]) == 4 else form
    elif word := named.get("month") or named.get("month2"):
        months = [index for index, names in enumerate(_MONTHS.split(), start=1) if re.match(names, word)]
        if not months:
            return fields
        fields[FIRST], fields[SECOND] = read("year") + read("year2"), months[0]
        fields[THIRD], fields[FORM] = read("day") + read("day2"), YEAR_FIRST
    if "h" in named:
        hours, minutes, seconds = read("h"), read("m"), read("s")
        if "half" in named:
            hours = np.where(hours > 12, hours, hours % 12 + 12 * named["half"].startswith("p"))
        clock = (
            86400 * read("days")
            + 3600 * hours
            + 60 * minutes
            + seconds
            + read("f") / 10 ** len(named.get("f", ""))
        )
        wrong = (minutes > 59) | (seconds > 60) | ((hours > 24) & np.isfinite(fields[FORM]))
        fields[CLOCK] = clock
        if "sign" in named or named.get("zone") == "z":
            fields[OFFSET] = (3600 * read("zh") + 60 * read("zm")) * (-1 if named.get("sign") == "-" else 1)
        fields[:, wrong] = np.nan
    return fields
