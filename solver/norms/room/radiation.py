"""Radiant exchange between two grey surfaces."""

from dataclasses import dataclass
from gettext import gettext as _
from typing import Any

from solver.norms.citations import deduced, lectures, recalled_relation
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given
from solver.norms.measures import AREA, POSITIVE_SHARE, SURFACE
from solver.notation import N_
from solver.working import Calculation, Remark, Term, Worksheet, quantity

BLACK_BODY = quantity("C_0", 5.67)
ARRANGEMENTS = {
    "distant": N_("small or distant surfaces"),
    "parallel": N_("close parallel planes"),
    "enclosed": N_("the first inside the second"),
}


def emissivity_input(label: str, symbol: str) -> Any:
    return given(label, symbol, Measure("", 0.01, 1), 0.9)


@dataclass(frozen=True, kw_only=True)
class RadiationInputs(Inputs):
    first_temperature: float = given(N_("Temperature of the first surface"), "τ_1", SURFACE)
    second_temperature: float = given(N_("Temperature of the second surface"), "τ_2", SURFACE)
    first_emissivity: float = emissivity_input(N_("Emissivity of the first surface"), "ε_1")
    second_emissivity: float = emissivity_input(N_("Emissivity of the second surface"), "ε_2")
    arrangement: str = choice(N_("Arrangement"), ARRANGEMENTS, "distant")
    first_area: float = given(N_("Area of the first surface"), "A_1", AREA)
    second_area: float | None = given(N_("Area of the second surface"), "A_2", AREA, None)
    view_factor: float = given(N_("View factor, first to second"), "φ_12", POSITIVE_SHARE, 1.0)
    incident: float | None = given(N_("Flux falling on the first"), "E_in", Measure(N_("W/m²"), 0, 1e5), None)

    def check(self) -> None:
        if self.second_area and self.first_area * self.view_factor / self.second_area > 1 + 1e-9:
            raise BadInput(
                "view_factor", _("the reverse view factor would exceed 1. Check it and the areas.")
            )


def hundreds(celsius: Term) -> Term:
    return (celsius + 273.15) / 100


def temperature_factor(one: Term, two: Term) -> Term:
    """b = [(T₁/100)⁴ − (T₂/100)⁴]/(τ₁ − τ₂), divided out so that it holds at equal temperatures too."""
    return (hundreds(one) + hundreds(two)) * (hundreds(one) ** 2 + hundreds(two) ** 2) / 100


def radiant_exchange(inputs: RadiationInputs) -> Calculation:
    sheet = Worksheet(_("Radiant exchange"))
    t_1, t_2 = inputs.terms("first_temperature", "second_temperature")
    e_1, e_2, area, phi = inputs.terms("first_emissivity", "second_emissivity", "first_area", "view_factor")
    sheet.begin(_("The first surface"))
    term: Term = e_1 * BLACK_BODY * hundreds(t_1) ** 4
    own = sheet.work(_("Its own emission"), "E", term, _("W/m²"), lectures(), key="emission")
    term = 2898 / (t_1 + 273.15)
    sheet.work(
        _("Wavelength of the peak"), "λ_max", term, _("µm"), recalled_relation(), key="peak_wavelength"
    )
    if inputs.incident is not None:
        term = (1 - e_1) * inputs.term("incident")
        reflected = sheet.work(_("Reflected flux"), "E_ref", term, _("W/m²"), lectures(), key="reflected")
        sheet.work(_("Effective emission"), "E_eff", own + reflected, _("W/m²"), lectures(), key="radiosity")
    sheet.begin(_("Exchange between the two"))
    if inputs.arrangement == "enclosed":
        term, origin = 1 / (1 / e_1 + area / inputs.term("second_area") * (1 / e_2 - 1)), deduced()
    elif inputs.arrangement == "distant":
        term, origin = e_1 * e_2, lectures()
    else:
        term, origin = 1 / (1 / e_1 + 1 / e_2 - 1), lectures()
    pair = sheet.work(_("Reduced emissivity"), "ε_12", term, origin=origin, key="emissivity")
    term = temperature_factor(t_1, t_2)
    b = sheet.work(_("Temperature factor b"), "b", term, origin=lectures(), key="temperature_factor")
    term = 0.81 + 0.01 * (t_1 + t_2) / 2
    rough = sheet.work(_("Its short form"), "b_0", term, origin=lectures(), key="rough_temperature_factor")
    if abs(rough.value / b.value - 1) > 0.03:
        sheet.add(Remark(_("The short form holds only near room temperature. The exact factor is used.")))
    term = pair * BLACK_BODY * b * phi
    alpha = sheet.work(_("Radiant coefficient"), "α_rad", term, _("W/(m²·K)"), lectures(), key="coefficient")
    sheet.work(
        _("Radiant heat flow"), "Q_12", alpha * area * (t_1 - t_2), _("W"), lectures(), key="heat_flow"
    )
    if inputs.second_area is not None:
        term = area * phi / inputs.term("second_area")
        sheet.work(_("Reverse view factor"), "φ_21", term, origin=lectures(), key="reverse_view_factor")
    return sheet.done()
