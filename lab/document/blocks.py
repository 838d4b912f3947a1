"""The parts of a document. Every string is plain text: escaping is the renderer's job."""

from dataclasses import dataclass

from solver.working import Formula


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Notice:
    """A paragraph that the reader must not miss."""

    text: str


@dataclass(frozen=True)
class Highlight:
    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Highlights:
    """The few numbers that the document exists for."""

    items: tuple[Highlight, ...]


@dataclass(frozen=True)
class Facts:
    """Pairs of a name and its value."""

    items: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Figure:
    """PNG is the one picture format that HTML, PDF and DOCX all take."""

    caption: str
    png: bytes


@dataclass(frozen=True)
class Table:
    """`text_columns` are set flush left; the others hold numbers. A `compact` table is long and narrow."""

    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    text_columns: tuple[int, ...] = (0,)
    compact: bool = False


Block = Paragraph | Notice | Highlights | Facts | Figure | Table | Formula


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    """`stamp` is a mark, such as "virtual rig", that a renderer repeats on every page."""

    title: str
    subtitle: str
    language: str
    sections: tuple[Section, ...]
    stamp: str = ""
