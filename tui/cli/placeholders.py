"""The words in capitals that stand for a value in the help, such as FILE, in the user's language."""

import copy
import re
from gettext import gettext as _

import click

from solver.notation import N_

_WORD = re.compile(r"(?<![\w-])[A-Z]{2,}(?![\w-])")
_PLACEHOLDERS = (
    N_("OPTIONS"), N_("COMMAND"), N_("ARGS"), N_("FILE"), N_("DIR"), N_("NAME"), N_("NAMES"), N_("TEXT"),
    N_("KEY"), N_("VALUE"), N_("WORDS"), N_("NUMBER"), N_("TYPE"), N_("JOINT"), N_("ELEMENT"),
    N_("SCENARIO"), N_("ROLL"), N_("READINGS"), N_("RECORD"), N_("LOG"), N_("LOGS"), N_("SERIES"),
    N_("POINTS"), N_("DRAWING"), N_("LAYER"), N_("ROSTER"), N_("CLASS"), N_("SUBMISSIONS"), N_("WAY"),
    N_("MATERIAL"), N_("MODEL"), N_("ADDRESS"), N_("COL"), N_("IDENTITY"), N_("UNIT"), N_("DATE"),
    N_("TIME"), N_("VOLTS"), N_("AMPS"), N_("OHMS"), N_("METRES"), N_("KJ"), N_("SECONDS"), N_("MINUTES"),
    N_("PERCENT"), N_("MV"), N_("HOT"), N_("COLD"), N_("RATIO"), N_("STEP"), N_("BAND"), N_("AREA"),
    N_("FLUX"), N_("INSIDE"), N_("OUTSIDE"), N_("FROM"), N_("TO"), N_("CONDUCTIVITY"), N_("TEMPERATURE"),
)  # fmt: skip


def translated(command: click.Command) -> click.Command:
    """A copy, so that the command can still be run in another language."""
    words = {word: _(word) for word in _PLACEHOLDERS}
    if all(word == shown for word, shown in words.items()):
        return command

    def worded(text: str | None) -> str:
        return _WORD.sub(lambda found: words.get(found[0], found[0]), text or "")

    command = copy.copy(command)
    command.help, command.options_metavar = worded(command.help), worded(command.options_metavar)
    command.epilog = worded(command.epilog)
    command.params = [copy.copy(parameter) for parameter in command.params]
    for parameter in command.params:
        parameter.metavar = worded(parameter.make_metavar(click.Context(command)))
        if isinstance(parameter, click.Option):
            parameter.help = worded(parameter.help)
    if isinstance(command, click.Group):
        command.subcommand_metavar = worded(command.subcommand_metavar)
        command.commands = {name: translated(each) for name, each in command.commands.items()}
    return command
