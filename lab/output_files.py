"""Write results so that a failure leaves the old file whole, and a spreadsheet reads them as meant."""

import contextlib
import csv
import io
import itertools
import os
from collections.abc import Iterable, Sequence
from gettext import gettext as _
from pathlib import Path

from lab.language import current_language, number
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
    """Russian Excel wants semicolons and decimal commas; any Excel needs the byte-order mark."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if current_language() == "ru" else ",")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return write_atomically(path, text.getvalue().encode("utf-8-sig"))


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
    return "" if value is None or value != value else number(value, ".9g")
