"""The temperature and the heat flux in layers through which air filters."""

from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.input_names import named_input
from solver.norms.element.series import Series
from solver.working import Chart, Curve, Quantity, Term, Worksheet, quantity
from solver.working.terms import absolute, as_term, exp

AIR_HEAT_CAPACITY = quantity("c", 1006)


def write_filtration(
    sheet: Worksheet, series: Series, pressure: Quantity | None, resistance: Quantity | None
) -> None:
    air = series.element.air
    if air.pressure_difference is not None:
        pressure = air.given("pressure_difference", "ΔP_f")
    if air.flow is None and pressure is None:
        return
    sheet.begin(_("Temperature with filtration"))
    origin = textbook(_("heat transfer with filtration of air"))
    with attempt(sheet, "filtration", _("Temperature with filtration")):
        need(series.outside_input())
        term = as_term(air.flow) if air.flow is not None else _flow(pressure, resistance, air.exponent)
        flow = sheet.work(
            _("Flow of air, positive inward"), "G", term, _("kg/(m²·h)"), origin, key="air_flow"
        )
        term = AIR_HEAT_CAPACITY * flow / 3600
        rate = sheet.work(_("Heat capacity of that flow"), "w", term, _("W/(m²·K)"), origin)
        whole = series.clear_total
        if abs(rate.value * whole.value) > 200:
            raise NoVerdict(_("so much air passes that the layers no longer matter."))
        _write_filtered(sheet, series, rate, whole)


def _flow(pressure: Quantity | None, resistance: Quantity | None, exponent: float) -> Term:
    if pressure is None or resistance is None or resistance.value == 0:
        text = _("it takes an air resistance of the layers above zero, or this input: {key}.")
        raise NoVerdict(text.format(key=named_input("air.flow")))
    if exponent == 1:
        return pressure / resistance
    term = (pressure if pressure.value >= 0 else absolute(pressure)) ** quantity("m", exponent) / resistance
    return term if pressure.value >= 0 else -term


def _write_filtered(sheet: Worksheet, series: Series, rate: Quantity, whole: Quantity) -> None:
    origin, unit = textbook(_("heat transfer with filtration of air")), _("W/m²")
    difference = quantity("Δt", series.difference().evaluate())
    # As the flow dies the exponentials cancel to rounding error, and their limit is the plain profile.
    still = abs(rate.value * whole.value) < 1e-7

    def temperature(from_outside: Term) -> Term:
        share = from_outside / whole if still else (exp(rate * from_outside) - 1) / (exp(rate * whole) - 1)
        return series.inside - difference * (1 - share)

    outer = difference / whole if still else rate * difference / (exp(rate * whole) - 1)
    leaving = sheet.work(
        _("Flux conducted to the outdoor air"), "q_e", outer, unit, origin, key="filtration_outer_flux"
    )
    term: Term = leaving * exp(rate * whole)
    sheet.work(_("Flux that the room loses"), "q_i", term, unit, origin, key="filtration_inner_flux")
    sheet.work(
        _("Heat that warms the air"), "q_a", rate * difference, unit, origin, key="filtration_air_heat"
    )
    label, term = _("Inner surface with filtration"), temperature(whole - 1 / series.inner_h)
    sheet.work(label, "τ_f", term, "°C", origin, key="filtration_surface_temperature")
    faces, reaches, depths, found = series.faces, series.reaches, [], []
    for k in range(len(series.layers)):
        for step in range(11):
            depths.append(faces[k] + (faces[k + 1] - faces[k]) * step / 10)
            reach = reaches[k] + (reaches[k + 1] - reaches[k]) * step / 10
            found.append(temperature(as_term(whole.value - reach)).evaluate())
    plain = tuple(series.face_temperatures(series.inside.value - difference.value))
    curves = (
        Curve(_("with filtration"), tuple(depths), tuple(found)),
        Curve(_("without filtration"), tuple(faces), plain),
    )
    depth = _("Depth from the inner surface, m")
    sheet.add(Chart("filtration", _("Temperature with filtration"), depth, "t, °C", curves, series.bands))
