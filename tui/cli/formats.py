"""The option `--format`, and the lines that say where a report went."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

import click

from lab.document.writing import FORMATS, report_files, unknown_format


def _formats(context: click.Context, parameter: click.Parameter, given: Sequence[str]) -> tuple[str, ...]:
    names = [name.lstrip(".").lower() for text in given for name in text.replace(",", " ").split()]
    for name in names:
        if name not in (*FORMATS, "all"):
            raise click.BadParameter(unknown_format(name))
    return tuple(name for name in FORMATS if name in ("html", *names) or "all" in names)


format_option = click.option(
    "--format",
    "formats",
    multiple=True,
    callback=_formats,
    metavar="html|pdf|docx|all",
    help=_("Write the report in this format too, beside the HTML. Several can be given: pdf,docx."),
)


def report_folder(out: Path | None, formats: Sequence[str], name: str) -> Path | None:
    """For a command that writes a report only on request: asking for PDF or DOCX is such a request."""
    from lab.files.outputs import fresh_folder

    return fresh_folder(name) if out is None and set(formats) - {"html"} else out


def report_lines(report: Path, formats: Sequence[str]) -> list[str]:
    return [_("Report: {path}").format(path=path) for path in report_files(report, formats).values()]
