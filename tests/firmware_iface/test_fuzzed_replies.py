"""Whatever comes down the wire, a driver gives a finite reading, a gap or an instrument's fault.

TEPLOLAB_FUZZ sets how many cases each test tries.
"""

import math
import os
import re
from contextlib import closing, suppress
from itertools import count

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from firmware_iface import InstrumentError, LinkOptions, SetupError, connect
from firmware_iface.virtual.grbl import VirtualGrbl
from firmware_iface.virtual.models import VIRTUAL_MODELS

PIECES = [
    *(b"", b"\n", b"\r", b",", b";", b":", b"|", b".", b"-", b"<", b">", b"!", b"?", b'"', b"$", b"=", b"0"),
    *(b"\0", b"\xff", b"\xb2", b"\xf0", b"\xf7", b"\xe0", b"nan", b"inf", b"1E+999", b"9" * 5000, b"ok\r\n"),
]


def spoiler(chance):
    """Spoils a few replies in a row, and so their retries too, from some point of the dialogue on."""
    turns, first, length = count(), chance.randrange(25), chance.choice([1, 1, 3, 100])
    piece, place, whole = chance.choice(PIECES), chance.random(), chance.random() < 0.5

    def spoil(reply):
        if not first <= next(turns) < first + length:
            return reply
        fields = [found.span() for found in re.finditer(rb"[-+.\w]+", reply)] if whole else []
        start = int(place * len(reply))
        start, end = fields[int(place * len(fields))] if fields else (start, start + 1)
        return reply[:start] + piece + reply[end:]

    return spoil


def exercise(model, address):
    link = LinkOptions(timeout=0.2)
    if model in connect.METERS:
        with closing(connect.open_meter(model, address, link)) as meter:
            channels = [connect.METERS[model].first_channel]
            return [meter.read_volts(channels)[0].value for turn in range(8)]
    if model in connect.STAGES:
        with closing(connect.open_stage(model, address, link)) as stage:
            for turn in range(3):
                stage.move_to(0.001 * turn, 0.002)
            return list(stage.position())
    with closing(connect.open_supply(model, address, link)) as supply:
        supply.switch_on(5, 0.1)
        return [value for turn in range(4) for value in supply.measure()]


@pytest.mark.parametrize("model", [*connect.METERS, *connect.SUPPLIES, *connect.STAGES])
@settings(
    max_examples=int(os.environ.get("TEPLOLAB_FUZZ", 8)),
    deadline=None,
    database=None,
    derandomize=True,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(chance=st.randoms(use_true_random=True))
def test_spoilt_replies(bus, cable, model, chance):
    link = cable(VirtualGrbl(speed_up=100) if model in connect.STAGES else VIRTUAL_MODELS[model]())
    link.spoil = spoiler(chance)
    with suppress(InstrumentError, SetupError):
        assert all(value is None or math.isfinite(value) for value in exercise(model, bus.attach(link)))


def test_an_error_code_of_endless_digits_is_a_garbled_reply(bus, cable):
    link = cable(VIRTUAL_MODELS["keysight-34970a"]())
    link.spoil = lambda reply: b"9" * 5000 + reply[2:] if b"No error" in reply else reply
    with pytest.raises(InstrumentError):
        exercise("keysight-34970a", bus.attach(link))
