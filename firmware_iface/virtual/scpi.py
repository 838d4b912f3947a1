"""An instrument's side of SCPI: long and short keywords, optional nodes, `;` and the error queue."""

import math
import re
from collections.abc import Callable, Mapping

from firmware_iface.virtual.server import Device

Handler = Callable[[list[str]], str | None]

_QUEUE_LENGTH = 10
_PARAMETER = re.compile(r"\([^)]*\)|[^,\s][^,]*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?")


class ScpiError(Exception):
    def __init__(self, code: int, text: str) -> None:
        super().__init__(f'{code:+d},"{text}"')


class ScpiDevice(Device):
    """`commands` maps headers, written as in a manual (`[SENSe:]VOLTage[:DC]:NPLC`), to handlers."""

    no_error = '+0,"No error"'
    ending = b"\n"

    def __init__(self, identity: str, commands: Mapping[str, Handler]) -> None:
        self._input = b""
        self._errors: list[str] = []
        common: dict[str, Handler] = {
            "*IDN?": lambda words: identity,
            "*OPC?": lambda words: "1",
            "*CLS": lambda words: self._errors.clear(),
            "SYSTem:ERRor[:NEXT]?": lambda words: self._errors.pop(0) if self._errors else self.no_error,
            "SYSTem:REMote": lambda words: None,
            "SYSTem:LOCal": lambda words: None,
        }
        self._commands = [(_pattern(header), handler) for header, handler in {**common, **commands}.items()]

    def connected(self) -> bytes:
        self._input = b""
        return b""

    def receive(self, data: bytes) -> bytes:
        # Ctrl-C is "device clear": it drops a half-sent command.
        *lines, self._input = (self._input + data).rpartition(b"\x03")[2].split(b"\n")
        replies = (self._execute(line.decode("ascii", "replace").upper()) for line in lines)
        return b"".join(reply.encode("ascii") + self.ending for reply in replies if reply)

    def _execute(self, line: str) -> str:
        replies, branch = [], ""
        for command in filter(None, map(str.strip, line.split(";"))):
            header, *rest = command.split(None, 1)
            if not header.startswith("*"):
                # After ";" a header with no leading colon stays in the branch of the one before.
                header = header[1:] if header.startswith(":") else branch + header
                branch = header[: header.rfind(":") + 1]
            try:
                replies.append(self._find(header)([w.strip() for w in _PARAMETER.findall("".join(rest))]))
            except ScpiError as error:
                # A rejected query gets no reply at all.
                self._errors.append(str(error))
                if len(self._errors) > _QUEUE_LENGTH:
                    self._errors[_QUEUE_LENGTH - 1 :] = ['-350,"Error queue overflow"']
                break
        return ";".join(filter(None, replies))

    def _find(self, header: str) -> Handler:
        for pattern, handler in self._commands:
            if pattern.fullmatch(header):
                return handler
        raise ScpiError(-113, "Undefined header")


def _pattern(header: str) -> re.Pattern[str]:
    text = header.replace("*", r"\*").replace("?", r"\?").replace("[", "(?:").replace("]", ")?")
    return re.compile(re.sub("[a-z]+", lambda tail: f"(?:{tail[0].upper()})?", text))


def word(words: list[str], index: int = 0) -> str:
    if index >= len(words):
        raise ScpiError(-109, "Missing parameter")
    return words[index]


def number(text: str, least: float = 0.0, most: float = math.inf) -> float:
    if not _NUMBER.fullmatch(text):
        raise ScpiError(-104, "Data type error")
    if not least <= float(text) <= most:
        raise ScpiError(-222, "Data out of range")
    return float(text)


def choice(text: str, *allowed: str) -> str:
    for name in allowed:
        if _pattern(name).fullmatch(text):
            return name
    raise ScpiError(-224, "Illegal parameter value")


def boolean(text: str) -> bool:
    return choice(text, "ON", "1", "OFF", "0") in ("ON", "1")
