"""Write results so that a failure leaves the old file whole, and a spreadsheet reads them as meant."""

import contextlib
import csv
import io
import itertools
import os
import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from gettext import gettext as _
from pathlib import Path

from lab.files.causes import cause_of
from lab.files.inputs import is_input
from lab.files.user_folder import user_folder
from lab.language import current_language
from solver.errors import InputError

# How a record or a register begins, and the raw data of a procedure or a wire log.
_ONLY_GROW = (b"SQLite format 3\0", b'{"time": ')
# A heading that tells our table from a user's of the same name.
_OWN_HEADINGS = {"readings.csv": b"computed_C", "series.csv": b"time_s"}


def write_atomically(path: Path, content: str | bytes) -> Path:
    """Refuses to replace a record, or a file that the present command has read."""
    path = path.absolute()
    try:
        _check_replaceable(path)
        _replace(path.resolve(), content.encode("utf-8", "replace") if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(
            _(
                "Cannot write {path}: {cause}. "
                "Close it if another program has it open, or choose another folder."
            ).format(path=path, cause=cause_of(error))
        ) from error
    return path


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name[:40]}.{os.urandom(4).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # or a power cut could leave the new name on an empty file
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _check_replaceable(path: Path) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(_("{path} is a folder or a device. Choose another name.").format(path=path))
    # The lab's catalogues and settings are read in order to be written again.
    if is_input(path) and not path.is_relative_to(user_folder()):
        raise _would_overwrite(path)
    if _start(path).startswith(_ONLY_GROW):
        raise InputError(
            _("{path} holds a record, which is never overwritten. Choose another name.").format(path=path)
        )


def spare_readings(path: Path) -> None:
    """For a result with a name that users give to their measurements too."""
    start = _start(path) if path.is_file() else b""
    if is_input(path) or (start and _OWN_HEADINGS[path.name] not in start):
        raise _would_overwrite(path.absolute())


def _start(path: Path) -> bytes:
    with contextlib.suppress(OSError), path.open("rb") as file:
        return file.read(1000)
    return b""


def _would_overwrite(path: Path) -> InputError:
    return InputError(
        _("The report would overwrite {path}. Give another folder with --out.").format(path=path)
    )


def fresh_folder(name: str, parent: Path = Path()) -> Path:
    """A teplolab-NAME-DATE-TIME that is not yet in `parent`, by default the current folder."""
    safe = "".join(letter if letter.isalnum() else "-" for letter in name)[:40]
    stem = f"teplolab-{safe}-{datetime.now():%Y%m%d-%H%M%S}"
    folders = (parent / (stem if serial == 1 else f"{stem}-{serial}") for serial in itertools.count(1))
    return next(folder for folder in folders if not os.path.lexists(folder)).absolute()


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> Path:
    """Any Excel needs the byte-order mark to take the file for UTF-8."""
    separator, decimal = spreadsheet_marks()
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([_cell(value, decimal) for value in row] for row in itertools.chain([header], rows))
    return write_atomically(path, text.getvalue().encode("utf-8-sig", "replace"))


def spreadsheet_marks() -> tuple[str, str]:
    """The separator and the decimal mark. Excel takes them from Windows, whatever language we speak."""
    separator, decimal = _regional_marks() or ((";", ",") if current_language() == "ru" else (",", "."))
    return ";" if separator == decimal else separator, decimal


def _regional_marks() -> tuple[str, str] | None:
    if sys.platform == "win32":
        import winreg

        with contextlib.suppress(OSError):
            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
                separator, decimal = (winreg.QueryValueEx(key, name)[0] for name in ("sList", "sDecimal"))
            if separator in (",", ";") and decimal in (".", ","):
                return separator, decimal
    return None


def _cell(value: str | float | None, decimal: str) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
    if value is None or value != value:
        return ""
    # Nine digits hide the noise of rounding, but would cut the last seconds off a long count.
    text = format(value + 0.0, ".15g" if abs(value) >= 1e8 else ".9g")
    return text.replace(".", decimal).replace("inf", "∞")
