"""The report of a resistor network: its design alone, or with the result of measuring it."""

from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _
from itertools import zip_longest
from pathlib import Path

import numpy as np

from lab.analogy.comparing.norm_checks import check_norms
from lab.analogy.faults import fault_title
from lab.analogy.network.comparison import NetworkComparison, compare_network_record
from lab.analogy.network.files import designators
from lab.analogy.network.preparation import NetworkPreparation
from lab.analogy.network.summary import advice, cost_rows, electrode_lines, parts, size_lines
from lab.analogy.paper.wiring import ohms_text
from lab.analogy.practical import report_folder
from lab.analogy.readings.bare_file import write_bare_readings
from lab.analogy.readings.electrode_volts import USUAL_VOLTS
from lab.analogy.report.csv_files import export_tables
from lab.analogy.report.differences import split_in_two, surface_section
from lab.analogy.report.norms import norms_sections
from lab.analogy.report.record_facts import record_facts
from lab.analogy.report.result import result_section, stamp_of
from lab.document import (
    Block,
    Document,
    Facts,
    Figure,
    Formula,
    Items,
    Notice,
    Paragraph,
    Quantity,
    Section,
    Symbol,
    Table,
)
from lab.document.writing import write_document
from lab.field.report_blocks import grid_facts, joint_blocks, signed
from lab.figures.schematic import schematic_sheets
from lab.language import current_language
from lab.records.practical import Record
from solver.indicators import indicators


def write_design_report(
    preparation: NetworkPreparation,
    folder: Path,
    volts: tuple[float, float] = USUAL_VOLTS,
    formats: Sequence[str] = ("html",),
) -> Path:
    """design.html: all that is needed to solder the network, and a table of its nodes to fill in."""
    field = preparation.field
    rows = tuple((*_node_cells(preparation, node), "") for node in range(len(preparation.points)))
    half = (len(rows) + 1) // 2
    pairs = tuple(left + right for left, right in zip_longest(rows[:half], rows[half:], fillvalue=("",) * 4))
    nodes = Table(_("x and y are those of the joint."), (*_node_header(), _("U, V")) * 2, pairs, ())
    sections = (
        Section(_("The joint"), joint_blocks(field, indicators(field))),
        *_network_sections(preparation, *volts),
        Section(_("Scales"), tuple(_scales(preparation, *volts, None))),
        Section(_("Table of readings"), (nodes,)),
    )
    return write_document(_document(preparation, sections), folder, formats, "design")


def write_network_report(
    preparation: NetworkPreparation,
    result: NetworkComparison,
    folder: Path,
    formats: Sequence[str] = ("html",),
    facts: Sequence[tuple[str, str]] = (),
) -> Path:
    """report.html, with readings.csv and field.csv."""
    comparison, field = result.comparison, preparation.field
    found, virtual = indicators(field), comparison.readings.virtual
    stamp = stamp_of(comparison)
    facts = facts or [(_("Source of the readings"), comparison.readings.source)]
    about = (Facts((*facts, *grid_facts(field))), Paragraph(export_tables(comparison, folder)))
    sections = (
        result_section(comparison, found, stamp, result.troubles),
        Section(_("Faults of the network"), (Items(tuple(result.finding_lines())),)),
        Section(_("The joint"), joint_blocks(field, found)),
        *_network_sections(preparation, *comparison.terminals),
        Section(_("Scales"), tuple(_scales(preparation, *comparison.terminals, comparison.current))),
        surface_section(comparison, found, stamp),
        _differences(preparation, result, stamp),
        *norms_sections(check_norms(comparison, bool(result.troubles)), virtual),
        _readings(preparation, result),
        Section(_("About this run"), about),
    )
    return write_document(replace(_document(preparation, sections), stamp=stamp), folder, formats)


def conclude(
    preparation: NetworkPreparation,
    record: Record,
    folder: Path | None = None,
    formats: Sequence[str] = ("html",),
    *,
    finish: bool = True,
) -> tuple[NetworkComparison, Path]:
    """Write the report, by default beside the record, and mark the record finished."""
    result, facts = compare_network_record(preparation, record), record_facts(record)
    if faults := record.settings["network"].get("faults"):
        facts.insert(1, (_("Fault made on purpose"), ", ".join(map(fault_title, faults))))
    report = write_network_report(preparation, result, folder or report_folder(record), formats, facts)
    if faults:
        write_bare_readings(record, report.parent)
    if finish and not record.finished:
        record.finish()
    return result, report


def _document(preparation: NetworkPreparation, sections: Sequence[Section]) -> Document:
    return Document(
        preparation.network.joint.title or _("Untitled joint"),
        _("The electro-thermal analogy: a resistor network"),
        current_language(),
        tuple(section for section in sections if section.blocks),
    )


