"""`teplolab variants`: a variant of the practical for each student of a roster."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.formats import format_option
from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command(
    "variants",
    help=_(
        "Give each student of ROSTER, a CSV or XLSX list, a different joint, city and wall, with a handout, "
        "a template and an answer form. The instructor gets the key and the class file that “mark” reads. "
        "Handouts and the key are PDF; --format docx adds DOCX."
    ),
)
@click.argument("roster", type=click.Path(path_type=Path))
@click.option(
    "--seed",
    type=int,
    default=1,
    metavar="N",
    help=_("The same seed gives the same variants, so give each group its own; 1 by default."),
)
@out_option
@click.option(
    "--form",
    type=click.Choice(["xlsx", "csv"], case_sensitive=False),
    default="xlsx",
    help=_("Format of the answer forms."),
)
@format_option
@backend_option
@json_option
@language_option
def command(
    roster: Path,
    seed: int,
    out: Path | None,
    form: str,
    formats: tuple[str, ...],
    backend: str,
    as_json: bool,
) -> None:
    from lab.classroom import issue_variants
    from lab.files.outputs import fresh_folder

    with ProgressLine() as progress:
        issued = issue_variants(
            roster,
            seed,
            out or fresh_folder("class"),
            form=form,
            formats=formats,
            backend=backend,
            in_parallel=True,
            progress=progress,
        )
    for warning in issued.warnings:
        warn(warning)
    emit(as_json, issued.summary(), [*issued.lines(), "", *issued.totals()])
