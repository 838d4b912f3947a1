"""Wait for a screen, whose slow work goes on in threads."""

import asyncio
import time

from tui.page import Words

PATIENCE = 90  # seconds; only a failing test waits so long


def screen_text(app):
    return "\n".join(words.text for words in app.screen.query(Words))


def drawn_text(app):
    """All that the terminal shows, where `screen_text` is only the labels, but whole."""
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


async def until(pilot, condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, screen_text(pilot.app)
        await asyncio.sleep(0.02)
    await pilot.pause()


async def sees(pilot, text):
    await until(pilot, lambda: text in screen_text(pilot.app))
