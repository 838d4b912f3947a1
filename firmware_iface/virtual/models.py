"""Each virtual instrument on its own, wired to fixed signals, for trying a driver or another program."""

from collections.abc import Callable

from firmware_iface.virtual.dcon import VirtualDcon
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.grbl import VirtualGrbl
from firmware_iface.virtual.keithley_2700 import Virtual2700
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.korad import VirtualKorad
from firmware_iface.virtual.owen_mv110 import VirtualMV110
from firmware_iface.virtual.rigol_dp800 import VirtualDP800
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from firmware_iface.virtual.server import Device

LOAD_OHMS = 1000.0


def ladder_volts(channel: int) -> float:
    """Input n of any card stands at n/2 V."""
    return channel % 100 / 2


def ladder_ohms(channel: int) -> float:
    return channel % 100 * 1000.0


def ladder_celsius(channel: int) -> float:
    return 20.0 + channel % 100


def _keysight(model: str) -> Callable[[], Device]:
    return lambda: Virtual34970A(ladder_volts, ladder_ohms, celsius=ladder_celsius, model=model)


VIRTUAL_MODELS: dict[str, Callable[[], Device]] = {
    "keysight-34970a": _keysight("34970A"),
    "keysight-34972a": _keysight("34972A"),
    "keysight-daq970a": _keysight("DAQ970A"),
    "keithley-2700": lambda: Virtual2700(ladder_volts, ladder_ohms, celsius=ladder_celsius),
    "scpi-dmm": lambda: Virtual34401A(ladder_volts, ladder_ohms),
    "owen-mv110": lambda: VirtualMV110(ladder_volts),
    "dcon": lambda: VirtualDcon(ladder_volts),
    "firmata": lambda: VirtualFirmata(ladder_volts),
    "rigol-dp800": lambda: VirtualDP800(LOAD_OHMS),
    "korad": lambda: VirtualKorad(LOAD_OHMS),
    "grbl": VirtualGrbl,
}
