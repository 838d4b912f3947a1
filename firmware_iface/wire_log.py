"""A log of every byte that passes between the program and its instruments, one JSON object a line."""

import json
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from gettext import gettext as _
from os import PathLike
from typing import TextIO

from firmware_iface.errors import SetupError
from firmware_iface.system_causes import system_cause


class Event(StrEnum):
    OPENED = "opened"
    SENT = "sent"
    RECEIVED = "received"
    FAULT = "fault"
    LOST = "lost"


@dataclass(frozen=True)
class Entry:
    """`data` is the bytes on the wire, or for other events the serial settings or the cause in UTF-8."""

    model: str
    address: str
    event: Event
    data: bytes


_TRAFFIC = (Event.SENT, Event.RECEIVED)
_logs: list[TextIO] = []
_lock = threading.RLock()  # re-entrant, because a signal handler talks to instruments too


@contextmanager
def recording(path: str | PathLike[str] | None) -> Iterator[None]:
    """Append the traffic of all instruments, from any thread, to `path`. None records nothing."""
    if path is None:
        yield
        return
    try:
        _check_is_log(path)
        log = open(path, "a", encoding="utf-8", buffering=1)  # noqa: SIM115
    except OSError as error:
        text = _("The wire log {path} cannot be written ({reason}). Choose another place.")
        raise SetupError(text.format(path=path, reason=system_cause(error))) from error
    with _lock:
        _logs.append(log)
    try:
        yield
    finally:
        with _lock, suppress(OSError):
            _logs.remove(log)
            log.close()


def _check_is_log(path: str | PathLike[str]) -> None:
    if os.path.isfile(path):
        with open(path, "rb") as file:
            if file.read(1).strip() not in (b"", b"{"):
                raise SetupError(
                    _("{path} exists and is not a wire log. Choose another name.").format(path=path)
                )


def note(entry: Entry) -> None:
    if not _logs:
        return
    fields = {
        "time": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "model": entry.model,
        "address": entry.address,
        "event": entry.event,
        "data": entry.data.decode(_encoding(entry.event)),
    }
    with _lock:
        for log in _logs:
            # A full disk must not stand between a supply and its "off".
            with suppress(OSError, RuntimeError):
                log.write(json.dumps(fields) + "\n")


def read_log(path: str | PathLike[str]) -> list[Entry]:
    try:
        with open(path, encoding="utf-8", errors="replace") as log:
            lines = log.readlines()
    except OSError as error:
        text = _("The wire log {path} cannot be read ({reason}). Check its name.")
        raise SetupError(text.format(path=path, reason=system_cause(error))) from error
    entries = []
    for place, line in enumerate(lines, 1):
        try:
            fields = json.loads(line)
            event = Event(fields["event"])
            data = fields["data"].encode(_encoding(event))
            entries.append(Entry(fields["model"], fields["address"], event, data))
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            text = _("{path}, line {line}: this is not an entry of a wire log. Delete the line.")
            raise SetupError(text.format(path=path, line=place)) from error
    return entries


def _encoding(event: Event) -> str:
    """Latin-1 keeps every byte, and leaves text protocols readable."""
    return "latin-1" if event in _TRAFFIC else "utf-8"
