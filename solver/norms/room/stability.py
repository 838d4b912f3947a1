"""How far a room's temperature swings under a harmonic or an intermittent heat gain."""

import math
from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures, recalled_relation
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given, own_name, rows
from solver.norms.measures import AREA, FLOW, POWER, inner_film, inside_air
from solver.norms.moist_air import air_density
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, Origin, Quantity, Term, Verdict, Worksheet, quantity
from solver.working.terms import as_term, interpolated, total

REGIMES = {"harmonic": N_("harmonic gain"), "intermittent": N_("intermittent gain")}
HEATINGS = {"central": N_("central heating"), "storage": N_("storage heaters"), "stove": N_("stoves")}
GREATEST_SWINGS = {"central": 1.5, "storage": 2.5, "stove": 3.0}
INTERMITTENCY = (0, 0.73, 0.84, 0.84, 0.76, 0.63, 0.45, 0.24, 0)


@dataclass(frozen=True, kw_only=True)
class AbsorbingSurface(Inputs):
    name: str = own_name()
    area: float = given(N_("Area"), "A", AREA)
    absorptivity: float = given(
        N_("Heat absorptivity for this period"), "Y", Measure(N_("W/(m²·K)"), 0.05, 200)
    )
    coefficient: float = inner_film()


@dataclass(frozen=True, kw_only=True)
class StabilityInputs(Inputs):
    regime: str = choice(N_("Course of the gain"), REGIMES, "harmonic")
    gain: float = given(N_("Amplitude, or the gain while on"), "Q", POWER)
    period: float = given(N_("Period of the gain"), "T", Measure(N_("hours"), 0.1, 744), 24.0)
    hours: float | None = given(N_("Time on, if intermittent"), "m", Measure(N_("hours"), 0, 744), None)
    ventilation: float = given(N_("Supply air"), "L", FLOW, 0.0)
    inside_temperature: float = inside_air()
    heating: str = choice(N_("Kind of heating"), HEATINGS, "central")
    surfaces: tuple[AbsorbingSurface, ...] = rows(N_("Surfaces"), AbsorbingSurface)

    def check(self) -> None:
        if self.regime == "intermittent" and self.term("hours").value > self.period:
            raise BadInput("hours", _("the gain cannot stay on for longer than its period."))


def _pulses(phase: float) -> float:
    """Hurwitz's ζ(−1/2, phase), by Euler and Maclaurin: the slow Fourier series in a form that converges."""
    end = 20 + phase
    root = math.sqrt(end)
    return sum(math.sqrt(n + phase) for n in range(20)) - 2 / 3 * end * root + root / 2 - 1 / (24 * root)


def intermittency(share: float, phase: float) -> float:
    """A massive surface's rise over its mean, in Q/Y, at `phase` of the period. At `share` it is Ω."""
    if share in (0, 1):
        return 0.0
    return math.sqrt(8) * (_pulses(phase) - _pulses((phase - share) % 1))


def room_stability(inputs: StabilityInputs) -> Calculation:
    sheet, unit = Worksheet(_("Thermal stability of a room")), _("W/K")
    sheet.begin(_("Heat absorption of the room"))
    parts = list(enumerate(inputs.surfaces, 1))
    absorbed = []
    for n, part in parts:
        label = _("{name}: heat absorption").format(name=part.name or _("Surface {number}").format(number=n))
        term: Term = 1 / (1 / part.term("coefficient", n) + 1 / part.term("absorptivity", n))
        absorbed.append(
            sheet.work(label, f"B_{n}", term, _("W/(m²·K)"), lectures("(5.19)")) * part.term("area", n)
        )
    term = total(part.term("absorptivity", n) * part.term("area", n) for n, part in parts)
    y = sheet.work(_("Absorptivity of the room"), "Y_room", term, unit, lectures(), key="absorptivity")
    sheet.work(
        _("Absorption, surface by surface"), "P_sum", total(absorbed), unit, lectures(), key="absorption_sum"
    )
    term = 6.25 * total(part.term("area", n) for n, part in parts)
    films = sheet.work(_("Exchange with the surfaces"), "Λ", term, unit, lectures(), key="exchange")
    term = air_density(inputs.term("inside_temperature"))
    density = sheet.work(_("Density of indoor air"), "ρ", term, _("kg/m³"), lectures())
    term = 0.28 * inputs.term("ventilation") * quantity("c", 1.005) * density
    air = sheet.work(
        _("Absorption by the supply air"), "P_vent", term, unit, lectures(), key="air_absorption"
    )
    sheet.begin(_("Swing of the temperature"))
    swing = (_harmonic if inputs.regime == "harmonic" else _intermittent)(sheet, inputs, y, films, air)
    limit = quantity("A_req", GREATEST_SWINGS[inputs.heating], origin=recalled_relation())
    sheet.add(Verdict("amplitude", _("Swing of the air in winter"), swing, "≤", limit, _("K")))
    return sheet.done()


