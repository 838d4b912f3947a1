"""Unpack a ZIP archive that a student or a course's web site has made."""

import contextlib
import os
import re
import shutil
import time
import zipfile
from gettext import gettext as _
from pathlib import Path

from solver.errors import InputError

MOST_BYTES, MOST_FILES = 1_000_000_000, 5000
DEEPEST = 2
"""A web site packs the students' own archives into one."""
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1


def unpack(archive: Path, folder: Path, depth: int = 1, room: int = MOST_BYTES) -> int:
    """Return the bytes left of `room`. An inner archive becomes a folder of its name, if it can be opened."""
    try:
        with zipfile.ZipFile(archive) as packed:
            members = [member for member in packed.infolist() if not member.is_dir()]
            room -= sum(member.file_size for member in members)
            if room < 0 or len(members) > MOST_FILES:
                raise InputError(_("The archive is too large. Unpack what is needed into the folder."))
            if any(member.flag_bits & _ENCRYPTED for member in members):
                raise InputError(_("The archive has a password. Unpack it into the folder."))
            folder.mkdir()
            paths = [_extract(packed, member, folder) for member in members]
    except InputError:
        raise
    # A damaged archive fails in zipfile, zlib, bz2 or lzma, each in its own way.
    except Exception as error:
        raise InputError(
            _("The archive cannot be opened. Unpack it yourself, or ask for it again.")
        ) from error
    for path in dict.fromkeys(paths):
        if path.suffix.lower() == ".zip" and depth < DEEPEST:
            with contextlib.suppress(InputError):  # it stays a file, and gets a row of its own
                room = _unpack_in_place(path, depth + 1, room)
    return room


def _unpack_in_place(archive: Path, depth: int, room: int) -> int:
    unfinished = archive.with_name(f".{archive.name}")  # a name with a dot first is no submission
    room = unpack(archive, unfinished, depth, room)
    archive.unlink()
    unfinished.rename(archive)
    return room


def _extract(packed: zipfile.ZipFile, member: zipfile.ZipInfo, folder: Path) -> Path:
    parts = (
        re.sub(r'[\x00-\x1f<>:"|?*]', "_", part).rstrip(". ") for part in re.split(r"[/\\]", _name(member))
    )
    path = folder.joinpath(*filter(None, parts))
    path.parent.mkdir(parents=True, exist_ok=True)
    with packed.open(member) as source, path.open("wb") as target:
        shutil.copyfileobj(source, target)
    with contextlib.suppress(OverflowError, ValueError, OSError):  # of two answers, the newer counts
        os.utime(path, (time.mktime((*member.date_time, 0, 0, -1)),) * 2)
    return path


def _name(member: zipfile.ZipInfo) -> str:
    """Neither macOS, which writes UTF-8, nor a Russian Windows, which writes CP866, says so."""
    if member.flag_bits & _UTF8_NAME:
        return member.filename
    try:
        written = member.filename.encode("cp437")
    except UnicodeEncodeError:  # a newer Python has found the name in an extra field
        return member.filename
    try:
        return written.decode("utf-8")
    except UnicodeDecodeError:
        return written.decode("cp866")
