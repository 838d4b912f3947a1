"""Write results so that a failure leaves the old file whole, and a spreadsheet reads them as meant."""

import contextlib
import csv
import io
import itertools
import os
import sys
from collections.abc import Iterable, Sequence
from gettext import gettext as _
from pathlib import Path

from lab.language import current_language
from solver.errors import InputError


def write_atomically(path: Path, content: str | bytes) -> Path:
    path = path.absolute()
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise InputError(
            _(
                "Cannot write {path}: {cause}. "
                "Close it if another program has it open, or choose another folder."
            ).format(path=path, cause=error.strerror)
        ) from error
    return path


def fresh_folder(name: str, parent: Path = Path()) -> Path:
    """A name in `parent`, by default the current folder, that holds no earlier results."""
    folders = ((parent / f"teplolab-{name}-{serial}").absolute() for serial in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> Path:
    """Any Excel needs the byte-order mark to take the file for UTF-8."""
    separator, decimal = spreadsheet_marks()
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([_cell(value, decimal) for value in row] for row in itertools.chain([header], rows))
    return write_atomically(path, text.getvalue().encode("utf-8-sig"))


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
