"""`teplolab run`: the whole practical, from a joint to a report."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lab.analogy.faults import FAULTS
from tui.cli.formats import format_option, report_lines
from tui.cli.making import length_scale_option, making_options
from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn
from tui.cli.report_form import ReportForm, form_options, norm_results

if TYPE_CHECKING:
    from lab.analogy.bench.measuring import Session
    from lab.analogy.bench.rig import Rig
    from lab.analogy.paper.preparation import Preparation
    from lab.analogy.practical import Outcome


@click.command(
    "run",
    help=_(
        "Measure a paper model of JOINT and write the report. JOINT is a file or a bundled example, by "
        "default corner. With --out, an unfinished run in that folder is resumed."
    ),
)
@click.argument("joint", default="corner")
@click.option(
    "--rig",
    "rig_path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help=_("Rig file of a real bench, or a bundled one by name. Without it the virtual rig is used."),
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    help=_("Which sheet of paper the virtual rig gets; 0 by default."),
)
@click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="NAME",
    help=_("Give the virtual rig a fault, for the diagnosis to find: {names}.").format(
        names=", ".join(FAULTS)
    ),
)
@click.option(
    "--hidden-errors",
    "hidden",
    multiple=True,
    type=click.Choice(["daq", "probe", "paper", "all"]),
    help=_("Use the virtual equipment that calibrations guide calibrates. Can be repeated."),
)
@click.option("--wire-log", metavar="FILE", help=_("Append all bytes sent and received to this file."))
@length_scale_option
@making_options
@form_options
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(
    joint: str,
    rig_path: Path | None,
    seed: int | None,
    faults: tuple[str, ...],
    hidden: tuple[str, ...],
    wire_log: str | None,
    length_scale: float | None,
    stock: str | None,
    films: str | None,
    base: str | None,
    ways: tuple[str, ...],
    form: ReportForm,
    out: Path | None,
    formats: tuple[str, ...],
    backend: str,
    as_json: bool,
) -> None:
    from firmware_iface.wire_log import recording
    from lab.analogy.making import read_choices
    from lab.analogy.practical import run_practical
    from lab.files.outputs import fresh_folder
    from lab.joints.file import load_joint
    from lab.rigs.file import load_rig
    from lab.termination import orderly_termination

    joint_file = form.applied_to(load_joint(joint))
    rig = load_rig(rig_path) if rig_path else None
    choices = read_choices(stock, films, base, ways)
    if rig and seed is not None:
        warn(_("--seed has no effect on a real rig."))
    folder = (out or fresh_folder(joint_file.name)).absolute()
    attend = ask_for_values if sys.stdin and sys.stdin.isatty() else None
    with (
        _reminders(rig, folder, attended=attend is not None),
        orderly_termination(),
        recording(wire_log),
        ProgressLine() as progress,
    ):
        outcome = run_practical(
            joint_file,
            folder,
            rig=rig,
            seed=seed,
            backend=backend,
            progress=progress,
            attend=attend,
            choices=choices,
            length_scale=length_scale,
            announce=partial(_tell_wiring, rig) if rig else None,
            faults=faults,
            hidden=hidden,
            formats=formats,
        )
    _tell_outcome(outcome, form, formats, as_json)


@contextmanager
def _reminders(rig: "Rig | None", folder: Path, attended: bool) -> Iterator[None]:
    """What the user has to do by hand before a run, and after one that has ended or broken off."""
    from lab.records.practical import record_paths

    earlier = record_paths(folder)
    needs_zero = rig is not None and rig.counts_from_where_it_stands
    bring_back = _("This stage does not home itself: raise the probe and bring the carriage back to zero.")
    if earlier and needs_zero:
        warn(bring_back)
        if attended:
            ask(_("Press Enter when the carriage is at zero"))
    try:
        yield
    except BaseException as error:
        if record_paths(folder) != earlier or (earlier and isinstance(error, KeyboardInterrupt)):
            text = _('The readings are kept. To go on, repeat the command with --out "{path}".')
            warn(text.format(path=folder))
            if needs_zero:
                warn(bring_back)
        raise
    finally:
        if rig and rig.supply is None and (earlier or record_paths(folder)):
            warn(_("The supply is not under the program's control: switch it off by hand."))


def _tell_outcome(outcome: "Outcome", form: ReportForm, formats: tuple[str, ...], as_json: bool) -> None:
    from lab.analogy.readings.bare_file import bare_line
    from tui.cli.compare import result_lines

    comparison = outcome.comparison
    if outcome.resumed:
        warn(_("Resumed the record; points read before: {count}.").format(count=outcome.resumed))
    for warning in comparison.warnings:
        warn(warning)
    if comparison.measured_flow is None:
        warn(_("There is no measured heat flow: the rig gave no current or no sheet resistance."))
    checked, verdicts = norm_results(comparison)
    handed_in, written = form.write(comparison, outcome.report.parent, formats, outcome.record)
    values = {
        **comparison.summary(),
        **checked,
        **handed_in,
        "virtual": outcome.virtual,
        "faults_made": list(outcome.faults),
        "record": outcome.record,
        "report": outcome.report,
    }
    lines = [
        *result_lines(comparison),
        *verdicts,
        _("Record: {path}").format(path=outcome.record),
        *report_lines(outcome.report, formats),
        *written,
    ]
    if outcome.faults:
        lines.append(bare_line(outcome.report.parent))
    emit(as_json, values, lines)


def _tell_wiring(rig: "Rig", preparation: "Preparation") -> None:
    from lab.analogy.paper.wiring import tapped_groups, wiring_lines

    for line in wiring_lines(preparation.model, rig.volts, rig.sheet_resistance):
        warn(line)
    if tapped_groups(preparation.model.levels):
        warn(_("The program does not control a second supply: switch it on and off by hand."))


def ask_for_values(session: "Session") -> None:
    """The user stands in for a supply with no link, and for any channel that the meter lacks."""
    from lab.analogy.bench.survey import COLD, HOT, SHEET, circuit_labels
    from lab.language import number
    from solver.errors import InputError

    ask(
        _("Set the supply to {volts} V, switch it on and press Enter").format(
            volts=number(session.rig.volts, "g")
        )
    )
    labels = circuit_labels()
    state = session.check()
    # A knob is never set quite as it was last time, so a resumed run asks again.
    typed = {entry.quantity for entry in state.circuit if entry.typed} - {SHEET}
    for quantity in (name for name in labels if name in typed or name in state.missing):
        while (text := ask(labels[quantity])) or quantity in (HOT, COLD):
            try:
                session.type_quantity(quantity, text)
                break
            except InputError as error:
                warn(str(error))


def ask(question: str) -> str:
    click.echo(f"\n{question}: ", err=True, nl=False)
    if not (line := sys.stdin.readline()):
        raise KeyboardInterrupt
    return line.strip()
