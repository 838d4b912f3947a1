"""Each virtual instrument on its own, wired to fixed signals, for trying a driver or another program."""

from collections.abc import Callable

from firmware_iface.virtual.grbl import VirtualGrbl
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.korad import VirtualKorad
from firmware_iface.virtual.rigol_dp800 import VirtualDP800
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from firmware_iface.virtual.server import Device

LOAD_OHMS = 1000.0


def ladder_volts(channel: int) -> float:
    """Input n of any card stands at n/2 V."""
    return channel % 100 / 2


def ladder_ohms(channel: int) -> float:
    return channel % 100 * 1000.0


VIRTUAL_MODELS: dict[str, Callable[[], Device]] = {
    "keysight-34970a": lambda: Virtual34970A(ladder_volts, ladder_ohms),
    "scpi-dmm": lambda: Virtual34401A(ladder_volts, ladder_ohms),
    "rigol-dp800": lambda: VirtualDP800(LOAD_OHMS),
    "korad": lambda: VirtualKorad(LOAD_OHMS),
    "grbl": VirtualGrbl,
}
