"""A VISA resource, opened by name. Resources are never listed: that broadcasts on the network."""

import os
import socket
from contextlib import suppress
from typing import cast

import pyvisa
from pyvisa.constants import StatusCode
from pyvisa.resources import MessageBasedResource

from firmware_iface.system_causes import link_cause
from firmware_iface.transport.faults import LinkLost

_OPEN_TIMEOUT_MS = 3000
_WRITE_TIMEOUT_MS = 2000
_MOST_STALE_BYTES = 65536


# pyvisa-py lets through whatever its back ends raise (socket, RPC and USB errors, even a bare Exception),
# so nothing narrower than Exception catches a failed link.
class VisaPort:
    def __init__(self, resource: str) -> None:
        self._stream = resource.upper().endswith("::SOCKET")
        try:
            manager = pyvisa.ResourceManager(os.environ.get("PYVISA_LIBRARY", "@py"))
            opened = manager.open_resource(resource, open_timeout=_OPEN_TIMEOUT_MS)
        except Exception as error:
            raise LinkLost(link_cause(error)) from error
        self._resource = cast(MessageBasedResource, opened)
        # Lines are framed by the caller, the same way on every kind of port.
        self._resource.read_termination = None
        self._resource.write_termination = ""
        self._timeout_ms = 0
        self._send_at_once()

    def write(self, data: bytes) -> None:
        try:
            if not self._stream:
                self._set_timeout(_WRITE_TIMEOUT_MS)
            self._resource.write_raw(data)
        except Exception as error:
            raise LinkLost(link_cause(error)) from error

    def read(self, timeout: float) -> bytes:
        try:
            self._set_timeout(max(1, round(timeout * 1000)))
            # A VISA read that times out drops what it had gathered, so a stream is taken a byte at a time.
            return self._resource.read_bytes(1) if self._stream else self._resource.read_raw()
        except Exception as error:
            if isinstance(error, pyvisa.VisaIOError) and error.error_code == StatusCode.error_timeout:
                return b""
            raise LinkLost(link_cause(error)) from error

    def discard(self) -> None:
        if self._stream:
            # pyvisa-py's own clear() never returns once the peer has closed the socket.
            dropped = 0
            while dropped < _MOST_STALE_BYTES and self.read(0):
                dropped += 1
        else:
            # On USB, GPIB and VXI-11 a read with no query pending can hang the instrument.
            with suppress(Exception):
                self._resource.clear()

    def close(self) -> None:
        with suppress(Exception):
            self._resource.close()

    def _set_timeout(self, milliseconds: int) -> None:
        if milliseconds != self._timeout_ms:
            self._resource.timeout = self._timeout_ms = milliseconds

    def _send_at_once(self) -> None:
        """Nagle's algorithm holds a query for 40 ms behind a command that has no reply.

        Vendors' libraries switch it off by default. pyvisa-py does not, and rejects VI_ATTR_TCPIP_NODELAY.
        """
        session = getattr(self._resource.visalib, "sessions", {}).get(self._resource.session)
        connection = getattr(session, "interface", None)
        if isinstance(connection, socket.socket):
            with suppress(OSError):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
