"""Conductive paper: its sheet resistance along and across the roll, from strips."""

import math
import statistics
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from calibration.errors import CalibrationError
from calibration.uncertain import Influence, Uncertain, propagate


@dataclass(frozen=True)
class Paper:
    """Each strip's resistance times its width over its length, in ohms per square.

    `meter` is the ohmmeter's relative standard uncertainty, common to all strips. `cutting` is that of
    one strip's shape; it stands in for the scatter where there is only one strip each way.
    """

    strips_along: tuple[float, ...]
    strips_across: tuple[float, ...]
    meter: float = 0.0
    cutting: float = 0.01

    def __post_init__(self) -> None:
        strips = (*self.strips_along, *self.strips_across)
        if not (self.strips_along and self.strips_across and all(0 < ohms < math.inf for ohms in strips)):
            raise CalibrationError(
                _("The paper needs a strip cut along the roll and one cut across, each above zero ohms.")
            )
        if min(self.meter, self.cutting) < 0:
            raise CalibrationError(_("An uncertainty or a resolution cannot be negative."))

    @property
    def along(self) -> Uncertain:
        return self._mean(self.strips_along, (1.0, 0.0))

    @property
    def across(self) -> Uncertain:
        return self._mean(self.strips_across, (0.0, 1.0))

    @property
    def anisotropy(self) -> Uncertain:
        """Across over along. The meter's error cancels."""
        return self.across / self.along

    @property
    def sheet_resistance(self) -> Uncertain:
        """The geometric mean: that of the isotropic sheet which a stretch turns this one into."""
        product = self.along * self.across
        root = math.sqrt(float(product))
        return propagate(root, [(0.5 / root, product)])

    def _mean(self, strips: tuple[float, ...], direction: tuple[float, float]) -> Uncertain:
        """The relative scatter is pooled over both directions, since strips are few."""
        groups = (self.strips_along, self.strips_across)
        dof = sum(map(len, groups)) - 2
        squares = sum((ohms / statistics.fmean(group) - 1) ** 2 for group in groups for ohms in group)
        scatter = math.sqrt(squares / dof) if dof else self.cutting
        mean, source = statistics.fmean(strips), repr(self)
        effect = np.array(direction) * mean * scatter / math.sqrt(len(strips))
        return Uncertain(
            np.asarray(mean),
            (
                Influence("scatter", source, effect, dof=dof or math.inf),
                Influence("reference", source, np.array([mean * self.meter])),
            ),
        )
