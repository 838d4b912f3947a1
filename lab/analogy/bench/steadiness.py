"""Tell when a hand has brought the probe to rest."""

from collections import deque

LOOKS = 4


class Steadiness:
    """Steady means `LOOKS` values in a row within the tolerance.

    After `take`, the value is not `fresh` until the probe has left it: otherwise a probe at rest
    would fill in every remaining point.
    """

    def __init__(self) -> None:
        self._recent: deque[float] = deque(maxlen=LOOKS)
        self._taken: float | None = None

    @property
    def fresh(self) -> bool:
        return self._taken is None

    def feed(self, volts: float | None, tolerance: float) -> bool:
        """None is a lifted probe. Returns whether the value is steady."""
        if volts is None:
            self.moved()
            return False
        # Well beyond the tolerance, so that noise on a resting probe does not pass for a move.
        if self._taken is not None and abs(volts - self._taken) > 3 * tolerance:
            self._taken = None
        self._recent.append(volts)
        recent = list(self._recent)
        return len(recent) == LOOKS and max(recent) - min(recent) <= tolerance

    def take(self, volts: float | None) -> None:
        self._taken = volts

    def moved(self) -> None:
        self._recent.clear()
        self._taken = None
