"""The calibration certificate, and the shorter report of a fit that is not in the register.

The certificate holds what ISO/IEC 17025:2017 asks of one (7.8.2, 7.8.4 and 7.8.6), as public
summaries give it.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from gettext import gettext as _
from pathlib import Path

from lab.calibrations.entry import Entry, Particulars
from lab.calibrations.file_fit import FileFit
from lab.calibrations.filing import completed, particular_labels
from lab.calibrations.history import Standing, drift, standing_and_history
from lab.calibrations.register import Register
from lab.calibrations.results import (
    budget_table,
    coefficient_table,
    conformity_facts,
    curve_facts,
    expanded_about,
    paper_tables,
    point_table,
)
from lab.calibrations.summary import history_table, prediction_lines, subject_facts
from lab.calibrations.wording import unstated_reference_text, virtual_stamp
from lab.document import Block, Document, Facts, Notice, Paragraph, Section
from lab.document.writing import write_document
from lab.language import current_language

BLANK = "_" * 28


def write_certificate(
    register: Register,
    start_of_id: str,
    folder: Path,
    formats: Sequence[str] = ("html",),
    additions: Particulars | None = None,
) -> Path:
    """`additions` fill particulars that the entry left blank."""
    found = register.find(start_of_id)
    standing, history = standing_and_history(register, found)
    entry = replace(standing.entry, particulars=completed(found.particulars, additions or Particulars()))
    document = certificate(
        replace(standing, entry=entry), history[: history.index(standing) + 1], date.today()
    )
    return write_document(document, folder, formats, stem=f"certificate-{entry.short_id}")


def certificate(standing: Standing, history: Sequence[Standing], issued: date) -> Document:
    entry = standing.entry
    identifier = f"{entry.day:%Y%m%d}-{entry.short_id}"
    marks = [virtual_stamp(entry.virtual), _("Calibration withdrawn") if standing.withdrawal else ""]
    stamp = ". ".join(filter(None, marks))
    sections = [
        Section(_("The laboratory and the item"), (*_notices(standing), _item(entry, identifier, issued))),
        Section(_("Method, conditions and traceability"), _method(entry)),
        Section(_("Results of the calibration"), _results(entry, stamp)),
        Section(_("Errors and conformity"), _conformity(entry)),
    ]
    if changes := drift(entry, history):
        from lab.figures.calibration_plots import drift_figure

        sections.append(
            Section(_("History and drift"), (history_table(history), drift_figure(changes, stamp)))
        )
    sections.append(Section(_("Statements and signatures"), _closing(entry, identifier)))
    return Document(
        _("Calibration certificate"),
        f"{entry.subject.kind.label}: {entry.subject.label}",
        current_language(),
        tuple(sections),
        stamp,
        identifier=_("Certificate no. {number}").format(number=identifier),
    )


def write_fit_report(fit: FileFit, folder: Path, formats: Sequence[str] = ("html",)) -> Path:
    entry, stamp = fit.entry, virtual_stamp(fit.entry.virtual)
    opening: tuple[Block, ...] = (*map(Notice, fit.warnings), *map(Paragraph, prediction_lines(fit)))
    sections = [
        Section(
            _("Results of the calibration"),
            opening + _results(entry, stamp, fit.fitting.at, fit.fitting.about),
        ),
    ]
    if not entry.interpolates:
        sections.append(Section(_("Errors and conformity"), _conformity(entry)))
    title = _("Calibration curve")
    return write_document(
        Document(title, entry.subject.label, current_language(), tuple(sections), stamp), folder, formats
    )


def _words(entry: Entry, *keys: str) -> tuple[tuple[str, str], ...]:
    """What the register does not know is a line to fill in by hand."""
    return tuple((particular_labels()[key], getattr(entry.particulars, key) or BLANK) for key in keys)


def _notices(standing: Standing) -> list[Notice]:
    texts = []
    if standing.entry.virtual:
        texts.append(
            _("Made on virtual instruments. It says nothing of any real sensor, and applies to none.")
        )
    if withdrawal := standing.withdrawal:
        text = _("This calibration was withdrawn on {day}: {reason}")
        texts.append(text.format(day=withdrawal.made.date(), reason=withdrawal.reason))
    elif not standing.current:
        texts.append(_("A later calibration has replaced this one."))
    return [Notice(text) for text in texts]


def _item(entry: Entry, identifier: str, issued: date) -> Facts:
    return Facts(
        (
            (_("Number of the certificate"), identifier),
            (_("Date of issue"), str(issued)),
            *_words(entry, "laboratory", "place", "customer"),
            *subject_facts(entry).items,
            *_words(entry, "received", "condition"),
        )
    )


def _method(entry: Entry) -> tuple[Block, ...]:
    usual = (
        _("Resistance of strips cut along and across the roll")
        if entry.paper
        else _("Comparison with a reference, and a least-squares fit")
    )
    entry = replace(entry, particulars=replace(entry.particulars, method=entry.particulars.method or usual))
    keys = ("method", "departures", "standard", "traceability", "environment")
    return (Facts(_words(entry, *keys, *(["note"] if entry.particulars.note else []))),)


def _results(entry: Entry, stamp: str, at: Sequence[float] = (), about: float = 0.0) -> tuple[Block, ...]:
    blocks: list[Block] = []
    if entry.paper:
        blocks += paper_tables(entry.paper)
        has_reference = bool(entry.paper.meter)
    else:
        from lab.figures.calibration_plots import residual_figure

        coefficients = coefficient_table(expanded_about(entry.curve, about))
        blocks += [curve_facts(entry, about), coefficients]
        if entry.interpolates:
            return tuple(blocks)
        blocks += [residual_figure(entry, stamp), budget_table(entry, at)]
        has_reference = bool(entry.correct(entry.readings).budget["reference"].any())
    text = _(
        "The expanded uncertainty U is the combined standard uncertainty times the coverage factor k, "
        "which is Student's t for 95 % at the effective degrees of freedom (JCGM 100:2008, annex G)."
    )
    blocks.append(Paragraph(text))
    if not has_reference:
        blocks.append(Notice(unstated_reference_text()))
    return tuple(blocks)


def _conformity(entry: Entry) -> tuple[Block, ...]:
    scope = (
        _("The decision covers the results of this section only.")
        if entry.tolerance
        else _("No tolerance is set, so no statement of conformity is made.")
    )
    if entry.paper:
        return conformity_facts(entry), Paragraph(scope)
    states = _(
        "“As found” is with the correction that was in force before, or with none if there was none. "
        "“As left” is with the new correction."
    )
    return conformity_facts(entry), point_table(entry), Paragraph(f"{states} {scope}")


def _closing(entry: Entry, identifier: str) -> tuple[Block, ...]:
    texts = [
        _("The results relate only to the item calibrated, at the time and in the conditions stated."),
        _(
            "This certificate makes no claim of accreditation, "
            "and is not a certificate of legal verification."
        ),
    ]
    if entry.due:
        text = _(
            "The register sets the next calibration for {day}. "
            "That is the owner's plan, not a recommendation."
        )
        texts.append(text.format(day=entry.due))
    signatures = Facts((*_words(entry, "operator", "authorised_by"), (_("Signature of approval"), BLANK)))
    end = Paragraph(_("End of certificate no. {number}").format(number=identifier))
    return (*map(Paragraph, texts), signatures, end)
