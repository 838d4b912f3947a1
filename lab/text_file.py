"""Read a text file in whatever encoding a lab PC saved it."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from gettext import gettext as _
from pathlib import Path
from typing import BinaryIO

from solver.errors import InputError

LARGEST_FILE = 200_000_000
ENCODING_SAMPLE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In cp1252 text an accented letter sits inside a Latin word; in cp1251 text high bytes make whole words.
_LATIN_WORD = re.compile(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]")
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff]{2}")


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(
            _("There is no file {path}. Check the name and the folder.").format(path=path)
        ) from None
    except OSError as error:
        raise InputError(_("Cannot read {path}: {cause}.").format(path=path, cause=error.strerror)) from error


@contextmanager
def opened_text(path: Path) -> Iterator[io.TextIOWrapper]:
    """For a file too long to hold at once. Its first lines decide the encoding, and line ends become LF."""
    with opened(path) as file:
        start = file.read(ENCODING_SAMPLE)
        # Cut at a line's end, since half a character would pass for a legacy code page.
        whole = start if len(start) < ENCODING_SAMPLE else start[: start.rfind(b"\n") + 1] or start
        file.seek(0)
        with io.TextIOWrapper(file, _encoding(whole), errors="replace") as text:
            yield text


def read_bytes(path: Path) -> bytes:
    with opened(path) as file:
        content = file.read(LARGEST_FILE + 1)
    if len(content) > LARGEST_FILE:
        raise InputError(
            _("{path} is larger than the limit of {limit} MB.").format(path=path, limit=LARGEST_FILE // 10**6)
        )
    return content


def read_text(path: Path) -> str:
    return decode(read_bytes(path))


def decode(content: bytes) -> str:
    """A rule, since statistical detectors misread short Russian files. Line ends become LF."""
    return re.sub(r"\r\n?", "\n", content.decode(_encoding(content), errors="replace"))


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    if head.count(0) > len(head) / 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        latin = len(_LATIN_WORD.findall(content)) > len(_CYRILLIC_WORD.findall(content))
        return "cp1252" if latin else "cp1251"
    return "utf-8"
