"""Each fault that the readings support, in plain words: its size, its evidence and its cure."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from gettext import gettext as _
from gettext import ngettext

import numpy as np

from lab.analogy.deviation import rms
from lab.analogy.diagnosis.effects import OTHER_VOLTS
from lab.analogy.diagnosis.evidence import Explanation
from lab.analogy.diagnosis.fitting import Fit
from lab.analogy.diagnosis.probed_sheet import NEGATED, ProbedSheet
from lab.analogy.diagnosis.shifted_rows import Mended
from lab.analogy.faults import (
    ANISOTROPY,
    CONTACT,
    DRIFT,
    LOADING,
    MISALIGNED,
    OUTLIERS,
    REVERSED,
    SHIFTED_ROWS,
)
from lab.analogy.paper.wiring import quoted
from lab.analogy.readings.probed import Readings
from lab.language import number
from lab.shown_names import shown
from solver.arrays import FloatArray

LEAST_LOSS, LEAST_LOG_RATIO, LEAST_MOVE = 0.01, 0.05, 5e-4
"""Less than this is the ordinary state of a bench: of the supply, of ln(Rx/Ry), and in metres."""
MOST_LISTED = 8


@dataclass(frozen=True)
class Finding:
    """`sizes` holds the numbers of `size`. `rivals` are faults that would leave much the same readings."""

    fault: str
    size: str
    evidence: str
    cure: str
    sizes: Mapping[str, object] = field(default_factory=dict)
    rivals: tuple["Finding", ...] = ()


def reversal(sheet: ProbedSheet) -> Finding:
    if sheet.reversal == NEGATED:
        size = _("every reading has the wrong sign")
        cure = _("swap the meter's leads, or the supply's if the cold electrode is on its plus")
    else:
        size, cure = _("the hot and the cold electrode have changed places"), _("swap the supply's two leads")
    before, after = (
        rms(values - sheet.sound.value) * abs(sheet.supply) for values in (sheet.stated, sheet.values)
    )
    evidence = _(
        "Turned round, the readings are {after} V rms from the field, instead of {before} V."
    ).format(before=number(before), after=number(after))
    return Finding(REVERSED, size, evidence, cure, {"negated": sheet.reversal == NEGATED})


def followed_drift(readings: Readings) -> Finding | None:
    """From the electrodes' own readings."""
    if readings.supply is None or not len(supply := np.abs(readings.supply)):
        return None
    if np.ptp(supply) <= LEAST_LOSS * supply.max():
        return None
    order = np.arange(len(supply)) if readings.order is None else readings.order
    fell = order[supply.argmax()] < order[supply.argmin()]
    first, last = (supply.max(), supply.min()) if fell else (supply.min(), supply.max())
    evidence = _(
        "The electrodes were read along the way, and went from {first} to {last} V. "
        "The readings are already corrected for it."
    ).format(first=number(first), last=number(last))
    return _drift(float(last - first), evidence)


def shifted_rows(sheet: ProbedSheet, mended: Mended) -> Finding:
    readings, parts = sheet.comparison.readings, []
    for run in mended.runs:
        rows = abs(run.rows)
        way = (
            ngettext("{count} row lower", "{count} rows lower", rows)
            if run.rows > 0
            else ngettext("{count} row higher", "{count} rows higher", rows)
        )
        parts.append(
            _("the readings ({first} … {last}) fit the points {way}").format(
                first=readings.place(run.first), last=readings.place(run.last), way=way.format(count=rows)
            )
        )
    before, after = (rms(each.values - each.sound.value) * abs(each.supply) for each in (sheet, mended.sheet))
    evidence = _improvement(before, after)
    cure = _("look for a skipped or repeated reading near the first of them, and put the rest in their rows")
    runs = [{"first": run.first + 1, "last": run.last + 1, "rows": run.rows} for run in mended.runs]
    return Finding(SHIFTED_ROWS, ", ".join(parts), evidence, cure, {"runs": runs})


def strays(sheet: ProbedSheet, found: Fit) -> Finding:
    which = np.flatnonzero(found.strays)
    errors = np.abs(found.misses[which] * sheet.supply)
    size = _("{count} of {total} are off by up to {volts} V ({places})").format(
        count=len(which),
        total=len(found.strays),
        volts=number(float(errors.max()), ".2g"),
        places=sheet.comparison.readings.listed(sheet.index[which], MOST_LISTED),
    )
    evidence = _("The others follow one smooth field, within {volts} V rms.").format(
        volts=number(rms(found.misses[~found.strays]) * abs(sheet.supply), ".2g")
    )
    cure = _("clean the tip and read those points again, or look for a slip in writing them down")
    sizes = {"readings": (sheet.index[which] + 1).tolist(), "largest_volts": float(errors.max())}
    return Finding(OUTLIERS, size, evidence, cure, sizes)


