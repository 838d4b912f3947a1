"""Save a report from any screen: ask for the format, write it in a thread, say where, offer to open it."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual.app import App
from textual.widget import Widget

from lab.document.writing import FORMATS, report_files
from lab.files.notices import file_notices
from solver.errors import InputError
from tui.widgets.dialogs import Question

Writer = Callable[[Sequence[str]], Path]


def save_report(screen: Widget, write: Writer) -> None:
    """`write(formats)` runs in a thread, and returns the path of the HTML as `write_document` does."""
    # The worker is the application's, so leaving the screen does not lose the news of where the file is.
    screen.app.run_worker(_save(screen.app, write), group="report")


async def _save(app: App[Any], write: Writer) -> None:
    answers = {"html": "HTML", "pdf": "PDF", "docx": "DOCX", "all": _("All three")}
    text = _("HTML opens in a browser, PDF is for printing, and DOCX can be edited in Word. Esc cancels.")
    choice = await app.push_screen_wait(Question(_("Report format"), text, answers))
    if choice is None:
        return
    formats = FORMATS if choice == "all" else tuple(dict.fromkeys(("html", choice)))
    app.notify(_("Writing the report…"), timeout=2)
    try:
        with file_notices() as notices:
            files = report_files((await asyncio.to_thread(write, formats)).absolute(), formats)
    except InputError as error:
        app.push_screen(Question(_("The report was not written"), "\n\n".join([str(error), *notices])))
        return
    listed = "\n\n".join([*notices, "\n".join(map(str, files.values()))])
    answers = {"open": _("Open the report"), "close": _("Close")}
    if await app.push_screen_wait(Question(_("The report is written"), listed, answers)) == "open":
        app.run_worker(partial(app.open_url, files.get(choice, files["html"]).as_uri()), thread=True)
