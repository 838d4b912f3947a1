"""A calculation as the sections of a report."""

from collections import Counter
from collections.abc import Iterator
from gettext import gettext as _

from lab.document import Block, Document, Facts, Items, Notice, Paragraph, Section, Table
from lab.document.wording import cited
from lab.language import current_language
from lab.working.reading import references_title, with_references
from lab.working.text import (
    cell_texts,
    inequality,
    not_made,
    not_made_line,
    outcome,
    text_columns,
    verdict_line,
    verdicts,
    warnings,
)
from solver.working import Calculation, Chart, Formula, Listing, NotMade, Remark, Verdict
from solver.working.calculation import Line


def calculation_document(calculation: Calculation, subtitle: str = "") -> Document:
    return Document(
        calculation.title, subtitle, current_language(), credited(calculation_sections(calculation))
    )


def credited(sections: tuple[Section, ...]) -> tuple[Section, ...]:
    """With each source's address once, in a last section."""
    sections, references = with_references(sections)
    if not references:
        return sections
    return (*sections, Section(references_title(), tuple(map(Paragraph, references))))


def calculation_sections(calculation: Calculation) -> tuple[Section, ...]:
    """What came out, then the working part by part, then what was not checked and what is not confirmed."""
    sections = [
        Section(_("Verdicts") if verdicts(calculation) else _("Result"), tuple(_summary(calculation)))
    ]
    sections += [Section(part.title, tuple(map(line_block, part.lines))) for part in calculation.parts]
    if left := not_made(calculation):
        reasons = Facts(tuple((line.label, line.reason) for line in left))
        sections.append(Section(_("Checks not made"), (reasons,)))
    if unconfirmed := calculation.unconfirmed:
        text = _("These are recalled, not read in the source. Check them before you rely on the results.")
        sections.append(Section(_("Unconfirmed values and formulas"), (Paragraph(text), Items(unconfirmed))))
    return tuple(section for section in sections if section.blocks)


def _summary(calculation: Calculation) -> Iterator[Block]:
    if checks := verdicts(calculation):
        rows = tuple((verdict.label, inequality(verdict), outcome(verdict)) for verdict in checks)
        header = (_("Requirement"), _("Value and limit"), _("Verdict"))
        yield Table(_("The checks made."), header, rows, (0, 1, 2))
        if failed := [verdict.label for verdict in checks if not verdict.passed]:
            yield Notice(_("Requirements not met: {names}.").format(names="; ".join(failed)))
    elif results := _results(calculation):
        yield Facts(results)
    if left := not_made(calculation):
        yield Paragraph(_("Left without a verdict: {names}.").format(names="; ".join(x.label for x in left)))
    if calculation.unconfirmed:
        yield unconfirmed_note()
    yield from map(Notice, warnings(calculation))


def _results(calculation: Calculation) -> tuple[tuple[str, str], ...]:
    """There are no headings here, so a label that several parts use takes its part's title."""
    found = [
        (part.title, line)
        for part in calculation.parts
        for line in part.lines
        if isinstance(line, Formula) and line.key
    ]
    parts = Counter(label for _title, label in {(title, line.label) for title, line in found})
    return tuple(
        (
            f"{title}: {line.label}" if parts[line.label] > 1 else line.label,
            f"{line.result.text(True)} {line.unit}".rstrip(),
        )
        for title, line in found
    )


def unconfirmed_note() -> Paragraph:
    return Paragraph(
        _("Some values and formulas used here are unconfirmed. They are listed after the working.")
    )


def line_block(line: Line) -> Block:
    match line:
        case Verdict():
            text = (
                f"{verdict_line(line)} ({cited(line.origin)})." if line.origin else f"{verdict_line(line)}."
            )
            return Paragraph(text) if line.passed else Notice(text)
        case NotMade():
            return Paragraph(not_made_line(line))
        case Remark():
            return Notice(line.text) if line.warning else Paragraph(line.text)
        case Listing():
            return Table(line.caption, line.header, cell_texts(line), text_columns(line))
        case Chart():
            from lab.figures.chart import chart_figure  # matplotlib is slow to load

            return chart_figure(line)
    return line
