"""The operating system's errors in the user's language. Python gives their texts in English."""

import errno
import re
import socket
from gettext import gettext as _


def system_cause(error: OSError) -> str:
    causes = {
        errno.EACCES: _("permission denied"),
        errno.EPERM: _("permission denied"),
        errno.EROFS: _("the disk is read-only"),
        errno.ENOSPC: _("no space is left on the disk"),
        errno.EDQUOT: _("the disk quota is used up"),
        errno.EFBIG: _("the file is too large for this disk"),
        errno.ENOENT: _("there is no such file or folder"),
        errno.EISDIR: _("it is a folder"),
        errno.ENOTDIR: _("a file stands where a folder should be"),
        errno.EEXIST: _("a file stands where a folder should be"),
        errno.ENAMETOOLONG: _("the name is too long"),
        errno.EINVAL: _("the name is not allowed here"),
        errno.ELOOP: _("the name is not allowed here"),
        errno.EBUSY: _("another program is using it"),
        errno.EMFILE: _("too many files are open"),
        errno.EIO: _("the device reports an input/output error"),
    }
    return causes.get(error.errno or 0) or error.strerror or str(error)


def link_cause(error: BaseException) -> str:
    """pyserial and pyvisa wrap the system's error in one of their own, or only quote it."""
    causes = {
        errno.ENOENT: _("there is no such port"),
        errno.ENODEV: _("the device is unplugged"),
        errno.ENXIO: _("the device is unplugged"),
        errno.EIO: _("the device is unplugged"),
        errno.EACCES: _("the port is busy, or you have no right to open it"),
        errno.EBUSY: _("another program is using it"),
        errno.EAGAIN: _("another program is using it"),
        errno.ENOTTY: _("it is not a serial port"),
        errno.EISDIR: _("it is not a serial port"),
        errno.ECONNREFUSED: _("connection refused"),
        errno.ECONNRESET: _("the other side closed the connection"),
        errno.ECONNABORTED: _("the other side closed the connection"),
        errno.EPIPE: _("the other side closed the connection"),
        errno.EHOSTUNREACH: _("the address cannot be reached"),
        errno.ENETUNREACH: _("the address cannot be reached"),
    }
    inner: BaseException | None = error
    while inner is not None:
        if isinstance(inner, socket.gaierror):
            return _("the address cannot be reached")
        if isinstance(inner, TimeoutError):
            return _("the wait timed out")
        inner = inner.__cause__ or inner.__context__
    text = str(error)
    quoted = re.search(r"(?:\[Errno |\[WinError |Error\(|: \()(\d+)", text)
    if cause := causes.get(getattr(error, "errno", None) or (int(quoted[1]) if quoted else 0)):
        return cause
    if "disconnected" in text:
        return _("the other side closed the connection")
    return _("the wait timed out") if "timeout" in text.lower() else text
