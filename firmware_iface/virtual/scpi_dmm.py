"""A virtual 34401A. Its one input is channel 1 of the signals.

Left out: the DTR/DSR handshake, and functions other than volts and ohms.
"""

from functools import partial

from firmware_iface.virtual.converter import OHM_RANGES, Converter, Signal, fixed_range
from firmware_iface.virtual.scpi import ScpiDevice, ScpiError, boolean, choice, number, word

IDENTITY = "HEWLETT-PACKARD,34401A,VIRTUAL,11-5-2"

_VOLT_RANGES = (0.1, 1.0, 10.0, 100.0, 1000.0)
_FUNCTIONS = {"VOLTage[:DC]": "VOLT", "RESistance": "RES", "FRESistance": "FRES"}


class Virtual34401A(ScpiDevice):
    """With `rs232` it ends replies with CR LF and measures only after SYST:REM."""

    def __init__(self, volts: Signal, ohms: Signal, seed: int = 0, *, rs232: bool = False) -> None:
        self._volts, self._ohms, self._rs232 = volts, ohms, rs232
        self._converter = Converter(seed)
        self._remote = False
        self.ending = b"\r\n" if rs232 else b"\n"
        self._configure("VOLT", [])
        super().__init__(
            IDENTITY,
            {
                "*RST": lambda words: self._configure("VOLT", []),
                "SYSTem:REMote": partial(self._set_remote, True),
                "SYSTem:LOCal": partial(self._set_remote, False),
                **{f"CONFigure:{node}": partial(self._configure, name) for node, name in _FUNCTIONS.items()},
                **{f"MEASure:{node}?": partial(self._measure, name) for node, name in _FUNCTIONS.items()},
                **{f"[SENSe:]{node}:NPLCycles": self._set_cycles for node in _FUNCTIONS},
                "[SENSe:]FUNCtion?": lambda words: f'"{self._function}"',
                "[SENSe:]FUNCtion": self._set_function,
                "CONFigure?": self._configuration,
                "INITiate": self._initiate,
                "FETCh?": self._fetch,
                "INPut:IMPedance:AUTO": self._set_impedance,
                "READ?": self._read,
            },
        )

    def _set_remote(self, remote: bool, words: list[str]) -> None:
        if not self._rs232:
            raise ScpiError(514, "Command allowed only with RS-232")
        self._remote = remote

    def _configure(self, function: str, words: list[str]) -> None:
        ranges: tuple[float, ...] = _VOLT_RANGES if function == "VOLT" else OHM_RANGES
        if words and words[0] not in ("AUTO", "DEF"):
            ranges = fixed_range(ranges, number(words[0], most=ranges[-1]))
        self._function, self._ranges, self._cycles = function, ranges, 10.0
        self._stored: str | None = None

    def _set_function(self, words: list[str]) -> None:
        self._configure(_FUNCTIONS[choice(word(words).strip("\"'"), *_FUNCTIONS)], [])

    def _configuration(self, words: list[str]) -> str:
        span = self._ranges[len(self._ranges) // 2]
        return f'"{self._function} {span:+.6E},{span * 1e-6:+.6E}"'

    def _initiate(self, words: list[str]) -> None:
        self._stored = self._read([])

    def _fetch(self, words: list[str]) -> str:
        if self._stored is None:
            raise ScpiError(-230, "Data stale")
        return self._stored

    def _measure(self, function: str, words: list[str]) -> str:
        self._configure(function, words)
        return self._read([])

    def _set_cycles(self, words: list[str]) -> None:
        self._cycles = number(word(words), 0.02, 100)

    def _set_impedance(self, words: list[str]) -> None:
        """Only checked: the signal has no source resistance for the input to load."""
        boolean(word(words))

    def _read(self, words: list[str]) -> str:
        if self._rs232 and not self._remote:
            raise ScpiError(550, "Command not allowed in local")
        signal = self._volts if self._function == "VOLT" else self._ohms
        return self._converter.convert(signal(1), self._ranges, self._cycles)
