"""A virtual DP832 with a load on CH1.

As in the real one, the limit is 3 A until it is set, and the current is held there. Left out: protection.
"""

import time
from dataclasses import replace

from firmware_iface.virtual.output import Output
from firmware_iface.virtual.scpi import ScpiDevice, boolean, choice, number, word

IDENTITY = "RIGOL TECHNOLOGIES,DP832,VIRTUAL,00.01.14"

_RATED_VOLTS = {"CH1": 30, "CH2": 30, "CH3": 5}
_RATED_AMPS = 3
_HEADROOM = 16 / 15  # a 30 V, 3 A output can be set to 32 V, 3.2 A


class VirtualDP800(ScpiDevice):
    """Outputs stay as they are when the link drops. The readback follows a change `lag` seconds late."""

    no_error = '0,"No error"'

    def __init__(self, load_ohms: float, lag: float = 0.1) -> None:
        self._load_ohms, self._lag = load_ohms, lag
        self._reset([])
        super().__init__(
            IDENTITY,
            {
                "*RST": self._reset,
                "SYSTem:BEEPer[:STATe]": self._set_beeper,
                "SYSTem:BEEPer[:STATe]?": lambda words: "ON" if self._beeper else "OFF",
                "APPLy": self._apply,
                "APPLy?": self._applied,
                "INSTrument:NSELect": self._select,
                "INSTrument:NSELect?": lambda words: self._selected[-1],
                "[SOURce:]VOLTage": lambda words: self._apply([self._selected, word(words)]),
                "[SOURce:]VOLTage?": lambda words: f"{self._named(words).set_volts:.3f}",
                "[SOURce:]CURRent": self._set_current,
                "[SOURce:]CURRent?": lambda words: f"{self._named(words).current_limit:.3f}",
                "OUTPut[:STATe]": self._switch,
                "OUTPut[:STATe]?": lambda words: "ON" if self._named(words).on else "OFF",
                "OUTPut:MODE?": lambda words: "CC" if self._named(words).limiting else "CV",
                "MEASure:ALL[:DC]?": lambda words: ",".join(self._readback(words)),
                "MEASure[:VOLTage][:DC]?": lambda words: self._readback(words)[0],
                "MEASure:CURRent[:DC]?": lambda words: self._readback(words)[1],
                "MEASure:POWEr[:DC]?": lambda words: self._readback(words)[2],
            },
        )

    @property
    def output(self) -> Output:
        return self._outputs["CH1"]

    def _reset(self, words: list[str]) -> None:
        self._outputs = {"CH1": Output(self._load_ohms), "CH2": Output(), "CH3": Output()}
        self._stale: dict[str, tuple[Output, float]] = {}
        self._selected = "CH1"
        self._beeper = True

    def _set_beeper(self, words: list[str]) -> None:
        self._beeper = boolean(word(words))

    def _channel(self, words: list[str]) -> str:
        return choice(words[0], *_RATED_VOLTS) if words else self._selected

    def _named(self, words: list[str]) -> Output:
        return self._outputs[self._channel(words)]

    def _shown(self, channel: str) -> Output:
        before, until = self._stale.get(channel, (self._outputs[channel], 0.0))
        return before if time.monotonic() < until else self._outputs[channel]

    def _change(self, channel: str, output: Output) -> None:
        self._stale[channel] = (self._shown(channel), time.monotonic() + self._lag)
        self._outputs[channel] = output

    def _select(self, words: list[str]) -> None:
        self._selected = "CH" + choice(word(words), "1", "2", "3")

    def _apply(self, words: list[str]) -> None:
        channel = self._channel([word(words)])
        output = self._outputs[channel]
        if len(words) > 1:
            output = replace(output, set_volts=number(words[1], most=_RATED_VOLTS[channel] * _HEADROOM))
        if len(words) > 2:
            output = replace(output, current_limit=number(words[2], most=_RATED_AMPS * _HEADROOM))
        self._selected = channel
        self._change(channel, output)

    def _set_current(self, words: list[str]) -> None:
        self._apply([self._selected, f"{self._named([]).set_volts:f}", word(words)])

    def _applied(self, words: list[str]) -> str:
        channel, output = self._channel(words), self._named(words)
        rating = f"{channel}:{_RATED_VOLTS[channel]}V/{_RATED_AMPS}A," if words else ""
        return f"{rating}{output.set_volts:.3f},{output.current_limit:.3f}"

    def _switch(self, words: list[str]) -> None:
        channel = self._channel(words[:-1])
        self._change(channel, replace(self._outputs[channel], on=boolean(word(words[-1:]))))

    def _readback(self, words: list[str]) -> tuple[str, str, str]:
        shown = self._shown(self._channel(words))
        return f"{shown.volts:.4f}", f"{shown.amps:.4f}", f"{shown.volts * shown.amps:.3f}"
