"""`teplolab validate`: published cases beside what this installation computes."""

from __future__ import annotations

from dataclasses import asdict
from gettext import gettext as _
from typing import TYPE_CHECKING

import click

from lab.language import number
from solver.errors import InputError
from tui.cli.options import backend_option, json_option, language_option
from tui.cli.printing import ProgressLine, emit

if TYPE_CHECKING:
    from solver.validation import Outcome

FAILED = 1


@click.command("validate", help=_("Solve the published test cases and print published beside computed."))
@click.option(
    "--case", "wanted", metavar="TEXT", default="", help=_("Only the cases with this in their name.")
)
@backend_option
@json_option
@language_option
def command(wanted: str, backend: str, as_json: bool) -> None:
    from solver.steady import solve_joint
    from solver.validation import cases, run_case
    from solver.validation.joints import iso_case_4, nafems_t4

    chosen = {name: case for name, case in cases().items() if wanted.casefold() in name.casefold()}
    if not chosen:
        raise InputError(
            _("No case has “{text}” in its name. The cases are: {names}.").format(
                text=wanted, names=", ".join(cases())
            )
        )
    outcomes: list[Outcome] = []
    with ProgressLine() as progress:
        # Two small solves load the kernels, which would otherwise count against the first case.
        for joint in (nafems_t4(), iso_case_4()):
            solve_joint(joint, cell=0.025, backend=backend)
        for name, case in chosen.items():
            progress(name, len(outcomes), len(chosen))
            outcomes.append(run_case(name, case, backend))
    passed = sum(outcome.passed for outcome in outcomes)
    lines = [line for outcome in outcomes for line in _lines(outcome)]
    lines.append(_("Cases passed: {passed} of {total}").format(passed=passed, total=len(outcomes)))
    emit(as_json, {"passed": passed == len(outcomes), "cases": list(map(_values, outcomes))}, lines)
    if passed < len(outcomes):
        click.get_current_context().exit(FAILED)


def _values(outcome: Outcome) -> dict[str, object]:
    checks = [asdict(check) | {"passed": check.passed} for check in outcome.checks]
    return asdict(outcome) | {"passed": outcome.passed, "checks": checks}


def _lines(outcome: Outcome) -> list[str]:
    title = _("{name}: passed, {seconds} s") if outcome.passed else _("{name}: FAILED, {seconds} s")
    lines = [title.format(name=outcome.name, seconds=number(outcome.seconds))]
    if outcome.error:
        return [*lines, f"  {outcome.error}", ""]
    rows = [("", _("published"), _("computed"), _("tolerance"), "")]
    for check in outcome.checks:
        published, computed = number(check.published, ".6g"), number(check.computed, "#.5g")
        verdict = "" if check.passed else _("FAILED")
        rows.append((check.quantity, published, computed, number(check.tolerance, ".2g"), verdict))
    return [*lines, *("  {:<38}{:>13}{:>11}{:>10}  {}".format(*row).rstrip() for row in rows), ""]
