"""List this computer's serial ports, and find out what is on one. The network is never searched."""

import re
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from gettext import gettext as _
from typing import Any

from firmware_iface import connect
from firmware_iface.drivers import grbl
from firmware_iface.drivers.identity import is_named, legible
from firmware_iface.errors import InstrumentError
from firmware_iface.transport.address import parse_address
from firmware_iface.transport.faults import LinkLost
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

_PAUSE = 0.1
_BOOT = 6  # timeouts: a board that resets when its port opens needs about three seconds


@dataclass(frozen=True)
class LocalPort:
    address: str
    description: str


@dataclass(frozen=True)
class Identified:
    """`serial` is given only if the instrument does not answer with its model's usual settings."""

    model: str
    identity: str
    serial: SerialSettings | None = None


def local_ports() -> list[LocalPort]:
    """The serial ports that the system knows, USB adapters first. None of them is opened."""
    from serial.tools.list_ports import comports

    found = sorted(comports(), key=lambda port: (port.vid is None, len(port.device), port.device))
    return [LocalPort(port.device, "" if port.description == "n/a" else port.description) for port in found]


def identify(address: str, timeout: float = 0.5) -> Identified | None:
    """What answers at `address` with the usual settings of any model, if anything does.

    Only questions are sent: nothing is switched or moved. A port that does not open is an InstrumentError.
    """
    return _by_name(address, timeout) or _as_stage(address, timeout) or _by_first_exchange(address, timeout)


def _by_name(address: str, timeout: float) -> Identified | None:
    models: dict[str, connect.Model[Any]] = {**connect.METERS, **connect.SUPPLIES}
    named = {model: known for model, known in models.items() if known.names}
    usual = list(dict.fromkeys(known.serial for known in named.values()))
    is_serial = parse_address(address).is_serial
    for settings in usual if is_serial else usual[:1]:
        identity = _probe(address, settings, timeout, _ask_identity)
        for model, known in named.items():
            if not is_named(identity, known.names):
                continue
            # USB ports and serial servers ignore the settings, so an answer alone does not prove them needed.
            departs = is_serial and settings != known.serial
            if departs and not is_named(_probe(address, known.serial, timeout, _ask_identity), known.names):
                return Identified(model, identity, settings)
            return Identified(model, identity)
    return None


def _as_stage(address: str, timeout: float) -> Identified | None:
    identity = _probe(address, grbl.SERIAL, timeout, _ask_grbl)
    return Identified("grbl", identity) if identity else None


def _by_first_exchange(address: str, timeout: float) -> Identified | None:
    """Some meters have no *IDN?, and only their drivers recognise them."""
    for model, known in connect.METERS.items():
        if not known.names:
            link = connect.LinkOptions(timeout=timeout * known.slowness)
            with suppress(InstrumentError), closing(connect.open_meter(model, address, link)) as meter:
                return Identified(model, meter.identity)
    return None


def _probe(address: str, settings: SerialSettings, timeout: float, ask: Callable[[Wire], str]) -> str:
    with closing(Wire(_("Unknown instrument"), address, settings, timeout)) as wire:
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
