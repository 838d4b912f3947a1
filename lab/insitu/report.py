"""The report of a test on site: results, conditions, curves, and the working with its budgets."""

from collections.abc import Iterator, Sequence
from gettext import gettext as _
from pathlib import Path

from lab.document import Block, Document, Facts, Highlight, Highlights, Items, Notice, Paragraph, Section
from lab.document.writing import write_document
from lab.figures.chart import chart_figure
from lab.insitu.analysis import Analysis
from lab.insitu.charts import zone_charts
from lab.insitu.roles import find_channel, role_labels
from lab.insitu.summary import (
    advice_lines,
    channel_line,
    condition_lines,
    convergence_line,
    estimates,
    gost_lines,
    log_line,
    plus_minus,
    virtual_line,
)
from lab.language import current_language
from lab.working.report import calculation_sections
from solver.insitu.conventions import resistance_unit


def write_report(analysis: Analysis, folder: Path, formats: Sequence[str] = ("html",)) -> Path:
    return write_document(report_document(analysis), folder, formats)


def report_document(analysis: Analysis) -> Document:
    log, stamp = analysis.log, _("virtual wall") if analysis.log.virtual else ""
    sections = [Section(_("Result"), tuple(_results(analysis)))]
    verdicts, *working = calculation_sections(analysis.calculation)
    sections.append(verdicts)
    for zone, result in zip(analysis.zones, analysis.results, strict=True):
        columns = tuple(
            (role_labels()[role], channel_line(find_channel(log, name)))
            for role, name in zone.columns.items()
        )
        figures = (chart_figure(chart, stamp) for chart in zone_charts(result))
        title = _("Readings and convergence")
        sections.append(
            Section(
                f"{zone.name}: {title}" if zone.name else title,
                (Paragraph(log_line(log)), Facts(columns), *figures),
            )
        )
    return Document(
        analysis.calculation.title, Path(log.source).name, current_language(), (*sections, *working), stamp
    )


def _results(analysis: Analysis) -> Iterator[Block]:
    if analysis.log.virtual:
        yield Notice(virtual_line())
    yield (Paragraph if analysis.converged else Notice)(convergence_line(analysis))
    yield from map(Notice, advice_lines(analysis))
    remark = f"{resistance_unit()}, 95 %"
    if analysis.reduced:
        yield Highlights(
            (Highlight(_("Reduced resistance over the zones"), plus_minus(analysis.reduced), remark),)
        )
    for zone, result in zip(analysis.zones, analysis.results, strict=True):
        if zone.name:
            yield Paragraph(zone.name)
        yield Highlights(
            tuple(Highlight(label, plus_minus(value), remark) for label, value in estimates(result))
        )
        yield Items((*condition_lines(result), *gost_lines(result)))
