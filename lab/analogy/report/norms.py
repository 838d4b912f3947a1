"""The report's section on the normative checks: both fields side by side, and then the working."""

from collections.abc import Iterator
from gettext import gettext as _

from lab.analogy.comparing.norm_checks import NormChecks, by_reason
from lab.document import Block, Items, Notice, Paragraph, Section, Table
from lab.field.report_blocks import signed
from lab.working.report import line_block
from lab.working.text import compared, outcome
from solver.working import Calculation, Formula, Remark, Verdict

_GIVEN_BY_THE_JOINT = ("inner_h", "outer_h")


def norms_sections(checks: NormChecks, virtual: bool) -> tuple[Section, ...]:
    if checks.element is None:
        reason = checks.computed.not_made["norms"].reason
        return (Section(_("Normative checks"), (Paragraph(_("Not made: {reason}").format(reason=reason)),)),)
    sides = (_("Virtual rig") if virtual else _("By measurement"), _("By computation"))
    conditions = next(line.text for line in checks.demands.lines() if isinstance(line, Remark))
    blocks = [_verdicts(checks, sides, conditions), *map(Notice, checks.remarks())]
    blocks += [*_values(checks, sides), *_not_made(checks, sides)]
    working = [*_demands(checks.demands, conditions)]
    all_three = (checks.demands, checks.measured, checks.computed)
    if unconfirmed := dict.fromkeys(text for each in all_three for text in each.unconfirmed):
        text = _("These are recalled, not read in the source. Check them before you rely on the results.")
        blocks += [Paragraph(_("Unconfirmed values and formulas") + ". " + text), Items(tuple(unconfirmed))]
    sections = [Section(_("Normative checks"), tuple(blocks)), Section(checks.demands.title, tuple(working))]
    for side in (checks.measured, checks.computed):
        lines = (line for line in side.lines() if isinstance(line, Formula | Remark))
        title = _("Checks worked out: {side}").format(side=side.title[0].lower() + side.title[1:])
        if len(side.values) > 1:  # a lone temperature has no working
            sections.append(Section(title, tuple(map(line_block, lines))))
    return tuple(section for section in sections if section.blocks)


def _demands(demands: Calculation, said: str) -> Iterator[Block]:
    """The surface coefficients are in the table of environments already."""
    for line in demands.lines():
        if isinstance(line, Formula) and line.key and line.key not in _GIVEN_BY_THE_JOINT:
            yield line
        elif (
            isinstance(line, Remark)
            and line.text != said
            and (line.warning or line not in demands.parts[0].lines)
        ):
            yield line_block(line)


def _verdicts(checks: NormChecks, sides: tuple[str, str], conditions: str) -> Block:
    measured, computed = checks.measured.verdicts, checks.computed.verdicts
    rows = tuple(
        (
            f"{verdict.label}, {verdict.unit}",
            f"≥\u00a0{signed(verdict.required.value, verdict.actual.spec)}",
            _judged(measured.get(name), checks.errors.get(name), checks.trusted),
            _judged(computed.get(name)),
        )
        for name, verdict in (computed | measured).items()
    )
    if not rows:
        return Paragraph(conditions)
    caption = _("The joint against the norm. After ± stands the error of the measurement.")
    return Table(
        f"{caption} {conditions}", (_("Requirement"), _("Limit of the norm"), *sides), rows, (0, 1, 2, 3)
    )


def _judged(verdict: Verdict | None, error: float | None = None, trusted: bool = True) -> str:
    if verdict is None:
        return _("not checked")
    value = compared(verdict)[0].split(" = ")[-1]
    if not trusted:
        return f"{value}: " + _("not to be trusted")
    if error is not None:
        value += f"\u00a0±\u00a0{signed(error, verdict.actual.spec)}"
    return f"{value}: {outcome(verdict)}"


def _values(checks: NormChecks, sides: tuple[str, str]) -> Iterator[Block]:
    measured, rows = checks.measured.values, []
    for line in checks.computed.lines():
        if isinstance(line, Formula) and line.key:
            name = ", ".join(filter(None, [line.label, line.unit]))
            own, value = measured.get(line.key), line.result.value
            spec = {"°C": ".2f", _("W/m"): ".2f"}.get(line.unit, ".3f")
            difference = None if own is None else own - value
            rows.append((name, signed(own, spec), signed(value, spec), signed(difference, f"+{spec}")))
    yield Table(
        _("The joint's indicators from both fields."), (_("Indicator"), *sides, _("Difference")), tuple(rows)
    )
    if "reduced_resistance" in checks.computed.values:
        yield Paragraph(
            _(
                "The reduced resistance and r are those of the fragment as drawn, on internal dimensions. "
                "The norm's requirement is for the whole element, where plain wall takes another share."
            )
        )


def _not_made(checks: NormChecks, sides: tuple[str, str]) -> Iterator[Block]:
    measured, computed = checks.measured.not_made, checks.computed.not_made
    rows = by_reason(computed.values())
    own = by_reason(line for name, line in measured.items() if name not in computed)
    rows += [(f"{labels} ({sides[0].lower()})", reason) for labels, reason in own]
    if rows:
        yield Paragraph(_("Checks not made") + ":")
        yield Items(tuple(f"{labels}: {reason}" for labels, reason in rows))
