"""Write a document to disk in the formats asked for."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from lab.document.blocks import Document
from lab.files.notices import give_notice
from lab.files.outputs import write_atomically
from solver.errors import InputError

FORMATS = ("html", "pdf", "docx")


def write_document(
    document: Document, folder: Path, formats: Sequence[str] = ("html",), stem: str = "report"
) -> Path:
    """Write stem.html, and beside it each other format asked for. Return the absolute path of the HTML.

    A DOCX that has been edited is first copied to stem-earlier-N.docx.
    """
    from lab.files.edited_files import keep_if_edited, kept_line

    files = report_files(folder / f"{stem}.html", formats)
    # All are rendered first, so that a failure in one leaves the old report whole.
    contents = {path: render(document, name) for name, path in files.items()}
    if "docx" in files and (copy := keep_if_edited(files["docx"])):
        give_notice(kept_line(copy))
    paths = [write_atomically(path, content) for path, content in contents.items()]
    for name, path in report_files(paths[0], FORMATS).items():
        if name not in files and path.is_file():
            give_notice(left_line(path))
    return paths[0]


def left_line(path: Path) -> str:
    text = _("{path} was written earlier and may be out of date. To renew it, ask for {format} too.")
    return text.format(path=path, format=path.suffix[1:].upper())


def report_files(report: Path, formats: Sequence[str]) -> dict[str, Path]:
    """What `write_document` wrote, by format, given the path that it returned."""
    return {name: report.parent / f"{report.stem}.{name}" for name in ("html", *formats)}


def render(document: Document, name: str) -> str | bytes:
    # Each renderer's library is slow to load, and most runs need only one.
    if name == "html":
        from lab.document.html_page import render_html

        return render_html(document)
    if name == "pdf":
        from lab.document.pdf import render_pdf

        return render_pdf(document)
    if name == "docx":
        from lab.document.word import render_docx

        return render_docx(document)
    raise InputError(unknown_format(name))


def unknown_format(name: str) -> str:
    return _("“{name}” is not a report format. Choose from: {formats}.").format(
        name=name, formats=", ".join(FORMATS)
    )
