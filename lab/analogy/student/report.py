"""The student's report: the work in the order in which it is done, with the conclusion left to write."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.rig import role_name
from lab.analogy.calibrated.report import calibration_sections
from lab.analogy.comparing.comparison import Comparison
from lab.analogy.comparing.norm_checks import check_norms
from lab.analogy.comparing.result_errors import result_errors
from lab.analogy.diagnosis.report import diagnosis_sections
from lab.analogy.report.differences import difference_section, surface_section
from lab.analogy.report.model import making_blocks, scales_section, sheet_resistance, wiring_blocks
from lab.analogy.report.norms import norms_sections
from lab.analogy.report.readings import readings_section
from lab.analogy.report.result import result_section
from lab.analogy.report.whole import export_tables
from lab.analogy.scales import electrode_levels
from lab.analogy.student.cover import Cover
from lab.analogy.student.questions import control_questions
from lab.analogy.student.theory import aim_section, theory_section
from lab.document import Blank, Block, Document, Facts, Figure, Items, Notice, Paragraph, Section, Table
from lab.document.writing import write_document
from lab.field.report import given_blocks
from lab.figures.wiring_drawing import draw_wiring
from lab.language import current_language
from lab.records.practical import Record
from lab.working_report import line_block
from solver.indicators import indicators
from solver.joint import Joint

STEM = "student-report"


@dataclass(frozen=True)
class _Uncut:
    """A model whose cut is not known still has its electrodes."""

    joint: Joint
    levels: Mapping[str, float]


def write_student_report(
    comparison: Comparison,
    folder: Path,
    cover: Cover,
    formats: Sequence[str] = ("html",),
    record: Record | None = None,
) -> Path:
    """Write the report and the CSV files, and return the HTML's absolute path."""
    document = student_document(comparison, cover, record)
    export_tables(comparison, folder)
    return write_document(document, folder, formats, STEM)


def student_document(comparison: Comparison, cover: Cover, record: Record | None = None) -> Document:
    """It does not tell which fault the virtual rig was given: finding that is the student's work."""
    field, virtual = comparison.field, comparison.readings.virtual
    found, stamp = indicators(field), _("virtual rig") if virtual else ""
    result = result_section(comparison, found, stamp).blocks
    maps: list[Block] = [block for block in result if isinstance(block, Figure | Table)]
    maps += surface_section(comparison, found, stamp).blocks
    errors = (
        *map(line_block, result_errors(comparison).lines()),
        *difference_section(comparison, stamp).blocks,
    )
    readings = readings_section(comparison)
    questions = Items(tuple(each.question for each in control_questions()), numbered=True)
    prompt = _(
        "Say how well the model agrees with the computation and why they differ, whether the joint meets "
        "the norm, and what would improve it."
    )
    sections = (
        aim_section(),
        theory_section(),
        Section(_("The joint under study"), given_blocks(field)),
        Section(_("The circuit and the model"), _bench(comparison, record, stamp)),
        scales_section(comparison),
        replace(readings, blocks=(*map(Notice, comparison.warnings), *readings.blocks)),
        Section(_("Isotherms of the joint"), tuple(maps)),
        Section(_("Errors of the results"), errors),
        *calibration_sections(comparison),
        *diagnosis_sections(comparison, stamp),
        *norms_sections(check_norms(comparison), virtual),
        Section(_("Control questions"), (questions,)),
        Section(_("Conclusion"), (Blank(prompt, 12),)),
    )
    return Document(
        _("The temperature field of a joint by the electro-thermal analogy"),
        field.joint.title,
        current_language(),
        tuple(section for section in sections if section.blocks),
        stamp,
        title_page=cover.title_page(date.today().year),
    )


def _bench(comparison: Comparison, record: Record | None, stamp: str) -> tuple[Block, ...]:
    model, scales, joint = comparison.model, comparison.scales, comparison.field.joint
    blocks: list[Block] = []
    if comparison.readings.virtual:
        text = _("These readings come from the virtual rig: a simulated sheet, not a measurement on a bench.")
        blocks.append(Notice(text))
    text = _(
        "The supply holds the electrodes at the voltages that stand for the air temperatures. The ammeter "
        "reads the current through the model, and the voltmeter the voltage at the probe."
    )
    blocks.append(Paragraph(text))
    ohms, hot = sheet_resistance(comparison), scales.volts(joint.environments[joint.warmest].temperature)
    if model:
        blocks += wiring_blocks(model, hot, scales.cold_volts, ohms, stamp)
    else:
        levels = {name: electrode_levels(joint)[name] for name in comparison.electrode_volts}
        drawing = draw_wiring(_Uncut(joint, levels), (), hot, scales.cold_volts, stamp)
        caption = _("The circuit. Each electrode's voltage stands for the temperature of its environment.")
        blocks.append(Figure(caption, drawing))
    if record:
        instruments = ((role_name(role), identity) for role, identity in record.instruments())
        started = (_("Started"), record.started[:19].replace("T", " ") + " UTC")
        blocks.append(Facts((*instruments, (_("Record"), record.path.name), started)))
    elif comparison.readings.source:
        blocks.append(Facts(((_("Source of the readings"), comparison.readings.source),)))
    if model:
        blocks += making_blocks(model, comparison.readings.positions, ohms, stamp)
    return tuple(blocks)
