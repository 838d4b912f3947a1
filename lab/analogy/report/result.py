"""The report's first section: what came out, and the measured isotherms over the computed ones."""

from collections.abc import Sequence
from gettext import gettext as _

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.scales import temperature_span
from lab.document import Block, Figure, Highlight, Highlights, Notice, Section, Table
from lab.field.report_blocks import has_film, signed, verdict
from lab.figures.comparison_maps import draw_isotherms
from lab.language import number
from solver.indicators import Indicators


def result_section(
    comparison: Comparison, found: Indicators, stamp: str, trouble: Sequence[str] = ()
) -> Section:
    """`trouble` says why the readings are not to be trusted. It leads, and lesser warnings then come last."""
    blocks = [*virtual_notice(comparison), *map(Notice, trouble)]
    blocks += [_highlights(comparison), *verdict(comparison.field, found), *_disagreement(comparison, found)]
    warnings = [Notice(warning) for warning in comparison.warnings if Notice(warning) not in blocks]
    figure = Figure(_caption(comparison), draw_isotherms(comparison, stamp))
    blocks += [figure, *warnings] if trouble else [*warnings, figure]
    if comparison.isolines:
        blocks.append(_isolines(comparison))
    return Section(_("Result"), tuple(blocks))


def stamp_of(comparison: Comparison) -> str:
    """What goes on every page and picture of simulated readings."""
    return _("virtual rig") if comparison.readings.virtual else ""


def virtual_notice(comparison: Comparison) -> list[Block]:
    text = _("These readings come from the virtual rig: a simulation, not a measurement on a bench.")
    return [Notice(text)] if comparison.readings.virtual else []


def _highlights(comparison: Comparison) -> Highlights:
    remark = _("{share} % of the temperature difference; largest {largest} K").format(
        share=number(100 * comparison.rms_kelvin / temperature_span(comparison.field.joint), ".1f"),
        largest=number(comparison.max_kelvin),
    )
    label = (
        _("Scatter along the traced lines, rms") if comparison.only_traced else _("Measured − computed, rms")
    )
    items = [Highlight(label, _("{value} K").format(value=number(comparison.rms_kelvin)), remark)]
    flow, computed = comparison.measured_flow, comparison.computed_flow
    if flow is None:
        label, remark = _("Heat flow, computed"), _("measuring it takes the current and the sheet resistance")
    else:
        label = _("Heat flow, measured")
        remark = _("computed {value} W/m; difference {share} %").format(
            value=signed(computed, ".4g"),
            share=signed(100 * (flow / computed - 1) if computed else None, "+.1f"),
        )
    value = signed(computed if flow is None else flow, ".4g")
    items.append(Highlight(label, _("{value} W/m").format(value=value), remark))
    if has_film(comparison.field):
        coldest = f"{signed(comparison.coldest_computed, '.1f')} °C"
        if comparison.coldest_measured is None:
            items.append(
                Highlight(_("Coldest inner point, computed"), coldest, _("no reading on the surface"))
            )
        else:
            measured = f"{signed(comparison.coldest_measured, '.1f')} °C"
            remark = _("computed {value}").format(value=coldest)
            items.append(Highlight(_("Coldest inner point, measured"), measured, remark))
    return Highlights(tuple(items))


def _disagreement(comparison: Comparison, found: Indicators) -> list[Block]:
    measured, dew = comparison.coldest_measured, found.dew_point
    if measured is None or dew is None or (measured < dew) == found.condensation:
        return []
    text = _("The model disagrees: its coldest reading, {value} °C, is on the other side of the dew point.")
    return [Notice(text.format(value=signed(measured, ".1f")))]


def _caption(comparison: Comparison) -> str:
    if comparison.isolines:
        return _("Traced isolines (dots) over the computed isotherms of the same temperature, in °C.")
    if any(pair.measured for pair in comparison.isotherms):
        return _("Measured isotherms (dashed) over computed ones (solid), in °C.")
    return _("The readings over the computed isotherms, in °C. They are too few to draw isotherms through.")


def _isolines(comparison: Comparison) -> Table:
    header = (_("Line"), _("Points"), _("Measured, °C"), _("Computed mean, °C"), _("Scatter, K"))
    rows = tuple(
        (
            str(index),
            str(len(line.points)),
            signed(line.measured_temperature),
            signed(line.temperature),
            number(line.scatter_kelvin),
        )
        for index, line in enumerate(comparison.isolines, 1)
    )
    caption = _("The computed temperature along each traced line. A true isotherm would have no scatter.")
    return Table(caption, header, rows)
