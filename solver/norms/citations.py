"""Where a formula comes from, when it is not cited by the edition that an element is checked for."""

from gettext import gettext as _

from solver.working import Origin


def lectures(equation: str = "") -> Origin:
    return Origin(" ".join([_("Lecture notes on building thermophysics"), equation]).strip())


def deduced() -> Origin:
    return Origin(_("Derived from the relations in the lecture notes"))


def textbook(method: str, recalled: bool = False) -> Origin:
    """A method of the building thermophysics course that no edition prescribes."""
    return Origin(_("building thermophysics, {method}").format(method=method), recalled)


def recalled_relation() -> Origin:
    return Origin(_("Textbook relation"), recalled=True)


def heating_norm() -> Origin:
    return Origin(_("SNiP 2.04.05-91, additions to heat loss"), recalled=True)


def demand_norm() -> Origin:
    return Origin(_("SNiP 23-02-2003, specific heat demand"), recalled=True)


def protection_norm(recalled: bool = False) -> Origin:
    if recalled:
        return Origin(_("SP 50.13330.2012 as first issued, specific characteristics"), recalled=True)
    return Origin(_("SP 50.13330.2012, specific characteristics, as public calculators give them"))


def two_calibres() -> Origin:
    return textbook(_("two calibres, taken with R0 after Bogoslovsky"), recalled=True)
