"""What is wrong with a soldered network, from how its readings depart from the computed voltages.

Each fault bends the voltages along a known shape. The one that explains the most beyond the resistors'
tolerance and the meter's noise is named, and the search goes on in what is left.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from gettext import gettext as _

import numpy as np

from lab.analogy.faults import CONTACT, LOADING, OUTLIERS, REVERSED, WRONG_RESISTOR
from lab.analogy.network.circuit import Solution, solve
from lab.analogy.network.preparation import scatter
from lab.analogy.paper.wiring import ohms_text
from lab.language import number
from solver.arrays import FloatArray

NETWORK_FAULTS = (REVERSED, CONTACT, LOADING, OUTLIERS, WRONG_RESISTOR)
NOISE, SUPPLY_ERROR = 0.001, 0.002
"""Of the supply: a reading to 10 mV of 10 V, and how well the electrodes' voltages are known."""
CONVINCING = 25.0
"""The fall in χ² that names a fault: five standard deviations, since hundreds of suspects are tried."""
AS_GOOD = 4.0
MOST_FINDINGS, MOST_RIVALS = 5, 3
NODES_TO_A_FINDING = 5


@dataclass(frozen=True)
class Finding:
    """`parts` are the suspects that the readings cannot tell apart, the likeliest first."""

    fault: str
    parts: tuple[str, ...]
    text: str


@dataclass(frozen=True, eq=False)
class _Suspect:
    """`shape` is what a unit of the fault adds to the potentials, and `sizes` bound what is possible."""

    fault: str
    part: str
    shape: FloatArray
    words: Callable[[float], str]
    sizes: tuple[float, float] = (0.0, math.inf)


def find_faults(twin: Solution, shares: FloatArray, volts: float) -> tuple[Finding, ...]:
    """`shares` are the readings as shares of the supply, one a node, NaN where there is none."""
    read, findings = np.isfinite(shares), []
    if read.sum() < NODES_TO_A_FINDING:
        return ()
    expected = twin.potential
    if np.median(np.abs(1 - shares - expected)[read]) < np.median(np.abs(shares - expected)[read]) / 3:
        text = _("The leads are reversed: the warm electrode is at the lower voltage. Swap them.")
        findings.append(Finding(REVERSED, (), text))
        shares = 1 - shares
    spread = np.column_stack(
        [scatter(twin.network) * twin.sensitivities, SUPPLY_ERROR * expected, SUPPLY_ERROR * (1 - expected)]
    )[read]
    whiten = np.linalg.inv(np.linalg.cholesky(spread @ spread.T + NOISE**2 * np.eye(read.sum())))
    suspects = list(_suspects(twin, volts))
    shapes = whiten @ np.array([suspect.shape[read] for suspect in suspects]).T
    least, most = np.array([suspect.sizes for suspect in suspects]).T
    left = whiten @ (shares - expected)[read]
    for _round in range(min(MOST_FINDINGS, int(read.sum()) // NODES_TO_A_FINDING)):
        norms = np.maximum((shapes**2).sum(axis=0), 1e-12)
        sizes = np.clip(left @ shapes / norms, least, most)
        gains = 2 * sizes * (left @ shapes) - sizes**2 * norms
        best, *others = np.argsort(-gains)[: MOST_RIVALS + 1].tolist()
        if gains[best] < CONVINCING:
            break
        rivals = [suspects[other].part for other in others if gains[other] > gains[best] - AS_GOOD]
        text = suspects[best].words(float(sizes[best]))
        if rivals:
            text += " " + _("The readings cannot tell that from a fault at: {parts}.").format(
                parts=", ".join(rivals)
            )
        findings.append(Finding(suspects[best].fault, (suspects[best].part, *rivals), text))
        unit = shapes[:, best] / math.sqrt(norms[best])
        left, shapes = left - unit * (unit @ left), shapes - np.outer(unit, unit @ shapes)
    return tuple(findings)


def _suspects(twin: Solution, volts: float) -> Iterator[_Suspect]:
    network, count = twin.network, len(twin.potential)
    for name in network.levels:
        unit = solve(network, levels={other: float(other == name) for other in network.levels}).potential
        part = network.end_name(name)
        yield _Suspect(
            CONTACT, part, -math.copysign(1, twin.currents[name]) * unit, partial(_lost, part, volts)
        )
    yield _Suspect(LOADING, _("the meter"), -twin.potential * twin.impedance.diagonal(), _loaded)
    for node, shape in enumerate(np.eye(count)):
        part = _("node {node}").format(node=node + 1)
        yield _Suspect(OUTLIERS, part, shape, partial(_stray, node + 1, volts), (-math.inf, math.inf))
    for index, (own, drop, ohms) in enumerate(zip(twin.siemens, twin.drops, twin.across, strict=True)):
        # A conductance changed by d sends d·drop/(1 + d·ohms) across it: from open (d = −own) to shorted.
        if ohms > 0 and own * ohms < 1 - 1e-9:
            sizes = (-1.3 * own / (1 - own * ohms), 1.3 / ohms)
            shape = -twin.responses[:, index] * drop
            yield _Suspect(WRONG_RESISTOR, f"R{index + 1}", shape, partial(_wrong, twin, index, ohms), sizes)


def _lost(electrode: str, volts: float, size: float) -> str:
    text = _("About {volts} V is lost on the way to the electrode {electrode}: check its lead and its bus.")
    return text.format(volts=number(size * abs(volts), ".2g"), electrode=electrode)


def _loaded(siemens: float) -> str:
    text = _("The meter loads the nodes as about {ohms} would. Take a digital voltmeter.")
    return text.format(ohms=ohms_text(float(f"{1 / siemens:.2g}")))


def _stray(node: int, volts: float, size: float) -> str:
    text = _("The reading of node {node} is off by about {volts} V. Read it again.")
    return text.format(node=node, volts=number(size * volts, "+.2g"))


def _wrong(twin: Solution, index: int, across: float, size: float) -> str:
    resistor = twin.network.resistors[index]
    share = 1 + resistor.ohms * size / (1 - size * across) if size * across < 1 else math.inf
    if share < 0.15:
        acts = _("is open or far too large")
    elif share > 7:
        acts = _("is shorted or far too small")
    else:
        acts = _("acts as about {ohms}").format(ohms=ohms_text(float(f"{resistor.ohms / share:.2g}")))
    first, second = map(twin.network.end_name, resistor.ends)
    text = _(
        "R{serial} ({ohms}, between {first} and {second}) {acts}. Check its value and its solder joints."
    )
    return text.format(serial=index + 1, ohms=ohms_text(resistor.ohms), first=first, second=second, acts=acts)
