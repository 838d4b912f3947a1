"""A tolerance with its decision rule."""

import math
from dataclasses import dataclass
from enum import StrEnum
from gettext import gettext as _

from calibration.errors import CalibrationError


class Rule(StrEnum):
    SIMPLE = "simple"
    GUARD_BAND = "guard-band"


class Decision(StrEnum):
    """From best to worst. Only a guard band leaves a result undecided, and that is not an acceptance."""

    PASS = "pass"
    UNDECIDED = "undecided"
    FAIL = "fail"


@dataclass(frozen=True)
class Tolerance:
    """The error may reach ±(`absolute` + `relative`·|value|)."""

    absolute: float
    relative: float = 0.0
    rule: Rule = Rule.SIMPLE

    def __post_init__(self) -> None:
        if min(self.absolute, self.relative) < 0 or not 0 < self.absolute + self.relative < math.inf:
            raise CalibrationError(_("A tolerance must be above zero."))

    def limit(self, value: float) -> float:
        return self.absolute + self.relative * abs(value)

    def decide(self, error: float, expanded: float, value: float) -> Decision:
        """The guard band is as wide as the expanded uncertainty."""
        band = expanded if self.rule is Rule.GUARD_BAND else 0.0
        # 20.1 − 20 is a hair over 0.1 in binary, and must still meet a tolerance of 0.1.
        limit = self.limit(value) * (1 + 1e-9)
        if abs(error) <= limit - band:
            return Decision.PASS
        return Decision.UNDECIDED if abs(error) <= limit + band else Decision.FAIL
