"""The rules that SCPI instruments share: identity, the error queue, overloads, getting back in step."""

import re
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from firmware_iface.drivers.conversation import Conversation
from firmware_iface.drivers.identity import check_identity
from firmware_iface.errors import InstrumentError
from firmware_iface.roles import Reading, Status
from firmware_iface.transport.faults import Fault, garbled, rejected
from firmware_iface.transport.wire import Wire

_ERROR = re.compile(r'([+-]?\d{1,9})\s*,\s*".*"')
_OVERLOAD, _NOT_A_NUMBER = 9e37, 9.905e37


class Scpi(Conversation):
    """A conversation in which no reply is trusted after a fault until the instrument has named itself.

    `prepare` runs after each such fresh start, since the fault may have been a power cut.
    An operation for `exchange` is made of `send`, `ask` and `set`.
    """

    def __init__(
        self, wire: Wire, names: Sequence[str], prepare: Callable[[], None], ending: bytes = b"\n"
    ) -> None:
        super().__init__(wire, self._start_afresh)
        self.identity = ""
        self._names = names
        self._prepare = prepare
        self._ending = ending

    def connect(self) -> None:
        self.exchange(lambda: None)

    def send(self, command: str) -> None:
        self.wire.write(command.encode("ascii") + self._ending)

    def send_blind(self, command: str) -> None:
        """Send a command outside any exchange, with no proof that it arrived."""
        with self.lock, suppress(Fault, InstrumentError):
            self.send(command)

    def ask(self, query: str, extra_seconds: float = 0.0) -> str:
        self.send(query)
        return self.wire.read_line(self.wire.timeout + extra_seconds)

    def expect(self, query: str, pattern: str | re.Pattern[str], extra_seconds: float = 0.0) -> re.Match[str]:
        reply = self.ask(query, extra_seconds)
        if match := re.fullmatch(pattern, reply):
            return match
        raise garbled(reply)

    def set(self, command: str) -> None:
        """Send a setting and see that it was taken. The wait also paces a slow instrument."""
        self.send(command)
        error = self.expect("SYST:ERR?", _ERROR)
        if int(error[1]):
            raise rejected(command, error[0])

    def ask_if_known(self, query: str) -> str | None:
        """A rejected query gets no reply, so the error queue is asked too instead of waiting for one."""
        self.send(query)
        reply = self.ask("SYST:ERR?")
        if _ERROR.fullmatch(reply):
            return None
        if not _ERROR.fullmatch(error := self.wire.read_line()):
            raise garbled(error)
        return reply

    def reset(self) -> None:
        self.send("*RST")
        self.expect("*OPC?", r"\+?1")

    def close(self, farewell: str | None = None) -> None:
        with self.lock:
            if farewell and self.in_step:
                self.send_blind(farewell)
            self.in_step = False
            self.wire.close()

    def _start_afresh(self) -> None:
        """Replies come in order, so whatever precedes the identity is a late answer to something else."""
        self.wire.discard()
        deadline = time.monotonic() + self.wire.timeout
        line: str | None = self.ask("*IDN?")
        while line is not None:
            try:
                self.identity = check_identity(line, self._names)
                break
            except Fault:
                line = self.wire.poll_line(deadline - time.monotonic())
                if line is None:
                    raise
        self.send("*CLS")
        self._prepare()


def reading(channel: int, number: str, unit: str) -> Reading:
    """SCPI writes an overload as ±9.9E37 and "not a number" as 9.91E37."""
    value = float(number)
    if abs(value) < _OVERLOAD:
        return Reading(channel, value, unit)
    return Reading(channel, None, unit, Status.OVERLOAD if abs(value) < _NOT_A_NUMBER else Status.INVALID)
