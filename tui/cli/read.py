"""`teplolab read`: read an instrument once, to see that it is wired and set up right."""

import re
from dataclasses import asdict
from gettext import gettext as _

import click

from firmware_iface import LinkOptions, Reading, SetupError, Status
from firmware_iface.spot_check import spot_check
from firmware_iface.transport.address import parse_serial_settings
from firmware_iface.wire_log import recording
from lab.language import number
from solver.errors import InputError
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit


@click.command("read", help=_("Read an instrument once. ADDRESS is a VISA resource or a serial port."))
@click.argument("model")
@click.argument("address")
@click.option("--channels", metavar="N,N-N", help=_("Channels, numbered as on the device."))
@click.option("--ohms", is_flag=True, help=_("Read four-wire resistance instead of volts."))
@click.option("--thermocouple", metavar="K", help=_("Read thermocouples of this type, in °C."))
@click.option("--unit", type=int, metavar="N", help=_("A module's address on its RS-485 bus."))
@click.option("--serial", metavar="9600,8N1", help=_("Serial settings, if not the model's usual ones."))
@click.option("--identity", metavar="TEXT", help=_("Accept an instrument whose identity contains this."))
@click.option("--wire-log", metavar="FILE", help=_("Append all bytes sent and received to this file."))
@json_option
@language_option
def command(
    model: str,
    address: str,
    channels: str | None,
    ohms: bool,
    thermocouple: str | None,
    unit: int | None,
    serial: str | None,
    identity: str | None,
    wire_log: str | None,
    as_json: bool,
) -> None:
    if ohms and thermocouple is not None:
        raise InputError(_("--ohms and --thermocouple ask for different quantities. Give one of them."))
    try:
        link = LinkOptions(parse_serial_settings(serial) if serial else None, identity=identity, unit=unit)
        with recording(wire_log):
            found = spot_check(
                model, address, _channel_numbers(channels), ohms=ohms, thermocouple=thermocouple, link=link
            )
    except SetupError as error:
        raise InputError(str(error)) from error
    heading = (
        _("{identity} (virtual rig)").format(identity=found.identity) if found.virtual else found.identity
    )
    emit(
        as_json,
        {"identity": found.identity, "virtual": found.virtual, "readings": list(map(asdict, found.readings))},
        [heading, *map(_line, found.readings)],
    )


def _channel_numbers(text: str | None) -> list[int]:
    if text is None:
        return []
    numbers: list[int] = []
    for word in text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,4})(?:\s*[-–:]\s*([0-9]{1,4}))?\s*", word)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else ()
        if not span:
            advice = _(
                "--channels {text!r}: give numbers or ranges with commas between, such as 101,105-108."
            )
            raise InputError(advice.format(text=text))
        numbers += span
    return numbers


def _line(reading: Reading) -> str:
    units = {"V": _("V"), "A": _("A"), "ohm": _("Ω"), "m": _("m"), "degC": "°C", "": ""}
    gaps = {
        Status.OVERLOAD: _("overload or open input"),
        Status.INVALID: _("no valid reading"),
        Status.OPEN: _("the sensor is open"),
        Status.SHORTED: _("the sensor is shorted"),
        Status.NOT_READY: _("no new sample yet"),
        Status.SWITCHED_OFF: _("the input is switched off"),
    }
    shown = gaps.get(reading.status) or f"{number(reading.value, '.7g')} {units[reading.unit]}"
    return f"{reading.channel:>5}  {shown}".rstrip()
