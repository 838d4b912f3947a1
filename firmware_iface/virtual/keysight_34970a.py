"""A virtual 34970A, 34972A or DAQ970A with 20-channel multiplexer cards.

As in the real one, a rejection shows only in the error queue, CONF replaces the scan list and drops the
channel field, and scans ascend. The three models differ only in name. Left out: thermocouple laws, buffered
scans, reading time and input loading. An open input reads as an overload, where a real one drifts.
"""

import re
from dataclasses import dataclass, replace
from functools import partial

from firmware_iface.virtual.converter import OHM_RANGES, Converter, Signal, fixed_range, unwired
from firmware_iface.virtual.scpi import ScpiDevice, ScpiError, boolean, choice, number, word

# Model: maker, firmware, card.
_MAINFRAMES = {
    "34970A": ("HEWLETT-PACKARD", "13-2-2", "34901A"),
    "34972A": ("Agilent Technologies", "1.17-1.12-02-02", "34901A"),
    "DAQ970A": ("Keysight Technologies", "A.02.04-00.16-11.29-00.02-02-01", "DAQM901A"),
}

_VOLT_RANGES = (0.1, 1.0, 10.0, 100.0, 300.0)
_CHANNELS, _FOUR_WIRE_PAIR = 20, 10
_LIST = re.compile(r"\(@(\d{1,4}(:\d{1,4})?(,\d{1,4}(:\d{1,4})?)*)?\)")


@dataclass(frozen=True)
class _Setup:
    function: str = "volts"
    ranges: tuple[float, ...] = _VOLT_RANGES
    cycles: float = 1.0
    open_check: bool = False


