"""Exchanges with one instrument, in which a late reply is never taken for the answer to a later question."""

import threading
from collections.abc import Callable
from typing import TypeVar

from firmware_iface.transport.wire import Wire

T = TypeVar("T")


class Conversation:
    """After a fault no reply is trusted until `resynchronise` has run. Threads take turns by `lock`.

    Few protocols number their replies. So `resynchronise` asks a question of another kind, and drops
    whatever comes before its answer.
    """

    def __init__(self, wire: Wire, resynchronise: Callable[[], object], *, in_step: bool = False) -> None:
        self.lock, self.in_step = threading.RLock(), in_step
        self.wire, self._resynchronise = wire, resynchronise

    def exchange(self, operation: Callable[[], T]) -> T:
        """Run `operation` from its start until it succeeds, or the wire gives up."""

        def attempt() -> T:
            # Cleared first, so that Ctrl+C in mid-exchange also leaves the conversation marked.
            was_in_step, self.in_step = self.in_step, False
            if not was_in_step:
                self._resynchronise()
            result = operation()
            self.in_step = True
            return result

        with self.lock:
            return self.wire.retrying(attempt)
