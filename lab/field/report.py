"""The report on a computed field."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from lab.document import (
    Document,
    Facts,
    Figure,
    Highlight,
    Highlights,
    Paragraph,
    Section,
)
from lab.document.writing import write_document
from lab.field.bridges import Bridges, bridges
from lab.field.csv_export import nodes_to_export
from lab.field.report_blocks import (
    grid_facts,
    has_film,
    inner_profile,
    joint_blocks,
    place,
    profile_caption,
    signed,
    verdict,
)
from lab.field.summary import flow_unit
from lab.figures.field_map import draw_field
from lab.figures.flux_map import draw_flux
from lab.figures.slice_maps import draw_slices
from lab.figures.surface_profile import draw_profile
from lab.language import current_language, number
from lab.shown_names import shown
from solver.field import Field
from solver.flow_lines import flow_lines
from solver.indicators import Indicators, indicators


def write_field_report(
    field: Field, folder: Path, bridging: Bridges | None = None, formats: Sequence[str] = ("html",)
) -> Path:
    """Write the report and field.csv, and return the HTML's absolute path."""
    nodes = nodes_to_export(field)
    document = field_document(field, nodes.description(), bridging)
    nodes.write(folder)
    return write_document(document, folder, formats)


def field_document(field: Field, export: str = "", bridging: Bridges | None = None) -> Document:
    found = indicators(field)
    sections = [
        Section(_("Result"), (_highlights(field, found), *verdict(field, found), *_maps(field))),
        Section(_("The joint"), joint_blocks(field, found)),
    ]
    if blocks := (bridging or bridges(field)).blocks():
        sections.append(Section(_("Heat exchange between the environments"), blocks))
    if profile := inner_profile(field):
        drawing = Figure(profile_caption(profile), draw_profile(profile, found.dew_point))
        sections.append(Section(_("The inner surface"), (drawing,)))
    exported = (Paragraph(export),) if export else ()
    sections.append(Section(_("The computation"), (Facts(grid_facts(field)), *exported)))
    title = field.joint.title or _("Untitled joint")
    return Document(title, _("Steady temperature field"), current_language(), tuple(sections))


def _maps(field: Field) -> tuple[Figure, ...]:
    if field.joint.dimensions == 3:
        caption = _("Temperature and heat flux in three slices through the joint.")
        scales = _("Each slice has its own scale of temperature.")
        return (Figure(f"{caption} {scales}", draw_slices(field)),)
    flow = flow_lines(field)
    if flow.lines:
        net = _("The computed field. Thin lines are isotherms, and dashed ones are heat-flow lines.")
        flux = _("The heat flux. Between neighbouring heat-flow lines pass {lane} W/m.")
    else:
        net, flux = _("The computed field. Thin lines are isotherms."), _("The heat flux.")
    return (
        Figure(net, draw_field(field, flow.lines)),
        Figure(flux.format(lane=number(flow.lane, ".3g")), draw_flux(field, flow)),
    )


def _highlights(field: Field, found: Indicators) -> Highlights:
    inside = field.joint.warmest
    flow = f"{signed(field.heat_flow.get(inside), '.5g')} {flow_unit(field)}"
    items = [Highlight(_("Heat flow"), flow, _("from “{name}” into the joint").format(name=shown(inside)))]
    if has_film(field):
        coldest = f"{signed(field.min_surface_temperature[inside])} °C"
        where = _("at {place} m").format(place=place(field.coldest_point[inside]))
        items.append(Highlight(_("Coldest inner surface"), coldest, where))
    if found.reduced_resistance is not None:
        items.append(Highlight(_("Reduced resistance"), number(found.reduced_resistance, ".3f"), _("m²·K/W")))
    return Highlights(tuple(items))
