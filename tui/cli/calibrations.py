"""`teplolab calibrations`: the register."""

from gettext import gettext as _
from pathlib import Path
from typing import Any

import click

from tui.cli import calibration_options as shared
from tui.cli import guide
from tui.cli.calibrate import calibrate, points_options
from tui.cli.filing_doubts import force_option, settle
from tui.cli.formats import format_option, report_lines
from tui.cli.options import WANTS_JSON, decimal, json_option, language_option, out_option
from tui.cli.printing import emit, warn

common_options = shared.together(json_option, language_option)
number_argument = click.argument("number")
file_argument = click.argument("file", type=click.Path(dir_okay=False, path_type=Path))


@click.group(
    "calibrations",
    invoke_without_command=True,
    help=_("The register of calibrations. With no subcommand, those in force are listed."),
)
@common_options
@click.pass_context
def command(context: click.Context, as_json: bool) -> None:
    if context.invoked_subcommand is None:
        context.invoke(list_entries, as_json=as_json)
    elif context.meta.get(WANTS_JSON):
        context.default_map = {context.invoked_subcommand: {"as_json": True}}


command.add_command(guide.command)


@command.command(
    "list", help=_("List the calibrations in force. WORDS pick a sensor, an instrument or a kind.")
)
@click.argument("words", nargs=-1)
@click.option("--all", "every", is_flag=True, help=_("The superseded and the withdrawn too."))
@click.option("--due", is_flag=True, help=_("Only those overdue, or due within 30 days."))
@common_options
def list_entries(as_json: bool, words: tuple[str, ...] = (), every: bool = False, due: bool = False) -> None:
    from lab.calibrations import Register
    from lab.calibrations.history import standings
    from lab.calibrations.json_values import standing_values
    from lab.calibrations.summary import block_lines, register_table

    register = Register()
    listed = [each for each in standings(register, " ".join(words or ())) if every or each.current]
    listed = [each for each in listed if not due or each.status in ("overdue", "due-soon")]
    lines = block_lines(register_table(listed)) if listed else [_("No calibrations to list.")]
    emit(as_json, {"entries": list(map(standing_values, listed)), "register": register.path}, lines)


@command.command(
    "show",
    help=_("Show one calibration with its history. Give the start of its NUMBER, or the sensor's name."),
)
@number_argument
@common_options
def show(number: str, as_json: bool) -> None:
    from lab.calibrations import Register
    from lab.calibrations.history import drift, standing_and_history
    from lab.calibrations.json_values import fit_values, standing_values
    from lab.calibrations.stored import stored
    from lab.calibrations.summary import entry_lines

    entry = Register().find(number)
    standing, history = standing_and_history(Register(), entry)
    changes = drift(entry, history)
    values = {
        **standing_values(standing),
        **(fit_values(entry) if entry.correction else {}),
        "history": list(map(standing_values, history)),
        "drift": changes and {"days": changes.days, "traces": stored(changes.traces)},
        "entry": entry.to_json(),
    }
    emit(as_json, values, entry_lines(standing, history))


@command.command("add", help=_("Fit POINTS and add the result. It is calibrate with --save."))
@points_options
def add(**options: Any) -> None:
    calibrate(options, save=True)


@command.command("add-paper", help=_("Add a ROLL of conductive paper, from strips cut along and across it."))
@click.argument("roll")
@shared.figure("--along", "OHMS", _("Ω per square of a strip cut along. Can be repeated."), multiple=True)
@shared.figure("--across", "OHMS", _("Ω per square of a strip cut across. Can be repeated."), multiple=True)
@click.option(
    "--meter-percent", type=decimal, default="0", metavar="P", help=_("The ohmmeter's standard uncertainty.")
)
@shared.filing_options
@force_option
@common_options
def add_paper(roll: str, meter_percent: float, force: bool, as_json: bool, **options: Any) -> None:
    from calibration import Paper
    from lab.calibrations import Register, paper_entry
    from lab.calibrations.json_values import entry_values
    from lab.calibrations.results import paper_tables
    from lab.calibrations.slips import paper_slips
    from lab.calibrations.summary import block_lines
    from lab.calibrations.wording import filed_text

    filing = shared.filing({**options, "kind": "paper", "sensor": roll})
    paper = Paper(options["along"], options["across"], meter_percent / 100)
    entry, warnings = paper_entry(filing.subject(), paper, **filing.entry_fields()), paper_slips(paper)
    settle(warnings, force=force, may_ask=not as_json)
    entry = Register().add(entry)
    for warning in warnings:
        warn(warning)
    emit(
        as_json,
        {**entry_values(entry), "warnings": warnings},
        [*block_lines(*paper_tables(paper)), "", filed_text(entry.short_id)],
    )


