"""Carry a register to another PC as one JSON file."""

import json
from gettext import gettext as _
from pathlib import Path

from lab.calibrations.entry import FORMAT, Entry, Withdrawal, check_format
from lab.calibrations.register import Register
from lab.calibrations.stored import restored, stored
from lab.files.inputs import release_input
from lab.files.outputs import write_atomically
from lab.files.text_file import read_text
from solver.errors import InputError

CONTENT = "teplolab calibrations"
LARGEST_EXPORT = 200_000_000
# Windows would open a file with such a name in a program that cannot read JSON.
_OTHER_FORMATS = ".xlsx .xls .ods .csv .tsv .pdf .docx .doc .odt .rtf .html .htm .xml .toml .sqlite .db .zip"


def export_register(register: Register, path: Path) -> int:
    """Returns the number of lines written: entries and withdrawals."""
    if path.suffix.lower() in _OTHER_FORMATS.split():
        text = _(
            "The export is JSON, for importing into another register, and cannot be {suffix}. "
            "Name it {name}. For reading, there are the list and the certificates."
        )
        raise InputError(text.format(suffix=path.suffix, name=path.with_suffix(".json").name))
    entries, withdrawals = register.entries(raw=True), register.withdrawals()
    if path.exists() and not _held_by(path, {each.id for each in entries} | {w.id for w in withdrawals}):
        raise InputError(
            _(
                "{path} holds something that this register lacks. Import it first, or choose another name."
            ).format(path=path)
        )
    release_input(path)
    content = {
        "content": CONTENT,
        "format": FORMAT,
        "entries": [entry.to_json() for entry in entries],
        "withdrawals": stored(withdrawals),
    }
    write_atomically(path, json.dumps(content, ensure_ascii=False, indent=1) + "\n")
    return len(entries) + len(withdrawals)


def import_register(register: Register, path: Path) -> tuple[int, int]:
    """Returns how many lines were added, and how many the register already held."""
    entries, withdrawals = _read(path)
    added = register.merge(entries, withdrawals)
    return added, len(entries) + len(withdrawals) - added


def _held_by(path: Path, ids: set[str]) -> bool:
    try:
        entries, withdrawals = _read(path)
    except InputError:
        return False
    return {each.id for each in entries} | {each.id for each in withdrawals} <= ids


def _read(path: Path) -> tuple[list[Entry], list[Withdrawal]]:
    text = read_text(path, LARGEST_EXPORT)
    try:
        content = json.loads(text)
        if content["content"] != CONTENT:
            raise KeyError("content")
        check_format(content["format"], path)
        return (
            [Entry.from_json(each, str(path)) for each in content["entries"]],
            [restored(Withdrawal, each) for each in content["withdrawals"]],
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise InputError(
            _("{path} is damaged, or is not an export of calibrations. Export it again.").format(path=path)
        ) from error


def exported_text(count: int, path: Path) -> str:
    return _("Lines of the register written to {path}: {count}.").format(path=path.absolute(), count=count)


def imported_text(added: int, held: int) -> str:
    return _("Lines added to the register: {added}. Already there: {held}.").format(added=added, held=held)
