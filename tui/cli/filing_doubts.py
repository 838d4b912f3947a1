"""A doubtful calibration is filed only on the user's word: an answer at a terminal, or --force."""

import sys
from collections.abc import Sequence
from gettext import gettext as _

import click

from solver.errors import InputError
from tui.cli.answers import YES
from tui.cli.printing import warn

force_option = click.option(
    "--force", is_flag=True, help=_("File the result even if it looks like a slip, and do not ask.")
)


def settle(doubts: Sequence[str], *, force: bool, may_ask: bool, cure: str = "") -> None:
    """Returns only if the result is to be filed."""
    if force or not doubts:
        return
    refusal = _("Nothing is filed. Correct the data, or add --force if they are right.")
    if not (may_ask and sys.stdin.isatty()):
        raise InputError("\n".join(filter(None, [*doubts, refusal, cure])))
    warn("\n".join([*doubts, _("File it anyway? Type yes; Enter leaves the register as it is.")]))
    if sys.stdin.readline().strip().lower() not in YES:
        raise InputError(f"{refusal} {cure}".strip())
