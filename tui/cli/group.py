"""Load the command asked for, and give each kind of failure its exit status."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from gettext import gettext as _
from importlib import import_module
from typing import NoReturn

import click

from calibration.errors import CalibrationError
from firmware_iface.errors import InstrumentError, SetupError
from lab.files.inputs import sparing_inputs
from lab.files.notices import file_notices
from solver.errors import InputError
from tui.cli.contents import command_groups, command_names
from tui.cli.options import WANTS_JSON, backend_option, language_option
from tui.cli.placeholders import translated
from tui.cli.printing import warn
from tui.failures import BAD_INPUT, INSTRUMENT_FAULT, INTERRUPTED, explained


class Commands(click.Group):
    """Command NAME is `command` in `tui.cli.NAME`, loaded only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return command_names()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = cmd_name.replace("-", "_")
        return translated(import_module(f"tui.cli.{module}").command) if cmd_name in command_names() else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, summaries in command_groups().items():
            with formatter.section(title):
                formatter.write_dl([(f"{name:<12}", summary) for name, summary in summaries.items()])

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except (InputError, SetupError, CalibrationError) as error:
            _fail(ctx, str(error), BAD_INPUT)
        except InstrumentError as error:
            _fail(ctx, str(error), INSTRUMENT_FAULT)
        except BrokenPipeError:
            raise  # the reader, such as `head`, has seen enough, and click ends quietly
        except (MemoryError, OSError) as error:
            _fail(ctx, explained(error) or "", BAD_INPUT)
        except KeyboardInterrupt:
            _fail(ctx, _("Stopped at your request."), INTERRUPTED)


def _fail(context: click.Context, message: str, status: int) -> NoReturn:
    warn(message)
    if context.meta.get(WANTS_JSON):
        with suppress(OSError):  # stdout may be what failed
            click.echo(json.dumps({"error": message}))
    context.exit(status)


@contextmanager
def _telling_of_files() -> Iterator[None]:
    """Last of all, where a long result does not scroll it away, and after a failure too."""
    with file_notices() as notices:
        try:
            yield
        finally:
            for notice in notices:
                warn(notice)


@click.group(
    cls=Commands,
    invoke_without_command=True,
    help=_("The electro-thermal analogy practical, from a terminal. With no command, the screens open."),
)
@click.version_option(package_name="teplolab", message="teplolab %(version)s")
@language_option
@backend_option
@click.pass_context
def teplolab(context: click.Context, backend: str) -> None:
    if context.invoked_subcommand is not None:
        context.default_map = {context.invoked_subcommand: {"backend": backend}}
        context.with_resource(sparing_inputs())
        context.with_resource(_telling_of_files())
        return
    from tui.app import TeplolabApp

    app = TeplolabApp(backend=backend)
    app.run()
    context.exit(app.return_code or 0)
