"""The `teplolab` command."""

import contextlib
import io
import logging
import os
import sys
from collections.abc import Sequence

from lab.language import LANGUAGES, set_language

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> None:
    words = list(sys.argv[1:] if arguments is None else arguments)
    # Help texts are translated as their modules load, so the language is settled before any of them.
    set_language(_asked_language(words))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks ψ and ²
    # matplotlib does without a cache that it cannot write, and would say so in English.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from tui.cli.group import teplolab
    from tui.cli.placeholders import translated
    from tui.cli.printing import program_name, warn
    from tui.failures import BAD_INPUT, OWN_FAULT, explained, own_fault

    try:
        translated(teplolab).main(words, prog_name=program_name())
    except Exception as error:
        if arguments is not None:  # a program that calls us wants the exception
            raise
        message = explained(error)
        with contextlib.suppress(OSError):
            warn(message or own_fault(error))
        sys.exit(BAD_INPUT if message else OWN_FAULT)
    finally:
        _drop_unwritable_output()


def _drop_unwritable_output() -> None:
    """Python would try it again as it exits, and print the error."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _asked_language(words: Sequence[str]) -> str | None:
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word == "--lang" or word.startswith("--lang="):
            asked = word.partition("=")[2] or following
            return asked if asked in LANGUAGES else None
    return None
