"""Make docs/screenshot.svg: the bundled corner, scanned on the virtual rig through the real screens."""

import asyncio
import re
import tempfile
from pathlib import Path
from unittest import mock

from lab.analogy.bench.survey import survey
from lab.language import set_language
from tui.app import TeplolabApp
from tui.page import Words

TARGET = Path(__file__).parents[1] / "docs" / "screenshot.svg"


async def scanned_corner(folder):
    app = TeplolabApp(folder=folder)
    async with app.run_test(size=(110, 36)) as pilot, asyncio.timeout(180):

        async def press(key, until):
            await pilot.press(key)
            while not any(until in words.text for words in app.screen.query(Words)):
                await pilot.pause(0.1)
            await pilot.pause()

        await press("enter", until="Choose a joint")
        await press("enter", until="Length scale 1:")
        await press("n", until="Not connected")
        await press("enter", until="The virtual rig is ready")
        await press("n", until="Points read")
        while survey(app.practical.record).pending:
            await pilot.pause(0.2)
        await press("n", until="Readings compared")
        return app.export_screenshot(title="teplolab")


if __name__ == "__main__":
    set_language("en")
    # The rehearsal must not join the user's own list of recent records.
    with (
        tempfile.TemporaryDirectory() as name,
        mock.patch("tui.recent.user_state_path", return_value=Path(name)),
    ):
        picture = asyncio.run(scanned_corner(Path(name)))
    # Without the web fonts the picture needs no network.
    TARGET.write_text(re.sub(r"@font-face \{.*?\}", "", picture, flags=re.S), encoding="utf-8")
