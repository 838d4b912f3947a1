"""The state of moist air, from any one measure of its moisture."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import lectures
from solver.norms.editions import EDITIONS, SNIP_2003, SNIP_RK, SP_2012
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given
from solver.norms.measures import HUMIDITY, VOLUME
from solver.norms.moist_air import (
    dew_point_term,
    saturation_origin,
    saturation_pressure,
    saturation_range,
    saturation_term,
)
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, NotMade, Remark, Term, Worksheet

NORMS = {
    SNIP_2003.id: N_("SNiP 23-02-2003"),
    SNIP_RK.id: N_("SNiP RK 2.04-03-2002"),
    SP_2012.id: N_("SP 50.13330.2012"),
}


@dataclass(frozen=True, kw_only=True)
class MoistAirInputs(Inputs):
    norm: str = choice(N_("Law of saturation pressure"), NORMS, SNIP_2003.id)
    temperature: float = given(N_("Temperature of the air"), "t", Measure("°C", -100, 150))
    humidity: float | None = given(N_("Relative humidity"), "φ", HUMIDITY, None)
    vapour_pressure: float | None = given(N_("or vapour pressure"), "e", Measure(N_("Pa"), 0.1, 60_000), None)
    vapour_mass: float | None = given(N_("or mass of vapour"), "M", Measure(N_("kg"), 1e-9, 1e6), None)
    volume: float = given(N_("Volume of the air"), "V", VOLUME, 1.0)
    barometric: float = given(
        N_("Barometric pressure"), "P_bar", Measure(N_("Pa"), 60_000, 120_000), 101_325.0
    )

    def check(self) -> None:
        keys = [
            key for key in ("humidity", "vapour_pressure", "vapour_mass") if getattr(self, key) is not None
        ]
        if len(keys) != 1:
            cause = _("give exactly one of humidity, vapour_pressure and vapour_mass.")
            raise BadInput(keys[-1] if keys else "humidity", cause)


def moist_air_state(inputs: MoistAirInputs) -> Calculation:
    sheet, edition, pa = Worksheet(_("Moist air")), EDITIONS[inputs.norm], _("Pa")
    t, volume = inputs.terms("temperature", "volume")
    law, (low, high) = saturation_origin(edition), saturation_range(edition)
    beyond = _("The law of saturation pressure holds from {low} to {high} °C.").format(low=low, high=high)
    if not low <= t.value <= high:
        sheet.add(NotMade("saturation_pressure", _("Saturation pressure"), beyond))
        return sheet.done()
    full = sheet.work(
        _("Saturation pressure"), "E", saturation_term(t, edition), pa, law, key="saturation_pressure"
    )
    if inputs.humidity is not None:
        term: Term = inputs.term("humidity") / 100 * full
    elif inputs.vapour_mass is not None:
        term = inputs.term("vapour_mass") * 8314.41 * (t + 273.15) / (18.01528 * volume)
    else:
        term = inputs.term("vapour_pressure")
    e = sheet.work(_("Vapour pressure"), "e", term, pa, lectures(), key="vapour_pressure")
    if e.value >= inputs.barometric:
        raise BadInput(
            "vapour_mass", _("the vapour alone would exceed the barometric pressure. Check the unit.")
        )
    sheet.work(_("Relative humidity"), "φ", 100 * e / full, "%", lectures(), key="humidity")
    if e.value > full.value * (1 + 1e-9):
        sheet.add(Remark(_("The air cannot hold this much vapour: the excess condenses."), warning=True))
    term = inputs.term("barometric") - e
    sheet.work(_("Pressure of the dry air"), "e_dry", term, pa, lectures(), key="dry_pressure", spec=".6g")
    term = 18.01528 * e * volume / (8314.41 * (t + 273.15))
    sheet.work(_("Mass of the vapour"), "M", term, _("kg"), lectures(), key="vapour_mass")
    dew = dew_point_term(e, edition)
    if low <= dew.evaluate() <= high:
        sheet.work(_("Dew point"), "t_d", dew, "°C", law, key="dew_point")
    else:
        sheet.add(NotMade("dew_point", _("Dew point"), beyond))
    start, end = max(low, min(dew.evaluate(), t.value) - 10), min(high, t.value + 5)
    ts = tuple(start + (end - start) * step / 40 for step in range(41))
    curves = (
        Curve("E", ts, tuple(saturation_pressure(each, edition) for each in ts)),
        Curve("e", (start, end), (e.value, e.value)),
    )
    sheet.add(Chart("saturation", _("The curves cross at the dew point"), "t, °C", _("Pressure, Pa"), curves))
    return sheet.done()
