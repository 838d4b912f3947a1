"""Play an instrument's side of a wire log again, faults included, to turn a bug report into a test."""

from collections import deque
from collections.abc import Sequence
from gettext import gettext as _

from firmware_iface.errors import SetupError
from firmware_iface.virtual.server import Device, LoopbackServer
from firmware_iface.wire_log import Entry, Event


class Replay(Device):
    """Says what `model` said, as long as it hears what `model` heard. Otherwise it falls silent."""

    def __init__(self, entries: Sequence[Entry], model: str) -> None:
        own = [entry for entry in entries if entry.model == model and entry.event != Event.FAULT]
        self.left = deque(entry for entry in own if entry.address == own[0].address)
        self.unmatched = b""
        opened = [entry for entry in self.left if entry.event == Event.OPENED]
        if not opened:
            text = _("The wire log holds no connection to {model}. Name the model that it was recorded with.")
            raise SetupError(text.format(model=model))
        self._serial = opened[0].data != b"VISA"

    def address(self, server: LoopbackServer) -> str:
        """Of the kind that was recorded, because drivers say different things on RS-232."""
        return server.serial_address if self._serial else server.address

    def connected(self) -> bytes:
        while self.left and self.left.popleft().event != Event.OPENED:
            pass
        self.unmatched = b""
        return b""

    def busy_for(self) -> float | None:
        # A greeting waits a moment, since opening a serial port drops whatever has already come.
        return 0.05 if self.left and self.left[0].event in (Event.RECEIVED, Event.LOST) else None

    def receive(self, data: bytes) -> bytes:
        self.unmatched += data
        said = b""
        while self.left:
            entry = self.left[0]
            if entry.event == Event.RECEIVED:
                said += entry.data
            elif entry.event == Event.SENT and self.unmatched.startswith(entry.data):
                self.unmatched = self.unmatched[len(entry.data) :]
            elif entry.event == Event.LOST and not said:
                raise ConnectionResetError
            else:
                break
            self.left.popleft()
        return said