class Virtual34970A(ScpiDevice):
    def __init__(
        self,
        volts: Signal,
        ohms: Signal,
        seed: int = 0,
        cards: int = 3,
        *,
        celsius: Signal = unwired,
        model: str = "34970A",
        serial: str = "VIRTUAL",
    ) -> None:
        self._volts, self._ohms, self._celsius, self._cards = volts, ohms, celsius, cards
        self._maker, firmware, self._card = _MAINFRAMES[model]
        self._converter = Converter(seed)
        self._reset([])
        super().__init__(
            f"{self._maker},{model},{serial},{firmware}",
            {
                "*RST": self._reset,
                "ABORt": lambda words: None,
                "SYSTem:CTYPe?": self._card_type,
                "CONFigure:VOLTage[:DC]": partial(self._configure, "volts"),
                "CONFigure:RESistance": partial(self._configure, "two-wire"),
                "CONFigure:FRESistance": partial(self._configure, "four-wire"),
                "MEASure:VOLTage[:DC]?": partial(self._measure, "volts"),
                "MEASure:RESistance?": partial(self._measure, "two-wire"),
                "MEASure:FRESistance?": partial(self._measure, "four-wire"),
                "[SENSe:]VOLTage[:DC]:NPLCycles": self._set_cycles,
                "CONFigure:TEMPerature": self._configure_couple,
                "UNIT:TEMPerature": partial(self._check_couple, "C"),
                "[SENSe:]TEMPerature:TRANsducer:TCouple:RJUNction:TYPE": partial(
                    self._check_couple, "INTernal"
                ),
                "[SENSe:]TEMPerature:TRANsducer:TCouple:CHECk": self._set_open_check,
                "INPut:IMPedance:AUTO": self._set_impedance,
                "ROUTe:SCAN": self._set_scan,
                "ROUTe:SCAN?": self._scan_block,
                "FORMat:READing:CHANnel": self._set_channel_field,
                "TRIGger:SOURce": self._set_trigger,
                "TRIGger:COUNt": self._set_sweeps,
                "READ?": self._read,
            },
        )

    def _reset(self, words: list[str]) -> None:
        self._setups: dict[int, _Setup] = {}
        self._scan: list[int] = []
        self._channel_field = False
        self._sweeps = 1
        self._immediate = True

    def _card_type(self, words: list[str]) -> str:
        slot = int(choice(word(words), "100", "200", "300")) // 100
        return f"{self._maker},{self._card},0,2.3" if slot <= self._cards else f"{self._maker},0,0,0"

    def _channels(self, text: str) -> list[int]:
        """Always ascending, whatever order the list is written in."""
        listed = _LIST.fullmatch(text.replace(" ", ""))
        if not listed:
            raise ScpiError(-102, "Syntax error")
        channels: set[int] = set()
        for run in filter(None, (listed[1] or "").split(",")):
            ends = [int(end) for end in run.split(":")]
            if any(not 1 <= end // 100 <= self._cards for end in ends):
                raise ScpiError(111, "Channel list: slot number out of range")
            if any(not 1 <= end % 100 <= _CHANNELS for end in ends):
                raise ScpiError(112, "Channel list: channel number out of range")
            channels.update(n for n in range(min(ends), max(ends) + 1) if 1 <= n % 100 <= _CHANNELS)
        return sorted(channels)

    def _configure(self, function: str, words: list[str]) -> None:
        channels = self._channels(word(words[-1:]))
        if function == "four-wire" and any(channel % 100 > _FOUR_WIRE_PAIR for channel in channels):
            raise ScpiError(306, "Part of a 4-wire pair")
        ranges: tuple[float, ...] = _VOLT_RANGES if function == "volts" else OHM_RANGES
        if len(words) > 1 and words[0] not in ("AUTO", "DEF"):
            ranges = fixed_range(ranges, number(words[0], most=ranges[-1]))
        self._setups.update(dict.fromkeys(channels, _Setup(function, ranges)))
        self._scan, self._channel_field, self._sweeps, self._immediate = channels, False, 1, True

    def _configure_couple(self, words: list[str]) -> None:
        choice(word(words), "TCouple")
        choice(word(words, 1), *"BEJKNRST")
        self._configure("couple", words[-1:])

    def _check_couple(self, allowed: str, words: list[str]) -> None:
        choice(word(words), allowed)
        self._set_to("couple", words)

    def _set_open_check(self, words: list[str]) -> None:
        for channel in self._set_to("couple", words):
            self._setups[channel] = replace(self._setups[channel], open_check=boolean(word(words)))

    def _measure(self, function: str, words: list[str]) -> str | None:
        self._configure(function, words)
        return self._read([])

    def _set_to(self, function: str, words: list[str]) -> list[int]:
        channels = self._channels(words[1]) if len(words) > 1 else self._scan
        if any(self._setups.get(channel, _Setup()).function != function for channel in channels):
            raise ScpiError(-221, "Settings conflict")
        return channels

    def _set_cycles(self, words: list[str]) -> None:
        cycles = number(word(words), 0.02, 200)
        for channel in self._set_to("volts", words):
            self._setups[channel] = replace(self._setups.get(channel, _Setup()), cycles=cycles)

    def _set_impedance(self, words: list[str]) -> None:
        """Only checked: the signals have no source resistance for the input to load."""
        boolean(word(words))
        self._set_to("volts", words)

    def _set_scan(self, words: list[str]) -> None:
        self._scan = self._channels(word(words))

    def _scan_block(self, words: list[str]) -> str:
        listed = f"(@{','.join(map(str, self._scan))})"
        return f"#{len(str(len(listed)))}{len(listed)}{listed}"

    def _set_channel_field(self, words: list[str]) -> None:
        self._channel_field = boolean(word(words))

    def _set_trigger(self, words: list[str]) -> None:
        self._immediate = choice(word(words), "IMMediate", "BUS", "EXTernal") == "IMMediate"

    def _set_sweeps(self, words: list[str]) -> None:
        self._sweeps = int(number(word(words), 1, 50000))

    def _read(self, words: list[str]) -> str | None:
        if not self._scan:
            raise ScpiError(113, "Channel list: empty scan list")
        if not self._immediate:
            return None  # it waits for a trigger, and none is wired
        return ",".join(map(self._field, self._scan * self._sweeps))

    def _field(self, channel: int) -> str:
        setup = self._setups.get(channel, _Setup())
        if setup.function == "couple":
            value = self._converter.thermocouple(self._celsius(channel), setup.open_check)
        else:
            signal = self._volts if setup.function == "volts" else self._ohms
            value = self._converter.convert(signal(channel), setup.ranges, setup.cycles)
        return f"{value},{channel}" if self._channel_field else value
