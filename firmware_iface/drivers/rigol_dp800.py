"""Rigol DP800 supplies, such as the DP832. The model is fed from output CH1."""

import time
from collections.abc import Sequence

from firmware_iface.drivers.scpi import Scpi
from firmware_iface.drivers.supply import GuardedSupply
from firmware_iface.transport.faults import garbled
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(9600)
NAMES = ("DP8",)

_NUMBER = r"\s*([+-]?\d+\.\d+)"
# Without the high-resolution option a setting is rounded to 10 mV and 1 mA.
_VOLTS_STEP, _AMPS_STEP = 0.01, 0.001
_LONGEST_LAG, _POLL = 1.0, 0.05


class RigolDP800(GuardedSupply):
    # The widest of the family. A model with less rejects the setting itself.
    MOST_VOLTS, MOST_MILLIAMPS = 60, 10000

    def __init__(self, wire: Wire, names: Sequence[str] = NAMES) -> None:
        super().__init__(wire)
        # No *RST: it would disturb whatever the other outputs feed.
        self._scpi = Scpi(wire, names, lambda: None, b"\r\n" if wire.address.is_serial else b"\n")
        self._scpi.connect()

    @property
    def identity(self) -> str:
        return self._scpi.identity

    def measure(self) -> tuple[float, float]:
        return self._scpi.exchange(self._measure)

    def _turn_on(self, volts: float, amps: float) -> None:
        self._scpi.exchange(lambda: self._apply(volts, amps))
        # The readback lags the output. At the current limit it never arrives, and `measure` shows that.
        deadline = time.monotonic() + _LONGEST_LAG
        while abs(self.measure()[0] - volts) > 0.02 + 0.005 * volts and time.monotonic() < deadline:
            time.sleep(_POLL)

    def _send_off_blind(self) -> None:
        self._scpi.send_blind(":OUTP CH1,OFF")

    def _turn_off(self) -> None:
        self._scpi.exchange(lambda: self._output("OFF", "0"))

    def _release(self) -> None:
        self._scpi.close("SYST:LOCAL")

    def _apply(self, volts: float, amps: float) -> None:
        """The limit is 3 A until it is set, so it is read back before the output goes on."""
        self._scpi.set(f":APPL CH1,{volts:.3f},{amps:.3f}")
        held = self._scpi.expect(":APPL? CH1", rf"(?:[^,]*,)?{_NUMBER},{_NUMBER}")
        if abs(float(held[1]) - volts) > _VOLTS_STEP or abs(float(held[2]) - amps) > _AMPS_STEP:
            raise garbled(held[0])
        self._output("ON", "1")

    def _output(self, word: str, digit: str) -> None:
        self._scpi.send(f":OUTP CH1,{word}")
        self._scpi.expect(":OUTP? CH1", f"{word}|{digit}")

    def _measure(self) -> tuple[float, float]:
        reply = self._scpi.expect(":MEAS:ALL? CH1", f"{_NUMBER},{_NUMBER},{_NUMBER}")
        return float(reply[1]), float(reply[2])
