"""`teplolab transient`: a wall or a joint through time."""

from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command(
    "transient",
    help=_("Follow a wall or a joint through time. With no SCENARIO, list the bundled ones."),
)
@click.argument("name", metavar="[SCENARIO]", required=False)
@click.option("--scheme", type=click.Choice(["implicit", "explicit"]), help=_("How to step through time."))
@click.option("--step", metavar="TIME", help=_("The longest time step: seconds, or as 10min or 1h."))
@click.option(
    "--cell", type=decimal, metavar="METRES", help=_("Use an even grid with no cell larger than this.")
)
@backend_option
@out_option
@format_option
@json_option
@language_option
def command(
    name: str | None,
    scheme: str | None,
    step: str | None,
    cell: float | None,
    backend: str,
    out: Path | None,
    formats: tuple[str, ...],
    as_json: bool,
) -> None:
    from lab.files.toml_file import Entry
    from lab.transient.scenario_file import EXAMPLES, example_names, load_scenario
    from lab.transient.signal_entries import read_span
    from lab.transient.summary import history_lines, history_values

    if name is None:
        titles = {example: load_scenario(example).title for example in example_names()}
        lines = [f"{example:<18}{title}" for example, title in titles.items()]
        lines += ["", _("To write your own, copy a file from {folder}").format(folder=EXAMPLES)]
        emit(as_json, {"examples": titles, "folder": EXAMPLES}, lines)
        return
    scenario = load_scenario(name)
    scenario = replace(
        scenario,
        scheme=scheme or scenario.scheme,
        step=scenario.step if step is None else read_span(Entry(step, "--step")),
        cell=scenario.cell if cell is None else cell,
    )
    with ProgressLine() as progress:
        history = scenario.solve(backend, progress)
    for warning in history.warnings:
        warn(warning)
    lines, report = [scenario.title, *history_lines(history)], None
    if (out := report_folder(out, formats, "transient")) is not None:
        from lab.transient.report import write_transient_report

        report = write_transient_report(history, scenario.title, out, formats)
        lines += ["", *report_lines(report, formats)]
    emit(as_json, {**history_values(history), "report": report}, lines)
