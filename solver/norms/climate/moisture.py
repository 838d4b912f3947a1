"""The moisture in a material: from weighing, and from its sorption isotherm."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import lectures
from solver.norms.inputs import BadInput, Inputs, Measure, given, rows
from solver.norms.measures import DENSITY, PER_CENT
from solver.notation import N_, number
from solver.working import Calculation, Chart, Curve, NotMade, Quantity, Worksheet
from solver.working.terms import interpolated

MASS = Measure(N_("kg"), 1e-6, 1e6)
MOISTURE = Measure("%", 0, 1000)


@dataclass(frozen=True, kw_only=True)
class MoistureInputs(Inputs):
    wet_mass: float = given(N_("Mass of the moist sample"), "M_wet", MASS)
    dry_mass: float = given(N_("Mass after drying"), "M_dry", MASS)
    density: float | None = given(N_("Dry density"), "ρ", DENSITY, None)

    def check(self) -> None:
        if self.wet_mass != self.dry_mass:
            self.require_above("wet_mass", "dry_mass")


@dataclass(frozen=True, kw_only=True)
class IsothermPoint(Inputs):
    humidity: float = given(N_("Relative humidity"), "φ", PER_CENT)
    sorption: float = given(N_("Moisture on wetting, by mass"), "w_s", MOISTURE)
    desorption: float | None = given(N_("Moisture on drying, by mass"), "w_d", MOISTURE, None)


@dataclass(frozen=True, kw_only=True)
class SorptionInputs(Inputs):
    humidity: float = given(N_("Relative humidity"), "φ", PER_CENT)
    density: float | None = given(N_("Dry density"), "ρ", DENSITY, None)
    isotherm: tuple[IsothermPoint, ...] = rows(N_("Points of the isotherm"), IsothermPoint)

    def check(self) -> None:
        for index, point in enumerate(self.isotherm):
            if point.humidity in (earlier.humidity for earlier in self.isotherm[:index]):
                raise BadInput(("isotherm", index, "humidity"), _("this value is given twice."))
            if point.desorption is not None and point.desorption < point.sorption:
                cause = _("a drying material is never drier than a wetting one. Are the two swapped?")
                raise BadInput(("isotherm", index, "desorption"), cause)


def _by_volume(sheet: Worksheet, inputs: MoistureInputs | SorptionInputs, by_mass: Quantity) -> None:
    label = _("Moisture by volume")
    if inputs.density is None:
        sheet.add(inputs.not_made_without("by_volume", label, "density"))
        return
    term = by_mass * inputs.term("density") / 1000
    if sheet.work(label, "w_v", term, "%", lectures("(2.42)"), key="by_volume").value > 100:
        raise BadInput("density", _("the water would take more room than the sample. Check the inputs."))


def moisture_content(inputs: MoistureInputs) -> Calculation:
    sheet = Worksheet(_("Moisture content of a material"))
    wet, dry = inputs.terms("wet_mass", "dry_mass")
    by_mass = sheet.work(_("Moisture by mass"), "w", 100 * (wet - dry) / dry, "%", lectures(), key="by_mass")
    _by_volume(sheet, inputs, by_mass)
    return sheet.done()


def sorption(inputs: SorptionInputs) -> Calculation:
    sheet, humidity = Worksheet(_("Sorption and its hysteresis")), inputs.term("humidity")
    points = sorted(inputs.isotherm, key=lambda point: point.humidity)
    found, curves = {}, []
    for key, name, label in (
        ("sorption", "w_s", _("Moisture on wetting, by mass")),
        ("desorption", "w_d", _("Moisture on drying, by mass")),
    ):
        known = [(point.humidity, getattr(point, key)) for point in points if getattr(point, key) is not None]
        if not known:
            sheet.add(inputs.not_made_without(key, label, key))
            continue
        xs, ys = zip(*known, strict=True)
        curves.append(Curve(label, xs, ys))
        if xs[0] <= humidity.value <= xs[-1]:
            found[key] = sheet.work(label, name, interpolated(humidity, xs, ys), "%", lectures(), key=key)
        else:
            reason = _("The isotherm covers only {low} to {high} %. Add points to it.")
            sheet.add(NotMade(key, label, reason.format(low=number(xs[0], "g"), high=number(xs[-1], "g"))))
    if "sorption" in found:
        _by_volume(sheet, inputs, found["sorption"])
    if len(found) == 2:
        term = found["desorption"] - found["sorption"]
        sheet.work(_("Hysteresis of sorption"), "Δw", term, "%", lectures(), key="hysteresis")
    sheet.add(Chart("isotherm", _("Sorption isotherm"), "φ, %", "w, %", tuple(curves)))
    return sheet.done()
