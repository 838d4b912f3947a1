"""Open an instrument by its model name. A new driver needs one line in a table here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _
from typing import Generic, TypeVar

from firmware_iface.drivers import grbl, keysight_34970a, korad, rigol_dp800, scpi_dmm
from firmware_iface.errors import SetupError
from firmware_iface.roles import Meter, Stage, Supply
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import REPLY_TIMEOUT, Wire

T = TypeVar("T")


@dataclass(frozen=True)
class Model(Generic[T]):
    driver: T
    serial: SerialSettings
    names: tuple[str, ...] = ()  # its identity contains one of these
    first_channel: int = 1
    slowness: int = 1  # how much longer than others it may take to answer on a newly opened port


@dataclass(frozen=True)
class LinkOptions:
    """Departures from a model's usual link. `identity` is text to accept in an unfamiliar identity."""

    serial: SerialSettings | None = None
    timeout: float = REPLY_TIMEOUT
    identity: str | None = None


USUAL_LINK = LinkOptions()
METERS: dict[str, Model[Callable[[Wire, Sequence[str]], Meter]]] = {
    "keysight-34970a": Model(
        keysight_34970a.Keysight34970A, keysight_34970a.SERIAL, keysight_34970a.NAMES, first_channel=101
    ),
    "scpi-dmm": Model(scpi_dmm.ScpiDmm, scpi_dmm.SERIAL, scpi_dmm.NAMES),
}
SUPPLIES: dict[str, Model[Callable[[Wire, Sequence[str]], Supply]]] = {
    "rigol-dp800": Model(rigol_dp800.RigolDP800, rigol_dp800.SERIAL, rigol_dp800.NAMES),
    "korad": Model(korad.Korad, korad.SERIAL, korad.NAMES),
}
STAGES: dict[str, Model[type[grbl.Grbl]]] = {"grbl": Model(grbl.Grbl, grbl.SERIAL)}


def open_meter(model: str, address: str, link: LinkOptions = USUAL_LINK) -> Meter:
    known = find_model(METERS, model)
    return _open(model, address, known.serial, link, lambda wire: known.driver(wire, _names(known, link)))


def open_supply(model: str, address: str, link: LinkOptions = USUAL_LINK) -> Supply:
    known = find_model(SUPPLIES, model)
    return _open(model, address, known.serial, link, lambda wire: known.driver(wire, _names(known, link)))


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


def _names(model: Model[T], link: LinkOptions) -> tuple[str, ...]:
    return (link.identity,) if link.identity else model.names


def _open(
    model: str, address: str, usual: SerialSettings, link: LinkOptions, start: Callable[[Wire], T]
) -> T:
    wire = Wire(model, address, link.serial or usual, link.timeout)
    try:
        return start(wire)
    except BaseException:
        wire.close()
        raise
