"""Heat carried by air: filtration across the layers, and flow along a ventilated gap."""

import math
from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.kinds import KINDS
from solver.norms.element.model import Facade
from solver.norms.element.plane import bisect
from solver.norms.element.series import Series, write_layer
from solver.working import Chart, Curve, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import as_term, exp, sqrt, total

_AIR_HEAT_CAPACITY = quantity("c", 1006)


def write_filtration(
    sheet: Worksheet, series: Series, pressure: Quantity | None, resistance: Quantity | None
) -> None:
    air = series.element.air
    if air.pressure_difference is not None:
        pressure = air.given("pressure_difference", "ΔP")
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
        term = _AIR_HEAT_CAPACITY * flow / 3600
        rate = sheet.work(_("Heat capacity of that flow"), "w", term, _("W/(m²·K)"), origin)
        whole = quantity("R_0", series.clear.evaluate())
        if abs(rate.value * whole.value) > 200:
            raise NoVerdict(_("so much air passes that the layers no longer matter."))
        _write_filtered(sheet, series, rate, whole)


def _flow(pressure: Quantity | None, resistance: Quantity | None, exponent: float) -> Term:
    if pressure is None or resistance is None or resistance.value == 0:
        raise NoVerdict(_("it takes air.flow, or an air resistance of the layers above zero."))
    if exponent == 1:
        return pressure / resistance
    term = quantity("ΔP", abs(pressure.value)) ** quantity("m", exponent) / resistance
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


def write_facade(sheet: Worksheet, series: Series, facade: Facade) -> None:
    sheet.begin(_("Air in the ventilated gap"))
    with attempt(sheet, "facade", _("Air in the ventilated gap")):
        need(
            {
                **series.outside_input(),
                "facade.speed": facade.losses if facade.speed is None else facade.speed,
            }
        )
        assert series.outside
        element, outside, unit = series.element, series.outside, _("W/(m²·K)")
        origin, gap = textbook(_("superposition with a moving layer")), len(series.layers)
        cladding = [write_layer(sheet, element, k, True) for k in range(gap + 1, len(element.layers))]
        inward = sheet.work(_("Conductance from the gap to the room"), "K_1", 1 / series.clear, unit, origin)
        term: Term = 1 / total(
            [1 / series.outer_h, *cladding, 1 / quantity("α_out", KINDS[element.kind].outer_h)]
        )
        outward = sheet.work(_("Conductance from the gap to outdoors"), "K_2", term, unit, origin)
        term = (inward * series.inside + outward * outside) / (inward + outward)
        limit = sheet.work(
            _("Temperature of still air in the gap"), "t_∞", term, "°C", origin, key="gap_still_temperature"
        )
        inlet = outside if facade.inlet_temperature is None else facade.given("inlet_temperature", "t_in")
        height, width = facade.given("height", "H"), element.layers[gap].given("thickness", "δ_gap")
        density = sheet.work(_("Density of the air in the gap"), "ρ", 353 / (273 + inlet), _("kg/m³"), origin)

        def capacity(speed: Term) -> Term:
            return _AIR_HEAT_CAPACITY * density * speed * width

        def mean_at(length: Term) -> Term:
            return (
                limit - (limit - inlet) * length / height * (1 - exp(-height / length))
                if length.evaluate()
                else limit
            )

        def draught(speed: float) -> Quantity:
            return quantity("t_m", mean_at(capacity(as_term(speed)) / (inward + outward)).evaluate())

        speed = facade.given("speed", "v")
        if facade.speed is None:
            lift = 0.08 * facade.height / (facade.losses or 1)
            found = bisect(lambda v: v**2 - lift * (draught(v).value - outside.value), 0, 30)
            term = sqrt(0.08 * height * (draught(found) - outside) / facade.given("losses", "Σξ"))
            sheet.add(
                Remark(_("The speed and the mean temperature t_m depend on each other, and are iterated."))
            )
            recalled = textbook(_("natural draught in a gap"), True)
            speed = sheet.work(
                _("Speed of the air in the gap"), "v", term, _("m/s"), recalled, key="gap_speed"
            )
        rate = sheet.work(_("Heat capacity of that flow"), "w", capacity(speed), _("W/(m·K)"), origin)
        length = sheet.work(
            _("Length over which the air warms"), "x_0", rate / (inward + outward), _("m"), origin
        )
        mean = sheet.work(
            _("Mean temperature in the gap"), "t_m", mean_at(length), "°C", origin, key="gap_mean_temperature"
        )
        term = limit - (limit - inlet) * exp(-height / length) if length.value else as_term(limit.value)
        outlet = sheet.work(
            _("Temperature at the outlet"), "t_H", term, "°C", origin, key="gap_outlet_temperature"
        )
        for label, name, flow, key in (
            (
                _("Lost by the room, per metre of width"),
                "Q_i",
                inward * height * (series.inside - mean),
                "gap_room_loss",
            ),
            (
                _("Conducted through the cladding"),
                "Q_e",
                outward * height * (mean - outside),
                "gap_conducted",
            ),
            (_("Carried away by the air"), "Q_a", rate * (outlet - inlet), "gap_carried"),
        ):
            sheet.work(label, name, flow, _("W/m"), origin, key=key)
        _draw_gap(sheet, facade.height, limit.value, inlet.value, length.value)


def _draw_gap(sheet: Worksheet, height: float, limit: float, inlet: float, length: float) -> None:
    heights = tuple(height * step / 40 for step in range(41))
    warmed = tuple(limit - (limit - inlet) * math.exp(-x / length) if length else limit for x in heights)
    curves = (Curve(_("moving air"), heights, warmed), Curve(_("still air"), (0, height), (limit, limit)))
    sheet.add(Chart("gap", _("Air in the ventilated gap"), _("Height above the inlet, m"), "t, °C", curves))
