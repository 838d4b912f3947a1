"""`teplolab network`: the resistor-network model of a joint, designed, measured and compared."""

import sys
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING

import click

from solver.errors import InputError
from solver.progress import Progress
from tui.cli.formats import format_option, report_lines
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn
from tui.cli.report_form import norm_options

if TYPE_CHECKING:
    from lab.analogy.bench.measuring import Session
    from lab.analogy.bench.rig import Mode, Rig
    from lab.analogy.network import NetworkPreparation
    from lab.analogy.network.comparison import NetworkComparison
    from lab.records.practical import Record


@click.command(
    "network",
    help=_(
        "Design the resistor network of JOINT: its schematic, parts list, SPICE netlist and accuracy. With "
        "--readings, --measure or --rig, compare the soldered network with the computed field. JOINT is a "
        "file or a bundled example."
    ),
)
@click.argument("joint")
@click.option(
    "--series",
    type=click.Choice(["E24", "E96"], case_sensitive=False),
    metavar="E24|E96",
    default="E24",
    help=_("Standard values to choose from; E24 by default."),
)
@click.option(
    "--pitch", type=decimal, metavar="METRES", help=_("The largest step of the grid, on the joint.")
)
@click.option("--nodes", type=int, metavar="N", help=_("About how many nodes at most; 64 by default."))
@click.option(
    "--tolerance",
    type=decimal,
    metavar="PERCENT",
    help=_("Of the resistors; 5 for E24 and 1 for E96 by default."),
)
@click.option(
    "--readings",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help=_("Compare this table of voltages, by node or by x and y."),
)
@click.option(
    "--volts",
    type=decimal,
    nargs=2,
    metavar="HOT COLD",
    help=_("Electrodes of the warmest and the coldest environment; 10 and 0 by default."),
)
@click.option("--current", type=decimal, metavar="AMPS", help=_("Current through the model."))
@click.option(
    "--measure", is_flag=True, help=_("Measure the network: on the virtual rig, unless --rig is given.")
)
@click.option(
    "--rig", "rig_path", type=click.Path(path_type=Path), metavar="FILE", help=_("Measure on this rig.")
)
@click.option("--mode", type=click.Choice(["pins", "hand", "typed"]), help=_("How the nodes are read."))
@click.option(
    "--seed", type=click.IntRange(min=0), metavar="N", help=_("Which resistors the virtual rig gets.")
)
@click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="NAME",
    help=_("Give the virtual network a fault, such as wrong-resistor. Repeatable."),
)
@norm_options
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(
    joint: str,
    series: str,
    pitch: float | None,
    nodes: int | None,
    tolerance: float | None,
    readings: Path | None,
    volts: tuple[float, float] | None,
    current: float | None,
    measure: bool,
    rig_path: Path | None,
    mode: "Mode | None",
    seed: int | None,
    faults: tuple[str, ...],
    norms: dict[str, str],
    out: Path | None,
    formats: tuple[str, ...],
    backend: str,
    as_json: bool,
) -> None:
    from lab.analogy.network import Wishes, prepare_network, summary
    from lab.analogy.network.comparison import compare_network_file
    from lab.analogy.network.files import write_design_files
    from lab.analogy.network.measuring import begin
    from lab.analogy.network.report import conclude, write_design_report, write_network_report
    from lab.analogy.readings.bare_file import bare_line
    from lab.files.outputs import fresh_folder
    from lab.joints.file import load_joint
    from lab.norms.joint_norms import with_norms
    from lab.rigs.file import load_rig

    measure = measure or bool(rig_path or mode or faults) or seed is not None
    if pitch is not None and nodes is not None:
        raise InputError(_("Give --pitch or --nodes, not both."))
    if measure and (readings or volts or current is not None):
        raise InputError(_("A rig measures for itself: leave out --readings, --volts and --current."))
    if rig_path and (faults or seed is not None):
        raise InputError(_("--seed and --fault are for the virtual rig. Leave them out, or leave out --rig."))
    if current is not None and not readings:
        raise InputError(_("--current goes with --readings."))
    share = None if tolerance is None else tolerance / 100
    wishes = Wishes(series.upper(), pitch, Wishes.nodes if nodes is None else nodes, share)
    joint_file, rig = with_norms(load_joint(joint), norms), load_rig(rig_path) if rig_path else None
    folder = (out or fresh_folder("network")).absolute()
    hot, cold = volts or (rig.volts if rig else 10.0, 0.0)
    result, paths = None, {}
    with ProgressLine() as progress:
        preparation = prepare_network(joint_file, wishes, backend=backend, progress=progress)
        values = summary.network_values(preparation, hot, cold)
        if readings:
            result = compare_network_file(preparation, readings, volts, current)
            progress(_("Writing the report"), 0, 1)
            report = write_network_report(preparation, result, folder, formats)
        elif measure:
            record = begin(preparation, folder, rig=rig, mode=mode, seed=seed or 0, faults=faults)
            _measure(preparation, record, rig, progress)
            progress(_("Writing the report"), 0, 1)
            result, report = conclude(preparation, record, formats=formats)
            paths = {"record": record.path}
        else:
            progress(_("Writing the report"), 0, 1)
            paths = write_design_files(preparation, folder, hot - cold)
            report = write_design_report(preparation, folder, (hot, cold), formats)
    warnings = summary.advice(preparation, hot - cold)
    lines = summary.size_lines(preparation)
    if result:
        compared, told = network_results(result)
        values, lines = values | compared, lines + told
        warnings = list(dict.fromkeys([*warnings, *result.comparison.warnings]))
    else:
        lines += [*summary.electrode_lines(preparation, hot, cold), "", *summary.cost_lines(preparation), ""]
    for warning in warnings:
        warn(warning)
    lines += [*_path_lines(paths), *report_lines(report, formats)]
    if measure and faults:
        lines.append(bare_line(report.parent))
    emit(as_json, {**values, **paths, "warnings": warnings, "report": report}, lines)