def fitted(sheet: ProbedSheet, found: Fit, explanation: Explanation, index: int) -> Finding | None:
    """None for an effect too small to be called a fault."""
    effect, sizes, errors = explanation.effects[index], explanation.sizes[index], explanation.errors[index]
    without = found.evidence.weigh([other for other in explanation.effects if other is not effect])
    volts = abs(sheet.supply)
    evidence = _improvement(found.left(without) * volts, found.left(explanation) * volts)
    if sheet.excess_current is not None and effect.fault in (CONTACT, LOADING, ANISOTROPY):
        evidence += " " + _("The current differs by {share} % from that of a sound sheet.").format(
            share=number(100 * math.expm1(sheet.excess_current), "+.1f")
        )
    if effect.fault == CONTACT:
        real = (sizes >= LEAST_LOSS) & (sizes > 2 * errors)
        losses = {n: float(s * volts) for n, s, r in zip(effect.electrodes, sizes, real, strict=True) if r}
        return _contact(sheet, losses, evidence) if losses else None
    if effect.fault == MISALIGNED:
        return _misalignment(sheet, sizes, errors, evidence)
    if effect.fault == ANISOTROPY:
        return _anisotropy(float(sizes[0]), float(errors[0]), evidence)
    if np.abs(found.change(explanation, index)).max() < LEAST_LOSS:
        return None
    if effect.fault == LOADING:
        return _loading(float(sizes[0]), evidence) if sizes[0] > 0 else None
    if effect.fault == DRIFT:
        evidence += " " + _("The readings are taken to stand in the order in which they were made.")
        return _drift(float(sizes[0] * volts), evidence)
    if effect.electrodes:
        return _tap(sheet, effect.electrodes, float(sizes[0] * sheet.supply), evidence)
    hot, cold = np.add(sheet.comparison.terminals, sizes * sheet.supply).tolist()
    size = _("the readings fit electrodes at {hot} V and {cold} V").format(hot=number(hot), cold=number(cold))
    return Finding(OTHER_VOLTS, size, evidence, _("measure the electrodes, and give their voltages"))


def _improvement(before: float, after: float) -> str:
    text = _("Allowing for it brings the readings from {before} to {after} V rms off the field.")
    return text.format(before=number(before, ".2g"), after=number(after, ".2g"))


def _tap(sheet: ProbedSheet, names: tuple[str, ...], error: float, evidence: str) -> Finding:
    wanted = sheet.comparison.electrode_volts[names[0]]
    size = _("the readings fit {names} at {volts} V instead of {wanted} V").format(
        names=quoted(names), volts=number(wanted + error), wanted=number(wanted)
    )
    return Finding(OTHER_VOLTS, size, evidence, _("measure that electrode, and adjust its divider or supply"))


def _contact(sheet: ProbedSheet, losses: Mapping[str, float], evidence: str) -> Finding:
    joint, parts = sheet.comparison.field.joint, []
    for name, volts in losses.items():
        text = {
            joint.warmest: _("about {volts} V is lost at the hot electrode"),
            joint.coldest: _("about {volts} V is lost at the cold electrode"),
        }.get(name, _("about {volts} V is lost at the electrode “{name}”"))
        parts.append(text.format(volts=number(volts, ".2g"), name=shown(name)))
    unread = losses.keys() - {joint.warmest, joint.coldest}
    if unread or (sheet.comparison.readings.supply is None and sheet.excess_current is None):
        evidence += " " + _("Electrodes at other voltages than those given would look the same.")
    cure = _("tighten the clamp, or paint the electrode again")
    return Finding(CONTACT, ", ".join(parts), evidence, cure, {"lost_volts": losses})


def _misalignment(sheet: ProbedSheet, pose: FloatArray, errors: FloatArray, evidence: str) -> Finding | None:
    across = rms(sheet.expected(pose).value - sheet.sound.value) / (rms(sheet.sound.steepness) or 1.0)
    # A move along the isotherms hardly shows, so it counts only as far as it is certain.
    if across < LEAST_MOVE and (np.abs(pose) - 2 * errors)[:2].max() < 2 * LEAST_MOVE:
        return None
    x, y, turn = pose.tolist()
    size = _("the probe lands {x} mm off along x and {y} mm along y, turned by {angle}°").format(
        x=number(1000 * x, "+.1f"), y=number(1000 * y, "+.1f"), angle=number(math.degrees(turn), "+.1f")
    )
    cure = _("lay the sheet on its marks, and check the origin of the coordinates")
    sizes = {"shift_mm": [1000 * x, 1000 * y], "turn_degrees": math.degrees(turn)}
    return Finding(MISALIGNED, size, evidence, cure, sizes)


def _anisotropy(log_ratio: float, error: float, evidence: str) -> Finding | None:
    if abs(log_ratio) < max(LEAST_LOG_RATIO, 2 * error):
        return None
    high, low = "xy" if log_ratio > 0 else "yx"
    size = _("the paper's resistance is about {share} % higher along {high} than along {low}").format(
        share=number(100 * math.expm1(abs(log_ratio)), ".0f"), high=high, low=low
    )
    cure = _("measure two test strips cut at right angles, and take another sheet or cross two layers")
    return Finding(ANISOTROPY, size, evidence, cure, {"rx_over_ry": math.exp(log_ratio)})


def _loading(share: float, evidence: str) -> Finding:
    size = _("the meter draws current, and reads about {share} % low").format(
        share=number(100 * share, ".2g")
    )
    return Finding(LOADING, size, evidence, _("use a voltmeter of 10 MΩ or more"), {"low_by": share})


def _drift(volts: float, evidence: str) -> Finding:
    size = _("the supply changed by {volts} V while the model was read").format(volts=number(volts, "+.2f"))
    cure = _("use a regulated supply, and let it warm up first")
    return Finding(DRIFT, size, evidence, cure, {"change_volts": volts})
