"""A report as a value that knows no file format, and its renderers."""

from lab.document.blocks import (
    Blank,
    Block,
    Document,
    Facts,
    Figure,
    Highlight,
    Highlights,
    Items,
    Notice,
    Paragraph,
    Section,
    Table,
    TitlePage,
)
from solver.working import Formula, Quantity, Symbol

__all__ = [
    "Blank",
    "Block",
    "Document",
    "Facts",
    "Figure",
    "Formula",
    "Highlight",
    "Highlights",
    "Items",
    "Notice",
    "Paragraph",
    "Quantity",
    "Section",
    "Symbol",
    "Table",
    "TitlePage",
]
