"""The outer surface's coefficient, from the wind, the sky and the ground."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.joint import ABSOLUTE_ZERO
from solver.working import Origin, Quantity, Worksheet, quantity
from solver.working.terms import absolute, as_term

KELVIN = -ABSOLUTE_ZERO
THIRD = as_term(1) / 3


@dataclass(frozen=True)
class Surroundings:
    """`wind` is m/s at the wall, along `length` metres of it. The sky and ground default to the air's °C.

    `sky_view` is the view factor from the wall to the sky; the rest of its view is the ground and buildings.
    """

    wind: float
    sky: float | None = None
    ground: float | None = None
    sky_view: float = 0.5
    emissivity: float = 0.9
    length: float = 3.0


def film(sheet: Worksheet, around: Surroundings, surface: float, air: float) -> tuple[Quantity, Quantity]:
    """The coefficient, and the one temperature that exchanges as much heat as air, sky and ground do."""
    unit = _("W/(m²·K)")
    wall, outdoors = quantity("t_s", surface), quantity("t_e", air)
    free = sheet.work(
        _("Free convection"),
        "α_n",
        1.67 * absolute(wall - outdoors) ** THIRD,
        unit,
        Origin(_("turbulent free convection at a wall")),
    )
    length = quantity("l", around.length)
    # Air at 0 °C. Between −30 and +20 °C its properties move the result by under 6 %.
    reynolds = quantity("v", around.wind) * length / quantity("ν", 13.3e-6)
    forced = sheet.work(
        _("Convection by the wind"),
        "α_v",
        0.037 * reynolds**0.8 * quantity("Pr", 0.71) ** THIRD * quantity("λ_air", 0.0244) / length,
        unit,
        Origin(_("turbulent flow along a plate"), recalled=True),
    )
    convective = sheet.work(
        _("Convective coefficient"),
        "α_c",
        (free**3 + forced**3) ** THIRD,
        unit,
        Origin(_("mixed convection, added in cubes"), recalled=True),
    )
    sky = quantity("t_sky", air if around.sky is None else around.sky)
    ground = quantity("t_gr", air if around.ground is None else around.ground)
    view, grey = quantity("φ", around.sky_view), quantity("ε", around.emissivity) * quantity("σ", 5.67e-8)
    radiant = [
        sheet.work(
            label,
            name,
            grey * share * ((wall + KELVIN) ** 2 + (far + KELVIN) ** 2) * (wall + far + 2 * KELVIN),
            unit,
            Origin(_("Stefan-Boltzmann law")),
        )
        for label, name, share, far in (
            (_("Radiation to the sky"), "α_sky", view, sky),
            (_("Radiation to the ground"), "α_gr", 1 - view, ground),
        )
    ]
    whole = sheet.work(_("Outer surface coefficient"), "α", convective + radiant[0] + radiant[1], unit)
    weighted = convective * outdoors + radiant[0] * sky + radiant[1] * ground
    return whole, sheet.work(_("Temperature of the surroundings"), "t_a", weighted / whole, "°C")
