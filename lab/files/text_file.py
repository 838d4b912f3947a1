"""Read a text file in whatever encoding a lab PC saved it."""

import codecs
import io
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from gettext import gettext as _
from pathlib import Path
from typing import BinaryIO

from lab.files.causes import cause_of
from lab.files.inputs import note_input
from solver.errors import InputError

LARGEST_TEXT = 5_000_000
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
# Letters of cp866, which DOS programs and the Windows console write, that cp1251 text hardly has; and back.
_DOS_LETTER = re.compile(rb"[\x81-\x83\x86-\x90\x98-\x9f\xa1-\xa6\xaa\xac-\xaf]")
_WINDOWS_LETTER = re.compile(rb"[\xc0-\xdf\xf2-\xf7\xfb-\xff]")


@contextmanager
def opened(path: Path, limit: int) -> Iterator[BinaryIO]:
    """`limit` is in bytes."""
    try:
        if "\0" in str(path):
            raise FileNotFoundError
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(_("{path} is a folder. Name a file in it.").format(path=path))
        if stat.S_ISCHR(status.st_mode):
            raise InputError(_("{path} is a device, not a file.").format(path=path))
        if status.st_size > limit:
            raise _too_large(path, limit)
        note_input(path)
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(
            _("There is no file {path}. Check the name and the folder.").format(path=path)
        ) from None
    except OSError as error:
        raise InputError(
            _("Cannot read {path}: {cause}.").format(path=path, cause=cause_of(error))
        ) from error


@contextmanager
def opened_text(path: Path, limit: int) -> Iterator[io.TextIOWrapper]:
    """For a file too long to hold at once. Its first lines decide the encoding, and line ends become LF."""
    with opened(path, limit) as file:
        start = file.read(ENCODING_SAMPLE)
        # Cut at a line's end, since half a character would pass for a legacy code page.
        whole = start if len(start) < ENCODING_SAMPLE else start[: start.rfind(b"\n") + 1] or start
        file.seek(0)
        with io.TextIOWrapper(file, _encoding(whole), errors="replace") as text:
            yield text


def read_bytes(path: Path, limit: int = LARGEST_TEXT) -> bytes:
    with opened(path, limit) as file:
        content = file.read(limit + 1)
    if len(content) > limit:  # a pipe states no size
        raise _too_large(path, limit)
    return content


def read_text(path: Path, limit: int = LARGEST_TEXT) -> str:
    return decode(read_bytes(path, limit))


def _too_large(path: Path, limit: int) -> InputError:
    message = _("{path} is larger than the limit of {limit} MB.")
    return InputError(message.format(path=path, limit=limit // 10**6))


def decode(content: bytes) -> str:
    """A rule, since statistical detectors misread short Russian files. Line ends become LF."""
    return content.decode(_encoding(content), errors="replace").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    # A run of zeros is what a power cut leaves, and UTF-16 has none.
    if head.replace(bytes(4), b"").count(0) > len(head) / 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        return _legacy_encoding(content[max(0, error.start - ENCODING_SAMPLE // 2) :][:ENCODING_SAMPLE])
    return "utf-8"


def _legacy_encoding(sample: bytes) -> str:
    text = sample.decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 3 * broken:
        return "utf-8"  # with a few bytes from another editor, or cut short
    if len(_DOS_LETTER.findall(sample)) > 1 + len(_WINDOWS_LETTER.findall(sample)):
        return "cp866"
    return "cp1252" if len(_LATIN_WORD.findall(sample)) > len(_CYRILLIC_WORD.findall(sample)) else "cp1251"
