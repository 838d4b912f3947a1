"""Variants of an element side by side, and the report on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from lab.document import Block, Document, Section, Table
from lab.document.writing import write_document
from lab.language import current_language, number
from lab.layer_study.variant import Result, Variant
from lab.norms.checking import write_check_report
from lab.working.reading import keyless_element
from lab.working.report import calculation_sections, credited, unconfirmed_note
from lab.working.text import compared, sign_of
from solver.working import Calculation, Chart, Formula, Verdict

PLOTS = ("temperature", "vapour")
_VALUES = ("resistance", "inner_surface_temperature", "inertia", "insulation_thickness")


def bare_inequality(verdict: Verdict) -> str:
    """The two sides with the sign that holds, and no symbols."""
    actual, required = (side.rpartition(" = ")[2] for side in compared(verdict))
    return f"{actual} {sign_of(verdict)} {required}"


def comparison_rows(
    results: Sequence[Result | None], names: Mapping[str, str] | None = None
) -> list[tuple[str, list[tuple[str, bool | None]]]]:
    """Each row's label, and for each variant a text and whether it passed. `names` relabel verdicts."""
    calculations = [result.calculation if result else Calculation("", ()) for result in results]
    verdicts = [calculation.verdicts for calculation in calculations]
    formulas = [
        {line.key: line for line in calculation.lines() if isinstance(line, Formula)}
        for calculation in calculations
    ]
    rows: list[tuple[str, list[tuple[str, bool | None]]]] = []
    for name, verdict in {name: verdict for made in verdicts for name, verdict in made.items()}.items():
        cells: list[tuple[str, bool | None]] = [
            (bare_inequality(made[name]), made[name].passed) if name in made else (_("not checked"), None)
            for made in verdicts
        ]
        rows.append(((names or {}).get(name) or _caption(verdict), cells))
    for key in _VALUES:
        if found := [each[key] for each in formulas if key in each]:
            values = [each[key].result.text(True) if key in each else number(None) for each in formulas]
            rows.append((_caption(found[0]), [(value, None) for value in values]))
    stacks = [result.element.layers if result else () for result in results]
    for index in range(max(map(len, stacks))):
        layers = [
            f"{number(stack[index].thickness, 'g')} {stack[index].name}" if index < len(stack) else ""
            for stack in stacks
        ]
        rows.append(
            (_("Layer {serial} from inside, m").format(serial=index + 1), [(name, None) for name in layers])
        )
    return rows


def named_results(variants: Sequence[Variant]) -> dict[str, Result]:
    """The current results. Files in different folders may share a name, and then all are numbered."""
    alike = len({variant.name for variant in variants}) < len(variants)
    return {
        f"{variant.name} ({serial})" if alike else variant.name: variant.current
        for serial, variant in enumerate(variants, start=1)
        if variant.current
    }


def write_study_report(
    results: Mapping[str, Result], folder: Path, formats: Sequence[str] = ("html",)
) -> Path:
    """One variant gives the report of `teplolab check`; several are compared first, and then worked each."""
    if len(results) == 1:
        (only,) = results.values()
        return write_check_report(only.element, only.calculation, folder, formats)
    sections = [Section(_("The variants side by side"), tuple(_compared(results)))]
    for name, result in results.items():
        parts = calculation_sections(keyless_element(result.calculation))
        sections += [replace(part, title=f"{name}: {part.title}") for part in parts]
    document = Document(
        _("Variants of an element"), "; ".join(results), current_language(), credited(tuple(sections))
    )
    return write_document(document, folder, formats)


def _caption(line: Verdict | Formula) -> str:
    return ", ".join(filter(None, [line.label, line.unit]))


def _compared(results: Mapping[str, Result]) -> Iterator[Block]:
    from lab.figures.chart import chart_figure

    outcomes = {True: _("requirement met"), False: _("requirement NOT met"), None: ""}
    rows = tuple(
        (label, *(" — ".join(filter(None, [text, outcomes[passed]])) for text, passed in cells))
        for label, cells in comparison_rows(list(results.values()))
    )
    caption = _("Each check gives the value and then its limit.")
    yield Table(caption, (_("Indicator"), *results), rows, tuple(range(len(results) + 1)))
    if any(result.calculation.unconfirmed for result in results.values()):
        yield unconfirmed_note()
    for key in PLOTS:
        charts = {
            name: each.calculation.charts[key]
            for name, each in results.items()
            if key in each.calculation.charts
        }
        if charts:
            yield chart_figure(_overlaid(charts))


def _overlaid(charts: Mapping[str, Chart]) -> Chart:
    curves = (
        replace(curve, label=f"{name}: {curve.label}")
        for name, chart in charts.items()
        for curve in chart.curves
    )
    return replace(next(iter(charts.values())), curves=tuple(curves), bands=())
