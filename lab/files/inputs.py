"""The files that the present command has read, so that it writes over none of them."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

_commands: list[set[Path]] = []


@contextlib.contextmanager
def sparing_inputs() -> Iterator[None]:
    """The screens do without this: their results go to new folders, and an editor saves over its file."""
    _commands.append(set())
    try:
        yield
    finally:
        _commands.pop()


def note_input(path: Path) -> None:
    for read in _commands:
        read.add(path.absolute())


def release_input(path: Path) -> None:
    """For a file of ours that a command reads in order to write it anew."""
    for read in _commands:
        read -= {known for known in read if known.resolve() == path.resolve()}


def is_input(path: Path) -> bool:
    """Asks the system, since a link or another letter case can name the same file."""
    for known in [each for read in _commands for each in read]:
        with contextlib.suppress(OSError):
            if known.samefile(path):
                return True
    return False
