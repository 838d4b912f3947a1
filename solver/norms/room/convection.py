"""Free convection at the surfaces of a room."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures
from solver.norms.inputs import Inputs, Measure, choice, given
from solver.norms.measures import AREA, LENGTH, SURFACE, inside_air
from solver.notation import N_
from solver.working import Calculation, NotMade, Term, Worksheet, quantity
from solver.working.terms import absolute, as_term

ORIENTATIONS = {"wall": N_("vertical"), "floor": N_("facing up"), "ceiling": N_("facing down")}
ROOM_SPEED = Measure(N_("m/s"), 0, 5)
TURBULENT = 2e7
THIRD = as_term(1) / 3


@dataclass(frozen=True, kw_only=True)
class ConvectionInputs(Inputs):
    surface_temperature: float = given(N_("Temperature of the surface"), "τ", SURFACE)
    air_temperature: float = inside_air()
    orientation: str = choice(N_("Position of the surface"), ORIENTATIONS, "wall")
    size: float = given(N_("Height of a wall, or length of a floor"), "l", LENGTH)
    air_speed: float = given(N_("General air movement"), "v", ROOM_SPEED, 0.0)
    area: float | None = given(N_("Area"), "F", AREA, None)


def driving_difference(surface: Term, air: Term, speed: Term, size: Term) -> Term:
    difference = absolute(surface - air)
    return difference + 60 * speed**2 / size if speed.evaluate() else difference


def convective_coefficient(orientation: str, surface: Term, air: Term, speed: Term, size: Term) -> Term:
    rising = (surface.evaluate() > air.evaluate()) == (orientation == "floor")
    factor: Term = quantity("A", 1.67 if orientation == "wall" else 2.27 if rising else 1.17)
    if air.evaluate() > 20:
        factor = factor * (1 - 0.001 * (air - 20))
    return factor * driving_difference(surface, air, speed, size) ** THIRD


def rayleigh(difference: Term, size: Term) -> Term:
    return 1.05 * as_term(10) ** 8 * size**3 * difference


def convective_exchange(inputs: ConvectionInputs) -> Calculation:
    sheet = Worksheet(_("Convective exchange"))
    surface, air, speed, size = inputs.terms("surface_temperature", "air_temperature", "air_speed", "size")
    term = driving_difference(surface, air, speed, size)
    drive = sheet.work(_("Driving difference"), "Δt", term, _("K"), lectures(), key="difference")
    criterion = sheet.work(
        _("Rayleigh number"), "GrPr", rayleigh(drive, size), origin=lectures(), key="rayleigh"
    )
    if drive.value:
        label = _("Height at which the flow turns turbulent")
        sheet.work(label, "l_cr", (0.2 / drive) ** THIRD, _("m"), deduced(), key="transition_height")
    if criterion.value < TURBULENT:
        reason = _("Gr·Pr is below 2·10⁷: the flow is laminar, and the formula is for turbulent flow.")
        sheet.add(NotMade("coefficient", _("Convective coefficient"), reason))
        return sheet.done()
    sheet.work(_("Nusselt number"), "Nu", 0.135 * criterion**THIRD, origin=lectures(), key="nusselt")
    term = convective_coefficient(inputs.orientation, surface, air, speed, size)
    alpha = sheet.work(
        _("Convective coefficient"), "α_conv", term, _("W/(m²·K)"), lectures(), key="coefficient"
    )
    flux = sheet.work(
        _("Flux from the surface to the air"), "q", alpha * (surface - air), _("W/m²"), key="flux"
    )
    if inputs.area is not None:
        sheet.work(_("Convective heat flow"), "Q", flux * inputs.term("area"), _("W"), key="heat_flow")
    return sheet.done()
