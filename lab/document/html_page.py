"""Render a document as one HTML page that needs no network, script or other file."""

import base64
import math
import re
from functools import cache
from gettext import gettext as _
from importlib import resources

import jinja2

from lab.document.blocks import Document, Table
from lab.document.mathml import formula_mathml

ROWS_IN_PART = 40
"""A compact table is cut into parts that stand side by side and each fit a printed page."""


def render_html(document: Document) -> str:
    words = {"figure": _("Figure"), "table": _("Table"), "contents": _("Contents")}
    return _template().render(document=document, words=words)


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode("ascii")
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["glued"] = lambda text: re.sub(r"(?<=\d) (?=°C|%|[KК]\b)", "\u00a0", text)
    environment.filters["parts"] = _parts
    environment.filters["mathml"] = formula_mathml
    folder = resources.files("lab.document")
    style = folder.joinpath("page.css").read_text(encoding="utf-8")
    return environment.from_string(
        folder.joinpath("page.html.jinja").read_text(encoding="utf-8"), globals={"style": style}
    )


def _parts(table: Table) -> list[tuple[tuple[str, ...], ...]]:
    if not table.compact or len(table.rows) <= ROWS_IN_PART // 4:
        return [table.rows]
    pairs = math.ceil(len(table.rows) / (2 * ROWS_IN_PART))
    size = math.ceil(len(table.rows) / (2 * pairs))
    return [table.rows[start : start + size] for start in range(0, len(table.rows), size)]
