"""Open an instrument by its model name. A new driver needs one line in a table here."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _
from typing import Generic, TypeVar

from firmware_iface.drivers import (
    dcon,
    firmata,
    grbl,
    keithley_2700,
    keysight_34970a,
    korad,
    owen_mv110,
    rigol_dp800,
    scpi_dmm,
)
from firmware_iface.errors import SetupError
from firmware_iface.roles import Meter, Stage, Supply
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import REPLY_TIMEOUT, Wire

T = TypeVar("T")


@dataclass(frozen=True)
class LinkOptions:
    """Departures from a model's usual link."""

    serial: SerialSettings | None = None
    timeout: float = REPLY_TIMEOUT
    identity: str | None = None  # text to accept in an unfamiliar identity
    unit: int | None = None  # a module's address on its RS-485 bus
    settle: float | None = None  # seconds for a module to convert anew; 0 takes its latest sample
    reference: float = 5.0  # volts at an Arduino's full scale
    first_answer: float = math.inf  # seconds after which a port that has said nothing is given up


@dataclass(frozen=True)
class Model(Generic[T]):
    driver: T
    serial: SerialSettings
    names: tuple[str, ...] = ()  # its answer to *IDN? contains one of these
    first_channel: int = 1
    slowness: int = 1  # how much longer than others it may take to answer on a newly opened port


def _named(
    driver: Callable[[Wire, Sequence[str]], T], serial: SerialSettings, names: tuple[str, ...], first: int = 1
) -> Model[Callable[[Wire, LinkOptions], T]]:
    return Model(
        lambda wire, link: driver(wire, (link.identity,) if link.identity else names), serial, names, first
    )


USUAL_LINK = LinkOptions()
METERS: dict[str, Model[Callable[[Wire, LinkOptions], Meter]]] = {
    **dict.fromkeys(
        ("keysight-34970a", "keysight-34972a", "keysight-daq970a"),
        _named(keysight_34970a.Keysight34970A, keysight_34970a.SERIAL, keysight_34970a.NAMES, 101),
    ),
    "keithley-2700": _named(keithley_2700.Keithley2700, keithley_2700.SERIAL, keithley_2700.NAMES, 101),
    "scpi-dmm": _named(scpi_dmm.ScpiDmm, scpi_dmm.SERIAL, scpi_dmm.NAMES),
    "owen-mv110": Model(
        lambda wire, link: owen_mv110.OwenMV110(wire, link.unit, link.settle), owen_mv110.SERIAL
    ),
    "dcon": Model(lambda wire, link: dcon.Dcon(wire, link.unit, link.settle), dcon.SERIAL, first_channel=0),
    "firmata": Model(
        lambda wire, link: firmata.Firmata(wire, link.reference), firmata.SERIAL, first_channel=0, slowness=4
    ),
}
SUPPLIES: dict[str, Model[Callable[[Wire, LinkOptions], Supply]]] = {
    "rigol-dp800": _named(rigol_dp800.RigolDP800, rigol_dp800.SERIAL, rigol_dp800.NAMES),
    "korad": _named(korad.Korad, korad.SERIAL, korad.NAMES),
}
STAGES: dict[str, Model[type[grbl.Grbl]]] = {"grbl": Model(grbl.Grbl, grbl.SERIAL)}


def open_meter(model: str, address: str, link: LinkOptions = USUAL_LINK) -> Meter:
    known = find_model(METERS, model)
    return _open(model, address, known.serial, link, lambda wire: known.driver(wire, link))


def open_supply(model: str, address: str, link: LinkOptions = USUAL_LINK) -> Supply:
    known = find_model(SUPPLIES, model)
    return _open(model, address, known.serial, link, lambda wire: known.driver(wire, link))


def open_stage(
    model: str, address: str, link: LinkOptions = USUAL_LINK, settings: grbl.StageSettings | None = None
) -> Stage:
    known = find_model(STAGES, model)
    return _open(model, address, known.serial, link, lambda wire: known.driver(wire, settings))


def find_model(models: Mapping[str, T], model: str) -> T:
    if model not in models:
        raise SetupError(
            _("{model!r} is not a model that can serve here. Choose from: {known}.").format(
                model=model, known=", ".join(models)
            )
        )
    return models[model]


def _open(
    model: str, address: str, usual: SerialSettings, link: LinkOptions, start: Callable[[Wire], T]
) -> T:
    wire = Wire(model, address, link.serial or usual, link.timeout)
    wire.expect_answer(link.first_answer)
    try:
        return start(wire)
    except BaseException:
        wire.close()
        raise
