"""The student's report: the work in the order in which it is done, with the conclusion left to write."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from gettext import gettext as _
from pathlib import Path

from lab.analogy.calibrated.report import calibration_sections
from lab.analogy.comparing.comparison import Comparison
from lab.analogy.comparing.norm_checks import check_norms
from lab.analogy.comparing.result_errors import result_errors
from lab.analogy.diagnosis.report import diagnosis_sections
from lab.analogy.diagnosis.text import disagreement
from lab.analogy.report.csv_files import export_tables
from lab.analogy.report.differences import difference_section, surface_section
from lab.analogy.report.model import making_blocks, wiring_blocks, wiring_figure
from lab.analogy.report.norms import norms_sections
from lab.analogy.report.readings import readings_section
from lab.analogy.report.record_facts import instrument_facts, origin_facts
from lab.analogy.report.result import result_section, stamp_of, virtual_notice
from lab.analogy.report.scales import scales_section
from lab.analogy.scales import electrode_levels
from lab.analogy.student.cover import Cover
from lab.analogy.student.questions import control_questions
from lab.analogy.student.theory import aim_section, theory_section
from lab.document import Blank, Block, Document, Facts, Figure, Items, Notice, Paragraph, Section, Table
from lab.document.writing import write_document
from lab.field.report_blocks import given_blocks
from lab.figures.wiring_drawing import draw_wiring
from lab.language import current_language
from lab.records.practical import Record
from lab.working.report import line_block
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
    found, stamp = indicators(field), stamp_of(comparison)
    result = result_section(comparison, found, stamp).blocks
    maps: list[Block] = [*map(Notice, disagreement(comparison))]
    maps += [block for block in result if isinstance(block, Figure | Table)]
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
    model, joint, ohms = comparison.model, comparison.field.joint, comparison.sheet_resistance
    text = _(
        "The supply holds the electrodes at the voltages that stand for the air temperatures. The ammeter "
        "reads the current through the model, and the voltmeter the voltage at the probe."
    )
    blocks = [*virtual_notice(comparison), Paragraph(text)]
    if model:
        blocks += wiring_blocks(model, *comparison.terminals, ohms, stamp)
    else:
        levels = {name: electrode_levels(joint)[name] for name in comparison.electrode_volts}
        blocks.append(wiring_figure(draw_wiring(_Uncut(joint, levels), (), *comparison.terminals, stamp)))
    if record:
        blocks.append(Facts((*instrument_facts(record), *origin_facts(record))))
    elif comparison.readings.source:
        blocks.append(Facts(((_("Source of the readings"), comparison.readings.source),)))
    if model:
        blocks += making_blocks(model, comparison.readings.positions, ohms, stamp)
    return tuple(blocks)