def _network_sections(preparation: NetworkPreparation, hot: float, cold: float) -> list[Section]:
    network = preparation.network
    text = _(
        "Each node stands for the part of the joint that is nearest to it. A resistor between two nodes "
        "stands for the thermal resistance between them, and one to an electrode for a surface film. Wire "
        "together all the ends that bear one electrode's name."
    )
    blocks: list[Block] = [*map(Notice, advice(preparation, hot - cold)), Paragraph(text)]
    blocks.append(Items((*size_lines(preparation), *electrode_lines(preparation, hot, cold))))
    sheets = schematic_sheets(network)
    caption = _(
        "The schematic, part {part} of {total}. It is not to scale. Circles are nodes; k is kΩ and M is MΩ."
    )
    blocks += [
        Figure(caption.format(part=n, total=len(sheets)), png) for n, png in enumerate(sheets, start=1)
    ]
    bought = tuple((ohms_text(ohms), str(len(own)), designators(own)) for ohms, own in parts(network).items())
    header = (_("Nominal value"), _("How many"), _("Designators"))
    causes = (_("Cause"), _("rms, K"), _("Largest, K"), _("Heat flow, %"), _("Coldest surface, K"))
    costs = _(
        "The network minus the thermal field, at the nodes. The twin is the network with its standard "
        "values. For the tolerance, each resistor is taken to lie anywhere within it, independently of "
        "the others."
    )
    return [
        Section(_("The resistor network"), tuple(blocks)),
        Section(_("Parts list"), (Table(size_lines(preparation)[1], header, bought, (0, 2)),)),
        Section(
            _("What the network costs in accuracy"), (Table(costs, causes, tuple(cost_rows(preparation))),)
        ),
    ]


def _scales(preparation: NetworkPreparation, hot: float, cold: float, current: float | None) -> list[Formula]:
    network, joint = preparation.network, preparation.network.joint
    t_in, t_out, u_in, u_out = (
        Quantity(Symbol(letter, index), value, spec)
        for letter, index, value, spec in (
            ("t", _("int"), joint.environments[joint.warmest].temperature, "g"),
            ("t", _("ext"), joint.environments[joint.coldest].temperature, "g"),
            ("U", _("int"), hot, ".3f"),
            ("U", _("ext"), cold, ".3f"),
        )
    )
    temperature = Formula(_("Temperature scale"), Symbol("m", "t"), (t_in - t_out) / (u_in - u_out), _("K/V"))
    exact = network.resistors[0].exact
    thermal, electric = (
        Quantity(Symbol("R", "t"), exact * network.resistance_scale, ".5g"),
        Quantity(Symbol("R", "1"), exact, ".5g"),
    )
    label = _("Resistance scale: the thermal resistance that R1 stands for, over its exact value")
    resistance = Formula(label, Symbol("m", "R"), thermal / electric, _("m·K/(W·Ω)"))
    amps = (
        preparation.twin.solution.warm_current * (hot - cold)
        if current is None
        else np.copysign(current, hot - cold)
    )
    label = _("Heat flow from the twin's current") if current is None else _("Heat flow from the current")
    term = Quantity(Symbol("I"), float(amps)) * temperature.result / resistance.result
    return [temperature, resistance, Formula(label, Symbol("Q"), term, _("W/m"))]


def _differences(preparation: NetworkPreparation, result: NetworkComparison, stamp: str) -> Section:
    text = _(
        "The twin is the network with its standard values. Twin − computed is the cost of the method: the "
        "coarse grid and the rounding. Measured − twin is the cost of the bench: the resistors' tolerance, "
        "the solder joints and the meter."
    )
    split = split_in_two(result.comparison, stamp, preparation.twin.solution.heat_flow)
    return Section(_("Why the isotherms differ"), (Paragraph(text), *split))


def _node_header() -> tuple[str, ...]:
    return (_("Node"), *(_("{axis}, mm").format(axis=axis) for axis in "xy"))


def _node_cells(preparation: NetworkPreparation, node: int) -> tuple[str, ...]:
    return (str(node + 1), *(signed(1000 * value, ".1f") for value in preparation.network.nodes[node]))


def _readings(preparation: NetworkPreparation, result: NetworkComparison) -> Section:
    comparison, twin = result.comparison, preparation.twin.solution
    columns = (comparison.measured, twin.temperatures[list(result.nodes)], comparison.computed)
    rows = tuple(
        (
            *_node_cells(preparation, node),
            signed(volts, ".3f"),
            *(signed(values[index]) for values in columns),
        )
        for index, (node, volts) in enumerate(zip(result.nodes, comparison.readings.volts, strict=True))
    )
    header = (*_node_header(), _("U, V"), _("Meas., °C"), _("Twin, °C"), _("Comp., °C"))
    caption = _("Readings from the virtual rig.") if comparison.readings.virtual else _("Readings.")
    return Section(_("Readings"), (Table(caption, header, rows, (), compact=True),))
