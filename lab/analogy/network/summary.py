"""A designed network and its cost, as lines for a person and as values for a program."""

from gettext import gettext as _

from lab.analogy.deviation import is_poor
from lab.analogy.network.circuit import ResistorNetwork, Solution, solve
from lab.analogy.network.preparation import Cost, NetworkPreparation
from lab.analogy.paper.summary import percent
from lab.analogy.paper.wiring import Tap, divider_tap, electrode_line, tap_lines, tapped_groups
from lab.analogy.warm_side import warm_flow
from lab.language import number

MANY_RESISTORS = 300
SOLD_OHMS = (1.0, 10e6)
QUARTER_WATT = 0.25


def parts(network: ResistorNetwork) -> dict[float, list[int]]:
    """The numbers of the resistors of each value, from the smallest value up."""
    found: dict[float, list[int]] = {ohms: [] for ohms in sorted(network.ohms.tolist())}
    for serial, resistor in enumerate(network.resistors, start=1):
        found[resistor.ohms].append(serial)
    return found


def dividers(twin: Solution) -> list[Tap]:
    """For the electrodes between the warmest and the coldest."""
    network, found = twin.network, []
    for level, names in tapped_groups(network.levels).items():
        alone = solve(network, levels={name: float(name in names) for name in network.levels})
        load, own = (sum(each.currents[name] for name in names) for each in (twin, alone))
        found.append(divider_tap(names, level, load, own, network.series))
    return found


def size_lines(preparation: NetworkPreparation) -> list[str]:
    network = preparation.network
    return [
        _("Nodes: {nodes}, at most {pitch} m apart on the joint").format(
            nodes=len(network.nodes), pitch=number(network.pitch, ".3g")
        ),
        _("Resistors: {count}; different values: {values}; {series}, ±{tolerance} %").format(
            count=len(network.resistors),
            values=len(parts(network)),
            series=network.series,
            tolerance=number(100 * network.tolerance, "g"),
        ),
        *_omitted_lines(network),
    ]


def _omitted_lines(network: ResistorNetwork) -> list[str]:
    text = _(
        "No resistor is needed between nodes {pairs}: it would be far larger than the paths around it, and "
        "carry next to no current. The stated accuracy allows for this."
    )
    pairs = ", ".join("–".join(map(network.end_name, ends)) for ends in network.omitted)
    return [text.format(pairs=pairs)] if pairs else []


def electrode_lines(preparation: NetworkPreparation, hot: float, cold: float) -> list[str]:
    network, twin = preparation.network, preparation.twin.solution
    lines = [
        electrode_line(network.joint, name, network.end_name(name), cold + level * (hot - cold))
        for name, level in network.levels.items()
    ]
    amps = abs(twin.warm_current * (hot - cold))
    lines.append(_("The warm electrode takes {current} mA").format(current=number(1000 * amps, ".3g")))
    return [*lines, *tap_lines(network.levels, dividers(twin), hot - cold)]


def cost_rows(preparation: NetworkPreparation) -> list[tuple[str, str, str, str, str]]:
    """Each cause, with its rms and largest error, and those of the flow and of the coldest surface."""
    costs = preparation.costs

    def row(name: str, cost: Cost, spread: bool = False) -> tuple[str, str, str, str, str]:
        flow = "±" + number(100 * cost.flow, ".1f") if spread else percent(cost.flow)
        coldest = number(round(cost.coldest_kelvin, 2) + 0.0, ".2f" if spread else "+.2f")
        return name, number(cost.rms_kelvin), number(cost.max_kelvin), flow, "±" * spread + coldest

    return [
        row(_("the coarse grid"), costs.grid),
        row(_("rounding to {series}").format(series=preparation.network.series), costs.rounding),
        row(_("both together (the twin)"), costs.twin),
        row(_("tolerance, one σ"), costs.tolerance, spread=True),
    ]


def cost_lines(preparation: NetworkPreparation) -> list[str]:
    text = _("{0}: {1} K rms, {2} K at most; flow {3} %; coldest inner surface {4} K")
    return [
        _("The network against the thermal field:"),
        *("  " + text.format(*row) for row in cost_rows(preparation)),
    ]


def advice(preparation: NetworkPreparation, supply: float) -> list[str]:
    network, twin, cost = preparation.network, preparation.twin.solution, preparation.costs.twin
    warnings = list(preparation.field.warnings)
    if not preparation.field.clashes and is_poor(cost.flow, cost.rms_kelvin, cost.coldest_kelvin, twin.span):
        warnings.append(
            _("This network is a rough one. Take more nodes, or model a smaller part of the joint.")
        )
    if len(network.resistors) > MANY_RESISTORS:
        text = _(
            "That is a lot to solder; resistors: {count}. A larger pitch or a simpler joint takes fewer."
        )
        warnings.append(text.format(count=len(network.resistors)))
    if network.ohms.min() < SOLD_OHMS[0] or network.ohms.max() > SOLD_OHMS[1]:
        warnings.append(
            _("Some values are hard to buy. Put a wire for one under 1 Ω, and leave out one over 10 MΩ.")
        )
    if (watts := float(twin.power.max()) * supply**2) > QUARTER_WATT:
        text = _("One resistor takes {watts} W at this voltage. Lower the supply, or buy larger resistors.")
        warnings.append(text.format(watts=number(watts, ".2g")))
    return warnings


def network_values(preparation: NetworkPreparation, hot: float, cold: float) -> dict[str, object]:
    network, twin, scales = preparation.network, preparation.twin.solution, preparation.scales(hot, cold)
    volts = (cold + (hot - cold) * twin.potential).tolist()
    return {
        "scales": scales.summary(),
        "series": network.series,
        "tolerance": network.tolerance,
        "pitch": network.pitch,
        "nodes": [
            {
                "node": index + 1,
                "at": at,
                "volts": volts[index],
                "temperature": float(twin.temperatures[index]),
            }
            for index, at in enumerate(preparation.points)
        ],
        "resistors": [
            {"name": f"R{serial}", "between": list(map(network.end_name, each.ends)), "ohms": each.ohms}
            for serial, each in enumerate(network.resistors, start=1)
        ],
        "omitted": [list(map(network.end_name, ends)) for ends in network.omitted],
        "electrodes": {
            name: {"name": network.end_name(name), "volts": cold + level * (hot - cold)}
            for name, level in network.levels.items()
        },
        "current": twin.warm_current * (hot - cold),
        "accuracy": {cause: vars(cost).copy() for cause, cost in vars(preparation.costs).items()},
        "twin_flow": twin.heat_flow,
        "computed_flow": warm_flow(preparation.field),
    }
