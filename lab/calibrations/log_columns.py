"""Pick a column of a logger's file by what the user calls it."""

from gettext import gettext as _

from lab.insitu.log import Channel, Log
from solver.errors import InputError


def named_column(log: Log, asked: str) -> Channel:
    """By its name or heading, else by its number in the file, else by a part of its heading."""
    word = asked.strip().casefold()
    for found in (
        [each for each in log.channels if word in (each.name.casefold(), each.heading.casefold())],
        [each for each in log.channels if word == str(each.column)],
        [each for each in log.channels if word in each.heading.casefold()],
    ):
        if len(found) == 1:
            return found[0]
    listed = "".join(f"\n  {each.column}: {each.name}" for each in log.channels)
    cause = _("{source}: “{name}” does not pick one column. Give a name or a number from these:")
    raise InputError(cause.format(source=log.source, name=asked) + listed)
