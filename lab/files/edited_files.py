"""Tell an XLSX or DOCX file as we wrote it from one that a person has worked in, and keep the latter."""

import hashlib
import io
import zipfile
import zlib
from gettext import gettext as _
from itertools import count
from pathlib import Path

from lab.files.causes import cause_of
from lab.files.outputs import write_atomically
from solver.errors import InputError

EARLIER = "-earlier-"
_PROPERTIES = "docProps/core.xml"
_SEAL = b"<!--teplolab "


def sealed(content: bytes) -> bytes:
    """With a digest of its parts, as an XML comment. An edit shows even if the editor keeps the comment."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        seal = _seal(source)
        for part in source.infolist():
            target.writestr(part, source.read(part) + (seal if part.filename == _PROPERTIES else b""))
    return result.getvalue()


def _seal(archive: zipfile.ZipFile) -> bytes:
    digest = hashlib.sha256()
    for name in sorted(archive.namelist()):
        part = archive.read(name)
        digest.update(name.encode() + (part.partition(_SEAL)[0] if name == _PROPERTIES else part))
    return _SEAL + f"{digest.hexdigest()}-->".encode()


def is_untouched(path: Path) -> bool:
    """False in any doubt, and so for a file with no seal."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.read(_PROPERTIES).endswith(_seal(archive))
    except (OSError, KeyError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error):
        return False


def keep_if_edited(path: Path) -> Path | None:
    """Copy a file that is about to be replaced to NAME-earlier-N, unless nobody has worked in it."""
    if not path.is_file() or is_untouched(path):
        return None
    try:
        content = path.read_bytes()
        names = (path.with_stem(f"{path.stem}{EARLIER}{serial}") for serial in count(1))
        # An attempt that failed because Excel held the file open has made this very copy.
        copy = next(n for n in names if not n.exists() or (n.is_file() and n.read_bytes() == content))
    except OSError as error:
        message = _("Cannot read {path}: {cause}.")
        raise InputError(message.format(path=path, cause=cause_of(error))) from error
    return copy.absolute() if copy.exists() else write_atomically(copy, content)


def kept_line(copy: Path) -> str:
    text = _("The earlier file may hold your edits, which are not carried over. It is kept as {path}")
    return text.format(path=copy)
