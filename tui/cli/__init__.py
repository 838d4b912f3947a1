"""The `teplolab` command."""

import io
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
    from tui.cli.group import teplolab

    teplolab.main(words, prog_name="teplolab")


def _asked_language(words: Sequence[str]) -> str | None:
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word == "--lang" or word.startswith("--lang="):
            asked = word.partition("=")[2] or following
            return asked if asked in LANGUAGES else None
    return None
