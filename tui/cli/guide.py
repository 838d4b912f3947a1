"""`teplolab calibrations guide`: a guided procedure, with its prompts on stderr."""

import sys
import time
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from solver.errors import InputError
from tui.cli import calibration_options as shared
from tui.cli.formats import format_option, report_lines
from tui.cli.options import json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn

if TYPE_CHECKING:
    from lab.calibration_bench import Guide, Result
    from lab.calibration_bench.guide import Look

YES, NO = ("", "y", "yes", "д", "да"), ("n", "no", "н", "нет")


@click.command(
    "guide",
    help=_(
        "Go through a calibration step by step. NAME is channel, bath, plate, probe or paper. "
        "Without --rig or --handheld, the instruments are virtual."
    ),
)
@click.argument("name", required=False, type=click.Choice(["channel", "bath", "plate", "probe", "paper"]))
@click.option("--rig", metavar="FILE", help=_("Use this rig file's meter and supply."))
@click.option("--handheld", is_flag=True, help=_("No instrument is linked: the readings are typed."))
@click.option("--seed", type=int, metavar="N", help=_("Which virtual equipment; 0 unless given."))
@click.option("--channel", "channels", type=int, multiple=True, metavar="N", help=_("Can be repeated."))
@click.option(
    "--name",
    "names",
    multiple=True,
    metavar="TEXT",
    help=_("Name of the handheld meter, a thermometer, the plate or the roll. Can be repeated."),
)
@shared.figure("--level", "X", _("A point, in V, °C or W/m². Can be repeated."), multiple=True)
@click.option("--degree", type=int, metavar="N", help=_("Degree of the polynomial; 1 unless given."))
@click.option("--type", metavar="TYPE", help=_("Type of the thermometers, unless the rig file lists them."))
@click.option("--reference", metavar="N|typed|none", help=_("The reference's channel, or typed, or none."))
@click.option("--reference-meter", metavar='"MODEL ADDRESS"', help=_("A second meter, for the reference."))
@click.option("--reference-type", metavar="TYPE", help=_("Type of the reference thermometer."))
@shared.figure("--sensitivity", "S", _("The plate's sensitivity until now, in µV per W/m²."))
@shared.figure("--reference-sensitivity", "S", _("The reference plate's sensitivity, in µV per W/m²."))
@shared.figure("--resistor", "OHMS", _("The resistor for the probe's loading; 100 kΩ unless given."))
@click.option("--strips", type=int, metavar="N", help=_("Strips each way; 3 unless given."))
@shared.figure("--squares", "N", _("A strip's length between the clamps, over its width."))
@shared.figure("--steady", "BAND", _("The drift over ten scans that still counts as steady."))
@shared.figure("--interval", "SECONDS", _("Time between scans."))
@shared.figure("--patience", "MINUTES", _("How long to wait for a steady reading; 30 unless given."))
@shared.budget_options
@shared.validity_options
@shared.detail_option
@click.option(
    "--resume",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help=_("Go on from the raw data of an unfinished procedure."),
)
@click.option("--yes", is_flag=True, help=_("Ask only for typed readings, and file the result."))
@out_option
@format_option
@json_option
@language_option
def command(name: str | None, resume: Path | None, yes: bool, as_json: bool, **options: Any) -> None:
    from lab.calibration_bench import Guide, Request
    from lab.calibration_bench.request import procedure_title
    from lab.calibration_bench.wording import result_lines, result_values
    from lab.calibrations.file_fit import Standard
    from lab.termination import orderly_termination

    if not (name or resume):
        raise InputError(_("Choose a procedure: {names}.").format(names="channel, bath, plate, probe, paper"))
    asked = {"procedure": name, "levels": options["level"], "standard": shared.request(Standard, options)}
    asked["filing"] = shared.filing(options)
    guide = Guide.resume(resume) if resume else Guide.start(shared.request(Request, {**options, **asked}))
    warn(procedure_title(guide.request.procedure))
    warn(_("The raw data are kept in {path}").format(path=guide.journal.path))
    if guide.virtual_bench:
        warn(_("Virtual instruments: the readings are simulated"))
    warn(guide.plan.preparation)
    with orderly_termination(), guide:
        result = _conduct(guide, yes, 60 * (30 if options["patience"] is None else options["patience"]))
    reports = _certificates(result, yes, options["out"], options["formats"])
    written = [line for report in reports for line in report_lines(report, options["formats"])]
    emit(
        as_json, {**result_values(guide, result), "certificates": reports}, [*result_lines(result), *written]
    )


