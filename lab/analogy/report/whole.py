"""The practical's report: the result first, then how it was reached, then the readings."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from lab.analogy.calibrated.report import calibration_sections
from lab.analogy.comparing.comparison import Comparison
from lab.analogy.comparing.norm_checks import check_norms
from lab.analogy.diagnosis.report import diagnosis_sections
from lab.analogy.diagnosis.text import disagreement
from lab.analogy.report.csv_files import export_tables
from lab.analogy.report.differences import difference_section, surface_section
from lab.analogy.report.model import model_section
from lab.analogy.report.norms import norms_sections
from lab.analogy.report.readings import readings_section
from lab.analogy.report.result import result_section, stamp_of
from lab.analogy.report.scales import scales_section
from lab.document import Document, Facts, Paragraph, Section
from lab.document.writing import write_document
from lab.field.report_blocks import grid_facts, joint_blocks
from lab.language import current_language
from solver.indicators import indicators


def write_report(
    comparison: Comparison,
    folder: Path,
    *,
    facts: Sequence[tuple[str, str]] = (),
    formats: Sequence[str] = ("html",),
) -> Path:
    """Write report.html, readings.csv and field.csv, and return the page's absolute path."""
    document = practical_document(comparison, facts, export_tables(comparison, folder))
    return write_document(document, folder, formats)


def practical_document(
    comparison: Comparison, facts: Sequence[tuple[str, str]] = (), exports: str = ""
) -> Document:
    field, readings = comparison.field, comparison.readings
    found = indicators(field)
    stamp = stamp_of(comparison)
    unsaid = readings.source and all(value != readings.source for name, value in facts)
    source = ((_("Source of the readings"), readings.source),) if unsaid else ()
    provenance = (Facts((*source, *facts, *grid_facts(field))), *((Paragraph(exports),) if exports else ()))
    sections = (
        result_section(comparison, found, stamp, disagreement(comparison)),
        Section(_("The joint"), joint_blocks(field, found)),
        model_section(comparison, stamp),
        scales_section(comparison),
        surface_section(comparison, found, stamp),
        difference_section(comparison, stamp),
        *diagnosis_sections(comparison, stamp),
        *norms_sections(check_norms(comparison), readings.virtual),
        *calibration_sections(comparison),
        readings_section(comparison),
        Section(_("About this run"), provenance),
    )
    return Document(
        field.joint.title or _("Untitled joint"),
        _("Practical: the electro-thermal analogy"),
        current_language(),
        tuple(section for section in sections if section.blocks),
        stamp,
    )
