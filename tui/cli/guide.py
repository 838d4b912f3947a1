"""`teplolab calibrations guide`: a guided procedure."""

from gettext import gettext as _
from pathlib import Path
from typing import Any

import click

from lab.calibration_bench.procedure_names import PROCEDURES, procedure_title
from tui.cli import calibration_options as shared
from tui.cli.filing_doubts import force_option
from tui.cli.formats import format_option, report_lines
from tui.cli.options import json_option, language_option, out_option
from tui.cli.printing import emit, warn


@click.command(
    "guide",
    help=_(
        "Go through a calibration step by step. NAME is channel, bath, plate, probe or paper. "
        "Without --rig or --handheld, the instruments are virtual."
    ),
)
@click.argument("name", required=False, type=click.Choice(PROCEDURES))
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
@force_option
@out_option
@format_option
@json_option
@language_option
def command(name: str | None, resume: Path | None, yes: bool, as_json: bool, **options: Any) -> None:
    from lab.calibration_bench import Guide, Request
    from lab.calibration_bench.wording import result_lines, result_values
    from lab.calibrations.standard import Standard
    from lab.calibrations.wording import virtual_stamp
    from lab.termination import orderly_termination
    from tui.cli.guide_dialogue import certificates, conduct

    asked = {
        "procedure": name or "",
        "levels": options["level"],
        "standard": shared.request(Standard, options),
        "filing": shared.filing(options),
    }
    guide = Guide.resume(resume) if resume else Guide.start(shared.request(Request, {**options, **asked}))
    warn(procedure_title(guide.request.procedure))
    warn(_("The raw data are kept in {path}").format(path=guide.journal.path))
    if guide.virtual_bench:
        warn(virtual_stamp(True))
    warn(guide.plan.preparation)
    with orderly_termination(), guide:
        patience = 60 * (30 if options["patience"] is None else options["patience"])
        result = conduct(guide, yes, patience, force=options["force"])
    reports = certificates(result, yes, options["out"], options["formats"])
    written = [line for report in reports for line in report_lines(report, options["formats"])]
    emit(
        as_json, {**result_values(guide, result), "certificates": reports}, [*result_lines(result), *written]
    )
