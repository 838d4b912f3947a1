"""Whether a GRBL controller's counters still tell where the carriage is.

A restart zeroes the counters, and its banner can be lost with the link. So counters off zero prove that
there was none, and counters at zero are believed only where the carriage is known to stand there.
"""

from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.drivers.grbl_replies import Report


@dataclass
class Reckoning:
    """`lost` is why the position is unknown. `blocked` is set when homing would not cure that."""

    lost: str | None = None
    blocked: bool = False
    may_be_at_zero: bool = True
    has_moved: bool = False
    under_way: bool = False

    def set_off(self, *, to_zero: bool) -> None:
        self.has_moved = self.under_way = True
        self.may_be_at_zero |= to_zero

    def came_to_rest(self, report: Report) -> None:
        self.may_be_at_zero, self.under_way = report.at_machine_zero, False

    def exchange_failed(self) -> None:
        """A move from zero or to it may have been cut short by a restart, which would leave no trace."""
        self.may_be_at_zero &= not self.under_way

    def heard_banner(self) -> None:
        self.may_be_at_zero &= not self.has_moved

    def shows_restart(self, report: Report) -> bool:
        return report.at_machine_zero and not self.may_be_at_zero and not self.lost


def restarted() -> str:
    return _(
        "The controller restarted and lost its position. Check its power and USB cable, "
        "raise the probe, bring the carriage back to the origin and connect again."
    )
