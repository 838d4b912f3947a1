"""A virtual Keithley 2700 with one 7700 card.

As in the real one, units are glued to readings, one channel makes no scan, and scans go in the order listed.
Left out: thermocouple laws, buffered scans, reading time, input loading and trigger counts above 1.
"""

import re
from dataclasses import dataclass, replace
from functools import partial

from firmware_iface.virtual.converter import OHM_RANGES, OVERLOAD, Converter, Signal, fixed_range, unwired
from firmware_iface.virtual.scpi import ScpiDevice, ScpiError, boolean, choice, number, word

IDENTITY = "KEITHLEY INSTRUMENTS INC.,MODEL 2700,VIRTUAL,B09  /A02  "

_VOLT_RANGES = (0.1, 1.0, 10.0, 100.0, 1000.0)
_CARD, _PAIR = range(101, 121), 10
_LIST = re.compile(r"\(@(\d{3}(:\d{3})?(,\d{3}(:\d{3})?)*)\)")
_UNITS = {"VOLTage[:DC]": "VDC", "RESistance": "OHM", "FRESistance": "OHM4W", "TEMPerature": "C"}
_OWN = 0  # the settings of the meter itself, which also serve a channel closed by hand


@dataclass(frozen=True)
class _Setup:
    unit: str = "VDC"
    ranges: tuple[float, ...] = _VOLT_RANGES
    cycles: float = 5.0


