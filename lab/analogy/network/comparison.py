"""A network's readings beside its twin and the thermal field, from a file or from a record."""

import math
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.analogy.bench.survey import survey
from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.comparing.doubts import flow_doubts
from lab.analogy.deviation import rms
from lab.analogy.network.circuit import Solution
from lab.analogy.network.faults import NODES_TO_A_FINDING, SUPPLY_ERROR, Finding, find_faults
from lab.analogy.network.node_readings import read_nodes
from lab.analogy.network.preparation import NetworkPreparation
from lab.analogy.readings.circuit_columns import stated_circuit
from lab.analogy.readings.electrode_volts import USUAL_VOLTS, beyond_electrodes, check_volts, usual_volts_note
from lab.analogy.readings.probed import Readings
from lab.analogy.scales import Scales
from lab.language import number
from lab.records.practical import Record
from lab.table_file import read_table
from solver.errors import InputError

# What a poor ammeter may add to the resistors' tolerance.
AMMETER_ERROR = 0.05


@dataclass(frozen=True, eq=False)
class NetworkComparison:
    """`nodes` holds the index of each reading's node. `tolerated` is a sound network's worst rms, K.

    `misfit` says that the current is not this network's, and is empty if it may be.
    """

    comparison: Comparison
    nodes: tuple[int, ...]
    findings: tuple[Finding, ...]
    tolerated: float
    misfit: str = ""

    @property
    def troubles(self) -> list[str]:
        return [text for text in (self.misfit, *(finding.text for finding in self.findings)) if text]

    def summary(self) -> dict[str, object]:
        return {
            **self.comparison.deviations(),
            "diagnosis": list(dict.fromkeys(finding.fault for finding in self.findings)),
            "findings": [{"fault": f.fault, "parts": list(f.parts), "text": f.text} for f in self.findings],
            "current_fits": None if self.comparison.current is None else not self.misfit,
        }

    def finding_lines(self) -> list[str]:
        if self.troubles:
            return self.troubles
        read = np.array(self.nodes)[np.isfinite(self.comparison.measured)]
        if len(set(read.tolist())) < NODES_TO_A_FINDING:
            text = _("Too few nodes are read to look for faults: it takes {count}.")
            return [text.format(count=NODES_TO_A_FINDING)]
        if (self.comparison.bench_rms or 0) > self.tolerated:
            return [
                _("No single fault fits the readings, but they are further off than the tolerance explains.")
            ]
        return [_("No fault is found beyond the tolerance of the resistors.")]


def compare_network_file(
    preparation: NetworkPreparation,
    path: Path,
    volts: tuple[float, float] | None = None,
    current: float | None = None,
) -> NetworkComparison:
    """`volts` are those of the warmest and the coldest electrode, and `current` is the warm one's."""
    if current is not None and not 0 < current < 1e9:
        raise InputError(_("The current through the network must be above zero."))
    table = read_table(path)
    readings = read_nodes(table, preparation)
    stated = stated_circuit(table, len(readings))
    hot, cold = volts or stated.volts or USUAL_VOLTS
    scales, notes = preparation.scales(hot, cold), list(readings.notes)
    if not (volts or stated.volts):
        notes.append(usual_volts_note())
    check_volts(readings, hot, cold)
    readings = replace(readings, notes=(*notes, *beyond_electrodes(readings, hot, cold)))
    return _compare(preparation, readings, scales, current or stated.current)


def compare_network_record(preparation: NetworkPreparation, record: Record) -> NetworkComparison:
    state = survey(record)
    return _compare(preparation, state.readings(), state.scales(preparation), state.current)


def _compare(
    preparation: NetworkPreparation, readings: Readings, scales: Scales, current: float | None
) -> NetworkComparison:
    twin, nodes = preparation.twin.solution, preparation.twin.nodes_at(readings.positions)
    plain = compare(preparation.field, readings, scales, current=current)
    values, read = twin.temperatures[nodes], np.isfinite(plain.measured)
    comparison = replace(
        plain,
        twin_values=values,
        method_rms=rms((values - plain.computed)[read]),
        bench_rms=rms(plain.measured - values),
        coldest_twin=twin.coldest_inner_surface,
    )
    hot, cold = comparison.terminals
    counts = np.bincount(nodes[read], minlength=len(twin.potential))
    sums = np.bincount(nodes[read], (readings.volts[read] - cold) / (hot - cold), len(counts))
    shares = np.divide(sums, counts, out=np.full(len(counts), np.nan), where=counts > 0)
    usual = math.hypot(preparation.costs.tolerance.max_kelvin, twin.span * SUPPLY_ERROR)
    findings = find_faults(twin, shares, hot - cold)
    # A faulty resistor changes the current too, but not as a wrong unit does.
    explained = findings and not flow_doubts(comparison.measured_flow, comparison.computed_flow)
    misfit = "" if current is None or explained else _misfit(twin, abs(current), abs(hot - cold))
    return NetworkComparison(comparison, tuple(nodes.tolist()), findings, 3 * usual, misfit)


def _misfit(twin: Solution, current: float, supply: float) -> str:
    """Were every resistor off by its whole tolerance, the network's resistance would be off by as much."""
    expected = twin.warm_current * supply
    if abs(expected - current) <= (twin.network.tolerance + AMMETER_ERROR) * current:
        return ""
    text = _(
        "The current is {given} mA, but this network takes {expected} mA. Check the unit of the current "
        "({expected} mA is {amperes} A), the electrodes' voltages and the resistors' values."
    )
    given, wanted = (number(1000 * amps, ".2f") for amps in (current, expected))
    return text.format(given=given, expected=wanted, amperes=number(expected, ".5f"))
