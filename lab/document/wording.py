"""Words and typography that every format of a document shares."""

import re
from gettext import gettext as _

from solver.working import Formula, Origin, Quantity

SUBSCRIPTED = r"\b([^\W\d_]{1,2}|[A-ZА-Я]{3,5})_([^\s=]{1,16})( = )"
"""In running text R_req has a subscript only before an equals sign, so a name like a_1 stays as typed."""
_RAISED = str.maketrans("-−0123456789", "⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_EXPONENT = re.compile(r"(?<![\w.,/\\-])([-−]?\d(?:[.,]\d+)?)e([-−+])(\d{2,3})(?![\w/\\-]|[.,]\w)")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def powers_of_ten(text: str) -> str:
    """1.2e-05 as 1.2·10⁻⁵, wherever it stands as a number of its own."""

    def written(found: re.Match[str]) -> str:
        power = f"{found[1]}·10{(found[2].strip('+') + str(int(found[3]))).translate(_RAISED)}"
        # It is now a product, and a divisor that is a product needs brackets.
        return f"({power})" if text.endswith("/ ", 0, found.start()) else power

    return _EXPONENT.sub(written, text)


def printable(text: str) -> str:
    """XML cannot hold a control character and no font draws one, so a visible mark takes its place."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def typeset(text: str) -> str:
    """Running text, with each temperature and percentage kept on one line with its unit."""
    return re.sub(r"(?<=\d) (?=°C|%|[KК]\b)", "\u00a0", powers_of_ten(printable(text)))


def with_value(value: Quantity) -> str:
    return " = ".join(dict.fromkeys(powers_of_ten(value.text(numbers)) for numbers in (False, True)))


def cited(origin: Origin) -> str:
    return (
        _("{source} [recalled, not confirmed]").format(source=origin.text) if origin.recalled else origin.text
    )


def sources(formula: Formula) -> list[str]:
    """Where the formula comes from, and then where each tabulated value in it does."""
    values: dict[Origin, dict[str, None]] = {}
    for value in formula.term.quantities():
        if value.origin and value.origin != formula.origin:
            values.setdefault(value.origin, {})[with_value(value)] = None
    own = [cited(formula.origin)] if formula.origin else []
    return own + [f"{'; '.join(names)}: {cited(origin)}" for origin, names in values.items()]


def labels() -> dict[str, str]:
    return {
        "figure": _("Figure"),
        "table": _("Table"),
        "contents": _("Contents"),
        "continued": _("Further columns of the same table."),
        "page": _("Page {page} of {pages}"),
    }
