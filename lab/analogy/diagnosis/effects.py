"""The mark that each form of each fault leaves on the readings."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from lab.analogy.diagnosis.reference import Expected
from lab.analogy.diagnosis.sensitivity import Response, Sensitivity
from lab.analogy.faults import ANISOTROPY, CONTACT, DRIFT, LOADING, MISALIGNED
from lab.analogy.paper.wiring import tapped_groups
from solver.arrays import FloatArray

OTHER_VOLTS = "other-volts"
"""No fault of the bench: the electrodes were not at the voltages that were stated."""
ODDS = -5.0
"""The logarithm of a fault's odds before the readings are seen: they must favour it 150 to 1."""
LOSS, LOG_RATIO, LOAD, SAG = 0.1, 0.3, 0.1, 0.05
SHIFT, TURN = 0.02, math.radians(1.5)
"""Usual sizes. The shift is in sizes of the model, and the losses are shares of the supply."""
STRETCH = 0.4

Stretched = Callable[[float], FloatArray]
"""From ln(Rx/Ry) to the potential at each point, and after them the relative current."""


@dataclass(frozen=True, eq=False)
class Effect:
    """The readings change by `columns @ sizes`. `usual` is each size's spread among faulty benches.

    The first `positive` sizes cannot be negative. `current` is the relative change in the current for each.
    """

    fault: str
    columns: FloatArray
    usual: tuple[float, ...]
    positive: int = 0
    current: tuple[float, ...] = ()
    odds: float = ODDS
    electrodes: tuple[str, ...] = ()


def contact_effects(
    units: Mapping[str, Response], sensitivity: Sensitivity, ends: tuple[str, str]
) -> list[Effect]:
    """A poor contact lowers the voltage where the current enters, and raises it where it leaves."""
    signs = {name: -1.0 if feeds else 1.0 for name, feeds in sensitivity.feeding().items()}
    ends_present = tuple(name for name in ends if name in units)
    groups = dict.fromkeys(map(frozenset, filter(None, [*zip(units), ends_present, tuple(units)])))
    effects = []
    for names in (tuple(name for name in units if name in group) for group in groups):
        columns = np.column_stack([signs[name] * units[name].potential for name in names])
        current = tuple(signs[name] * units[name].current for name in names)
        effects.append(Effect(CONTACT, columns, (LOSS,) * len(names), len(names), current, electrodes=names))
    return effects


def other_volts_effect(value: FloatArray) -> Effect:
    return Effect(OTHER_VOLTS, np.column_stack([value, 1 - value]), (3 * LOSS, 3 * LOSS), odds=ODDS - 1)


def tap_effects(units: Mapping[str, Response], levels: Mapping[str, float]) -> list[Effect]:
    """An electrode between the two has its voltage from a divider or a second supply, and nothing reads it.

    The odds leave an error that a poor contact could make to the contact.
    """
    effects = []
    for names in tapped_groups(levels).values():
        column = np.sum([units[name].potential for name in names], axis=0)[:, None]
        current = (sum(units[name].current for name in names),)
        effects.append(Effect(OTHER_VOLTS, column, (LOSS,), 0, current, ODDS - 2, names))
    return effects


def anisotropy_effects(sensitivity: Sensitivity, has_films: bool, as_cut: Stretched | None) -> list[Effect]:
    """Strips of the same paper share in the anisotropy, resistors do not, and glued-on strips may partly."""
    forms: list[Stretched] = [
        partial(sensitivity.stretched, strips=share) for share in ((1.0, 0.0, 0.5) if has_films else (1.0,))
    ]
    effects = []
    for rank, form in enumerate([as_cut, *forms] if as_cut and has_films else forms):
        low, middle, high = (form(log_ratio) for log_ratio in (-STRETCH, 0.0, STRETCH))
        terms = np.column_stack([(high - low) / (2 * STRETCH), (high + low - 2 * middle) / (2 * STRETCH**2)])
        columns, current, odds = terms[:-1], tuple(terms[-1].tolist()), ODDS - min(rank, 1)
        effects.append(Effect(ANISOTROPY, columns, (LOG_RATIO, 2 * LOG_RATIO**2), 0, current, odds))
    return effects


def loading_effects(
    sources: Sequence[FloatArray], value: FloatArray, across_meter: FloatArray
) -> list[Effect]:
    """A reading falls by the source resistance over the meter's. The size is that share, on average.

    The source is the sheet's spreading resistance and the tip's own. Under a wide probe it is that of a
    plain divider. Under a dirty one it is the same everywhere, and mimics the hot electrode's contact.
    """
    divider, spread = np.clip(value * (1 - value), 1e-6, None), []
    for source in sources:
        share = source / source.mean()
        columns = np.column_stack([share, 1 - share, share**2 - share * np.mean(share**2)])
        spread.append(Effect(LOADING, -across_meter[:, None] * columns, (LOAD, LOAD / 3, LOAD**2), 1))
    return [
        *spread,
        Effect(LOADING, -(across_meter * divider / divider.mean())[:, None], (LOAD,), 1, odds=ODDS - 1),
        Effect(LOADING, -across_meter[:, None], (LOAD,), 1, odds=ODDS - 1),
    ]


def drift_effect(order: FloatArray, across_meter: FloatArray) -> Effect:
    """The size is the change from the first reading to the last. The stated voltage may be from any time."""
    time = (order - order.min()) / (np.ptp(order) or 1.0)
    columns = across_meter[:, None] * np.column_stack([time, np.ones(len(time)), time * (1 - time)])
    return Effect(DRIFT, columns, (SAG, SAG / 3, SAG / 2), odds=ODDS - 1)


def misalignment_effects(there: Expected, arms: FloatArray, size: float) -> list[Effect]:
    """The sizes are the shift along x and y, and the turn. `arms` lead from the pivot to the points."""
    turn = there.slope[:, 1] * arms[:, 0] - there.slope[:, 0] * arms[:, 1]
    columns, shift = np.column_stack([there.slope, turn]), SHIFT * size
    return [
        Effect(MISALIGNED, columns, (shift, shift, TURN)),
        Effect(MISALIGNED, columns, (4 * shift, 4 * shift, 3 * TURN), odds=ODDS - 1),
    ]
