"""Calibrations in the practical: which are in force, their copy in the record, and what they come to."""

from lab.analogy.calibrated.corrections import REGISTER, Corrections, Use, look_up
from lab.analogy.calibrated.kept import keep, kept_paper, kept_uses

__all__ = ["REGISTER", "Corrections", "Use", "keep", "kept_paper", "kept_uses", "look_up"]
