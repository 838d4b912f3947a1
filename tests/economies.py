"""Fixtures that spare a test the slow work which other tests prove. Name this file in `pytest_plugins`."""

import contextlib
import io
import sqlite3
from dataclasses import replace

import pytest
from PIL import Image

from lab.analogy import practical
from lab.language import current_language

_PREPARED = {}


def blank_png():
    blank = io.BytesIO()
    Image.new("L", (8, 8)).save(blank, "png")
    return blank.getvalue()


@pytest.fixture
def undrawn(monkeypatch):
    """A report's figures are composed but not laid out and rasterised, which is most of its cost."""
    monkeypatch.setattr("lab.figures.canvas.png", lambda figure, stamp="": blank_png())


@pytest.fixture
def lettering(monkeypatch):
    """As `undrawn`, and gathers the texts of the figures."""
    from matplotlib.text import Text

    texts = []

    def png(figure, stamp=""):
        texts.extend(filter(None, [stamp, *(text.get_text() for text in figure.findobj(Text))]))
        return blank_png()

    monkeypatch.setattr("lab.figures.canvas.png", png)
    return texts


@pytest.fixture
def unflushed(monkeypatch):
    """Commits do not wait for the disk. Only a power cut could tell."""
    connect = sqlite3.connect

    def quick(*arguments, **options):
        database = connect(*arguments, **options)
        # A damaged file must fail where the product meets it.
        with contextlib.suppress(sqlite3.Error):
            database.execute("PRAGMA synchronous = OFF")
        return database

    monkeypatch.setattr(sqlite3, "connect", quick)


@pytest.fixture
def few_points(monkeypatch):
    """The practical solves each joint once for all tests, and probes one point in 29."""
    prepare = practical.prepare

    def thinned(joint_file, *, length_scale=None, **options):
        key = (joint_file.text, current_language())  # a bundled joint's title is translated
        if (key, length_scale) not in _PREPARED:
            made = prepare(joint_file, length_scale=length_scale, **options)
            for scale in (length_scale, made.model.length_scale):
                _PREPARED[key, scale] = replace(made, points=made.points[::29])
        return replace(_PREPARED[key, length_scale], joint_file=joint_file)

    monkeypatch.setattr(practical, "prepare", thinned)
