"""`teplolab run`: the whole practical, from a joint to a report."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command(
    "run",
    help=_(
        "Measure a paper model of JOINT and write the report. JOINT is a file or a bundled example, by "
        "default corner. With --out, an unfinished run in that folder is resumed."
    ),
    short_help=_("Run the whole practical, from a joint to a report."),
)
@click.argument("joint", default="corner")
@click.option(
    "--rig",
    "rig_path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help=_("Rig file of a real bench. Without it the virtual rig is used."),
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    help=_("Which sheet of paper the virtual rig gets; 0 by default."),
)
@out_option
@backend_option
@json_option
@language_option
def command(
    joint: str, rig_path: Path | None, seed: int | None, out: Path | None, backend: str, as_json: bool
) -> None:
    from lab.analogy.practical import new_folder, run_practical
    from lab.joint_file import load_joint
    from lab.record import record_paths
    from lab.rig_file import load_rig
    from lab.termination import orderly_termination
    from tui.cli.compare import result_lines

    joint_file = load_joint(joint)
    rig = load_rig(rig_path) if rig_path else None
    if rig and seed is not None:
        warn(_("--seed has no effect on a real rig."))
    folder = (out or new_folder(joint_file.name)).absolute()
    earlier = record_paths(folder)
    try:
        with orderly_termination(), ProgressLine() as progress:
            outcome = run_practical(
                joint_file, folder, rig=rig, seed=seed, backend=backend, progress=progress
            )
    except BaseException as error:
        if record_paths(folder) != earlier or (earlier and isinstance(error, KeyboardInterrupt)):
            warn(
                _('The readings are kept. To go on, repeat the command with --out "{path}".').format(
                    path=folder
                )
            )
            if rig and rig.stage and not rig.stage_settings.home:
                warn(_("This stage does not home itself: bring the carriage back to its origin first."))
        raise
    comparison = outcome.comparison
    if outcome.resumed:
        warn(_("Resumed the record; points read before: {count}.").format(count=outcome.resumed))
    for warning in comparison.warnings:
        warn(warning)
    if comparison.measured_flow is None:
        warn(_("There is no measured heat flow: the rig gave no current or no sheet resistance."))
    values = {
        **comparison.summary(),
        "virtual": outcome.virtual,
        "record": outcome.record,
        "report": outcome.report,
        "heat_flow": {"measured": comparison.measured_flow, "computed": comparison.computed_flow},
        "coldest_inner_surface": {
            "measured": comparison.coldest_measured,
            "twin": comparison.coldest_twin,
            "computed": comparison.coldest_computed,
        },
    }
    lines = [
        *result_lines(comparison),
        _("Record: {path}").format(path=outcome.record),
        _("Report: {path}").format(path=outcome.report),
    ]
    emit(as_json, values, lines)
