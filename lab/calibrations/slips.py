"""Signs that a calibration is not what the technician meant: a wrong unit, lead, digit or strip.

Filing takes the calibration before out of force, so one with such a doubt is filed only on the user's word.
"""

from collections.abc import Iterable
from gettext import gettext as _

import numpy as np

from calibration import Model, Paper
from lab.calibrations.entry import Entry
from lab.calibrations.subject import Kind
from lab.calibrations.wording import unit_label, with_unit
from lab.language import number

# A gain this far from one is a wrong lead or a wrong unit, not an error to correct.
WILDEST_GAIN = 0.2
# Points that scatter by this share of their size hold a slip, or the curve is not the sensor's.
WILDEST_SCATTER = 0.05
# Near 0 °C a temperature's size says nothing of what error is plausible.
LEAST_KELVINS = 10.0
# Strips of one direction that differ by more than this were miscut or badly clamped.
WIDEST_SPREAD = 0.15
# Conductive papers have hundreds of ohms a square or more, and differ by tens of per cent across the roll.
LEAST_SHEET_OHMS, WILDEST_ANISOTROPY = 20.0, 2.0
_SIGNALS = ("V", "mV", "ohm")
# The units of the readings, and of the reference.
_APPLIED_IN = {
    Kind.THERMOMETER: ((*_SIGNALS, "degC"), "degC"),
    Kind.FLUX_PLATE: (("V", "mV", "W/m²"), "W/m²"),
    Kind.PROBE: (("V",), "V"),
}


def wild_gain(name: str, gain: float) -> list[str]:
    text = _("{name}: a gain of {gain} points to a wrong lead, unit or divider. Check before filing.")
    return [text.format(name=name, gain=number(gain, ".4g"))] if abs(gain - 1) > WILDEST_GAIN else []


def doubts(entries: Iterable[Entry]) -> list[str]:
    return [
        doubt
        for entry in entries
        for doubt in (paper_slips(entry.paper) if entry.paper else curve_slips(entry))
    ]


def curve_slips(entry: Entry) -> list[str]:
    kind, curve, warnings = entry.subject.kind, entry.curve, []
    readings, reference = _APPLIED_IN.get(kind, ((entry.unit,), entry.unit))
    if entry.reading_unit not in readings or entry.unit != reference:
        text = _(
            "{kind}: a curve from {reading} to {unit} is applied by neither the practical nor the logger. "
            "Check the kind and the units."
        )
        units = {"reading": unit_label(entry.reading_unit), "unit": unit_label(entry.unit)}
        warnings.append(text.format(kind=kind.label, **units))
    if entry.reading_unit == entry.unit and curve.model is not Model.OFFSET:
        warnings += wild_gain(entry.subject.label, float(curve.slope(np.mean(curve.span))))
    size = max(*map(abs, entry.references), LEAST_KELVINS if entry.unit == "degC" else 0.0)
    if curve.dof and curve.residual_sd > WILDEST_SCATTER * size:
        text = _("{name}: the points scatter about the curve by {scatter}. Look for a mistyped number.")
        scatter = with_unit(number(curve.residual_sd, ".3g"), entry.unit)
        warnings.append(text.format(name=entry.subject.label, scatter=scatter))
    return warnings


def paper_slips(paper: Paper) -> list[str]:
    warnings, anisotropy = [], float(paper.anisotropy)
    if any(max(each) / min(each) > 1 + WIDEST_SPREAD for each in (paper.strips_along, paper.strips_across)):
        warnings.append(_("Strips of one direction differ by over 15 %. Check their width and the clamps."))
    if max(anisotropy, 1 / anisotropy) > WILDEST_ANISOTROPY:
        text = _("An anisotropy of {ratio} is too large for paper. Check the strips' shape and the unit.")
        warnings.append(text.format(ratio=number(anisotropy, ".4g")))
    if (ohms := float(paper.sheet_resistance)) < LEAST_SHEET_OHMS:
        text = _("{ohms} Ω per square is too little for paper. Were kilohms typed for ohms?")
        warnings.append(text.format(ohms=number(ohms, ".4g")))
    return warnings
