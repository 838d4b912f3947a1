"""Instruments: transports, drivers and the device's side of each protocol."""

from importlib import import_module
from typing import TYPE_CHECKING

from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.roles import Meter, Reading, Stage, Status, Supply, is_virtual

if TYPE_CHECKING:
    from firmware_iface.connect import LinkOptions, open_meter, open_stage, open_supply

__all__ = [
    "InstrumentError",
    "LinkOptions",
    "Meter",
    "Reading",
    "SetupError",
    "Stage",
    "Status",
    "Supply",
    "is_virtual",
    "open_meter",
    "open_stage",
    "open_supply",
]


def __getattr__(name: str) -> object:
    # Every command imports this package for its errors, and few need the drivers.
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module("firmware_iface.connect"), name)
