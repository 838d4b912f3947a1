"""The diagnosis as sections of the practical's report."""

from gettext import gettext as _

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.diagnosis import budget as assumed
from lab.analogy.diagnosis import text
from lab.analogy.diagnosis.verdict import Corrected
from lab.document import Block, Figure, Items, Notice, Paragraph, Section, Table
from lab.field.report_blocks import has_film, signed
from lab.figures.comparison_maps import draw_differences
from lab.figures.fault_plots import draw_misses
from lab.language import number


def diagnosis_sections(comparison: Comparison, stamp: str = "") -> tuple[Section, ...]:
    diagnosis = comparison.diagnosis
    blocks: list[Block] = [Paragraph(line) for line in text.nothing_found(comparison)]
    for finding in diagnosis.findings:
        blocks += [Notice(text.headline(finding)), Paragraph(" ".join(text.support(finding)))]
    blocks += map(Paragraph, diagnosis.remarks)
    if diagnosis.corrected:
        blocks += _side_by_side(comparison, diagnosis.corrected, stamp)
    if diagnosis.next_probes:
        blocks += [
            Paragraph(_("Where to probe next:")),
            Items(tuple(map(text.probe_line, diagnosis.next_probes))),
        ]
    sections = [Section(_("Diagnosis of the bench"), tuple(blocks))]
    if diagnosis.budget:
        verdict = Paragraph(" ".join(text.agreement(comparison)))
        sections.append(Section(_("Do measured and computed agree?"), (verdict, _budget(diagnosis.budget))))
    return tuple(sections)


def _side_by_side(comparison: Comparison, corrected: Corrected, stamp: str) -> list[Block]:
    both: tuple[Comparison | Corrected, ...] = (comparison, corrected)
    titles = (_("As measured"), _("With the faults taken out"))
    rows = [
        (_("Difference, rms, K"), *(number(each.rms_kelvin) for each in both), ""),
        (_("Largest difference, K"), *(number(each.max_kelvin) for each in both), ""),
    ]
    if comparison.measured_flow is not None:
        flows = (comparison.measured_flow, corrected.measured_flow, comparison.computed_flow)
        rows.append((_("Heat flow, W/m"), *(signed(flow, ".4g") for flow in flows)))
    if has_film(comparison.field) and comparison.coldest_measured is not None:
        coldest = (comparison.coldest_measured, corrected.coldest_measured, comparison.coldest_computed)
        rows.append((_("Coldest inner surface, °C"), *(signed(value, ".1f") for value in coldest)))
    caption = _(
        "The correction is an estimate, shown to explain the difference. The result is the one measured."
    )
    cells = tuple(tuple(cell or "—" for cell in row) for row in rows)
    panels = [(title, each.measured - comparison.computed) for title, each in zip(titles, both, strict=True)]
    return [
        Table(caption, (_("Quantity"), *titles, _("Computed field")), cells),
        Figure(
            _("Measured minus computed, before and after the correction, on one colour scale."),
            draw_differences(comparison, panels, stamp),
        ),
        Figure(
            _("The differences against temperature. A contact or the meter tilts them; a shift splits them."),
            draw_misses(comparison, panels, stamp),
        ),
    ]


def _budget(budget: assumed.Budget) -> Table:
    meter = _("a limit of 0.5 % of the reading is assumed; rounding")
    sources = (
        _("assumed within 1 mm of the point, times the slope of the field"),
        _("its calibration; rounding") if budget.calibrated else meter,
        _("the conductance is assumed to vary by {share} %").format(share=number(100 * assumed.PAPER, "g")),
        _("twin − computed"),
    )
    rows = [
        (name, source, number(value, ".3f"))
        for (name, value), source in zip(text.terms(budget), sources, strict=True)
    ]
    rows.append((_("all together"), _("the root of the sum of squares"), number(budget.combined, ".3f")))
    rows.append((_("expanded"), f"k = {assumed.COVERAGE:g}", number(budget.expanded, ".3f")))
    caption = _("What a sound bench would leave: standard uncertainties, rms over the readings.")
    return Table(caption, (_("Cause"), _("Worked out from"), _("Uncertainty, K")), tuple(rows), (0, 1))
