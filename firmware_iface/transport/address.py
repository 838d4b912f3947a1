"""Tell from an address which library opens it, and read serial settings as a manual writes them."""

import re
import sys
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.errors import SetupError
from firmware_iface.transport.port import Port, SerialSettings

# Typed on a Russian keyboard, the three letters look the same.
_COM_PORT = re.compile(r"[CС][OО][MМ][ -]?([0-9]{1,3}):?", re.IGNORECASE)
_VISA_SERIAL = re.compile(r"ASRL(.+?)(?:::INSTR)?", re.IGNORECASE)
_VISA_SOCKET = re.compile(r"TCPIP\d*::\S+::(\d{1,5})::SOCKET", re.IGNORECASE)
_VISA_INSTRUMENT = re.compile(r"(TCPIP|USB|GPIB)\d*::(?!.*SOCKET$)\S+", re.IGNORECASE)
_SERIAL_SERVER = re.compile(r"(?:socket|rfc2217)://[^\s/?]+:(\d{1,5})")
_BARE_HOST = re.compile(r"(?!COM\d)([\w.-]+):(\d{1,5})|(\d+(?:\.\d+){3})", re.IGNORECASE)
_SERIAL_SETTINGS = re.compile(r"([1-9]\d{1,6})(?:[ ,]+([78])([NEO])([12]))?([ ,]+XON/XOFF)?")


@dataclass(frozen=True)
class Address:
    text: str
    serial_name: str | None = None

    @property
    def is_serial(self) -> bool:
        return self.serial_name is not None

    @property
    def has_cable(self) -> bool:
        """A serial port of this computer, and not a serial server's."""
        return self.is_serial and "://" not in self.text

    def open(self, settings: SerialSettings) -> Port:
        if self.serial_name is not None:
            from firmware_iface.transport.serial_port import SerialPort

            return SerialPort(self.serial_name, settings)
        from firmware_iface.transport.visa_port import VisaPort

        return VisaPort(self.text)


def parse_address(text: str) -> Address:
    text = text.strip()
    if com_port := _COM_PORT.fullmatch(text):
        return Address(text, f"COM{com_port[1]}")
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
    if bare := _BARE_HOST.fullmatch(text):  # it would be taken for the name of a serial port
        refusal = _(
            "{address} needs its kind. For an instrument on the network write "
            "TCPIP0::{host}::{port}::SOCKET, and for a serial server socket://{host}:{port}."
        )
        raise SetupError(refusal.format(address=text, host=bare[1] or bare[3], port=bare[2] or 5025))
    if text and text.isprintable() and "::" not in text and "://" not in text:
        return Address(text, text)
    raise SetupError(
        _(
            "{address!r} is not an instrument's address. Give a serial port (COM3, /dev/ttyUSB0) "
            "or a VISA resource (TCPIP0::HOST::5025::SOCKET, GPIB0::9::INSTR)."
        ).format(address=text)
    )


def parse_serial_settings(text: str) -> SerialSettings:
    match = _SERIAL_SETTINGS.fullmatch(text.strip().upper())
    if not match:
        raise SetupError(
            _("{text!r} is not a serial setting. Write it as 9600, 9600,7E2 or 57600,8N1,XON/XOFF.").format(
                text=text
            )
        )
    return SerialSettings(
        int(match[1]), int(match[2] or 8), match[3] or "N", int(match[4] or 1), bool(match[5])
    )