@command.command(
    "match", help=_("Match thermometers to each other from LOGS, one a bath, and reject the unsound.")
)
@click.argument("logs", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--reference", metavar="COL", help=_("The reference thermometer; else the mean of the sound ones.")
)
@click.option(
    "--column", "columns", multiple=True, metavar="COL", help=_("Take only these columns. Can be repeated.")
)
@shared.figure("--farthest", "K", _("Reject a thermometer this far from the others; 5 K unless given."))
@shared.dates_option
@shared.budget_options
@shared.instrument_option
@shared.filing_options
@shared.save_option
@force_option
@common_options
def match(save: bool, force: bool, as_json: bool, **options: Any) -> None:
    from lab.calibrations import Register
    from lab.calibrations.log_matching import Baths, match_logs
    from lab.calibrations.matched_group import filed_group_text, match_lines, match_values
    from lab.calibrations.slips import doubts
    from lab.calibrations.standard import Standard

    found = match_logs(
        shared.request(Baths, options), shared.request(Standard, options), shared.filing(options)
    )
    if save:
        settle(doubts(found.entries.values()), force=force, may_ask=not as_json)
        Register().add_all(list(found.entries.values()))
    for warning in found.warnings:
        warn(warning)
    saved = [filed_group_text(found)] if save else []
    emit(as_json, match_values(found, save), [*match_lines(found), *saved])


@command.command("withdraw", help=_("Take a mistaken calibration out of force. It stays in the history."))
@number_argument
@click.option("--reason", required=True, help=_("Why it is withdrawn."))
@common_options
def withdraw(number: str, reason: str, as_json: bool) -> None:
    from lab.calibrations import Register
    from lab.calibrations.summary import withdrawn_text

    withdrawal = Register().withdraw(number, reason)
    emit(as_json, {"withdrawn": withdrawal.entry}, [withdrawn_text(withdrawal)])


@command.command("export", help=_("Write the whole register to FILE as JSON, for another PC or as a backup."))
@file_argument
@common_options
def export(file: Path, as_json: bool) -> None:
    from lab.calibrations import Register, export_register
    from lab.calibrations.exchange import exported_text

    count = export_register(Register(), file)
    emit(as_json, {"file": file, "exported": count}, [exported_text(count, file)])


@command.command("import", help=_("Add what FILE holds and the register lacks. Nothing is changed or lost."))
@file_argument
@common_options
def import_file(file: Path, as_json: bool) -> None:
    from lab.calibrations import Register, import_register
    from lab.calibrations.exchange import imported_text

    added, held = import_register(Register(), file)
    emit(as_json, {"added": added, "already_held": held}, [imported_text(added, held)])


@command.command("certificate", help=_("Write the certificate of a calibration."))
@number_argument
@shared.detail_option
@out_option
@format_option
@common_options
def certificate(
    number: str, details: tuple[str, ...], out: Path | None, formats: tuple[str, ...], as_json: bool
) -> None:
    from lab.calibrations import Register
    from lab.calibrations.certificate import write_certificate
    from lab.calibrations.filing import parse_particulars
    from lab.document.writing import report_files
    from lab.files.outputs import fresh_folder

    folder = out or fresh_folder("certificate")
    report = write_certificate(Register(), number, folder, formats, parse_particulars(details))
    emit(as_json, {"report": report, "files": report_files(report, formats)}, report_lines(report, formats))
