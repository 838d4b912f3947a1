"""The network as a SPICE netlist. It is plain ASCII in every language, as simulators expect."""

import json

from lab.analogy.network.circuit import End, ResistorNetwork


def netlist(network: ResistorNetwork, volts: float = 10.0) -> str:
    """Node 12 is N12 and electrode 1 is E1. Each electrode has a source of its own against ground."""

    def name(end: End) -> str:
        return "N" * isinstance(end, int) + network.end_name(end)

    lines = [f"* Resistor network, {network.series}: {len(network.nodes)} nodes, by teplolab"]
    for environment, level in network.levels.items():
        temperature = network.joint.environments[environment].temperature
        # As a JSON string, a user's name cannot end the comment or leave ASCII.
        lines.append(f"* {name(environment)} is {json.dumps(environment)} at {temperature:g} C")
        lines.append(f"V{name(environment)} {name(environment)} 0 DC {level * volts:.12g}")
    for serial, resistor in enumerate(network.resistors, start=1):
        lines.append(f"R{serial} {' '.join(map(name, resistor.ends))} {resistor.ohms:.12g}")
    return "\n".join([*lines, ".op", ".end", ""])
