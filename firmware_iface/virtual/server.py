"""Serve one virtual instrument on a loopback TCP port."""

import select
import socket
import threading
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Self

LOOPBACK = "127.0.0.1"


class Device(ABC):
    """An instrument as its port sees it: bytes in, bytes out."""

    def connected(self) -> bytes:
        """What it says, unasked, when the port opens."""
        return b""

    @abstractmethod
    def receive(self, data: bytes) -> bytes:
        """Take any piece of the stream (empty when only time has passed) and return what it sends."""

    def busy_for(self) -> float | None:
        """Seconds until it has something to do unasked; None if it only waits."""
        return None


class LoopbackServer:
    """One client at a time, like the instrument's own port. The device outlives a connection."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port: int = self._listener.getsockname()[1]
        self._stop_sender, self._stop = socket.socketpair()
        self._thread = threading.Thread(target=self._serve, name="virtual instrument", daemon=True)
        self._thread.start()

    @property
    def address(self) -> str:
        return f"TCPIP0::{LOOPBACK}::{self.port}::SOCKET"

    @property
    def serial_address(self) -> str:
        return f"socket://{LOOPBACK}:{self.port}"

    def close(self) -> None:
        self._stop_sender.close()
        self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _serve(self) -> None:
        with self._listener, self._stop:
            while self._stop not in select.select([self._listener, self._stop], [], [])[0]:
                # A client may vanish at any moment; the instrument then waits for the next.
                with suppress(OSError), self._listener.accept()[0] as client:
                    self._talk(client)

    def _talk(self, client: socket.socket) -> None:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.settimeout(5)  # a client that never reads must not hold the instrument for ever
        client.sendall(self._device.connected())
        while True:
            ready = select.select([client, self._stop], [], [], self._device.busy_for())[0]
            data = client.recv(4096) if client in ready else b""
            if ready and not data:
                return
            client.sendall(self._device.receive(data))
            if self._stop in ready:
                return
