"""`teplolab doctor`: list the solver's back ends, check them against each other, and time them."""

from collections.abc import Iterator
from dataclasses import asdict
from gettext import gettext as _
from typing import TYPE_CHECKING

import click

from lab.language import number
from tui.cli.options import json_option, language_option
from tui.cli.printing import ProgressLine, emit

if TYPE_CHECKING:
    from solver.multigrid.survey import Finding


@click.command("doctor", help=_("List the solver's back ends, check them and time them."))
@click.option(
    "--nodes",
    type=click.IntRange(1_000, 20_000_000),
    default=250_000,
    metavar="N",
    help=_("Size of the test grids."),
)
@json_option
@language_option
def command(nodes: int, as_json: bool) -> None:
    from solver.multigrid.backends import LARGE_NETWORK, SMALL_NETWORK
    from solver.multigrid.survey import survey

    with ProgressLine() as progress:
        findings = survey(nodes, progress)
    available = [finding for finding in findings if finding.available]
    failed = [finding.name for finding in available if not finding.passed]
    thresholds = {"numpy": 0, "cpu": SMALL_NETWORK + 1, "gpu": LARGE_NETWORK}
    auto = {finding.name: thresholds[finding.name] for finding in available}

    lines = [line for finding in findings for line in _lines(finding)]
    choices = (_("{name} from {nodes}").format(name=name, nodes=start) for name, start in auto.items())
    lines += ["", _("By the number of nodes, auto takes: {choices}.").format(choices=", ".join(choices))]
    if failed:
        lines.append(_("Failed: {names}. Choose another with --backend.").format(names=", ".join(failed)))
    else:
        lines.append(_("Every available back end gives the known field."))
    backends = {finding.name: {**asdict(finding), "passed": finding.passed} for finding in findings}
    emit(as_json, {"backends": backends, "auto": auto, "passed": not failed}, lines)


def _lines(finding: "Finding") -> Iterator[str]:
    detail = finding.detail
    yield f"{finding.name:<7}" + (
        detail if finding.available else _("not available: {why}").format(why=detail)
    )
    for trial in finding.trials:
        yield " " * 7 + _(
            "{dimensions}D, nodes: {nodes}, iterations: {iterations}, {seconds} s; "
            "error {error} K, from numpy {difference} K"
        ).format(
            dimensions=trial.dimensions,
            nodes=trial.nodes,
            iterations=trial.iterations,
            seconds=number(trial.seconds, ".3f"),
            error=number(trial.error_kelvin, ".1e"),
            difference=number(trial.difference_kelvin, ".1e"),
        )
