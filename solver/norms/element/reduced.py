"""From the clear-field resistance to the reduced one: r, joints, point bridges and parts side by side."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import textbook, two_calibres
from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.layers import Bridge, Passage
from solver.norms.element.mixed import write_mixed
from solver.norms.element.series import Series
from solver.notation import number
from solver.working import Listing, Origin, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import as_term, total


@dataclass(frozen=True)
class Reduced:
    """1/`resistance` = `share`/(r·`plain`) + `extra`, where `extra` is W/(m²·K) by joints and zones."""

    plain: Quantity
    resistance: Quantity
    uniformity: Quantity
    share: Term | None = None
    extra: Quantity | None = None


def write_reduced(sheet: Worksheet, series: Series) -> Reduced | str:
    """The resistances, or the reason why they cannot be had."""
    try:
        plain = _plain(sheet, series)
        found = _reduce(sheet, series, plain)
    except NoVerdict as reason:
        return str(reason)
    origin = series.element.edition.origin(_("reduced resistance"))
    label = _("Heat transfer coefficient of the element")
    sheet.work(label, "K", 1 / found.resistance, _("W/(m²·K)"), origin, key="transmittance")
    with attempt(sheet, "heat_flux", _("Design heat flux")):
        _write_flux(sheet, series, found.resistance)
    return found


def _plain(sheet: Worksheet, series: Series) -> Quantity:
    element, term = series.element, series.clear
    if any(layer.inclusion for layer in series.layers):
        if (mixed := write_mixed(sheet, series)) is None:
            raise NoVerdict(
                _("the resistance of the mixed layers is not known: it takes their temperature field.")
            )
        term = mixed
    sheet.begin(_("Resistance to heat transfer"))
    if element.window.resistance:
        term = as_term(element.window.resistance)
    elif not series.layers:
        need({"window.resistance": element.zones or None})
        areas = [as_term(zone.area) for zone in element.zones]
        term = total(areas) / total(as_term(zone.area) / zone.resistance for zone in element.zones)
    cited = element.edition.formula(_("resistance to heat transfer"), of="R_0" if series.layers else "")
    origin = None if element.window.resistance else cited
    return sheet.work(_("Resistance of the clear field"), "R_0", term, _("m²·K/W"), origin, key="resistance")


def _reduce(sheet: Worksheet, series: Series, plain: Quantity) -> Reduced:
    element, label, unit = series.element, _("Reduced resistance of the element"), _("m²·K/W")
    origin, name = element.edition.origin(_("reduced resistance")), _("Uniformity factor of the element")
    zones = element.zones if series.layers or element.window.resistance else ()
    # Where joints or parts give r and the file gives none, the factor of the clear field is not that r.
    letter = "r_0" if (element.bridges or zones) and not element.uniformity else "r"
    given = quantity(letter, element.uniformity or 1, ".6g", element.origins.get("uniformity"))
    if not element.bridges and not zones:
        if element.uniformity is None and series.layers:
            sheet.add(
                Remark(_("Neither a uniformity nor joints are given, so the element is taken as uniform."))
            )
        sheet.work(name, "r", given.value, "", given.origin, key="uniformity")
        return Reduced(
            plain, sheet.work(label, "R_red", given * plain, unit, origin, key="reduced_resistance"), given
        )
    if element.uniformity and element.bridges:
        sheet.add(Remark(_("Both the uniformity and the joints count: r must not cover those joints."), True))
    own = quantity("A", element.area or sum(zone.area for zone in element.zones), ".6g")
    area = total([own, *(as_term(zone.area) for zone in zones)])
    paths = [(bridge.name, _conductance(sheet, series, plain, k)) for k, bridge in enumerate(element.bridges)]
    paths += [(zone.name, as_term(zone.area) / zone.resistance) for zone in zones]
    term = total(path for _name, path in paths) / area
    extra = sheet.work(
        _("Added by joints and other parts"), "ΔK", term, _("W/(m²·K)"), origin, key="added_transmittance"
    )
    share, field = own / area if zones else None, given * plain if element.uniformity else plain
    transmittance = (share or 1) / field + extra
    if transmittance.evaluate() <= 0:
        raise NoVerdict(_("the negative psi outweigh the whole element. Check the area and the lengths."))
    reduced = sheet.work(label, "R_red", 1 / transmittance, unit, origin, key="reduced_resistance")
    sheet.work(name, "r_red" if element.uniformity else "r", reduced / plain, "", origin, key="uniformity")
    _list_shares(sheet, [(_("clear field"), own / field), *paths])
    return Reduced(plain, reduced, given, share, extra)


def _conductance(sheet: Worksheet, series: Series, plain: Quantity, index: int) -> Term:
    """W/K that one kind of bridge adds."""
    bridge, place = series.element.bridges[index], index + 1
    if bridge.unsolved:
        raise NoVerdict(
            _("the joint “{name}” has not been solved. The full check solves it.").format(name=bridge.name)
        )
    if bridge.virtual:
        text = _("The psi of “{name}” comes from a virtual rig: it is simulated, not measured.")
        sheet.add(Remark(text.format(name=bridge.name), warning=True))
    for warning in bridge.warnings:
        sheet.add(Remark(f"{bridge.name}: {warning}", warning=True))
    if bridge.chi is not None:
        label = _("Point transmittance, {name}").format(name=bridge.name)
        chi = sheet.work(label, f"χ_{place}", bridge.chi, _("W/K"), bridge_origin(bridge), key=f"chi_{place}")
        return bridge.given("count", f"N_{place}") * chi
    term: Term | float = bridge.psi or 0
    origin = bridge_origin(bridge)
    if bridge.passage:
        term = _passage_psi(sheet, bridge, bridge.passage, plain.value, place)
    elif bridge.shape_factor is not None:
        origin = textbook(_("shape factor of a joint"))
        need({"layers": series.layers or None})
        mean = quantity("δ_sum", series.faces[-1]) / total(series.resistances)
        conductivity = sheet.work(_("Mean conductivity of the layers"), "λ_m", mean, _("W/(m·K)"), origin)
        width = sheet.work(
            _("Width that a joint disturbs"), "a_f", 2 * conductivity * plain, _("m"), two_calibres()
        )
        term = width * (bridge.given("shape_factor", f"f_sh,{place}") - 1) / plain
    label = _("Linear transmittance, {name}").format(name=bridge.name)
    psi = sheet.work(label, f"Ψ_{place}", term, _("W/(m·K)"), origin, key=f"psi_{place}")
    return bridge.given("length", f"l_{place}") * psi


def bridge_origin(bridge: Bridge) -> Origin | None:
    if not bridge.source:
        return None
    if bridge.virtual:
        text = _("virtual rig, simulated: record {source}")
    elif bridge.measured:
        text = _("measured on the model: record {source}")
    else:
        text = _("temperature field of {source}")
    return Origin(text.format(source=bridge.source))


def _passage_psi(sheet: Worksheet, bridge: Bridge, passage: Passage, plain: float, place: int) -> Term:
    nearest = min((resistance for _length, resistance in passage.flanks), key=lambda r: abs(r - plain))
    if abs(nearest / plain - 1) > 0.25:
        text = _(
            "The joint “{name}” is drawn in a wall of R0 = {theirs}, and this element has {ours}. "
            "Its psi may not suit: draw the joint with this element's layers."
        )
        sheet.add(
            Remark(text.format(name=bridge.name, theirs=number(nearest), ours=number(plain)), warning=True)
        )
    flanks = (
        quantity(f"b_{place},{k}", b) / quantity(f"R_0,{place},{k}", r)
        for k, (b, r) in enumerate(passage.flanks, 1)
    )
    return quantity(f"Q_{place}", passage.flow) / quantity(f"Δt_{place}", passage.difference) - total(flanks)


def _list_shares(sheet: Worksheet, paths: list[tuple[str, Term]]) -> None:
    whole = sum(path.evaluate() for _name, path in paths)
    rows = tuple((name, path.evaluate(), 100 * path.evaluate() / whole) for name, path in paths)
    header = (_("Path of the heat"), _("Conductance, W/K"), _("Share of the loss, %"))
    sheet.add(Listing("losses", _("Where the heat is lost"), ("name", "conductance", "share"), header, rows))


def _write_flux(sheet: Worksheet, series: Series, reduced: Quantity) -> None:
    element, origin = series.element, textbook(_("steady heat transfer"))
    term = series.difference() / reduced
    flux = sheet.work(_("Design heat flux"), "q", term, _("W/m²"), origin, key="heat_flux")
    layered = element.area if series.layers or element.window.resistance else 0
    if area := (layered or 0) + sum(zone.area for zone in element.zones):
        term = flux * quantity("F", area, ".6g")
        flow = sheet.work(_("Heat flow through the element"), "Q", term, _("W"), origin, key="heat_flow")
        if element.hours:
            term = flow * element.given("hours", "Z")
            sheet.work(_("Heat passed in Z hours"), "Q_Z", term, _("W·h"), origin, key="heat_passed")
