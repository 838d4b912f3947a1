"""The time that a log keeps: real, whatever is done to the computer's clock, or the virtual wall's."""

import contextlib
import sys
import threading
import time
from collections.abc import Iterator
from typing import Protocol

_AWAKE_UNTIL_CHANGED, _AWAKE_SYSTEM = 0x80000000, 0x1


class Clock(Protocol):
    def steady(self) -> float:
        """Seconds that nobody can set, and that run on while the computer sleeps."""

    def calendar(self) -> float:
        """Seconds since 1970, as the computer believes."""

    def wait(self, seconds: float, stop: threading.Event) -> None:
        """It may return sooner."""


class RealClock:
    def steady(self) -> float:
        if sys.platform == "win32":
            return time.monotonic()
        # Here `monotonic` stands still during sleep. Linux's BOOTTIME and macOS's MONOTONIC run on.
        return time.clock_gettime(getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC))

    def calendar(self) -> float:
        return time.time()

    def wait(self, seconds: float, stop: threading.Event) -> None:
        # A wait does not count the time asleep, and on Windows Ctrl+C does not end it.
        stop.wait(min(seconds, 0.5))


class FastClock:
    """Time passes only in `wait`, so a slow computer makes the lesson longer and loses no sample."""

    def __init__(self, seconds: float, speed: float) -> None:
        self._seconds, self._speed = seconds, speed
        self._woke = time.monotonic()

    def steady(self) -> float:
        return self._seconds

    calendar = steady

    def wait(self, seconds: float, stop: threading.Event) -> None:
        seconds = min(seconds, 0.5 * self._speed)
        stop.wait(max(0.0, self._woke + seconds / self._speed - time.monotonic()))
        self._woke = time.monotonic()
        self._seconds += seconds


@contextlib.contextmanager
def awake() -> Iterator[None]:
    """Keep Windows from falling asleep when idle, while this thread is inside."""
    _ask_windows(_AWAKE_UNTIL_CHANGED | _AWAKE_SYSTEM)
    try:
        yield
    finally:
        _ask_windows(_AWAKE_UNTIL_CHANGED)


def _ask_windows(state: int) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetThreadExecutionState(ctypes.c_uint(state))
