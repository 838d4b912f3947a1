"""The sanitary requirement: the inner surface is neither too cold to sit by nor wet."""

from gettext import gettext as _

from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.conditions import is_damp
from solver.norms.element.kinds import BUILDINGS, KINDS
from solver.norms.element.reduced import Reduced, bridge_origin
from solver.norms.element.series import Series
from solver.working import Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import as_term, least

_DROPS = {"wall": (4.0, 4.5, 7), "roof": (3.0, 4.0, 6), "floor": (2.0, 2.5, 2.5)}


def write_sanitary(
    sheet: Worksheet, series: Series, reduced: Reduced | str, dew: Quantity | None
) -> Quantity | None:
    """Returns the resistance required; for a door, that required of its wall."""
    element, kind = series.element, KINDS[series.element.kind]
    sheet.begin(_("Sanitary requirement"))
    origin, required, surface = element.edition.origin(_("sanitary requirement")), None, None
    if series.outside and not isinstance(reduced, str):
        term = series.difference() / (reduced.resistance * series.inner_h)
        drop = sheet.work(
            _("Room air minus inner surface"), "Δt_0", term, _("K"), origin, key="temperature_drop"
        )
        label = _("Temperature of the inner surface")
        surface = sheet.work(
            label, "τ_i", series.inside - drop, "°C", origin, key="inner_surface_temperature"
        )
    if _warm_partition(sheet, series):
        return None
    if kind.drop or kind.resistance == "door":
        label = _("Resistance against the sanitary one")
        with attempt(sheet, "sanitary", label):
            required = write_sanitary_resistance(sheet, series, dew)
            if isinstance(reduced, str):
                raise NoVerdict(reduced)
            if kind.drop:
                sheet.add(Verdict("sanitary", label, reduced.resistance, "≥", required, _("m²·K/W"), origin))
    if kind.glazed:
        name, label = "glazing" if kind.drop else "sanitary", _("Glazing is warm enough")
        limit = quantity("τ_min", 0 if element.building == "industrial" else 3)
        with attempt(sheet, name, label):
            sheet.add(Verdict(name, label, _known(series, reduced, surface), "≥", limit, "°C", origin))
    elif kind.drop:
        label = _("No condensation on the inner surface")
        with attempt(sheet, "dew_point", label):
            need({"indoor.humidity": dew, **series.outside_input()})
            assert dew
            sheet.add(Verdict("dew_point", label, _known(series, reduced, surface), "≥", dew, "°C", origin))
    _write_bridges(sheet, series, dew)
    return required


def _known(series: Series, reduced: Reduced | str, surface: Quantity | None) -> Quantity:
    need(series.outside_input())
    if surface is None:
        raise NoVerdict(reduced)
    return surface


def _warm_partition(sheet: Worksheet, series: Series) -> bool:
    element = series.element
    least_difference = 8 if element.edition.since_2012 else 6
    if element.kind != "partition" or series.outside is None:
        return False
    origin = element.edition.origin(_("inner partitions"), element.edition.since_2012)
    sheet.work(
        _("Least difference at which a partition is checked"), "Δt_min", least_difference, _("K"), origin
    )
    if warm := series.inside.value - series.outside.value < least_difference:
        sheet.add(Remark(_("The rooms differ by less than that, so the norm asks nothing of the partition.")))
    return warm


def write_sanitary_resistance(sheet: Worksheet, series: Series, dew: Quantity | None) -> Quantity:
    element = series.element
    need(series.outside_input())
    origin = element.edition.table(_("allowed temperature drops"), of="Δt")
    term = element.allowed_drop or _allowed_drop(series, dew)
    label = _("Allowed drop from air to surface")
    drop = sheet.work(
        label, "Δt_n", term, _("K"), None if element.allowed_drop else origin, key="allowed_drop"
    )
    if drop.value < 1e-6:
        raise NoVerdict(_("the room air is saturated, so no resistance keeps the surface dry."))
    term = series.difference() / (drop * series.inner_h)
    label = _("Sanitary resistance") if KINDS[element.kind].drop else _("Sanitary resistance of the wall")
    origin = element.edition.origin(_("sanitary requirement"))
    return sheet.work(label, "R_san", term, _("m²·K/W"), origin, key="sanitary_resistance")


def _allowed_drop(series: Series, dew: Quantity | None) -> Term:
    element = series.element
    column, group = KINDS[element.kind].drop or "wall", BUILDINGS[element.building].group
    group = 2 if element.building == "hotel" else group
    indoor, damp = element.indoor, is_damp(element.indoor)
    if column == "floor" or (column != "skylight" and group < 3 and not damp and indoor.heat_surplus <= 23):
        return as_term(_DROPS[column][group - 1])
    need({"indoor.humidity": dew})
    assert dew
    margin = series.inside - dew
    if column == "skylight":
        if damp:
            raise NoVerdict(_("the norm sets no drop for a skylight over a humid or wet room."))
        return margin
    if indoor.heat_surplus > 23 and (indoor.humidity or 0) <= 50:
        return as_term(12)
    if group < 3 and not damp:
        return as_term(_DROPS[column][group - 1])
    margin = 0.8 * margin if column == "roof" else margin
    # A damp room in a dwelling keeps the dwelling's limit as well.
    return margin if damp and group > 1 else least(margin, _DROPS[column][group - 1])


def _write_bridges(sheet: Worksheet, series: Series, dew: Quantity | None) -> None:
    for place, bridge in enumerate(series.element.bridges, 1):
        name, label = f"dew_point_joint_{place}", _("No condensation at “{name}”").format(name=bridge.name)
        with attempt(sheet, name, label):
            factor = {f"joints[{place}].temperature_factor": bridge.temperature_factor}
            need({**factor, "indoor.humidity": dew, **series.outside_input()})
            assert dew
            share = bridge.given("temperature_factor", f"f_Rsi,{place}")
            term = series.inside - (1 - share) * series.difference()
            coldest = _("Coldest inner surface at “{name}”").format(name=bridge.name)
            found = sheet.work(
                coldest, f"τ_min,{place}", term, "°C", bridge_origin(bridge), key=f"joint_temperature_{place}"
            )
            origin = series.element.edition.origin(_("sanitary requirement"))
            label = _("{label} (virtual rig)").format(label=label) if bridge.virtual else label
            sheet.add(Verdict(name, label, found, "≥", dew, "°C", origin))
