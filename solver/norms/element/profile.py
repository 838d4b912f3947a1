"""The temperature through the layers, and each layer's share of the whole."""

from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import attempt, need
from solver.norms.element.series import Series
from solver.working import Chart, Curve, Listing, Quantity, Remark, Worksheet
from solver.working.terms import total


def face_titles(series: Series) -> list[str]:
    joints = [_("between layers {a} and {b}").format(a=k, b=k + 1) for k in range(1, len(series.layers))]
    return [_("on the inner surface"), *joints, _("on the outer surface")]


def write_profile(sheet: Worksheet, series: Series, dew: Quantity | None) -> None:
    sheet.begin(_("Temperature through the element"))
    with attempt(sheet, "temperature_profile", _("Temperature through the element")):
        need(series.outside_input())
        if any(layer.inclusion for layer in series.layers):
            sheet.add(Remark(_("From here on, the section is taken between the inclusions.")))
        origin, whole = textbook(_("steady temperature profile")), series.clear_total
        term = series.difference() / whole
        flux = sheet.work(
            _("Heat flux in the clear field"), "q_0", term, _("W/m²"), origin, key="clear_heat_flux"
        )
        titles, term, found = face_titles(series), series.inside - flux / series.inner_h, []
        keys = {0: "clear_surface_temperature", len(series.layers): "outer_surface_temperature"}
        for k, title in enumerate(titles):
            label = _("Temperature {where}").format(where=title)
            found.append(
                sheet.work(label, f"t_{k}" if k else "t_si", term, "°C", origin, key=keys.get(k, ""))
            )
            if k < len(series.layers):
                term = found[-1] - flux * series.resistances[k]
        temperatures = tuple(each.value for each in found)
        header = (_("Plane"), _("Depth, m"), _("R from the room, m²·K/W"), "t, °C")
        rows = tuple(zip(titles, series.faces, series.reaches, temperatures, strict=True))
        columns = ("plane", "depth", "resistance", "temperature")
        sheet.add(
            Listing("temperatures", _("Temperatures at the faces of the layers"), columns, header, rows)
        )
        _draw(sheet, series, temperatures, series.inside.value - flux.value * whole.value, dew)
        _list_shares(sheet, series, flux.value)


def _draw(
    sheet: Worksheet, series: Series, faces: tuple[float, ...], far: float, dew: Quantity | None
) -> None:
    def curves(x: tuple[float, ...], y: tuple[float, ...]) -> tuple[Curve, ...]:
        level = (Curve(_("dew point of the room air"), (x[0], x[-1]), (dew.value, dew.value)),) if dew else ()
        return Curve(_("temperature in the element"), x, y), *level

    reaches, axis = series.reaches, "t, °C"
    depth = _("Depth from the inner surface, m")
    by_depth = curves(tuple(series.faces), faces)
    sheet.add(Chart("temperature", _("Temperature against thickness"), depth, axis, by_depth, series.bands))
    bands = tuple((layer.name, reaches[k], reaches[k + 1]) for k, layer in enumerate(series.layers))
    straight = curves((0.0, *reaches, series.clear.evaluate()), (series.inside.value, *faces, far))
    caption = _("Temperature against resistance")
    sheet.add(
        Chart("temperature_by_resistance", caption, _("R from the room, m²·K/W"), axis, straight, bands)
    )


def _list_shares(sheet: Worksheet, series: Series, flux: float) -> None:
    """The same flux crosses every layer: the shares are bookkeeping, and only they add up."""
    layers, origin = total(series.resistances), textbook(_("superposition of closed layers"))
    if layers.evaluate() == 0:
        return
    sheet.begin(_("Superposition of closed layers"))
    unit, rows = _("m²·K/W"), []
    films = sheet.work(_("Both surface films"), "R_s", 1 / series.inner_h + 1 / series.outer_h, unit, origin)
    whole = sheet.work(_("All the layers"), "R_k", layers, unit, origin, key="layers_resistance")
    sheet.work(_("Conductance of the layers"), "Λ", 1 / whole, _("W/(m²·K)"), origin, key="conductance")
    for place, (layer, own) in enumerate(zip(series.layers, series.resistances, strict=True), 1):
        label = _("Layer {place} with its share of the films").format(place=place)
        loaded = sheet.work(label, f"R_{place}*", own + films * own / whole, unit, origin).value
        share = own.value / whole.value
        rows.append((layer.name, layer.thickness, own.value, loaded, flux * loaded, flux * share))
    columns = ("name", "thickness", "resistance", "with_films", "drop", "flux_share")
    header = (_("Layer"), _("Thickness, m"), f"R, {unit}", f"R*, {unit}", _("Drop, K"), _("Share of q, W/m²"))
    caption = _("The layers' shares. The same flux crosses every layer: the last column is only bookkeeping.")
    sheet.add(Listing("layers", caption, columns, header, tuple(rows)))
