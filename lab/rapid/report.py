"""The rapid method's result in words, and as a report."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.document import Document, Figure, Highlight, Highlights, Notice, Paragraph, Section
from lab.document.writing import write_document
from lab.files.outputs import write_csv
from lab.language import current_language, number
from lab.rapid.analysis import RapidAnalysis, ResistanceMap
from lab.working.report import calculation_sections
from lab.working.text import warnings
from solver.rapid.method import interval_text


def result_lines(analysis: RapidAnalysis) -> list[str]:
    result = analysis.result
    text = _("R = {value} m²·K/W; 95 % interval {interval}")
    return [
        *filter(None, [_stamp(analysis)]),
        text.format(value=number(result.resistance), interval=interval_text(*result.interval)),
        *([analysis.map.text()] if analysis.map else []),
    ]


def write_report(analysis: RapidAnalysis, folder: Path, formats: Sequence[str] = ("html",)) -> Path:
    result, stamp = analysis.result, _stamp(analysis)
    headline = (
        Highlight(_("Resistance of the wall"), number(result.resistance), _("m²·K/W")),
        Highlight(_("95 % interval"), interval_text(*result.interval), _("m²·K/W")),
    )
    cautions = map(Notice, [*warnings(result.calculation), *analysis.notes])
    sections = [Section(_("Result"), (Highlights(headline), *cautions))]
    if analysis.map:
        picture = Figure(_("R by pixel. Grey: the data do not fix it."), _map_picture(analysis.map, stamp))
        sections.append(Section(_("Map of the resistance"), (picture, Paragraph(analysis.map.text()))))
        _write_map(analysis.map, folder, stamp)
    sections += calculation_sections(result.calculation)[1:]
    document = Document(
        result.calculation.title, analysis.request.series.name, current_language(), tuple(sections), stamp
    )
    return write_document(document, folder, formats)


def _stamp(analysis: RapidAnalysis) -> str:
    return _("virtual wall") if analysis.virtual else ""


def _write_map(found: ResistanceMap, folder: Path, stamp: str) -> None:
    fixed = found.fixed
    header = [stamp, *map(str, range(1, fixed.shape[1] + 1))]
    write_csv(
        folder / "resistance-map.csv", header, ([n, *row] for n, row in enumerate(fixed.round(4).tolist(), 1))
    )


def _map_picture(found: ResistanceMap, stamp: str) -> bytes:
    from matplotlib import colormaps

    from lab.figures.canvas import WIDTH, colour_bar, label_axes, new_figure, png

    fixed = found.fixed
    figure = new_figure(float(np.clip((WIDTH - 1.8) * fixed.shape[0] / fixed.shape[1] + 0.8, 2.6, 6.3)))
    axes = figure.subplots()
    low, high = np.nanpercentile(fixed, [1, 99]) if np.isfinite(fixed).any() else (0, 1)
    colours = colormaps["inferno_r"].with_extremes(bad="#c8ccd0")
    image = axes.imshow(fixed, colours, vmin=low, vmax=high, interpolation="nearest")
    label_axes(axes, (_("Pixel across"), _("Pixel down")))
    colour_bar(figure, image, axes, "R, " + _("m²·K/W"))
    return png(figure, stamp)
