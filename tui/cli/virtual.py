"""`teplolab virtual`: serve one virtual instrument on loopback until stopped."""

import signal
import time
from contextlib import suppress
from gettext import gettext as _

import click

from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.replay import Replay
from firmware_iface.virtual.server import LoopbackServer
from firmware_iface.wire_log import read_log
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit, warn


@click.command(
    "virtual",
    help=_("Serve a virtual instrument on this computer and print its address."),
    epilog="\b\nMODEL:\n" + "\n".join(f"  {name}" for name in VIRTUAL_MODELS),
)
@click.argument("model", type=click.Choice(list(VIRTUAL_MODELS)), metavar="MODEL")
@click.option("--replay", metavar="FILE", help=_("Answer as the instrument did in this wire log."))
@json_option
@language_option
def command(model: str, replay: str | None, as_json: bool) -> None:
    # Being stopped is how this command ends, so it is no failure.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    device = VIRTUAL_MODELS[model]() if replay is None else Replay(read_log(replay), model)
    with LoopbackServer(device) as server, suppress(KeyboardInterrupt):
        address = device.address(server) if isinstance(device, Replay) else server.address
        emit(as_json, {"address": address, "virtual": True}, [address])
        warn(_("Serving {model} (virtual rig). Press Ctrl+C to stop.").format(model=model))
        if replay is None:
            warn(
                _(
                    "It is wired to nothing, and its signals are fixed: it is for trying an address, "
                    "read and the rig screen. In a rig file it cannot measure a model, and the practical "
                    "stops as on a faulty one. For a whole virtual rig, give teplolab run or teplolab log "
                    "no --rig."
                )
            )
        while True:
            time.sleep(3600)
