"""The words and numbers that the terminal, the screen and the certificate share."""

import math
from gettext import gettext as _

from calibration import Curve, Decision, Model, Rule, Tolerance
from lab.language import number
from solver.notation import rounded


def virtual_stamp(virtual: bool) -> str:
    return _("Virtual instruments: the readings are simulated") if virtual else ""


def virtual_only_text() -> str:
    return _("The meter is virtual, so only calibrations made on it or filed with --virtual apply.")


def marked(name: str, virtual: bool) -> str:
    return _("{name} (virtual)").format(name=name) if virtual else name


def filed_text(*short_ids: str) -> str:
    return _("Added to the register as {id}.").format(id=", ".join(short_ids))


def unstated_reference_text() -> str:
    return _("The reference's own uncertainty is not given, so the results hold only relative to it.")


def unit_label(unit: str) -> str:
    labels = {"V": _("V"), "mV": _("mV"), "ohm": _("Ω"), "Ω": _("Ω"), "degC": "°C", "W/m²": _("W/m²")}
    return labels.get(unit, unit)


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit_label(unit)}".rstrip()


def heading(name: str, unit: str) -> str:
    return f"{name}, {unit_label(unit)}" if unit else name


def plus_minus(value: float, expanded: float, unit: str = "") -> str:
    interval = "" if math.isnan(expanded) else f" ± {rounded(expanded, expanded)}"
    return with_unit(rounded(value, expanded) + interval, unit)


def model_label(model: Model) -> str:
    return {
        Model.POLYNOMIAL: _("Polynomial"),
        Model.OFFSET: _("Offset only"),
        Model.PROPORTIONAL: _("Line through zero"),
        Model.CALLENDAR_VAN_DUSEN: _("Callendar-Van Dusen"),
        Model.STEINHART_HART: _("Steinhart-Hart"),
    }[model]


def equation(curve: Curve) -> str:
    """x is the reading, and y the corrected value."""
    powers = ("", "·x", "·x²", "·x³", "·x⁴", "·x⁵", "·x⁶", "·x⁷", "·x⁸", "·x⁹", "·x¹⁰")
    platinum = "x = R0·[1 + A·y + B·y² + C·(y − 100)·y³]; "
    held = (
        _("C acts below 0 °C only") if "C" in curve.names else _("C acts below 0 °C, at its standard value")
    )
    return {
        Model.OFFSET: "y = x + a0",
        Model.PROPORTIONAL: "y = a1·x",
        Model.CALLENDAR_VAN_DUSEN: platinum + held,
        Model.STEINHART_HART: f"1/(y + {number(273.15)}) = A + B·ln x + C·(ln x)³",
    }.get(curve.model, "y = " + " + ".join(map(str.__add__, curve.names, powers)))


def influence_label(name: str) -> str:
    return {
        "curve": _("Fitted curve"),
        "reference": _("Reference standard"),
        "resolution": _("Resolution of the reading"),
        "scatter": _("Scatter of the points"),
        "rounding": _("Rounding of the points"),
        "repeatability": _("Noise of one reading"),
    }.get(name, name)


def decision_label(decision: Decision | None) -> str:
    return {
        Decision.PASS: _("in tolerance"),
        Decision.UNDECIDED: _("too near the limit to accept"),
        Decision.FAIL: _("out of tolerance"),
        None: "—",
    }[decision]


def tolerance_label(tolerance: Tolerance, unit: str) -> str:
    parts = [with_unit(number(tolerance.absolute, "g"), unit)] if tolerance.absolute else []
    if tolerance.relative:
        parts.append(_("{percent} % of the value").format(percent=number(100 * tolerance.relative, "g")))
    return f"±({' + '.join(parts)})" if len(parts) > 1 else f"±{parts[0]}"


def rule_label(rule: Rule) -> str:
    if rule is Rule.SIMPLE:
        return _("Simple acceptance: the error is within the tolerance; its uncertainty is not counted")
    return _("Guard band: the error plus its expanded uncertainty is within the tolerance")
