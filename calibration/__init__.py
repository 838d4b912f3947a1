"""Sensor laws, fits and uncertainty: raw value in, corrected value with its uncertainty out.

Names load on first use, so that catching `CalibrationError` or converting one voltage costs no NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from calibration.errors import CalibrationError

if TYPE_CHECKING:
    from calibration.correction import Budget, Correction
    from calibration.curve import Curve, Model
    from calibration.fitting import fit_curve
    from calibration.flux_plate import FluxPlate
    from calibration.matching import Matched, Matching, match_thermometers
    from calibration.names import Thermometer, find_thermometer
    from calibration.paper import Paper
    from calibration.resistance import Copper, Platinum, Thermistor
    from calibration.thermocouples import Thermocouple
    from calibration.tolerance import Decision, Rule, Tolerance
    from calibration.uncertain import Influence, Uncertain, propagate

__all__ = [
    "Budget",
    "CalibrationError",
    "Copper",
    "Correction",
    "Curve",
    "Decision",
    "FluxPlate",
    "Influence",
    "Matched",
    "Matching",
    "Model",
    "Paper",
    "Platinum",
    "Rule",
    "Thermistor",
    "Thermocouple",
    "Thermometer",
    "Tolerance",
    "Uncertain",
    "find_thermometer",
    "fit_curve",
    "match_thermometers",
    "propagate",
]
_NAMES_BY_MODULE = {
    "correction": ("Budget", "Correction"),
    "curve": ("Curve", "Model"),
    "fitting": ("fit_curve",),
    "flux_plate": ("FluxPlate",),
    "matching": ("Matched", "Matching", "match_thermometers"),
    "names": ("Thermometer", "find_thermometer"),
    "paper": ("Paper",),
    "resistance": ("Copper", "Platinum", "Thermistor"),
    "thermocouples": ("Thermocouple",),
    "tolerance": ("Decision", "Rule", "Tolerance"),
    "uncertain": ("Influence", "Uncertain", "propagate"),
}


def __getattr__(name: str) -> object:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"calibration.{module}"), name)
    raise AttributeError(name)
