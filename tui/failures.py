"""What to say of an error that no command or screen has put into words."""

import contextlib
import os
import tempfile
import traceback
from gettext import gettext as _

from calibration.errors import CalibrationError
from firmware_iface.errors import InstrumentError
from firmware_iface.system_causes import system_cause
from solver.errors import InputError

BAD_INPUT, INSTRUMENT_FAULT, OWN_FAULT, INTERRUPTED = 2, 3, 70, 130
"""Exit statuses. OWN_FAULT is a fault in teplolab itself."""


def explained(error: BaseException) -> str | None:
    """None for a fault in teplolab itself."""
    if isinstance(error, InputError | InstrumentError | CalibrationError):
        return str(error)
    if isinstance(error, MemoryError):
        return _("There is not enough memory for this grid. Ask for a larger cell.")
    if not isinstance(error, OSError):
        return None
    cause = system_cause(error)
    if error.filename:
        text = _("Cannot use {path}: {cause}. Check the name, the folder and the disk.")
        return text.format(path=error.filename, cause=cause)
    return _("Cannot write the output: {cause}. Check that the disk has room.").format(cause=cause)


def own_fault(error: BaseException) -> str:
    """The traceback means nothing to the user, so it goes into a file that they can pass on."""
    text = _(
        "teplolab stopped because of a fault of its own. The readings already taken are in their record."
    )
    with contextlib.suppress(OSError):
        handle, path = tempfile.mkstemp(".txt", "teplolab-fault-")
        with os.fdopen(handle, "w", encoding="utf-8", errors="replace") as file:
            traceback.print_exception(error, file=file)
        text += "\n" + _("When you report it, attach the file {path}.").format(path=path)
    return text