def _ask(question: str) -> str:
    warn(question)
    line = sys.stdin.readline()
    if not line:
        raise InputError(_("The input has ended. Go on with --resume, or answer every question with --yes."))
    return line.strip().lower()


def _conduct(guide: "Guide", yes: bool, patience: float) -> "Result":
    from calibration import CalibrationError
    from lab.calibration_bench.wording import item_lines, result_lines

    steps = range(len(guide.plan.steps))
    while guide.pending and not guide.journal.filed:
        if not _take(guide, guide.pending[0], yes, patience):
            break
    while not (yes or guide.journal.filed):
        try:
            result = guide.result()
            items = [line for entry in result.entries for line in ("", *item_lines(entry, budget=False))]
            warn("\n".join(["", *result_lines(result), *items, ""]))
        except (InputError, CalibrationError) as error:
            warn(str(error))
        answer = _ask(_("Enter files the result; a point's number takes it again; n leaves it unfiled."))
        if answer in NO:
            return guide.result()
        if answer in YES:
            break
        if answer.isdecimal() and int(answer) - 1 in steps:
            _take(guide, int(answer) - 1, yes, patience)
    return guide.file()


def _take(guide: "Guide", index: int, yes: bool, patience: float) -> bool:
    """False if the user wants no more points."""
    from lab.calibration_bench.wording import look_text, point_text

    plan, step = guide.plan, guide.plan.steps[index]
    warn(f"\n{index + 1}/{len(plan.steps)}  {step.title}. {step.instruction}")
    if not yes and _ask(_("Enter takes the point; n goes on to the result.")) in NO:
        return False
    deadline = time.monotonic() + patience

    def watch(look: "Look") -> None:
        nonlocal deadline
        progress(
            look_text(look) if sys.stderr.isatty() else _("Waiting for a steady reading"), look.taken, 10
        )
        if look.moving and len(look.scans) >= 10 and time.monotonic() > deadline:
            if yes:
                raise InputError(look_text(look) + ". " + _("Wait longer (--patience), or widen --steady."))
            if _ask(look_text(look) + ". " + _("Enter waits on; n takes the point as it is.")) in NO:
                guide.hurry()
            deadline = time.monotonic() + patience

    try:
        with ProgressLine() as progress:
            guide.measure(index, watch)
    except InputError as error:
        if yes:
            raise
        warn(str(error))  # a loose lead: the same point is offered again
        return True
    if plan.typed and (shown := guide.display()) is not None:
        warn(_("The virtual reference shows {value}.").format(value=f"{shown:.5f}"))
    while True:
        typed = _typed(guide)
        try:
            warn(point_text(plan, guide.keep(typed)))
            return True
        except InputError as error:
            if not typed:
                raise
            warn(str(error))


def _typed(guide: "Guide") -> dict[str, str]:
    from lab.calibration_bench.typed import parse_repeats, question

    plan, typed = guide.plan, {}
    for source in plan.typed:
        while source.key not in typed:
            text = _ask(question(source, plan))
            try:
                parse_repeats(text, source, plan)
                typed[source.key] = text
            except InputError as error:
                warn(str(error))
    return typed


def _certificates(result: "Result", yes: bool, out: Path | None, formats: tuple[str, ...]) -> list[Path]:
    from lab.calibrations import Register
    from lab.calibrations.certificate import write_certificate
    from lab.files.outputs import fresh_folder

    wanted = out is not None or len(formats) > 1
    if result.filed and not (wanted or yes):
        warn(_("Write the certificate? Enter is yes, and n is no."))
        line = sys.stdin.readline()
        wanted = bool(line) and line.strip().lower() in YES
    if not (result.filed and wanted):
        return []
    folder = out or fresh_folder("certificate")
    return [write_certificate(Register(), entry.id, folder, formats) for entry in result.entries]
