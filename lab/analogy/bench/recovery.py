"""Waiting out an instrument that has dropped out, with the bench safe meanwhile."""

import contextlib
import math
import time
from collections.abc import Callable
from gettext import gettext as _
from typing import TypeVar

from firmware_iface.errors import InstrumentError, NeedsHands, Unanswered
from lab.analogy.bench.instruments import Bench, Dropout
from lab.analogy.bench.rig import role_name
from solver.progress import Progress

DROPOUTS_AT_ONE_POINT = 3
# An instrument that answers, however badly, is connected this many times even after the time is up.
LEAST_CONNECTIONS = 3
SECONDS_BETWEEN_CONNECTIONS, LEAST_SECONDS_TO_ANSWER = 0.5, 1.0
# The wait may grow by this factor for the stage to go back to its zero: 13 s in all, by default.
WITH_PARKING = 1.3

T = TypeVar("T")


class Recovery:
    """`reconnected` is called after each new connection. The supply is then off."""

    def __init__(self, bench: Bench, reconnected: Callable[[], None]) -> None:
        self._bench = bench
        self._reconnected = reconnected
        self._given_up: str | None = None

    def persist(self, step: Callable[[], T], progress: Progress) -> T:
        """Do `step`, which must be safe to repeat from its start."""
        for _dropout in range(DROPOUTS_AT_ONE_POINT if self._bench.rig.limits.reconnect_seconds else 0):
            try:
                return step()
            except Dropout as dropout:
                self._wait_out(dropout, progress)
        return step()

    def take_up(self) -> None:
        """Connect again to the instrument that was last waited for in vain, if any."""
        if self._given_up:
            self._connect(self._given_up, math.inf)

    def _wait_out(self, dropout: Dropout, progress: Progress) -> None:
        """The time counts from the start of the silence, so the driver's own retries are part of it."""
        seconds, failures = self._bench.rig.limits.reconnect_seconds, 0
        stage = _("{role}: connection lost, trying again").format(role=role_name(dropout.role))
        with contextlib.suppress(InstrumentError):  # tried again, and told, if the wait is in vain
            self._bench.make_safe()
        while True:
            waited = min(time.monotonic() - dropout.since, seconds)
            progress(stage, int(waited), math.ceil(seconds))
            try:
                return self._connect(dropout.role, max(seconds - waited, LEAST_SECONDS_TO_ANSWER))
            except NeedsHands:
                raise
            except InstrumentError as error:
                failures += 1
                late = time.monotonic() + SECONDS_BETWEEN_CONNECTIONS >= dropout.since + seconds
                if late and (isinstance(error, Unanswered) or failures >= LEAST_CONNECTIONS):
                    self._bench.hurry(dropout.since + seconds * WITH_PARKING - time.monotonic())
                    raise dropout from error
            self._bench.wait(SECONDS_BETWEEN_CONNECTIONS)

    def _connect(self, role: str, first_answer: float) -> None:
        self._given_up = role
        self._bench.connect(role, first_answer)
        self._given_up = None
        self._reconnected()
