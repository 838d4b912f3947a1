"""The calibrations in a practical's report and in its printed result."""

from gettext import gettext as _

from lab.analogy.calibrated.corrections import Use
from lab.analogy.calibrated.effect import CalibratedComparison, Effect
from lab.analogy.calibrated.warnings import applied_lines
from lab.analogy.comparing.comparison import Comparison
from lab.calibrations.wording import plus_minus
from lab.document import Block, Facts, Paragraph, Section, Table
from lab.language import number


def _uncertainties(effect: Effect) -> list[tuple[str, str]]:
    share = None if effect.flow_share is None else 100 * effect.flow_share
    listed = (
        (_("in a measured temperature"), effect.reading_kelvin, _("K")),
        (_("in the twin, from the anisotropy"), effect.twin_kelvin, _("K")),
        (_("in the measured heat flow"), share, "%"),
    )
    return [(name, f"{number(size, '.2g')} {unit}") for name, size, unit in listed if size is not None]


def _correction(use: Use) -> str:
    """At the top of its range."""
    assert use.entry is not None
    if (stretch := use.stretch) is not None:
        return "Rx/Ry = " + plus_minus(float(stretch), float(stretch.expanded))
    top = max(use.entry.curve.span, key=abs)
    result = use.entry.correct(top).systematic()
    text = plus_minus(float(result) - top, float(result.expanded), use.entry.unit)
    return _("{correction} at a reading of {reading}").format(correction=text, reading=number(top, ".3g"))


def calibration_lines(comparison: Comparison) -> list[str]:
    if not isinstance(comparison, CalibratedComparison):
        return []
    effect = comparison.effect
    lines = applied_lines(effect.uses)
    if left := "; ".join(f"{size} {name}" for name, size in _uncertainties(effect)):
        lines.append("  " + _("their standard uncertainty: {sizes}").format(sizes=left))
    if effect.anisotropy != 1:
        lines.append(_("The twin's paper has Rx/Ry = {ratio}").format(ratio=number(effect.anisotropy, ".3f")))
    return lines


def calibration_sections(comparison: Comparison) -> tuple[Section, ...]:
    if not isinstance(comparison, CalibratedComparison):
        return ()
    effect = comparison.effect
    blocks: list[Block] = [*map(Paragraph, effect.warnings)]
    rows = tuple(
        (
            f"{use.subject.kind.label}: {use.subject.label}",
            use.entry.short_id,
            str(use.entry.day),
            str(use.entry.due or "—"),
            _correction(use),
        )
        for use in effect.uses
        if use.entry
    )
    if rows:
        header = (_("Item calibrated"), _("Entry no."), _("Made on"), _("Due on"), _("Correction, 95 %"))
        blocks.append(Table(_("The calibrations that were applied"), header, rows, tuple(range(len(header)))))
    if left := _uncertainties(effect):
        blocks += [Paragraph(_("The calibrations leave these standard uncertainties:")), Facts(tuple(left))]
    if effect.anisotropy != 1:
        text = _(
            "The twin is solved for paper with Rx/Ry = {ratio}. So the anisotropy counts towards the "
            "method's part of the deviation, and not the bench's."
        )
        blocks.append(Paragraph(text.format(ratio=number(effect.anisotropy, ".3f"))))
    return (Section(_("Calibrations"), tuple(blocks)),) if blocks else ()