def network_results(result: "NetworkComparison") -> tuple[dict[str, object], list[str]]:
    from lab.analogy.comparing.norm_checks import check_norms
    from tui.cli.compare import deviation_lines

    checks = check_norms(result.comparison, bool(result.troubles))
    return result.summary() | {"norms": checks.summary()}, [
        *deviation_lines(result.comparison),
        *result.finding_lines(),
        *checks.lines(),
    ]


def _path_lines(paths: dict[str, Path]) -> list[str]:
    texts = {
        "schematic": _("Schematic: {path}"),
        "parts": _("Parts list: {path}"),
        "netlist": _("SPICE netlist: {path}"),
        "readings_form": _("Blank table of readings: {path}"),
        "record": _("Record: {path}"),
    }
    return [text.format(path=paths[key]) for key, text in texts.items() if key in paths]


def _measure(
    preparation: "NetworkPreparation", record: "Record", rig: "Rig | None", progress: Progress
) -> None:
    from lab.analogy.network.measuring import connect, read_all
    from lab.analogy.network.summary import electrode_lines
    from lab.termination import orderly_termination
    from tui.cli.run import ask_for_values

    attended = bool(sys.stdin and sys.stdin.isatty())
    by_hand = rig is not None and record.settings["mode"] != "pins"
    if rig and not attended and (by_hand or not rig.reads_electrodes):
        raise InputError(
            _("This rig needs a person at the terminal. Run the command in one, or use --readings.")
        )
    for line in electrode_lines(preparation, rig.volts, 0.0) if rig else ():
        warn(line)
    try:
        with orderly_termination(), connect(preparation, record, rig) as session:
            if attended and not session.rig.supply:
                ask_for_values(session)
            else:
                session.check(progress)
            read_all(session, progress, (lambda point: _ask_node(session, point)) if by_hand else None)
    except BaseException:
        text = _('The readings are kept. To go on, repeat the command with --out "{path}".')
        warn(text.format(path=record.path.parent))
        raise
    finally:
        if rig and rig.supply is None:
            warn(_("The supply is not under the program's control: switch it off by hand."))


def _ask_node(session: "Session", point: int) -> None:
    from lab.analogy.network.measuring import read_node
    from lab.language import number
    from tui.cli.run import ask

    typed = session.mode == "typed"
    question = (
        _("Node {node}, V (a dash skips it)")
        if typed
        else _("Hold the probe on node {node} and press Enter (a dash skips it)")
    )
    while (text := ask(question.format(node=point + 1))) != "-":
        try:
            entry = session.type_point(point, text) if typed or text else read_node(session, point)
        except InputError as error:
            warn(str(error))
            continue
        warn(
            _("no reading")
            if entry.value is None
            else _("{value} V").format(value=number(entry.value, ".3f"))
        )
        if entry.value is not None:
            return
