"""Finding ports, and telling what is on one."""

from contextlib import closing
from types import SimpleNamespace

import pytest

from firmware_iface import InstrumentError, is_virtual, open_meter
from firmware_iface.ports import LocalPort, identify, local_ports
from firmware_iface.transport.address import Address
from firmware_iface.virtual.models import VIRTUAL_MODELS
from lab.analogy.bench.rig import Rig
from lab.rigs.edits import with_instrument


def test_usb_adapters_are_listed_first(monkeypatch):
    known = [("COM1", "n/a", None), ("COM10", "CH340", 0x1A86), ("COM9", "FT232R", 0x0403)]
    listed = [SimpleNamespace(device=name, description=text, vid=vid) for name, text, vid in known]
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: listed)
    assert local_ports() == [LocalPort("COM9", "FT232R"), LocalPort("COM10", "CH340"), LocalPort("COM1", "")]


@pytest.mark.parametrize("model", VIRTUAL_MODELS)
def test_each_instrument_is_identified_and_nothing_is_switched_or_moved(bus, cable, model):
    link = cable(VIRTUAL_MODELS[model]())
    found = identify(bus.attach(link))
    assert found.model == ("keysight-34970a" if model.startswith("keysight") else model)
    assert is_virtual(found.identity) and found.serial is None
    assert not any(command in link.heard for command in (b"OUT", b"*RST", b"G0", b"G1", b"$H", b"$X"))


def test_settings_that_depart_from_the_usual_are_reported(bus, script, monkeypatch):
    """A 34970A is usually at 57600 baud. This one is set to 9600, and hears nothing at any other speed."""
    scanner, deaf = bus.attach(VIRTUAL_MODELS["keysight-34970a"]()), bus.attach(script([]))
    monkeypatch.setattr(
        Address,
        "open",
        lambda address, settings: bus.ports[scanner if settings.baud == 9600 else deaf].open(),
    )
    found = identify(scanner)
    rig = with_instrument(Rig(), found.model, scanner, serial=found.serial)
    with closing(open_meter(rig.meter.model, rig.meter.address, rig.meter.link)) as meter:
        assert meter.read_volts([101])[0].value == pytest.approx(0.5, abs=1e-3)


def test_a_silent_port_has_nothing_on_it(bus, script):
    assert identify(bus.attach(script([]))) is None


def test_a_missing_port_is_reported(tmp_path):
    with pytest.raises(InstrumentError, match="link failed"):
        identify(str(tmp_path / "tty"))


@pytest.mark.parametrize("serve", ["pseudo-terminal"], indirect=True)
def test_a_port_in_use_is_reported_and_its_user_is_not_disturbed(serve):
    address = serve(VIRTUAL_MODELS["scpi-dmm"]())
    with closing(open_meter("scpi-dmm", address)) as meter:
        with pytest.raises(InstrumentError, match="no other program holds it"):
            identify(address)
        assert meter.read_volts([1])[0].value == pytest.approx(0.5, abs=1e-3)
