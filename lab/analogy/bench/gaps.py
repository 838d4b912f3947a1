"""Why a probe reading is a gap, in the user's words."""

from gettext import gettext as _

from firmware_iface.roles import Status

NO_CONTACT, OUT_OF_RANGE = "no-contact", "out-of-range"


def gap_cause(status: str) -> str:
    """A flag that is not one of the record's statuses, such as a file's, is in words already."""
    causes = {
        NO_CONTACT: _("no contact with the paper"),
        OUT_OF_RANGE: _("not between the electrodes"),
        Status.OVERLOAD: _("overload or open input"),
    }
    return causes.get(status) or (_("no valid reading") if status in list(Status) else status)
