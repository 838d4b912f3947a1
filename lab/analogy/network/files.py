"""The files from which a network is bought, soldered, simulated and measured."""

from gettext import gettext as _
from pathlib import Path

from lab.analogy.network.circuit import ResistorNetwork
from lab.analogy.network.preparation import NetworkPreparation
from lab.analogy.network.spice import netlist
from lab.analogy.network.summary import parts
from lab.analogy.network.virtual import pin_nodes
from lab.analogy.template import write_readings_form
from lab.analogy.virtual.rig import PIN_CHANNELS
from lab.figures.schematic import schematic_svg
from lab.files.outputs import write_atomically, write_csv


def write_design_files(preparation: NetworkPreparation, folder: Path, supply: float) -> dict[str, Path]:
    network = preparation.network
    bought = [
        (ohms, network.series, 100 * network.tolerance, len(serials), designators(serials))
        for ohms, serials in parts(network).items()
    ]
    header = (_("Value, Ω"), _("Resistor series"), _("Tolerance, %"), _("How many"), _("Designators"))
    return {
        "schematic": write_atomically(folder / "schematic.svg", schematic_svg(network)),
        "parts": write_csv(folder / "parts.csv", header, bought),
        "connections": write_csv(folder / "connections.csv", *_connections(network)),
        "netlist": write_atomically(folder / "network.cir", netlist(network, supply)),
        "readings_form": write_readings_form(preparation.points, folder / "nodes.csv"),
        "pins": write_atomically(folder / "pins.toml", _pins(preparation)),
    }


def designators(serials: list[int]) -> str:
    return ", ".join(f"R{serial}" for serial in serials)


def _connections(network: ResistorNetwork) -> tuple[list[str], list[list[str | float]]]:
    rows: list[list[str | float]] = [
        [f"R{serial}", *map(network.end_name, each.ends), each.ohms, round(each.exact, 2)]
        for serial, each in enumerate(network.resistors, start=1)
    ]
    return [_("Resistor"), _("From node"), _("To node"), _("Value, Ω"), _("Exact value, Ω")], rows


def _pins(preparation: NetworkPreparation) -> str:
    lines = ["# " + _("Add this to a rig file, and set the channels to those of your scanner.")]
    for channel, node in zip(PIN_CHANNELS, pin_nodes(preparation), strict=False):
        x, y = (round(value, 6) + 0.0 for value in preparation.points[node])
        name = _("node {node}").format(node=node + 1)
        lines.append(f"\n[[pins]]  # {name}\nchannel = {channel}\nat = [{x}, {y}]")
    return "\n".join([*lines, ""])
