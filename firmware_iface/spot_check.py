"""Read any instrument once, to prove its link. No output is switched and nothing moves."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface import connect
from firmware_iface.errors import SetupError
from firmware_iface.roles import InputModule, Meter, Reading, is_virtual


@dataclass(frozen=True)
class SpotCheck:
    identity: str
    readings: list[Reading]

    @property
    def virtual(self) -> bool:
        return is_virtual(self.identity)


def _read_meter(meter: Meter, channels: Sequence[int], ohms: bool, thermocouple: str | None) -> list[Reading]:
    if thermocouple is not None:
        return meter.read_celsius(channels, thermocouple)
    if ohms:
        return meter.read_ohms(channels)
    return meter.read_as_set(channels) if isinstance(meter, InputModule) else meter.read_volts(channels)


def spot_check(
    model: str,
    address: str,
    channels: Sequence[int] = (),
    *,
    ohms: bool = False,
    thermocouple: str | None = None,
    link: connect.LinkOptions = connect.USUAL_LINK,
) -> SpotCheck:
    """A supply gives the volts and amperes of output 1; a stage gives x and y as channels 1 and 2."""
    connect.find_model(dict.fromkeys([*connect.METERS, *connect.SUPPLIES, *connect.STAGES]), model)
    if model in connect.METERS:
        with closing(connect.open_meter(model, address, link)) as meter:
            asked = channels or [connect.METERS[model].first_channel]
            return SpotCheck(meter.identity, _read_meter(meter, asked, ohms, thermocouple))
    own = (1,) if model in connect.SUPPLIES else (1, 2)
    if ohms or thermocouple is not None or not set(channels) <= set(own):
        raise SetupError(
            _("{model} is not a meter: it reads no ohms or thermocouples. Its channels: {channels}.").format(
                model=model, channels=", ".join(map(str, own))
            )
        )
    if model in connect.SUPPLIES:
        with closing(connect.open_supply(model, address, link)) as supply:
            volts, amps = supply.measure()
            return SpotCheck(supply.identity, [Reading(1, volts, "V"), Reading(1, amps, "A")])
    with closing(connect.open_stage(model, address, link)) as stage:
        position = stage.position()
        return SpotCheck(stage.identity, [Reading(n, position[n - 1], "m") for n in channels or own])
