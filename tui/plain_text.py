"""Users' text, made safe for a terminal."""

import re

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def plain(text: str) -> str:
    """Names come from users' files, and an escape code in one must not reach the terminal."""
    return _CONTROL.sub("?", text)
