"""The ways in which one exchange fails. Each is worth another try, and none reaches the user as it is."""

from gettext import gettext as _


class Fault(Exception):
    """One exchange failed. The text is the cause, worded to follow the instrument's name."""


class Silence(Fault):
    """No complete reply came in time."""


class Garbled(Fault):
    """The reply is not one that the command can have."""


class Rejected(Fault):
    """The device refuses the command, which may have been spoilt on its way."""


class LinkLost(Fault):
    """The port would not open, or has gone away."""


def silence() -> Silence:
    return Silence(_("It does not answer."))


def garbled(reply: str | bytes) -> Garbled:
    return Garbled(_("Its reply makes no sense: {reply}.").format(reply=ascii(reply[:80])))


def rejected(command: str, reply: str) -> Rejected:
    return Rejected(_("It rejects {command}: {error}.").format(command=command, error=ascii(reply)))
