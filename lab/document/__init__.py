"""A report as a value that knows no file format, and its renderers."""

from lab.document.blocks import (
    Block,
    Document,
    Facts,
    Figure,
    Highlight,
    Highlights,
    Notice,
    Paragraph,
    Section,
    Table,
)
from solver.working import Formula, Quantity, Symbol

__all__ = [
    "Block",
    "Document",
    "Facts",
    "Figure",
    "Formula",
    "Highlight",
    "Highlights",
    "Notice",
    "Paragraph",
    "Quantity",
    "Section",
    "Symbol",
    "Table",
]
