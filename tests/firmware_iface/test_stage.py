"""The GRBL driver on a virtual stage, whose carriage shows where the probe really is."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from firmware_iface import InstrumentError, SetupError
from firmware_iface.drivers.grbl import StageSettings
from firmware_iface.virtual.grbl import BANNER, VirtualGrbl


def test_the_probe_is_down_at_the_point_when_a_move_returns_and_is_never_dragged(plug):
    device = VirtualGrbl(speed_up=100)
    stage = plug("grbl", device)
    for x, y in [(0.1, 0.05), (-0.02, 0.05), (0.0, 0.0)]:
        stage.move_to(x, y)
        assert device.carriage.position == pytest.approx((x * 1000, y * 1000, -3))
    assert device.carriage.dragged == 0


def test_closing_returns_to_the_origin_with_the_probe_up(plug):
    device = VirtualGrbl()
    stage = plug("grbl", device)
    stage.move_to(0.1, 0.1)
    stage.close()
    assert device.carriage.position == (0, 0, 0)


def test_a_halt_from_another_thread_stops_the_move_lifts_and_keeps_the_position(plug, until):
    device = VirtualGrbl(speed_up=10)
    stage = plug("grbl", device, settings=StageSettings(dwell=0))

    def move_then_make_safe():
        try:
            stage.move_to(9, 0)
        finally:
            stage.lift()

    with ThreadPoolExecutor() as pool:
        move = pool.submit(move_then_make_safe)
        until(lambda: device.carriage.position[0] > 1)
        stage.halt()
        with pytest.raises(InstrumentError, match="stopped"):
            move.result()
    assert device.carriage.position[0] < 9000
    assert not (device.carriage.queued or device.carriage.probe_down)
    stage.move_to(0.01, 0.02)
    assert device.carriage.position == (10, 20, -3)


def test_nothing_moves_on_closing_after_a_halt(plug):
    device = VirtualGrbl()
    stage = plug("grbl", device)
    stage.move_to(0.1, 0.1)
    stage.halt()
    stage.close()
    assert device.carriage.position == (100, 100, 0)


@pytest.mark.parametrize(
    ("marker", "spoil"),
    [
        (b"ok", lambda reply: b""),
        (b"ok", lambda reply: reply * 2),
        (b"ok", lambda reply: b"error:1\r\n"),
        (b"MPos", lambda reply: reply.replace(b"MPos", b"M\xffos")),
        (b"MPos", lambda reply: reply.replace(b"100.", b"10.")),
    ],
    ids=["lost ok", "early ok", "spoilt command", "garbled report", "wrong position"],
)
def test_a_move_survives_a_bad_reply(bus, cable, marker, spoil):
    link = cable(VirtualGrbl(speed_up=100))
    stage = bus.plug("grbl", link)[0]
    link.piece = 2  # so that replies take time, as they do on a wire
    link.once(marker, spoil)
    stage.move_to(0.1, 0.05)
    assert (link.device.carriage.position, link.device.carriage.dragged) == ((100, 50, -3), 0)


@pytest.mark.parametrize("banner", [BANNER.encode(), b""], ids=["announced", "unannounced"])
def test_after_a_restart_it_will_not_travel(bus, cable, banner):
    link = cable(VirtualGrbl())
    stage = bus.plug("grbl", link)[0]
    stage.move_to(0.1, 0.05)
    link.device = VirtualGrbl()
    link.once(b"ok", lambda reply: banner)
    for y in (0.06, 0.07):
        with pytest.raises(InstrumentError, match="lost its position"):
            stage.move_to(0.1, y)
    stage.lift()
    assert link.device.carriage.position == (0, 0, 0)


def test_a_limit_switch_is_reported_and_never_unlocked_unasked(bus, cable):
    link = cable(VirtualGrbl(travel=200))
    stage = bus.plug("grbl", link)[0]
    for step in (lambda: stage.move_to(0.3, 0), stage.lift):
        with pytest.raises(InstrumentError, match="ALARM:1.*end of its travel"):
            step()
    assert b"$X" not in link.heard


@pytest.mark.parametrize("x", [float("nan"), float("inf"), 250.0])
def test_an_impossible_point_is_refused(plug, x):
    with pytest.raises(SetupError, match="beyond any stage"):
        plug("grbl", VirtualGrbl()).move_to(x, 0)
