"""The words in capitals that stand for a value in the help, such as FILE, in the user's language."""

import copy
import re
from gettext import gettext as _

import click

_WORD = re.compile(r"(?<![\w-])[A-Z]{2,}(?![\w-])")


def _placeholders() -> dict[str, str]:
    return {
        **{"OPTIONS": _("OPTIONS"), "COMMAND": _("COMMAND"), "ARGS": _("ARGS"), "FILE": _("FILE")},
        **{"DIR": _("DIR"), "NAME": _("NAME"), "NAMES": _("NAMES"), "TEXT": _("TEXT"), "KEY": _("KEY")},
        **{"VALUE": _("VALUE"), "WORDS": _("WORDS"), "NUMBER": _("NUMBER"), "TYPE": _("TYPE")},
        **{"JOINT": _("JOINT"), "ELEMENT": _("ELEMENT"), "SCENARIO": _("SCENARIO"), "ROLL": _("ROLL")},
        **{"READINGS": _("READINGS"), "RECORD": _("RECORD"), "LOG": _("LOG"), "LOGS": _("LOGS")},
        **{"SERIES": _("SERIES"), "POINTS": _("POINTS"), "DRAWING": _("DRAWING"), "LAYER": _("LAYER")},
        **{"ROSTER": _("ROSTER"), "CLASS": _("CLASS"), "SUBMISSIONS": _("SUBMISSIONS"), "WAY": _("WAY")},
        **{"MATERIAL": _("MATERIAL"), "MODEL": _("MODEL"), "ADDRESS": _("ADDRESS"), "COL": _("COL")},
        **{"IDENTITY": _("IDENTITY"), "UNIT": _("UNIT"), "DATE": _("DATE"), "TIME": _("TIME")},
        **{"VOLTS": _("VOLTS"), "AMPS": _("AMPS"), "OHMS": _("OHMS"), "METRES": _("METRES"), "KJ": _("KJ")},
        **{"SECONDS": _("SECONDS"), "MINUTES": _("MINUTES"), "PERCENT": _("PERCENT"), "MV": _("MV")},
        **{"HOT": _("HOT"), "COLD": _("COLD"), "RATIO": _("RATIO"), "STEP": _("STEP"), "BAND": _("BAND")},
        **{"AREA": _("AREA"), "FLUX": _("FLUX"), "INSIDE": _("INSIDE"), "OUTSIDE": _("OUTSIDE")},
        **{"FROM": _("FROM"), "TO": _("TO"), "CONDUCTIVITY": _("CONDUCTIVITY")},
        "TEMPERATURE": _("TEMPERATURE"),
    }


def translated(command: click.Command) -> click.Command:
    """A copy, so that the command can still be run in another language."""
    words = _placeholders()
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