def _swing(sheet: Worksheet, inputs: StabilityInputs, absorption: Term | None) -> Quantity:
    if absorption is None:
        return sheet.work(_("Swing of the air; a steady gain gives none"), "A_t", 0, _("K"), key="amplitude")
    p = sheet.work(
        _("Heat absorption of the room"), "P", absorption, _("W/K"), recalled_relation(), key="absorption"
    )
    return sheet.work(
        _("Swing of the air"),
        "A_t",
        0.9 * inputs.term("gain") / p,
        _("K"),
        recalled_relation(),
        key="amplitude",
    )


def _harmonic(
    sheet: Worksheet, inputs: StabilityInputs, y: Quantity, films: Quantity, air: Quantity
) -> Quantity:
    label = _("Swing of the radiant temperature")
    radiant = sheet.work(label, "A_R", inputs.term("gain") / y, _("K"), lectures(), key="radiant_amplitude")
    swing = _swing(sheet, inputs, 1 / (1 / y + 1 / films) + air)
    phases = [step / 96 for step in range(97)]
    waves = {
        name: [amplitude.value * math.cos(2 * math.pi * phase) for phase in phases]
        for name, amplitude in ((_("room air"), swing), (_("surfaces of the room"), radiant))
    }
    sheet.add(_chart(_("Swings over a period, each from its own peak"), inputs.period, phases, waves))
    return swing


def _intermittent(
    sheet: Worksheet, inputs: StabilityInputs, y: Quantity, films: Quantity, air: Quantity
) -> Quantity:
    gain = inputs.term("gain")
    share = sheet.work(_("Share of the time on"), "f", inputs.term("hours") / inputs.term("period"))
    series = Origin(_("Fourier series of the pulse, summed in closed form"))
    term = as_term(intermittency(share.value, share.value))
    omega = sheet.work(_("Intermittency factor"), "Ω", term, origin=series, key="intermittency")
    term = interpolated(share, [eighth / 8 for eighth in range(9)], INTERMITTENCY)
    sheet.work(
        _("The same from the table"), "Ω_tab", term, origin=recalled_relation(), key="tabulated_intermittency"
    )
    steady = share.value in (0, 1)
    swing = _swing(sheet, inputs, None if steady else 1 / (omega / y + 1 / films) + air)
    if steady:
        return swing
    term = gain * (omega / y + (1 - share) / films)
    sheet.work(
        _("Consistent form, without supply air"), "A_t,0", term, _("K"), deduced(), key="exact_amplitude"
    )
    f = share.value
    phases = sorted({f, min(f + 1e-6, 1), *(step / 96 for step in range(97))})
    surface = [gain.value * intermittency(f, phase) / y.value for phase in phases]
    room = [t + gain.value * ((0 < z <= f) - f) / films.value for t, z in zip(surface, phases, strict=True)]
    waves = {_("room air"): room, _("surfaces of the room"): surface}
    sheet.add(_chart(_("Temperatures over a period, without supply air"), inputs.period, phases, waves))
    return swing


def _chart(caption: str, period: float, phases: list[float], waves: dict[str, list[float]]) -> Chart:
    hours = tuple(period * phase for phase in phases)
    curves = tuple(Curve(name, hours, tuple(wave)) for name, wave in waves.items())
    return Chart("swing", caption, _("Time, hours"), _("Above the mean, K"), curves)
