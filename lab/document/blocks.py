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
    """`text_columns` are set flush left; the others hold numbers. A `compact` table is long and narrow.

    A table with an empty column, or with half its cells empty, is a `form`: ruled, with room to write.
    """

    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    text_columns: tuple[int, ...] = (0,)
    compact: bool = False

    @property
    def form(self) -> bool:
        columns = list(zip(*self.rows, strict=False))
        empty = [column.count("") / len(column) for column in columns]
        return bool(empty) and (1 in empty or sum(empty) >= len(empty) / 2)


@dataclass(frozen=True)
class Items:
    texts: tuple[str, ...]
    numbered: bool = False


@dataclass(frozen=True)
class Blank:
    """Ruled room for the reader to write in."""

    label: str
    lines: int = 6


Block = Paragraph | Notice | Highlights | Facts | Figure | Table | Formula | Items | Blank


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class TitlePage:
    """`kind` is the kind of work. `pairs` are such as student and group; an empty value is a line to fill."""

    organisation: str = ""
    kind: str = ""
    pairs: tuple[tuple[str, str], ...] = ()
    place_and_year: str = ""


@dataclass(frozen=True)
class Document:
    """A renderer repeats on every page the `stamp`, a mark such as "virtual rig", and the `identifier`."""

    title: str
    subtitle: str
    language: str
    sections: tuple[Section, ...]
    stamp: str = ""
    identifier: str = ""
    title_page: TitlePage | None = None
