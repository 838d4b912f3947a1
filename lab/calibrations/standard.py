"""The reference standard, and what else a technician states for the uncertainty budget."""

from dataclasses import dataclass
from gettext import gettext as _

from calibration import Budget
from solver.errors import InputError


@dataclass(frozen=True)
class Standard:
    """The reference's uncertainty as its certificate states it, and the other inputs of the budget."""

    reference_uncertainty: float = 0.0
    reference_percent: float = 0.0
    coverage: float = 1.0
    resolution: float = 0.0
    others: tuple[tuple[str, float], ...] = ()

    @property
    def stated(self) -> bool:
        return bool(self.reference_uncertainty or self.reference_percent)

    def budget(self) -> Budget:
        if self.coverage < 1:
            raise InputError(_("A coverage factor is at least 1; certificates usually give 2."))
        absolute, relative = self.reference_uncertainty, self.reference_percent / 100
        return Budget(absolute / self.coverage, relative / self.coverage, self.resolution, others=self.others)
