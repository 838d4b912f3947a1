"""The checks of a 2D joint from its heat flow and its coldest inner point, measured or computed.

What the norm asks is worked out once, and any number of fields can be set against it.
"""

from dataclasses import dataclass
from gettext import gettext as _

from solver.flanks import Flank
from solver.indicators import wall_planes
from solver.norms.citations import textbook, two_calibres
from solver.norms.editions import Edition
from solver.norms.element.attempt import NoVerdict, attempt
from solver.norms.element.conditions import write_conditions
from solver.norms.element.kinds import KINDS
from solver.norms.element.model import Element
from solver.norms.element.requirements import write_degree_days, write_required_resistance
from solver.norms.element.sanitary import write_sanitary_resistance
from solver.norms.element.series import write_series
from solver.working import Calculation, NotMade, Origin, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import total

Known = Quantity | str
"""A value, or the reason why it cannot be had."""


@dataclass(frozen=True)
class Demands:
    """`design` is the outdoor design temperature, if it is not that for which the joint is drawn."""

    calculation: Calculation
    edition: Edition
    dew: Known
    sanitary: Known
    required: Known
    design: Quantity | None


@dataclass(frozen=True)
class Fragment:
    """The joint as drawn. With a third air temperature it is not `two_sided`."""

    inside: float
    outside: float
    two_sided: bool
    inner_length: float
    flanks: tuple[Flank, ...]


def joint_demands(element: Element, fragment: Fragment) -> Demands:
    sheet = Worksheet(_("What the norm requires"))
    dew = write_conditions(sheet, element)[1]
    degree_days = write_degree_days(sheet, element)
    series = write_series(sheet, element)
    sanitary: Known = _("the norm sets no sanitary resistance for this kind of element.")
    required: Known
    try:
        if KINDS[element.kind].drop:
            sanitary = write_sanitary_resistance(sheet, series, dew)
    except NoVerdict as reason:
        sanitary = str(reason)
    try:
        found = None if isinstance(sanitary, str) else sanitary
        required = write_required_resistance(sheet, series, degree_days, found)
    except NoVerdict as reason:
        required = str(reason)
        if element.climate.heating_days is None or element.climate.heating_temperature is None:
            required = _("the climate is not known. Give city in the joint's [norms] table, or --city.")
    design = series.outside if series.outside and series.outside.value != fragment.outside else None
    no_dew = _("the humidity of the warm air is not given. Add humidity to its environment.")
    return Demands(sheet.done(), element.edition, dew or no_dew, sanitary, required, design)


def check_joint(
    title: str, demands: Demands, fragment: Fragment, flow: float | str, coldest: float | str
) -> Calculation:
    """`flow` is in W/m from the warm side, and `coldest` in °C; a text says why one is not known."""
    sheet = Worksheet(title)
    inside, outside = quantity("t_i", fragment.inside, ".6g"), quantity("t_e", fragment.outside, ".6g")
    _write_surface(sheet, demands, fragment, coldest, inside, outside)
    reduced = _write_resistances(sheet, demands.edition, fragment, flow, inside - outside)
    for name, label, limit, method in (
        ("sanitary", _("Resistance against the sanitary one"), demands.sanitary, _("sanitary requirement")),
        (
            "resistance",
            _("Resistance against the required one"),
            demands.required,
            _("element-by-element requirement"),
        ),
    ):
        _judge(sheet, name, label, reduced, limit, _("m²·K/W"), demands.edition.origin(method))
    return sheet.done()


def _judge(
    sheet: Worksheet, name: str, label: str, actual: Known, limit: Known, unit: str, origin: Origin
) -> None:
    with attempt(sheet, name, label):
        if isinstance(actual, str) or isinstance(limit, str):
            raise NoVerdict(limit if isinstance(limit, str) else actual)
        sheet.add(Verdict(name, label, actual, "≥", limit, unit, origin))


