"""The diagnosis as lines for a terminal or a screen, and as values for JSON."""

from dataclasses import asdict
from gettext import gettext as _

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.diagnosis.budget import Budget
from lab.analogy.diagnosis.findings import Finding
from lab.analogy.diagnosis.next_probe import Suggestion
from lab.analogy.faults import fault_title
from lab.language import number


def headline(finding: Finding) -> str:
    title = fault_title(finding.fault)
    return f"{title[:1].upper()}{title[1:]} — {finding.size}: {finding.cure}."


def support(finding: Finding) -> list[str]:
    text = _("These readings cannot tell it, or a part of it, from another fault ({fault}): {size}.")
    rivals = (text.format(fault=fault_title(rival.fault), size=rival.size) for rival in finding.rivals)
    return [finding.evidence, *rivals]


def nothing_found(comparison: Comparison) -> list[str]:
    diagnosis = comparison.diagnosis
    if diagnosis.findings or not diagnosis.fitted:
        return []
    if diagnosis.remarks or not diagnosis.budget or diagnosis.budget.covers(comparison.rms_kelvin):
        return [_("The readings show none of the known faults.")]
    return [
        _(
            "None of the known faults explains the difference. First check that each reading stands against "
            "its own point, and then the joint, the scale and the cut."
        )
    ]


def agreement(comparison: Comparison) -> list[str]:
    budget, corrected = comparison.diagnosis.budget, comparison.diagnosis.corrected
    if budget is None:
        return []
    limit = number(budget.expanded)
    if budget.covers(comparison.rms_kelvin):
        text = _(
            "Measured and computed temperatures agree: {rms} K rms is within the uncertainty of {limit} K."
        )
    else:
        text = _(
            "Measured and computed temperatures disagree: {rms} K rms is beyond the uncertainty of {limit} K."
        )
    lines = [text.format(rms=number(comparison.rms_kelvin), limit=limit)]
    if corrected and not budget.covers(comparison.rms_kelvin):
        fits = budget.covers(corrected.rms_kelvin)
        lines.append(_("Once corrected, they agree.") if fits else _("Even corrected, they disagree."))
    if (flows := budget.covers_flow(comparison.measured_flow, comparison.computed_flow)) is not None:
        text = (
            _("The heat flows agree within {share} %.")
            if flows
            else _("The heat flows differ by more than {share} %.")
        )
        lines.append(text.format(share=number(100 * budget.expanded_flow, ".0f")))
    return lines


def disagreement(comparison: Comparison) -> list[str]:
    """What must be read before the results: that the fields disagree, and why. Empty if they agree."""
    if not disagrees(comparison):
        return []
    diagnosis = comparison.diagnosis
    causes = [*map(headline, diagnosis.findings), *diagnosis.remarks] or nothing_found(comparison)
    return [agreement(comparison)[0], *causes]


def disagrees(comparison: Comparison) -> bool:
    budget = comparison.diagnosis.budget
    return budget is not None and not budget.covers(comparison.rms_kelvin)


def terms(budget: Budget) -> list[tuple[str, float | None]]:
    return [
        (_("probe position"), budget.position),
        (_("voltmeter"), budget.meter),
        (_("uneven paper"), budget.paper),
        (_("the method"), budget.method),
    ]


def probe_line(suggestion: Suggestion) -> str:
    x, y = (number(1000 * value, ".0f") for value in suggestion.at)
    return _("({x}; {y}) mm: {reason}").format(x=x, y=y, reason=suggestion.reason)


def diagnosis_lines(comparison: Comparison) -> list[str]:
    diagnosis, lines = comparison.diagnosis, nothing_found(comparison)
    for finding in diagnosis.findings:
        lines += [headline(finding), *(f"  {line}" for line in support(finding))]
    lines += diagnosis.remarks
    if corrected := diagnosis.corrected:
        text = _(
            "Corrected − computed: {rms} K rms, {largest} K at most (as measured: {raw} and {raw_largest} K)"
        )
        lines.append(
            text.format(
                rms=number(corrected.rms_kelvin),
                largest=number(corrected.max_kelvin),
                raw=number(comparison.rms_kelvin),
                raw_largest=number(comparison.max_kelvin),
            )
        )
    if diagnosis.budget:
        listed = "; ".join(f"{name} {number(value)}" for name, value in terms(diagnosis.budget))
        lines += [_("Standard uncertainties, K: {terms}").format(terms=listed), *agreement(comparison)]
    if diagnosis.next_probes:
        lines += [_("Where to probe next:"), *(f"  {probe_line(each)}" for each in diagnosis.next_probes)]
    return lines


def diagnosis_summary(comparison: Comparison) -> dict[str, object]:
    diagnosis = comparison.diagnosis
    corrected, budget = diagnosis.corrected, diagnosis.budget
    return {
        "diagnosis": diagnosis.faults,
        "findings": [asdict(finding) for finding in diagnosis.findings],
        "diagnosis_remarks": list(diagnosis.remarks),
        "corrected": corrected
        and {
            "rms_kelvin": corrected.rms_kelvin,
            "max_kelvin": corrected.max_kelvin,
            "heat_flow": corrected.measured_flow,
            "coldest_inner_surface": corrected.coldest_measured,
            "agrees": budget and budget.covers(corrected.rms_kelvin),
        },
        "uncertainty": budget
        and {
            "position_kelvin": budget.position,
            "meter_kelvin": budget.meter,
            "paper_kelvin": budget.paper,
            "method_kelvin": budget.method,
            "combined_kelvin": budget.combined,
            "expanded_kelvin": budget.expanded,
            "agrees": budget.covers(comparison.rms_kelvin),
            "heat_flow_agrees": budget.covers_flow(comparison.measured_flow, comparison.computed_flow),
        },
        "next_probes": [
            {"x_mm": 1000 * each.at[0], "y_mm": 1000 * each.at[1], "reason": each.reason}
            for each in diagnosis.next_probes
        ],
    }