class Virtual2700(ScpiDevice):
    """As at power-on, it initiates continuously, and so refuses READ? until told otherwise."""

    no_error = '0,"No error"'

    def __init__(self, volts: Signal, ohms: Signal, seed: int = 0, *, celsius: Signal = unwired) -> None:
        self._signals = {"VDC": volts, "OHM": ohms, "OHM4W": ohms, "C": celsius}
        self._converter = Converter(seed)
        self.front_terminals = False
        self._reset([])
        self._continuous = True
        super().__init__(
            IDENTITY,
            {
                "*RST": self._reset,
                "*OPT?": lambda words: "7700,NONE",
                "SYSTem:FRSWitch?": lambda words: f"{self.front_terminals:d}",
                "TRACe:CLEar": lambda words: None,
                "INITiate:CONTinuous": self._set_continuous,
                "TRIGger:SOURce": partial(self._check, ("IMMediate",)),
                "TRIGger:COUNt": partial(self._check, ("1",)),
                "SAMPle:COUNt": self._set_samples,
                "FORMat:ELEMents": self._set_elements,
                "[SENSe:]FUNCtion": self._set_function,
                "[SENSe:]VOLTage[:DC]:RANGe": self._set_range,
                "[SENSe:]VOLTage[:DC]:NPLCycles": self._set_cycles,
                "[SENSe:]TEMPerature:TRANsducer": partial(self._check_couple, ("TCouple",)),
                "[SENSe:]TEMPerature:TCouple:TYPE": partial(self._check_couple, tuple("JKTERSBN")),
                "[SENSe:]TEMPerature[:TCouple]:RJUNction:RSELect": partial(self._check_couple, ("INTernal",)),
                "[SENSe:]TEMPerature:TCouple:ODETect": self._set_open_check,
                "ROUTe:SCAN": self._set_scan,
                "ROUTe:SCAN:TSOurce": partial(self._check, ("IMMediate",)),
                "ROUTe:SCAN:LSELect": self._select_scan,
                "ROUTe:CLOSe": self._close,
                "ROUTe:OPEN:ALL": self._open,
                "READ?": self._read,
            },
        )

    def receive(self, data: bytes) -> bytes:
        return super().receive(data.replace(b"\r", b"\n"))

    def _reset(self, words: list[str]) -> None:
        self._setups = dict.fromkeys([_OWN, *_CARD], _Setup())
        self._elements = {"READing", "UNITs", "TSTamp", "RNUMber"}
        self._scan: list[int] = []
        self._scanning = self._continuous = self._open_check = False
        self._closed, self._samples, self._taken = _OWN, 1, 0

    def _channels(self, text: str) -> list[int]:
        """In the order listed."""
        listed = _LIST.fullmatch(text.replace(" ", ""))
        if not listed:
            raise ScpiError(-102, "Syntax error")
        runs = [[int(end) for end in run.split(":")] for run in listed[1].split(",")]
        if any(end not in _CARD for run in runs for end in run):
            raise ScpiError(-222, "Parameter data out of range")
        return [channel for run in runs for channel in range(run[0], run[-1] + 1)]

    def _named(self, words: list[str], unit: str | None = None) -> list[int]:
        if len(words) < 2:
            return [_OWN]
        channels = self._channels(words[1])
        if unit and any(self._setups[channel].unit != unit for channel in channels):
            raise ScpiError(700, "Invalid function in scanlist")
        return channels

    def _check(self, allowed: tuple[str, ...], words: list[str]) -> None:
        choice(word(words), *allowed)

    def _check_couple(self, allowed: tuple[str, ...], words: list[str]) -> None:
        self._check(allowed, words)
        self._named(words, "C")

    def _set_continuous(self, words: list[str]) -> None:
        self._continuous = boolean(word(words))

    def _set_open_check(self, words: list[str]) -> None:
        self._open_check = boolean(word(words))

    def _set_samples(self, words: list[str]) -> None:
        self._samples = int(number(word(words), 1, 55000))

    def _set_elements(self, words: list[str]) -> None:
        self._elements = {choice(name, "READing", "UNITs", "TSTamp", "RNUMber", "CHANnel") for name in words}

    def _set_function(self, words: list[str]) -> None:
        name = word(words)
        if name[0] not in "'\"" or name[-1] != name[0]:
            raise ScpiError(-104, "Data type error")
        unit, channels = _UNITS[choice(name[1:-1], *_UNITS)], self._named(words)
        if unit == "OHM4W":
            if any(channel + _PAIR not in _CARD for channel in channels if channel != _OWN):
                raise ScpiError(-222, "Parameter data out of range")
            self._scan = [channel for channel in self._scan if channel - _PAIR not in channels]
        self._setups.update(
            dict.fromkeys(channels, _Setup(unit, _VOLT_RANGES if unit == "VDC" else OHM_RANGES))
        )

    def _set_range(self, words: list[str]) -> None:
        ranges = fixed_range(_VOLT_RANGES, number(word(words), most=1010))
        for channel in self._named(words, "VDC"):
            self._setups[channel] = replace(self._setups[channel], ranges=ranges)

    def _set_cycles(self, words: list[str]) -> None:
        cycles = number(word(words), 0.01, 50)
        for channel in self._named(words, "VDC"):
            self._setups[channel] = replace(self._setups[channel], cycles=cycles)

    def _set_scan(self, words: list[str]) -> None:
        channels = self._channels(word(words))
        if len(channels) < 2:
            raise ScpiError(-221, "Settings conflict")
        self._scan = channels

    def _select_scan(self, words: list[str]) -> None:
        scanning = choice(word(words), "INTernal", "NONE") == "INTernal"
        if scanning and (not self._scan or self.front_terminals):
            raise ScpiError(-221, "Settings conflict")
        self._scanning = scanning

    def _close(self, words: list[str]) -> None:
        channels = self._channels(word(words))
        if len(channels) != 1:
            raise ScpiError(-223, "Too much data")
        self._closed = channels[0]

    def _open(self, words: list[str]) -> None:
        self._closed = _OWN

    def _read(self, words: list[str]) -> str:
        if self._continuous:
            raise ScpiError(-213, "Init ignored")
        channels = self._scan if self._scanning and self._scan else [self._closed]
        return ",".join(self._fields(channels[n % len(channels)]) for n in range(self._samples))

    def _fields(self, channel: int) -> str:
        setup = self._setups[channel if self._scanning else _OWN]
        signal = self._signals[setup.unit](channel) if channel != _OWN else None
        if setup.unit == "C":
            value = self._converter.thermocouple(signal, self._open_check)
        else:
            value = self._converter.convert(signal, setup.ranges, setup.cycles)
        units = "UNITs" in self._elements
        self._taken += 1
        fields = {
            "READing": ("+9.9E37" if abs(float(value)) == OVERLOAD else value) + setup.unit * units,
            "TSTamp": f"{self._taken / 10:+.3f}" + "SECS" * units,
            "RNUMber": f"{self._taken - 1:+06d}" + "RDNG#" * units,
            "CHANnel": f"{channel:03d}",
        }
        return ",".join(text for element, text in fields.items() if element in self._elements)
