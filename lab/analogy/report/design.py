"""The report on a model that is designed but not yet cut: how to make it, and what it costs in accuracy."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.analogy.paper.accuracy import Accuracy, advice
from lab.analogy.paper.preparation import Preparation
from lab.analogy.paper.summary import percent
from lab.analogy.report.model import making_blocks, wiring_blocks
from lab.document import Block, Document, Highlight, Highlights, Notice, Paragraph, Section, Table
from lab.document.writing import write_document
from lab.field.report_blocks import signed
from lab.language import current_language, number
from lab.shown_names import shown


def write_design_report(
    preparation: Preparation,
    accuracy: Accuracy,
    folder: Path,
    volts: float,
    formats: Sequence[str] = ("html",),
) -> Path:
    """Its name is model.html, so that it can share a folder with the report on the measurement."""
    model = preparation.model
    sections = (
        Section(_("What the model costs in accuracy"), _cost_blocks(preparation, accuracy)),
        Section(_("The paper model"), making_blocks(model, np.array(preparation.points), model.grade.ohms)),
        Section(_("Wiring of the model"), wiring_blocks(model, volts, 0.0, None)),
    )
    title = model.joint.title or _("Untitled joint")
    document = Document(title, _("Design of the paper model"), current_language(), sections)
    return write_document(document, folder, formats, stem="model")


def _cost_blocks(preparation: Preparation, accuracy: Accuracy) -> tuple[Block, ...]:
    flows = {"twin": number(accuracy.twin_flow, ".4g"), "computed": number(accuracy.computed_flow, ".4g")}
    highlights = (
        Highlight(
            _("Error of the heat flow"),
            f"{percent(accuracy.flow_error)} %",
            _("{twin} against {computed} W/m").format(**flows),
        ),
        Highlight(
            _("Error of the field"),
            _("{rms} K rms").format(rms=number(accuracy.rms_kelvin)),
            _("{largest} K at most").format(largest=number(accuracy.max_kelvin)),
        ),
        Highlight(
            _("Coldest inner surface of the twin"),
            f"{signed(accuracy.coldest_twin, '.2f')} °C",
            _("{computed} °C in the thermal field").format(computed=signed(accuracy.coldest_computed, ".2f")),
        ),
    )
    text = _(
        "Nothing here is measured. The twin is the model solved as it is to be cut, with perfect paper and "
        "contacts, and it is set against the thermal field at the probe points."
    )
    notices = map(Notice, advice(preparation, accuracy))
    return (Highlights(highlights), *notices, Paragraph(text), _material_table(accuracy))


def _material_table(accuracy: Accuracy) -> Table:
    header = (
        _("Material"),
        _("Its share of the flow's error, %"),
        _("Points in it"),
        _("Error, K rms"),
        _("Largest error, K"),
    )
    rows = tuple(
        (
            shown(m.part.material),
            percent(m.flow_change),
            str(m.points),
            number(m.rms_kelvin),
            number(m.max_kelvin),
        )
        for m in accuracy.materials
    )
    caption = _("By material. The share is what its conductivity as made would cause alone.")
    return Table(caption, header, rows)
