"""What became of the files that lay where a result was written, for the command or the screen to tell."""

import contextlib
from collections.abc import Iterator

# Not a context variable: a screen's report may be written in a thread of its own.
_listeners: dict[object, list[str]] = {}


@contextlib.contextmanager
def file_notices() -> Iterator[list[str]]:
    """The list fills as files are written. Only the latest listener gets a notice, so it is told once."""
    key = object()
    _listeners[key] = []
    try:
        yield _listeners[key]
    finally:
        del _listeners[key]


def give_notice(text: str) -> None:
    for heard in list(_listeners.values())[-1:]:
        if text not in heard:
            heard.append(text)
