"""`teplolab calc`: the calculations for a room, a building and the climate, with their working."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

import click

from solver.errors import InputError
from tui.cli.bundled import hand_over, save_option
from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import json_option, language_option, out_option
from tui.cli.printing import emit


@click.command(
    "calc",
    help=_(
        "Work out a room, a building or a climate: a bundled example, or your file. With neither, list them."
    ),
)
@click.argument("name", required=False, metavar="[NAME|FILE]")
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help=_("Change an input, such as wind=5 or elements.2.area=3. An empty value takes it out."),
)
@click.option("--inputs", "describe", is_flag=True, help=_("List its inputs, with their units and ranges."))
@click.option("--show", is_flag=True, help=_("Print its input file."))
@save_option
@click.option("--brief", is_flag=True, help=_("Print the results without their working."))
@out_option
@format_option
@json_option
@language_option
def command(
    name: str | None,
    settings: Sequence[str],
    describe: bool,
    show: bool,
    save: bool,
    brief: bool,
    out: Path | None,
    formats: tuple[str, ...],
    as_json: bool,
) -> None:
    if name is None:
        if settings or describe or show or save or out:
            raise InputError(_("Name a calculation or a file first. teplolab calc alone lists the names."))
        _list_all(as_json)
        return
    from lab.norms.calculation_file import load_calculation, write_calculation_report
    from lab.norms.calculation_wording import input_help
    from lab.working.text import calculation_lines, calculation_summary

    file = load_calculation(name)
    for setting in settings:
        file = file.with_setting(setting)
    if describe:
        keys = input_help(file.described)
        lines = (f"{each['key']}\n    {each['text']}" for each in keys)
        emit(as_json, {"calculation": file.kind, "inputs": keys}, [file.calculator.title, "", *lines])
        return
    if show or save:
        hand_over(file.name, file.text, save=save, as_json=as_json)
        return
    calculation = file.work()
    folder = report_folder(out, formats, file.kind)
    report = write_calculation_report(file, folder, formats) if folder else None
    values = {"calculation": file.kind, "title": calculation.title, **calculation_summary(calculation)}
    written = ["", *report_lines(report, formats)] if report else []
    emit(as_json, values | {"report": report}, [*calculation_lines(calculation, working=not brief), *written])


def _list_all(as_json: bool) -> None:
    from lab.norms.calculations import example_groups
    from lab.norms.element_file import element_titles

    groups, elements = example_groups(), element_titles()

    def section(heading: str, command: str, titles: dict[str, str]) -> list[str]:
        rows = (f"  {name:<22} {title}" for name, title in titles.items())
        return [f"{heading}: teplolab {command} {_('NAME')}", *rows, ""]

    lines = [
        *(line for group, titles in groups.items() for line in section(group, "calc", titles)),
        *section(_("An element: wall, roof, floor or window"), "check", elements),
        _("To change a calculation, see its keys and set one, or copy the example:"),
        "  teplolab calc heat-loss --inputs",
        f"  teplolab calc heat-loss --set city={_('Moscow')}",
        "  teplolab calc heat-loss --save",
        _("To change an element, copy it, edit the file and check that:"),
        "  teplolab elements penza-wall --save",
        "  teplolab check penza-wall.toml",
    ]
    examples = {name: title for titles in groups.values() for name, title in titles.items()}
    emit(as_json, {"calculations": examples, "elements": elements}, lines)
