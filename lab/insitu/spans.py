"""Lengths of time, as they are typed and as they are shown."""

import re
from gettext import gettext as _

from lab.files.units import span_of
from lab.language import number
from lab.table_file import parse_number
from solver.errors import InputError
from solver.insitu.series import DAY, HOUR


def parse_span(text: str, bare: float) -> float:
    """Seconds in "90 s", "10min", "1,5 ч" or "7d". A number alone counts in units of `bare` seconds."""
    figure, unit = re.split(r"(?=[^\W\d_]*\.?$)", text.strip(), maxsplit=1)
    value, seconds = parse_number(figure.strip()), span_of(unit) if unit else bare
    if value is None or seconds is None or value <= 0:
        raise InputError(
            _("“{text}” is not a length of time. Write it as 30s, 10min, 12h or 7d.").format(text=text)
        )
    return value * seconds


def span_text(seconds: float) -> str:
    units = ((3 * DAY, DAY, _("{n} d")), (HOUR, HOUR, _("{n} h")), (60, 60, _("{n} min")), (0, 1, _("{n} s")))
    unit, text = next((unit, text) for least, unit, text in units if seconds >= least)
    return text.format(n=number(seconds / unit, ".4g" if seconds >= 100 * DAY else ".3g"))
