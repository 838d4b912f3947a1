"""Instruments: transports, drivers and the device's side of each protocol."""

from firmware_iface.connect import LinkOptions, open_meter, open_stage, open_supply
from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.roles import Meter, Reading, Stage, Status, Supply, is_virtual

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
