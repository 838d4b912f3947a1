"""How long work reports on itself and is stopped."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with a translated stage name, the steps done and the steps in all. Raise `Cancelled` to stop."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""


def silent(stage: str, done: int, total: int) -> None:
    """The progress callback of a caller who is not watching."""
