"""Where the formulas for rooms, buildings and climate come from."""

from gettext import gettext as _

from solver.working import Origin


def lectures(equation: str = "") -> Origin:
    return Origin(" ".join([_("Lecture notes on building thermophysics"), equation]).strip())


def deduced() -> Origin:
    return Origin(_("Derived from the relations in the lecture notes"))


def textbook() -> Origin:
    return Origin(_("Textbook relation"), recalled=True)


def heating_norm() -> Origin:
    return Origin(_("SNiP 2.04.05-91, additions to heat loss"), recalled=True)


def demand_norm() -> Origin:
    return Origin(_("SNiP 23-02-2003, specific heat demand"), recalled=True)


def protection_norm(recalled: bool = False) -> Origin:
    if recalled:
        return Origin(_("SP 50.13330.2012 as first issued, specific characteristics"), recalled=True)
    return Origin(_("SP 50.13330.2012, specific characteristics, as public calculators give them"))
