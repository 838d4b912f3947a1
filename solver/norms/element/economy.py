"""The thickness of insulation at which it and the heat together cost least."""

from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.model import Economy
from solver.working import Chart, Curve, Quantity, Term, Worksheet, quantity
from solver.working.terms import greatest, sqrt


def write_economy(
    sheet: Worksheet,
    economy: Economy,
    days: Quantity,
    conductivity: Quantity,
    uniformity: Quantity,
    rest: Quantity,
    needed: Quantity | None,
) -> None:
    """`rest` is the resistance without the insulation, and `needed` the thickness that the norm asks."""
    origin = textbook(_("least total cost"))
    price, years = economy.given("insulation_price", "p_ins"), economy.given("years", "T_pay")
    heat = 0.024 * days * economy.given("heat_price", "p_h") * years

    def cost(thickness: Quantity) -> Term:
        capital = economy.given("base_cost", "C_0") + price * thickness
        return capital + heat / (uniformity * (rest + thickness / conductivity))

    term = sqrt(heat * uniformity / (price * conductivity))
    best = sheet.work(
        _("Resistance of least cost"), "R_opt", term, _("m²·K/W"), origin, key="economic_resistance"
    )
    term = greatest(0, conductivity * (best / uniformity - rest))
    chosen = sheet.work(_("Thickness of least cost"), "δ_opt", term, _("m"), origin, key="economic_thickness")
    if needed:
        label = _("Cheapest thickness that the norm allows")
        chosen = sheet.work(label, "δ_ec", greatest(chosen, needed), _("m"), origin, key="chosen_thickness")
    label = _("Total cost of a square metre")
    sheet.work(label, "Π", cost(chosen), "", origin, key="total_cost", spec=".6g")
    thicknesses = tuple(max(chosen.value, 0.05) * step / 20 for step in range(4, 41))
    curve = Curve(label, thicknesses, tuple(cost(quantity("δ", each)).evaluate() for each in thicknesses))
    sheet.add(
        Chart("cost", _("Total cost against the thickness"), _("Thickness of insulation, m"), label, (curve,))
    )
