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
_LIGHTEST_FIRST = ("flux_plate", "tolerance", "names", "uncertain", "paper", "matching", "correction")


def __getattr__(name: str) -> object:
    if name in __all__:
        for module in (import_module(f"calibration.{each}") for each in _LIGHTEST_FIRST):
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(name)
