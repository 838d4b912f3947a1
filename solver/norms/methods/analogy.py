"""The scales of the electro-thermal analogy, and the layers that stand for the surface films."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures
from solver.norms.inputs import Inputs, Measure, given
from solver.norms.measures import CONDUCTIVITY, THICKNESS, inner_film, inside_air, outer_film, outside_air
from solver.notation import N_
from solver.working import Calculation, Remark, Term, Worksheet

VOLTS = Measure(N_("V"), -1000, 1000)


@dataclass(frozen=True, kw_only=True)
class AnalogyInputs(Inputs):
    inside_temperature: float = inside_air()
    outside_temperature: float = outside_air()
    inner_coefficient: float = inner_film()
    outer_coefficient: float = outer_film()
    conductivity: float = given(N_("Thermal conductivity"), "λ", CONDUCTIVITY)
    thickness: float = given(N_("Thickness of the wall"), "δ", THICKNESS)
    model_thickness: float = given(N_("The same on the model"), "δ_m", THICKNESS)
    inner_voltage: float = given(N_("Voltage of the inner electrode"), "U_i", VOLTS)
    outer_voltage: float = given(N_("Voltage of the outer electrode"), "U_e", VOLTS, 0.0)
    sheet_resistance: float = given(
        N_("Resistance of a square of paper"), "ρ_el", Measure(N_("Ω"), 0.01, 1e8)
    )
    voltage: float | None = given(N_("Voltage at a point"), "U", VOLTS, None)
    current: float | None = given(N_("Current through the model"), "I", Measure(N_("A"), 0, 10), None)

    def check(self) -> None:
        self.require_above("inside_temperature", "outside_temperature")
        self.require_above("inner_voltage", "outer_voltage")


def analogy_scales(inputs: AnalogyInputs) -> Calculation:
    sheet = Worksheet(_("Scales of the electro-thermal analogy"))
    t_i, t_e, u_i, u_e = inputs.terms(
        "inside_temperature", "outside_temperature", "inner_voltage", "outer_voltage"
    )
    conductivity = inputs.term("conductivity")
    sheet.begin(_("The three scales"))
    term: Term = (t_i - t_e) / (u_i - u_e)
    m_t = sheet.work(_("Scale of temperatures"), "m_t", term, _("K/V"), lectures(), key="temperature_scale")
    term = inputs.term("thickness") / inputs.term("model_thickness")
    m_l = sheet.work(_("Scale of lengths"), "m_l", term, origin=lectures(), key="length_scale")
    term = 1 / conductivity / inputs.term("sheet_resistance")
    m_r = sheet.work(
        _("Scale of resistances"), "m_R", term, _("m·K/(W·Ω)"), lectures(), key="resistance_scale"
    )
    sheet.begin(_("Layers that stand for the films"))
    for side, letter, label in (
        ("inner", "i", _("Inner equivalent layer")),
        ("outer", "e", _("Outer equivalent layer")),
    ):
        term = conductivity / inputs.term(f"{side}_coefficient")
        layer = sheet.work(label, f"δ_{letter}", term, _("m"), deduced(), key=f"{side}_layer")
        sheet.work(
            _("The same on the model"), f"δ_{letter},m", layer / m_l, _("m"), lectures(), key=f"{side}_strip"
        )
    sheet.add(Remark(_("Slit both strips, so that they conduct only at right angles to the surface.")))
    sheet.begin(_("From the model back to the wall"))
    if inputs.voltage is not None:
        term = t_e + m_t * (inputs.term("voltage") - u_e)
        sheet.work(_("Temperature at the point"), "t", term, "°C", deduced(), key="temperature")
        if not u_e.value <= inputs.voltage <= u_i.value:
            sheet.add(
                Remark(_("No point of a sound model lies outside its electrodes' voltages."), warning=True)
            )
    if inputs.current is not None:
        term = m_t * inputs.term("current") / m_r
        sheet.work(_("Heat flow from the room"), "Q", term, _("W/m"), deduced(), key="heat_flow")
    sheet.add(Remark(_("For the whole practical on any joint, use teplolab run.")))
    return sheet.done()
