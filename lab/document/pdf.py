"""Render a document as a PDF with Typst, from the fonts built into it and with no network.

The document reaches the template, page.typ, as JSON. So a user's text is only ever data, never Typst code.
"""

import json
import tempfile
from dataclasses import asdict
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import typst

from lab.document.blocks import Block, Document, Figure, Table
from lab.document.equation import equation_lines
from lab.document.table_layout import LONGEST_WORD, PADDING, folded, grids
from lab.document.typst_math import line_typst
from lab.document.wording import SUBSCRIPTED, labels, printable, sources, typeset
from solver.working import Formula


def render_pdf(document: Document) -> bytes:
    with tempfile.TemporaryDirectory(prefix="teplolab-") as name:
        folder = Path(name)
        data = {
            "title": typeset(document.title),
            "subtitle": typeset(document.subtitle),
            "language": document.language,
            "stamp": printable(document.stamp),
            "identifier": printable(document.identifier),
            "cover": _typeset(asdict(document.title_page)) if document.title_page else None,
            "words": labels(),
            "longest-word": LONGEST_WORD,
            "subscripted": SUBSCRIPTED,
            "padding": PADDING,
            "sections": [
                {
                    "title": typeset(section.title),
                    "blocks": [
                        {"kind": type(block).__name__, **_block(block, folder / f"{outer}-{inner}.png")}
                        for inner, block in enumerate(section.blocks)
                    ],
                }
                for outer, section in enumerate(document.sections)
            ],
        }
        (folder / "document.json").write_text(json.dumps(data), encoding="utf-8")
        template = folder / "page.typ"
        template.write_bytes(resources.files("lab.document").joinpath(template.name).read_bytes())
        return typst.compile(str(template), root=name, font_paths=_fonts(), format="pdf")


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def _block(block: Block, picture: Path) -> dict[str, Any]:
    match block:
        case Figure(caption, png):
            picture.write_bytes(png)
            return {"caption": typeset(caption), "file": picture.name}
        case Formula():
            lines = [line_typst(line) for line in equation_lines(block)]
            return {"label": typeset(block.label), "lines": lines, "sources": _typeset(sources(block))}
        case Table():
            pairs = folded(block)
            return {
                "caption": typeset(block.caption),
                "form": block.form,
                "compact": block.compact,
                "folded": bool(pairs),
                "grids": [_typeset(vars(grid)) for grid in pairs or grids(block)],
            }
    return dict(_typeset(asdict(block)))


def _typeset(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _typeset(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_typeset(item) for item in value]
    return typeset(value) if isinstance(value, str) else value
