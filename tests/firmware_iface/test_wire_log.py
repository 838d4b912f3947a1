"""A wire log holds enough to play a session again. Expected values are the signals first put in."""

import pytest

from firmware_iface import InstrumentError, LinkOptions, SetupError
from firmware_iface.spot_check import spot_check
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.replay import Replay
from firmware_iface.virtual.server import LoopbackServer
from firmware_iface.wire_log import Event, read_log, recording


def replayed(path, model, channels=(), **link):
    replay = Replay(read_log(path), model)
    with LoopbackServer(replay) as server:
        return spot_check(model, replay.address(server), channels, link=LinkOptions(**link))


@pytest.mark.parametrize("model", VIRTUAL_MODELS)
def test_a_recorded_session_replays_to_the_same_readings(tmp_path, model):
    with LoopbackServer(VIRTUAL_MODELS[model]()) as server, recording(tmp_path / "wire.log"):
        live = spot_check(model, server.address)
    assert replayed(tmp_path / "wire.log", model) == live


def hang_up(reply):
    raise ConnectionResetError


@pytest.mark.parametrize(("spoil", "event"), [(lambda reply: reply[3:], Event.FAULT), (hang_up, Event.LOST)])
def test_a_fault_is_logged_and_replayed(tmp_path, cable, spoil, event):
    link = cable(VIRTUAL_MODELS["keithley-2700"]())
    link.once(b",103", spoil)
    with LoopbackServer(link) as server, recording(tmp_path / "live.log"):
        spot_check("keithley-2700", server.serial_address, [103], link=LinkOptions(timeout=0.5))
    with recording(tmp_path / "again.log"):
        found = replayed(tmp_path / "live.log", "keithley-2700", [103], timeout=0.5)
    assert found.readings[0].value == pytest.approx(1.5, abs=1e-3)
    for name in ("live.log", "again.log"):
        assert event in [entry.event for entry in read_log(tmp_path / name)]


def test_binary_frames_are_logged_exactly_and_only_while_recording(tmp_path, bus):
    meter = bus.plug("owen-mv110", VIRTUAL_MODELS["owen-mv110"](), settle=0)[0]
    with recording(tmp_path / "wire.log"):
        meter.read_volts([1])
    meter.read_volts([1])
    sent, *received = read_log(tmp_path / "wire.log")
    assert sent.data == bytes.fromhex("10 03 00 00 00 30 46 9F")
    assert sum(len(entry.data) for entry in received) == 101


def test_a_replay_is_silent_to_other_questions(tmp_path):
    with LoopbackServer(VIRTUAL_MODELS["dcon"]()) as server, recording(tmp_path / "wire.log"):
        spot_check("dcon", server.address)
    with pytest.raises(InstrumentError, match="does not answer"):
        replayed(tmp_path / "wire.log", "dcon", unit=2, timeout=0.05)
    with pytest.raises(SetupError, match="no connection to korad"):
        replayed(tmp_path / "wire.log", "korad")


def test_a_file_that_cannot_be_a_log_is_refused(tmp_path):
    with pytest.raises(SetupError, match="cannot be written"), recording(tmp_path):
        pass
    (tmp_path / "notes").write_text("[1]\n", encoding="utf-8")
    with pytest.raises(SetupError, match="line 1"):
        read_log(tmp_path / "notes")


def test_read_takes_thermocouples_and_writes_the_log(tmp_path, command):
    with LoopbackServer(VIRTUAL_MODELS["keithley-2700"]()) as server:
        options = ["--channels", "104", "--thermocouple", "K", "--wire-log", tmp_path / "wire.log", "--json"]
        done = command("read", "keithley-2700", server.address, *options)
    value = pytest.approx(24, abs=0.02)
    assert done.values["readings"] == [{"channel": 104, "value": value, "unit": "degC", "status": "ok"}]
    assert b"TEMP:TC:TYPE K\n" in [entry.data for entry in read_log(tmp_path / "wire.log")]
