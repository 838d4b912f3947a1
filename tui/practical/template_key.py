"""Save the template of the model that a screen shows."""

import asyncio
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual.app import App

from lab.analogy.paper.preparation import Preparation
from solver.errors import InputError
from tui.widgets.dialogs import Question


async def save_template(app: App[Any], preparation: Preparation, folder: Path) -> None:
    """Run it in a worker: it asks for the format, writes in a thread, and says where the files are."""
    from lab.analogy.template import FORMATS, default_title, write_template_and_form

    text = _("PDF is tiled over A4 pages, SVG suits a plotter, and DXF a cutter or CAD. Esc cancels.")
    kind = await app.push_screen_wait(Question(_("Template"), text, {name: name.upper() for name in FORMATS}))
    if kind is None:
        return
    title = default_title(preparation.joint_file)
    try:
        files = await asyncio.to_thread(
            write_template_and_form, preparation, folder / f"template.{kind}", title=title
        )
    except InputError as error:
        app.push_screen(Question(_("This cannot be done"), str(error)))
        return
    text = "\n".join([*map(str, files), "", _("Print it at 100 %, and check its rulers.")])
    answers = {"open": _("Open the template"), "close": _("Close")}
    if await app.push_screen_wait(Question(_("The template is written"), text, answers)) == "open":
        app.run_worker(partial(app.open_url, files[0].as_uri()), thread=True)
