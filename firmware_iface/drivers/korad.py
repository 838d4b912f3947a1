"""Korad KA3005P supplies, also sold as Tenma, Velleman and RND.

Nothing ends a command or a reply and no error is reported, so commands are paced and settings read back.
"""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from gettext import gettext as _

from firmware_iface.drivers.conversation import Conversation
from firmware_iface.drivers.identity import check_identity, legible
from firmware_iface.drivers.supply import GuardedSupply
from firmware_iface.errors import InstrumentError
from firmware_iface.transport.faults import Fault, garbled, silence
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(9600)
NAMES = ("KORAD", "KA3005", "TENMA", "VELLEMAN", "RND")

_PAUSE, _VELLEMAN_PAUSE = 0.08, 0.53
_VOLTS, _AMPS = re.compile(rb"\d\d\.\d\d"), re.compile(rb"\d\.\d\d\d")
_OUTPUT_ON = 0x40


class Korad(GuardedSupply):
    MOST_VOLTS, MOST_MILLIAMPS = 31, 5100

    def __init__(self, wire: Wire, names: Sequence[str] = NAMES) -> None:
        super().__init__(wire)
        self.identity = ""
        self._names = names
        self._ending = b""
        self._ready_at = 0.0
        self._talk = Conversation(wire, self._identify)
        self._talk.exchange(lambda: None)

    def measure(self) -> tuple[float, float]:
        return self._talk.exchange(
            lambda: (float(self._ask("VOUT1?", _VOLTS)), float(self._ask("IOUT1?", _AMPS)))
        )

    def _turn_on(self, volts: float, amps: float) -> None:
        def apply() -> None:
            self._set("ISET1", f"{amps:.3f}", _AMPS)
            self._set("VSET1", f"{volts:05.2f}", _VOLTS)
            self._output(on=True)

        self._talk.exchange(apply)

    def _send_off_blind(self) -> None:
        with self._talk.lock, suppress(Fault, InstrumentError):
            self._send("OUT0")

    def _turn_off(self) -> None:
        self._talk.exchange(lambda: self._output(on=False))

    def _identify(self) -> None:
        """A late reply comes before the identity, and is dropped with it."""
        self._send("*IDN?")
        reply = self._wire.read_burst(self._wire.timeout / 2, _PAUSE)
        if not reply and not self.identity:
            # The KA3005PS is still waiting for the end of the line.
            self._wire.write(b"\n")
            reply = self._wire.read_burst(self._wire.timeout / 2, _PAUSE)
            self._ending = b"\n" if reply else b""
        if not reply:
            raise silence()
        identity = check_identity(legible(reply), self._names)
        self.identity = self.identity or identity

    def _send(self, command: str) -> None:
        time.sleep(max(0.0, self._ready_at - time.monotonic()))
        self._wire.discard()  # such as the stray sixth byte after ISET1?
        self._wire.write(command.encode("ascii") + self._ending)
        slow = "VELLEMAN" in self.identity.upper() and (command == "STATUS?" or "?" not in command)
        self._ready_at = time.monotonic() + (_VELLEMAN_PAUSE if slow else _PAUSE)

    def _ask(self, query: str, pattern: re.Pattern[bytes]) -> str:
        self._send(query)
        reply = self._wire.read_bytes(5)
        if not pattern.fullmatch(reply):
            raise garbled(reply)
        return reply.decode("ascii")

    def _set(self, name: str, value: str, pattern: re.Pattern[bytes]) -> None:
        self._send(f"{name}:{value}")
        if self._ask(f"{name}?", pattern) != value:
            raise _ignored(f"{name}:{value}")

    def _output(self, *, on: bool) -> None:
        self._send(f"OUT{on:d}")
        self._send("STATUS?")
        # One raw byte, which may well be NUL or XON.
        if bool(self._wire.read_bytes(1)[0] & _OUTPUT_ON) != on:
            raise _ignored(f"OUT{on:d}")


def _ignored(command: str) -> Fault:
    return Fault(_("It ignores {command}.").format(command=command))
