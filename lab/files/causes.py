"""Why a file could not be used, in the user's language. The libraries say it in English."""

import sqlite3
from gettext import gettext as _

from firmware_iface.system_causes import system_cause
from solver.errors import InputError


def cause_of(error: object) -> str:
    """A text, or an error of ours, is already in the user's language."""
    if isinstance(error, OSError):
        return system_cause(error)
    if isinstance(error, sqlite3.Error):
        return storage_cause(error) or _("the tables cannot be read")
    if isinstance(error, Exception) and not isinstance(error, InputError):
        return _("a stored value is missing or is not what it should be")
    return str(error)


def storage_cause(error: Exception) -> str | None:
    """None where the fault is in the database itself, and not in the disk or in another program."""
    causes = {
        "BUSY": _("another program is using it"),
        "LOCKED": _("another program is using it"),
        "READONLY": _("it is read-only"),
        "PERM": _("permission denied"),
        "FULL": _("no space is left on the disk"),
        "IOERR": _("the device reports an input/output error"),
        "CANTOPEN": _("it cannot be opened"),
    }
    name = getattr(error, "sqlite_errorname", None) or ""
    return next((cause for code, cause in causes.items() if code in name), None)


def toml_cause(detail: str) -> str:
    """`detail` is tomllib's message."""
    causes = {
        ("Cannot", "Duplicate"): _("a key or a table is given twice"),
        ("Expected '='",): _("“=” is missing after the key"),
        ("Expected ']", "Unclosed"): _("a bracket is not closed, or a comma is missing"),
        ("Expected newline",): _("there is extra text after the value"),
        ("Unterminated", 'Expected "', "Expected '", "Illegal character '\\n'"): _("a quote is not closed"),
        ("Unescaped", "Invalid hex", "Escaped"): _("a backslash stands inside double quotes"),
        ("Illegal", "Found invalid"): _("a character is not allowed here"),
        ("Invalid date",): _("there is no such date"),
        ("Invalid value", "Exceeds"): _("the value cannot be read"),
    }
    found = (cause for starts, cause in causes.items() if detail.startswith(starts))
    return next(found, _("expected key = value, or a [table]"))
