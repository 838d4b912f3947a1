"""What the methods for a wall's log take from the standards, and the terms that they all write."""

from collections.abc import Mapping
from gettext import gettext as _

from solver.working import Origin, Quantity, quantity

SURFACE_COEFFICIENTS = (8.7, 23.0)
"""W/(m²·K), inside and outside: the design values for walls."""


def resistance_unit() -> str:
    return _("m²·K/W")


def recalled_iso() -> Origin:
    return Origin("ISO 9869-1:2014", recalled=True)


def mean_flux(means: Mapping[str, float]) -> Quantity:
    return quantity("q", means["flux"], ".5g")


def mean_temperatures(means: Mapping[str, float]) -> tuple[Quantity, Quantity]:
    return quantity("T_i", means["inside"], ".3f"), quantity("T_e", means["outside"], ".3f")