def _write_surface(
    sheet: Worksheet, demands: Demands, fragment: Fragment, coldest: float | str, inside: Term, outside: Term
) -> None:
    origin = demands.edition.origin(_("sanitary requirement"))
    surface: Known = coldest if isinstance(coldest, str) else _write_coldest(sheet, coldest)
    _judge(sheet, "dew_point", _("No condensation at the coldest point"), surface, demands.dew, "°C", origin)
    at_design: Known = surface if isinstance(surface, str) else _third_temperature()
    if fragment.two_sided and not isinstance(surface, str):
        linear = textbook(_("steady heat transfer"))
        label, term = _("Temperature factor of the inner surface"), (surface - outside) / (inside - outside)
        factor = sheet.work(label, "f_Rsi", term, "", linear, key="temperature_factor")
        if demands.design:
            label = _("Coldest inner surface at the design temperature")
            design = quantity("t_des", demands.design.value, ".6g", demands.design.origin)
            at_design = sheet.work(
                label,
                "τ_des",
                design + factor * (inside - design),
                "°C",
                linear,
                key="design_inner_surface",
                spec=".2f",
            )
    if demands.design:
        label = _("No condensation at the design temperature")
        _judge(sheet, "dew_point_design", label, at_design, demands.dew, "°C", origin)


def _write_coldest(sheet: Worksheet, coldest: float) -> Quantity:
    label = _("Coldest inner surface")
    return sheet.work(label, "τ_min", coldest, "°C", key="coldest_inner_surface", spec=".2f")


def _third_temperature() -> str:
    return _("the joint has more than two air temperatures, so no single difference drives its flow.")


def _write_resistances(
    sheet: Worksheet, edition: Edition, fragment: Fragment, flow: float | str, difference: Term
) -> Known:
    label, unit = _("Reduced resistance"), _("m²·K/W")
    if not fragment.two_sided:
        flow = _third_temperature()
    elif not isinstance(flow, str) and flow < 1e-6:
        flow = _("no heat passes from the warm side to the cold one.")
    if isinstance(flow, str):
        sheet.add(NotMade("reduced_resistance", label, flow), NotMade("psi", _bridging(), flow))
        return flow
    heat = sheet.work(_("Heat flow through the joint"), "Q", flow, _("W/m"), key="heat_flow")
    legend = _(
        "For each plain part of the wall, l is its internal dimension, b its external one, R₀ its "
        "resistance and λ its mean conductivity."
    )
    sheet.add(Remark(legend if fragment.flanks else _("l is the length of the inner surface.")))
    lengths = [quantity(f"l_{k}", flank.inner_length) for k, flank in enumerate(fragment.flanks, 1)]
    length = total(lengths) if lengths else quantity("l", fragment.inner_length)
    origin = edition.origin(_("reduced resistance"))
    reduced = sheet.work(
        label, "R_red", difference * length / heat, unit, origin, key="reduced_resistance", spec=".3f"
    )
    if fragment.flanks:
        _write_bridging(sheet, fragment.flanks, lengths, heat, difference)
    else:
        reason = _(
            "the drawing is not cut squarely across plain wall, so there is no clear field to compare."
        )
        sheet.add(NotMade("psi", _bridging(), reason))
    return reduced


def _bridging() -> str:
    return _("Uniformity r, linear transmittance ψ and shape factor f")


def _write_bridging(
    sheet: Worksheet, flanks: tuple[Flank, ...], lengths: list[Quantity], heat: Quantity, difference: Term
) -> None:
    unit = _("W/(m·K)")
    plain = [quantity(f"R_0,{k}", flank.resistance) for k, flank in enumerate(flanks, 1)]
    coupling = sheet.work(_("Heat flow per kelvin"), "L", heat / difference, unit, key="coupling")
    term = total(length / resistance for length, resistance in zip(lengths, plain, strict=True))
    clear = sheet.work(_("The same through plain wall of the internal dimensions"), "L_0", term, unit)
    sheet.work(_("Thermal uniformity"), "r", clear / coupling, key="uniformity", spec=".3f")
    label = _("Linear transmittance on internal dimensions")
    sheet.work(label, "ψ_i", coupling - clear, unit, key="psi", spec=".3f")
    term = total(quantity(f"b_{k}", flank.outer_length) / plain[k - 1] for k, flank in enumerate(flanks, 1))
    label = _("Linear transmittance on external dimensions")
    outer = sheet.work(label, "ψ_e", coupling - term, unit, key="psi_outer", spec=".3f")
    strips = total(quantity(f"λ_{flanks.index(wall) + 1}", wall.conductivity) for wall in wall_planes(flanks))
    origin = two_calibres()
    label = _("Shape factor on external dimensions")
    sheet.work(label, "f", 1 + outer / (2 * strips), "", origin, key="shape_factor", spec=".3f")
