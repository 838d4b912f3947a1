"""The output of a heating panel, and the area that covers a room's loss."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given
from solver.norms.measures import (
    AREA,
    LENGTH,
    POWER,
    RESISTANCE,
    SURFACE,
    inside_air,
    outer_film,
    outside_air,
)
from solver.norms.room.comfort import (
    activity_input,
    comfortable_temperature,
    write_first_condition,
    write_second_condition,
    write_skin_factor,
)
from solver.norms.room.convection import ORIENTATIONS, convective_coefficient
from solver.norms.room.radiation import BLACK_BODY, emissivity_input, temperature_factor
from solver.norms.roots import bisect
from solver.notation import N_, number
from solver.working import (
    Calculation,
    Chart,
    Curve,
    NotMade,
    Origin,
    Quantity,
    Term,
    Verdict,
    Worksheet,
    quantity,
)
from solver.working.terms import as_term, sqrt


@dataclass(frozen=True, kw_only=True)
class PanelInputs(Inputs):
    inside_temperature: float = inside_air()
    outside_temperature: float = outside_air()
    heat_loss: float = given(N_("Heat loss of the room"), "Q", Measure(N_("W"), 1, 1e7))
    transmission_loss: float | None = given(N_("Of that, through the envelope"), "Q_tr", POWER, None)
    cold_area: float = given(N_("Area of the outer surfaces"), "A_w", AREA)
    cold_resistance: float = given(N_("Their layers, without films"), "R", RESISTANCE)
    outer_coefficient: float = outer_film()
    room_area: float = given(N_("Area of all the room's surfaces"), "A_0", AREA)
    panel_temperature: float = given(N_("Temperature of the panel"), "τ_p", SURFACE)
    panel_area: float | None = given(N_("Panel area (empty: to be found)"), "A_p", AREA, None)
    orientation: str = choice(N_("Position of the surface"), ORIENTATIONS, "ceiling")
    view_factor: float = given(N_("View factor, heated to cooled"), "φ", Measure("", 0, 0.99))
    panel_emissivity: float = emissivity_input(N_("Emissivity of the panel"), "ε_p")
    cold_emissivity: float = emissivity_input(N_("Emissivity of the outer surfaces"), "ε_w")
    distance: float | None = given(N_("Distance from the skin to its middle"), "h", LENGTH, None)
    activity: str = activity_input()

    def check(self) -> None:
        self.require_above("inside_temperature", "outside_temperature")
        self.require_above("panel_temperature", "inside_temperature")
        self.require_above("room_area", "cold_area")
        if (self.panel_area or 0) > self.largest_panel:
            raise BadInput(
                "panel_area", _("no closed room has these areas and this view factor. Check them.")
            )

    @property
    def largest_panel(self) -> float:
        """It cannot cover more than the inner surfaces, nor make the reverse view factor exceed 1."""
        return min(self.room_area - self.cold_area, self.cold_area / max(self.view_factor, 1e-9))


def panel_heating(inputs: PanelInputs) -> Calculation:
    sheet = Worksheet(_("Panel heating"))
    t_i, t_e, loss = inputs.terms("inside_temperature", "outside_temperature", "heat_loss")
    panel, cold_area, phi = inputs.terms("panel_temperature", "cold_area", "view_factor")
    film = _("W/(m²·K)")
    sheet.begin(_("The outer surfaces"))
    term: Term = 1 / (inputs.term("cold_resistance") + 1 / inputs.term("outer_coefficient"))
    k = sheet.work(_("Conductance without the inner film"), "k′", term, film, lectures())
    through = loss if inputs.transmission_loss is None else inputs.term("transmission_loss")
    term = t_e + through / (k * cold_area)
    cold = sheet.work(_("Their temperature"), "τ_w", term, "°C", deduced(), key="cold_temperature")
    if cold.value >= min(panel.value, t_i.value + 5):
        cause = _(
            "this loss would put the outer surfaces at {value} °C. Check it, their area and their layers."
        )
        key = "heat_loss" if inputs.transmission_loss is None else "transmission_loss"
        raise BadInput(key, cause.format(value=number(cold.value, ".1f")))
    sheet.begin(_("The panel"))
    term = convective_coefficient(inputs.orientation, panel, t_i, as_term(0), as_term(1))
    convective = sheet.work(_("Convective coefficient"), "α_conv", term, film, lectures(), key="convective")
    b = sheet.work(_("Temperature factor b"), "b", temperature_factor(panel, cold), origin=lectures())
    term = inputs.term("panel_emissivity") * inputs.term("cold_emissivity")
    emissivity = sheet.work(_("Reduced emissivity"), "ε_pw", term, origin=lectures())

    def output(page: Worksheet, area: Quantity) -> Quantity:
        term = (cold_area / area - phi**2) / (cold_area / area + 1 - 2 * phi)
        full = page.work(_("Full view factor"), "Φ", term, origin=deduced(), key="full_view_factor")
        term = emissivity * BLACK_BODY * b * full
        radiant = page.work(_("Radiant coefficient"), "α_rad", term, film, lectures(), key="radiant")
        term = area * (radiant * (panel - cold) + convective * (panel - t_i))
        return page.work(_("Output of the panel"), "Q_p", term, _("W"), lectures("(6.31)"), key="output")

    def trial(area: float) -> float:
        return output(Worksheet(""), quantity("A_p", area)).value

    sizes = tuple(inputs.largest_panel * step / 24 for step in range(1, 25))
    curves = (
        Curve(_("Output of the panel"), sizes, tuple(map(trial, sizes))),
        Curve(_("Heat loss of the room"), (0, sizes[-1]), (loss.value,) * 2),
    )
    sheet.add(Chart("output", _("Output against area"), f"A, {_('m²')}", f"Q, {_('W')}", curves))
    if inputs.panel_area is not None:
        area = inputs.term("panel_area")
        sheet.add(Verdict("output", _("The panel covers the loss"), output(sheet, area), "≥", loss, _("W")))
    elif trial(inputs.largest_panel) < loss.value:
        reason = _("No panel that fits this room covers the loss. Make it warmer, or insulate the room.")
        sheet.add(NotMade("panel_area", _("Panel area needed"), reason))
        return sheet.done()
    else:
        found = bisect(lambda size: trial(size) - loss.value, 0, inputs.largest_panel)
        method = Origin(_("Iterated until the output equals the loss"))
        area = sheet.work(_("Panel area needed"), "A_p", found, _("m²"), method, key="panel_area")
        output(sheet, area)
    _comfort(sheet, inputs, area, cold)
    return sheet.done()


def _comfort(sheet: Worksheet, inputs: PanelInputs, area: Quantity, cold: Quantity) -> None:
    panel, cold_area, phi, whole = inputs.terms("panel_temperature", "cold_area", "view_factor", "room_area")
    sheet.begin(_("Conditions of comfort"))
    from_panel, from_cold = area * (1 - phi), cold_area - area * phi
    term = (from_panel * panel + from_cold * cold) / (from_panel + from_cold)
    neutral = sheet.work(
        _("Re-radiating inner surfaces"), "τ_n", term, "°C", deduced(), key="neutral_temperature"
    )
    term = (area * panel + cold_area * cold + (whole - area - cold_area) * neutral) / whole
    radiant = sheet.work(_("Radiant temperature"), "t_R", term, "°C", lectures(), key="radiant_temperature")
    wanted = comfortable_temperature("winter", inputs.activity)
    write_first_condition(sheet, "winter", wanted, inputs.term("inside_temperature"), radiant)
    label = _("Second condition: {name}").format(name=_("heated surface"))
    if inputs.distance is None:
        sheet.add(inputs.not_made_without("second", label, "distance"))
        return
    side = sheet.work(_("Side of a square panel"), "a", sqrt(area), _("m"))
    factor = write_skin_factor(sheet, side, side, inputs.term("distance"), "skin_view_factor")
    write_second_condition(sheet, "second", label, "winter", "heated", panel, factor)
