"""The files that a class hands in. They are known by their content, and are only ever read."""

import contextlib
import os
import shutil
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from lab.analogy.readings.bare_file import BARE_CSV
from lab.analogy.report.csv_files import READINGS_CSV
from lab.classroom.answer_key import KEY
from lab.classroom.archives import unpack
from lab.classroom.class_file import CLASS_FILE
from lab.classroom.submissions import Submission
from lab.classroom.typed_tables import read_typed
from lab.field.csv_export import FIELD_CSV
from lab.files.causes import cause_of
from lab.files.edited_files import EARLIER
from lab.files.text_file import read_bytes
from lab.records.practical import open_record
from lab.table_file.table import MAX_BYTES
from solver.errors import InputError

_SQLITE, _SIDE_FILES = b"SQLite format 3\0", ("-journal", "-wal", "-shm")
_DOCUMENTS = (".pdf", ".docx", ".doc", ".odt", ".rtf", ".png", ".jpg", ".jpeg", ".heic")
_BY_PRODUCTS = (".html", ".toml", ".svg", ".dxf", ".vtk", ".cir", ".ini")
_ARCHIVES = (".zip", ".rar", ".7z", ".gz", ".tar")


def handed_in(folder: Path) -> list[Path]:
    """`folder` may also be a single file."""
    if folder.is_file():
        return [folder]
    if not folder.is_dir():
        raise InputError(_("There is no folder {path}. Check its name.").format(path=folder))
    paths = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        for name in names:
            own = name.startswith((".", "~$")) or name.endswith(_SIDE_FILES) or name.lower() == "thumbs.db"
            if not own and not (CLASS_FILE in names and _original(name) in (KEY, Path(CLASS_FILE).stem)):
                paths.append(Path(parent, name))
    return sorted(path for path in paths if path.is_file())


def _original(name: str) -> str:
    return Path(name).stem.partition(EARLIER)[0]


def read_submission(path: Path, place: str, scratch: Path, packed: bool = False) -> list[Submission]:
    """`scratch` is an unused path that takes the copy of a record, or the files of an archive."""
    blank, suffix = Submission(place), path.suffix.lower()
    try:
        blank = replace(blank, modified=path.stat().st_mtime)
        with path.open("rb") as file:
            start = file.read(len(_SQLITE))
        if start == _SQLITE or suffix == ".sqlite":
            return [replace(blank, record=open_record(_copied(path, scratch)))]
        if suffix == ".zip" and not packed:
            unpack(path, scratch)
            return _from_archive(scratch, blank)
        if suffix in _ARCHIVES:
            return [replace(blank, fault=_("This is an archive. Unpack it into the folder."))]
        if suffix in (*_DOCUMENTS, *_BY_PRODUCTS) or _is_export(path):
            issued = _original(path.name) in ("handout", "template")
            return [replace(blank, remark=_("not marked"), document=suffix in _DOCUMENTS and not issued)]
        return list(read_typed(read_bytes(path, MAX_BYTES), blank))
    except OSError as error:
        return [
            replace(blank, fault=_("Cannot read {path}: {cause}.").format(path=place, cause=cause_of(error)))
        ]
    except InputError as error:
        return [replace(blank, fault=str(error).replace(str(scratch), place).replace(str(path), place))]


def _from_archive(folder: Path, blank: Submission) -> list[Submission]:
    found = []
    for serial, path in enumerate(handed_in(folder)):
        place = f"{blank.place}/{path.relative_to(folder).as_posix()}"
        found += read_submission(path, place, folder.with_name(f"{folder.name}-{serial}"), packed=True)
    return found or [replace(blank, fault=_("The archive is empty."))]


def _copied(path: Path, scratch: Path) -> Path:
    """SQLite writes to a file that it opens if a run was cut short, so it is given a copy."""
    shutil.copyfile(path, scratch)
    for ending in _SIDE_FILES[:2]:
        with contextlib.suppress(FileNotFoundError):
            shutil.copyfile(f"{path}{ending}", f"{scratch}{ending}")
    return scratch


def _is_export(path: Path) -> bool:
    """A report's tables repeat the record beside them."""
    if path.name in (READINGS_CSV, BARE_CSV):
        return any(path.parent.glob("*.sqlite")) and path.with_name(FIELD_CSV).exists()
    return path.name == FIELD_CSV and path.with_name(READINGS_CSV).exists()
