"""The voltages of electrodes between the warmest and the coldest, and how to make them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from gettext import gettext as _
from typing import Protocol

import numpy as np

from lab.analogy.making.resistor_values import nearest_value, values_about
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.twin import solve_twin
from lab.language import number
from lab.shown_names import shown
from solver.joint import Joint

STIFFNESS = 5.0
"""A divider conducts this many times better than the paper that it feeds, so the paper barely moves it."""


@dataclass(frozen=True)
class Tap:
    """One voltage between the supply's two, shared by the electrodes of `environments`."""

    environments: tuple[str, ...]
    level: float
    siemens: float
    """The current into the paper per volt of the supply; negative if the electrode collects current."""
    upper_ohms: float
    """The divider's arm to the warm terminal."""
    lower_ohms: float
    divided_level: float
    """What those standard values give, with the model connected."""


class Wired(Protocol):
    """All that a circuit needs to know of a model."""

    @property
    def joint(self) -> Joint: ...

    @property
    def levels(self) -> Mapping[str, float]: ...


def level_groups(levels: Mapping[str, float]) -> dict[float, tuple[str, ...]]:
    """The environments that are wired together at each level, from the warmest down."""
    distinct = sorted(set(levels.values()), reverse=True)
    return {level: tuple(name for name, own in levels.items() if own == level) for level in distinct}


def tapped_groups(levels: Mapping[str, float]) -> dict[float, tuple[str, ...]]:
    """Those between the supply's two terminals, which take a divider or a second supply."""
    return {level: names for level, names in level_groups(levels).items() if 0 < level < 1}


@lru_cache(maxsize=4)
def taps(model: PaperModel, sheet_ohms: float | None = None) -> tuple[Tap, ...]:
    """For the stock's sheet resistance, unless a measured one is given."""
    between = tapped_groups(model.levels)
    if not between:
        return ()
    twin, ohms = solve_twin(model, coarse=True), sheet_ohms or model.grade.ohms
    found = []
    for level, names in between.items():
        own = np.isin(list(model.levels), names)
        paper = float(twin.solver.conductances[np.ix_(own, own)].sum()) / ohms
        load = sum(twin.currents[name] for name in names) / ohms
        found.append(divider_tap(names, level, load, paper, model.choices.stock.resistors))
    return tuple(found)


def divider_tap(names: tuple[str, ...], level: float, load: float, paper: float, series: str) -> Tap:
    """`load` is the current that the electrode gives, per volt, and `paper` the conductance that it sees."""
    # The second term keeps both arms positive when the level is close to either terminal.
    total = max(STIFFNESS * paper, 4 * abs(load) / min(level, 1 - level), 1e-6)
    ideal = 1 / (level * total + load)
    dividers = []
    for upper in (value for value in values_about(ideal, series) if ideal / 1.4 < value < ideal * 1.4):
        lower = nearest_value(level / ((1 - level) / upper - load), series)
        excess = (1 - level) / upper - level / lower - load
        dividers.append(
            Tap(names, level, load, upper, lower, level + excess / (1 / upper + 1 / lower + paper))
        )
    return min(dividers, key=lambda tap: abs(tap.divided_level - level))


def ohms_text(ohms: float) -> str:
    if ohms < 1000:
        return _("{value} Ω").format(value=number(ohms, ".4g"))
    return _("{value} kΩ").format(value=number(ohms / 1000, ".5g"))


def volts_text(volts: float) -> str:
    return _("{value} V").format(value=number(round(volts, 3), "g"))


def electrode_line(joint: Joint, environment: str, short: str, volts: float) -> str:
    """`short` is the electrode's name on a drawing."""
    return _("Electrode {short}, “{name}”, {temperature} °C: {volts}").format(
        short=short,
        name=shown(environment),
        temperature=number(joint.environments[environment].temperature, "g"),
        volts=volts_text(volts),
    )


def quoted(names: tuple[str, ...]) -> str:
    return ", ".join(_("“{name}”").format(name=shown(name)) for name in names)


def wiring_lines(model: PaperModel, volts: float, sheet_ohms: float | None = None) -> list[str]:
    """What to do beyond wiring one warm electrode and one cold; `volts` is between those two."""
    return tap_lines(model.levels, taps(model, sheet_ohms), volts)


def tap_lines(levels: Mapping[str, float], between: Sequence[Tap], volts: float) -> list[str]:
    lines = [
        _("Wire the electrodes {names} together: they are at one temperature.").format(names=quoted(names))
        for names in level_groups(levels).values()
        if len(names) > 1
    ]
    for tap in between:
        lines.append(
            _(
                "Hold {names} at {volts} V from the cold electrode. Use a divider of {upper} to the warm "
                "terminal and {lower} to the cold ({divided} V with the model connected), or a second supply."
            ).format(
                names=quoted(tap.environments),
                volts=number(tap.level * volts),
                upper=ohms_text(tap.upper_ohms),
                lower=ohms_text(tap.lower_ohms),
                divided=number(tap.divided_level * volts),
            )
        )
        if tap.siemens < 0:
            lines.append(
                _(
                    "That electrode collects {current} mA, which a bench supply cannot take in: load the "
                    "second supply with {ohms} or less."
                ).format(
                    current=number(1000 * abs(tap.siemens * volts), ".2g"),
                    ohms=ohms_text(nearest_value(tap.level / -tap.siemens / 2, "E12")),
                )
            )
    if between:
        lines.append(
            _(
                "The heat flow takes the current of the warm electrode alone. With a divider, measure it in "
                "that electrode's own lead. A second supply goes between its electrode and the cold one, and "
                "leaves the main supply's current right."
            )
        )
    return lines
