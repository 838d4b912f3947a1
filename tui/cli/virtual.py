"""`teplolab virtual`: serve one virtual instrument on loopback until stopped."""

import signal
import time
from contextlib import suppress
from gettext import gettext as _

import click

from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.server import LoopbackServer
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit, warn


@click.command("virtual", help=_("Serve a virtual instrument on this computer and print its address."))
@click.argument("model", type=click.Choice(list(VIRTUAL_MODELS)))
@json_option
@language_option
def command(model: str, as_json: bool) -> None:
    # Being stopped is how this command ends, so it is no failure.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with LoopbackServer(VIRTUAL_MODELS[model]()) as server, suppress(KeyboardInterrupt):
        emit(as_json, {"address": server.address, "virtual": True}, [server.address])
        warn(_("Serving {model} (virtual rig). Press Ctrl+C to stop.").format(model=model))
        while True:
            time.sleep(3600)
