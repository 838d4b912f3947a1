"""A value typed at the bench, with or without the unit that the meter shows after it."""

import re
from gettext import gettext as _

from lab.analogy.bench.survey import COLD, CURRENT, HOT, PROBE, SHEET
from lab.table_file import typed_number
from solver.errors import InputError

# A Latin B is often typed for the Russian volt.
_VOLTS = {"v": 1.0, "в": 1.0, "b": 1.0, "mv": 1e-3, "мв": 1e-3}
_AMPS = {"a": 1.0, "а": 1.0, "ma": 1e-3, "ма": 1e-3}
_OHMS = {"ω": 1.0, "ohm": 1.0, "ohms": 1.0, "ом": 1.0, "k": 1e3, "kω": 1e3, "kohm": 1e3, "ком": 1e3}
_UNITS = {PROBE: _VOLTS, HOT: _VOLTS, COLD: _VOLTS, CURRENT: _AMPS, SHEET: _OHMS}
_WITH_WORD = re.compile(r"(.*\d)\s*([^\W\d]+)")


def typed_value(quantity: str, text: str) -> float:
    """In volts, amperes or ohms."""
    if (found := _WITH_WORD.fullmatch(text.strip())) is None:
        return typed_number(text)
    if (size := _UNITS[quantity].get(found[2].casefold())) is None:
        message = _("“{unit}” is not a unit of this value. Type the number alone.")
        raise InputError(message.format(unit=found[2]))
    return typed_number(found[1]) * size


def begins_unit(quantity: str, text: str) -> bool:
    """Whether the text is a number and then the start of one of the quantity's units."""
    found = _WITH_WORD.fullmatch(text)
    return found is not None and any(unit.startswith(found[2].casefold()) for unit in _UNITS[quantity])
