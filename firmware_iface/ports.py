"""List this computer's serial ports, and find out what is on one. The network is never searched."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any

from firmware_iface import connect
from firmware_iface.drivers import grbl
from firmware_iface.drivers.identity import check_identity, legible
from firmware_iface.errors import InstrumentError
from firmware_iface.transport.address import parse_address
from firmware_iface.transport.faults import (
    Fault,
    LinkLost,
)
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

_PAUSE = 0.1
_BOOT = 6  # timeouts: a board that resets when its port opens needs about three seconds


@dataclass(frozen=True)
class LocalPort:
    address: str
    description: str


def local_ports() -> list[LocalPort]:
    """The serial ports that the system knows, USB adapters first. None of them is opened."""
    from serial.tools.list_ports import comports

    found = sorted(comports(), key=lambda port: (port.vid is None, len(port.device), port.device))
    return [LocalPort(port.device, "" if port.description == "n/a" else port.description) for port in found]


def identify(address: str, timeout: float = 0.5) -> tuple[str, str] | None:
    """The model name and identity of what answers at `address` with a model's usual settings, if anything.

    Only questions are sent: nothing is switched or moved. A port that does not open is an InstrumentError.
    """
    return next(filter(None, _answers(address, timeout)), None)


def _answers(address: str, timeout: float) -> Iterator[tuple[str, str] | None]:
    models: dict[str, connect.Model[Any]] = {**connect.METERS, **connect.SUPPLIES}
    named = {model: known.names for model, known in models.items() if known.names}
    usual = list(dict.fromkeys(models[model].serial for model in named))
    for settings in usual if parse_address(address).is_serial else usual[:1]:
        identity = _probe(address, settings, timeout, _ask_identity)
        for model, names in named.items():
            with suppress(Fault):
                yield model, check_identity(identity, names)
    if identity := _probe(address, grbl.SERIAL, timeout, _ask_grbl):
        yield "grbl", identity
    # These have no *IDN?, and their drivers recognise them by the first exchange.
    for model in (model for model in connect.METERS if model not in named):
        link = connect.LinkOptions(timeout=timeout * connect.METERS[model].slowness)
        try:
            with closing(connect.open_meter(model, address, link)) as meter:
                identity = meter.identity
        except InstrumentError:
            continue
        yield model, identity


def _probe(address: str, settings: SerialSettings, timeout: float, ask: Callable[[Wire], str]) -> str:
    with closing(Wire("?", address, settings, timeout)) as wire:
        try:
            return ask(wire)
        except LinkLost as fault:
            raise wire.explain(fault) from fault


def _ask_identity(wire: Wire) -> str:
    """A Korad answers the bare question, and a SCPI instrument only at the end of the line."""
    for piece in (b"*IDN?", b"\r\n"):
        wire.write(piece)
        if reply := wire.read_burst(wire.timeout, _PAUSE):
            return legible(reply)
    return ""


def _ask_grbl(wire: Wire) -> str:
    wire.read_burst(_BOOT * wire.timeout, _PAUSE)
    wire.write(b"\n$I\n")
    version = re.search(rb"\[VER:([ -~]*?):?\]", wire.read_burst(wire.timeout, _PAUSE))
    return f"Grbl {version[1].decode('ascii')}" if version else ""
