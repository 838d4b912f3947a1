"""Results go to stdout; progress and warnings go to stderr."""

import json
import math
import os
import re
import shutil
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

import click

from tui.cli.contents import command_names
from tui.plain_text import plain


def program_name() -> str:
    """What the user typed to start the program. After `py start.py`, no `teplolab` is on the path."""
    return os.environ.get("TEPLOLAB_STARTED_AS", "teplolab")


def _shown(text: str) -> str:
    """A command that a message suggests can be typed as it stands. A folder of that name is left alone."""
    suggested = rf"(?<![\w/\\.-])teplolab(?= (?:{'|'.join(command_names())})(?![\w/\\]))"
    return plain(re.sub(suggested, lambda found: program_name(), text))


def emit(as_json: bool, values: Mapping[str, object], lines: Iterable[str]) -> None:
    click.echo(json.dumps(_jsonable(values)) if as_json else _shown("\n".join(lines)))


def warn(message: str) -> None:
    click.echo(_shown(message), err=True)


def _jsonable(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value.absolute()) if isinstance(value, Path) else value


class ProgressLine:
    """A progress callback: one line redrawn on a terminal, and one line a stage in a pipe."""

    def __init__(self) -> None:
        self._stage = ""
        self._width = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        if sys.stderr.isatty():
            filled = min(20, 20 * done // max(total, 1))
            self._draw(f"[{'#' * filled:<20}] {stage} {done}/{total}")
        elif stage != self._stage:
            warn(stage)
        self._stage = stage

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            self._draw("")

    def _draw(self, line: str) -> None:
        # A line that wraps cannot be drawn over, and would fill the terminal with its copies.
        line = line[: shutil.get_terminal_size().columns - 1]
        click.echo(line.ljust(self._width) + "\r", err=True, nl=False)
        self._width = len(line)
