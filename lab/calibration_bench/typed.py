"""Readings as they are typed from a handheld meter: one, or several repeats."""

from decimal import Decimal
from gettext import gettext as _

from lab.calibration_bench.plan import Input, Plan
from lab.calibrations.wording import heading
from lab.table_file import plain_number, typed_number
from solver.errors import InputError


def _least(source: Input, plan: Plan) -> int:
    return plan.repeats if source.key in (item.key for item in plan.items) else 1


def question(source: Input, plan: Plan) -> str:
    name, least = heading(source.label, source.unit), _least(source, plan)
    if least > 1:
        text = _("Reading of {name}: at least {count} repeats, with spaces between them")
        return text.format(name=name, count=least)
    return _("Reading of {name}, once it stands still").format(name=name)


def parse_repeats(text: str, source: Input, plan: Plan) -> tuple[tuple[float, ...], float]:
    """The values, and what their last digit is worth."""
    words = text.replace(";", " ").replace(", ", " ").split()
    values = tuple(map(typed_number, words))
    if len(values) < _least(source, plan):
        raise InputError(question(source, plan))
    if source.unit == "ohm" and (min(values) <= 0 or max(values) > 2 * min(values)):
        raise InputError(_("Type the ohms as one number above zero, with no spaces inside it."))
    return values, min(10.0 ** int(Decimal(plain_number(word) or 0).as_tuple().exponent) for word in words)
