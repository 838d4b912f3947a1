"""The units of a table of points, and how they convert to the few that the register keeps."""

import re
from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _

from lab.files.units import (
    CELSIUS,
    MILLIVOLT,
    RESISTANCES,
    TEMPERATURES,
    Unit,
    parse_unit,
    spelling,
    split_heading,
)
from lab.table_file import Table

NO_UNIT = Unit("")


def unit_code(text: str) -> str:
    """The register's spelling of a unit that was typed in either language."""
    unit = _kept_unit(text)
    return unit.name if unit.name and unit == Unit(unit.name) else text.strip()


def _kept_unit(text: str) -> Unit:
    """The unit that the register keeps for this one, and how to convert to it."""
    if ohms := RESISTANCES.get(spelling(text)):
        return Unit("ohm", ohms)
    return _registered(parse_unit(text))


def _registered(unit: Unit | None) -> Unit:
    if unit == Unit(MILLIVOLT, 1e3):
        return Unit("V")
    return replace(unit, name=unit.name.replace(CELSIUS, "degC")) if unit else NO_UNIT


def column_unit(header: Sequence[str], column: int, values: Sequence[float]) -> Unit:
    heading = header[column] if column < len(header) else ""
    words = re.findall(r"[^\s_,()\[\]]+", heading)
    written = split_heading(heading)[1]
    if written == TEMPERATURES["K"] and min(values, default=0) < 150:
        return NO_UNIT  # a thermocouple's type, or a difference
    if written and (written.name in (CELSIUS, MILLIVOLT) or parse_unit(written.name)):
        return _registered(written)
    last = _kept_unit(words[-1]) if len(words) > 1 else NO_UNIT
    split = len(words) > 2 and len(words[-2]) == 1  # as in "m V", which is no volt
    return NO_UNIT if split and len(words[-1]) == 1 or last.shift else last


def correction_ratio(table: Table, heading: str, reading: Unit, correction: Unit) -> float:
    """The readings' units in one of the correction's."""
    if re.search(r"\b(mK|мК)\b", heading.replace("_", " ")):
        correction = Unit("degC", 1e-3)
    sizes = [Unit(MILLIVOLT, 1e3) if unit.name == "V" else unit for unit in (reading, correction)]
    if "%" in heading or (reading.name and correction.name and sizes[0].name != sizes[1].name):
        raise table.error(None, _("the corrections are not in the unit of the readings. Convert them."))
    return sizes[1].scale / sizes[0].scale if correction.name and reading.name else correction.scale
