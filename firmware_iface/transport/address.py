"""Tell from an address which library opens it."""

import re
import sys
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.errors import SetupError
from firmware_iface.transport.port import Port, SerialSettings

_VISA_SERIAL = re.compile(r"ASRL(.+?)(?:::INSTR)?", re.IGNORECASE)
_VISA_SOCKET = re.compile(r"TCPIP\d*::\S+::(\d{1,5})::SOCKET", re.IGNORECASE)
_VISA_INSTRUMENT = re.compile(r"(TCPIP|USB|GPIB)\d*::(?!.*SOCKET$)\S+", re.IGNORECASE)
_SERIAL_SERVER = re.compile(r"(?:socket|rfc2217)://[^\s/?]+:(\d{1,5})")


@dataclass(frozen=True)
class Address:
    text: str
    serial_name: str | None = None

    @property
    def is_serial(self) -> bool:
        return self.serial_name is not None

    def open(self, settings: SerialSettings) -> Port:
        if self.serial_name is not None:
            from firmware_iface.transport.serial_port import SerialPort

            return SerialPort(self.serial_name, settings)
        from firmware_iface.transport.visa_port import VisaPort

        return VisaPort(self.text)


def parse_address(text: str) -> Address:
    text = text.strip()
    if visa_serial := _VISA_SERIAL.fullmatch(text):
        name = visa_serial[1]
        if name.isdecimal():
            name = f"COM{name}" if sys.platform == "win32" else f"/dev/ttyS{max(int(name) - 1, 0)}"
        return Address(text, parse_address(name).serial_name)
    if (visa_socket := _VISA_SOCKET.fullmatch(text)) and 0 < int(visa_socket[1]) < 65536:
        return Address(text)
    if _VISA_INSTRUMENT.fullmatch(text):
        return Address(text)
    if (server := _SERIAL_SERVER.fullmatch(text)) and 0 < int(server[1]) < 65536:
        return Address(text, text)
    if text and text.isprintable() and "::" not in text and "://" not in text:
        return Address(text, text)
    raise SetupError(
        _(
            "{address!r} is not an instrument's address. Give a serial port (COM3, /dev/ttyUSB0) "
            "or a VISA resource (TCPIP0::HOST::5025::SOCKET, GPIB0::9::INSTR)."
        ).format(address=text)
    )
