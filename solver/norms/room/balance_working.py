"""The solved balance of a room, put back into each of its equations."""

from collections.abc import Sequence
from gettext import gettext as _

from solver.norms.citations import deduced, lectures
from solver.norms.room.balance_system import Node, RoomAir, solve_balance
from solver.norms.room.convection import TURBULENT, driving_difference, rayleigh
from solver.norms.room.radiation import BLACK_BODY, temperature_factor
from solver.norms.room.view_factors import Enclosure
from solver.working import Listing, Origin, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import as_term, indexed, total


def write_balance(sheet: Worksheet, room: RoomAir, nodes: Sequence[Node], enclosure: Enclosure) -> None:
    *solved, solved_air = solve_balance(room, nodes, enclosure)
    sheet.add(enclosure.listing([node.name for node in nodes]))
    sheet.begin(_("Solution of the system"))
    method = Origin(_("{count} balance equations, iterated on α_conv and b").format(count=len(nodes) + 1))
    air = sheet.work(_("Indoor air temperature"), "t_i", solved_air, "°C", method, key="air_temperature")
    taus = [
        sheet.work(
            _("Temperature: {name}").format(name=node.name),
            f"τ_{n}",
            t,
            "°C",
            method,
            key=f"surface_temperature_{n}",
        )
        for n, (node, t) in enumerate(zip(nodes, solved, strict=True), 1)
    ]
    areas = [quantity(f"A_{n}", area) for n, area in enumerate(enclosure.areas, 1)]
    term = total(a * tau for a, tau in zip(areas, taus, strict=True)) / total(areas)
    mean = sheet.work(_("Radiant temperature"), "t_R", term, "°C", lectures(), key="radiant_temperature")
    felt = sheet.work(
        _("Room temperature"), "t_p", (air + mean) / 2, "°C", lectures(), key="room_temperature"
    )
    fluxes = []
    for n in range(1, len(nodes) + 1):
        with sheet.renaming({"A": f"A_conv,{n}", **indexed(n, "α_conv", "l", "R", "k′", "t_c", "Δq")}):
            fluxes.append(_surface(sheet, room, nodes, enclosure, n - 1, taus, air, felt))
    convected, radiated, conducted, supplied = zip(*fluxes, strict=True)

    def summed(each: Sequence[Quantity]) -> Term:
        return total(a * flux for a, flux in zip(areas, each, strict=True) if flux.value)

    sheet.begin(_("The air and the whole room"))
    watts = _("W")
    term = room.air_conductance * (air - room.supply)
    aired = sheet.work(
        _("Heat taken by the supply air"), "Q_vent", term, watts, lectures(), key="ventilation_loss"
    )
    taken = sheet.work(_("Heat from the air to the surfaces"), "Q_a", summed(convected), watts, lectures())
    gain: Term = room.term("convective_gain")
    if room.air_temperature is not None:
        label = _("Heating that holds the air temperature")
        gain += sheet.work(label, "Q_h", taken + aired - gain, watts, deduced(), key="air_heating")
    gains = sheet.work(_("All heat gained"), "Q_in", gain + summed(supplied), watts, key="gains")
    lost = sheet.work(
        _("Loss through the envelope"), "Q_tr", summed(conducted), watts, key="transmission_loss"
    )
    sheet.work(_("Gains less losses"), "ΔQ", gains - lost - aired, watts, key="imbalance", spec=".3f")
    columns = ("surface", "area", "temperature", "convection", "radiation", "conduction", "source")
    header = (_("Surface of the room"), f"A, {_('m²')}", "τ, °C", "q_conv", "q_rad", "q_tr", "q")
    cells: tuple[tuple[str | float, ...], ...] = tuple(
        (node.name, area.value, tau.value, *(flux.value for flux in row))
        for node, area, tau, row in zip(nodes, areas, taus, fluxes, strict=True)
    )
    sheet.add(Listing("surfaces", _("Surfaces and their fluxes, W/m²"), columns, header, cells, ".2f"))


def _surface(
    sheet: Worksheet,
    room: RoomAir,
    nodes: Sequence[Node],
    enclosure: Enclosure,
    index: int,
    taus: Sequence[Quantity],
    air: Quantity,
    felt: Quantity,
) -> tuple[Quantity, Quantity, Quantity, Quantity]:
    """Convection and radiation to the surface, conduction from it, and its source; W/m²."""
    node, tau, n = nodes[index], taus[index], index + 1
    face, flux, film = node.face, _("W/m²"), _("W/(m²·K)")
    sheet.begin(_("Surface {number}").format(number=n) + f": {node.name}")
    alpha = sheet.work(
        _("Convective coefficient"), "α_conv", node.convection(tau, air, room), film, lectures()
    )
    convected = sheet.work(_("Convection to it"), f"q_conv,{n}", alpha * (air - tau), flux, lectures())
    size = as_term(node.size)
    laminar = (
        rayleigh(driving_difference(tau, air, room.term("air_speed"), size), size).evaluate() < TURBULENT
    )
    if laminar and abs(convected.value) > 1:
        text = _("{name}: the flow is laminar, so its convective coefficient is only an estimate.")
        sheet.add(Remark(text.format(name=node.name), warning=True))
    seen = [
        (m, quantity(f"φ_{n},{m + 1}", phi)) for m, phi in enumerate(enclosure.factors(index)) if phi > 1e-12
    ]
    term = total(phi * taus[m] for m, phi in seen)
    sheet.work(_("Radiant temperature that it sees"), f"t_R,{n}", term, "°C", lectures())
    exchanges = total(
        nodes[m].face.term("emissivity", m + 1)
        * phi
        * quantity(f"b_{n},{m + 1}", temperature_factor(tau, taus[m]).evaluate())
        * (taus[m] - tau)
        for m, phi in seen
        if m != index
    )
    term = face.term("emissivity", n) * BLACK_BODY * exchanges
    radiated = sheet.work(_("Radiation to it"), f"q_rad,{n}", term, flux, lectures())
    conducted = quantity(f"q_tr,{n}", 0)
    if face.resistance:
        k = sheet.work(_("Conductance without the inner film"), "k′", face.conductance, film, lectures())
        conducted = sheet.work(_("Conduction from it"), f"q_tr,{n}", k * (tau - room.beyond(face)), flux)
    if face.temperature is None:
        source = face.term("source", n)
        term = convected + radiated + source - conducted
        sheet.work(_("Left over in its balance"), "Δq", term, flux, deduced(), spec=".3f")
    else:
        term = conducted - convected - radiated
        source = sheet.work(
            _("Flux that holds its temperature") + f" ({node.name})",
            f"q_{n}",
            term,
            flux,
            deduced(),
            key=f"flux_{n}",
        )
    # Close to the room temperature the quotient is 0/0 and says nothing.
    if abs(felt.value - tau.value) > 1:
        term = (convected + radiated) / (felt - tau)
        sheet.work(_("Overall surface coefficient"), f"α_i,{n}", term, film, lectures())
    return convected, radiated, conducted, source
