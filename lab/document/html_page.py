"""Render a document as one HTML page that needs no network, script or other file."""

import base64
import re
from functools import cache
from importlib import resources

import jinja2
from markupsafe import Markup, escape

from lab.document.blocks import Document, Table
from lab.document.equation import equation_lines, width
from lab.document.mathml import formula_mathml
from lab.document.table_layout import Grid, grids, in_parts
from lab.document.wording import SUBSCRIPTED, labels, powers_of_ten, printable, sources, typeset

BESIDE_LABEL = 27
"""The widest formula, in ems, that has room beside its label. A wider one goes below it."""


def render_html(document: Document) -> str:
    # A name from a file name that is not UTF-8 holds surrogates, which no page can be encoded with.
    return printable(_template().render(document=document, words=labels()))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_marked_up,
    )
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode("ascii")
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["glued"] = typeset
    environment.filters["parts"] = _parts
    environment.filters["mathml"] = formula_mathml
    environment.filters["sources"] = sources
    environment.tests["long"] = lambda formula: sum(map(width, equation_lines(formula))) > BESIDE_LABEL
    folder = resources.files("lab.document")
    style = folder.joinpath("page.css").read_text(encoding="utf-8")
    return environment.from_string(
        folder.joinpath("page.html.jinja").read_text(encoding="utf-8"), globals={"style": style}
    )


def _marked_up(value: object) -> object:
    """Plain text gains its powers of ten and its subscripts. What is already markup passes through."""
    if type(value) is not str:
        return value
    return Markup(re.sub(SUBSCRIPTED, r"<i>\1</i><sub>\2</sub>\3", str(escape(powers_of_ten(value)))))


def _parts(table: Table) -> list[Grid]:
    return [part for grid in grids(table) for part in (in_parts(grid) if table.compact else [grid])]
