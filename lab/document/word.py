"""Render a document as a DOCX, with equations that Word can edit."""

import io
import re
from collections import Counter
from datetime import UTC, datetime

from docx.document import Document as WordFile
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.shared import Length, Mm
from docx.text.paragraph import Paragraph as WordParagraph

from lab.document import word_tables
from lab.document.blocks import (
    Blank,
    Block,
    Document,
    Facts,
    Figure,
    Highlights,
    Items,
    Notice,
    Paragraph,
    Table,
    TitlePage,
)
from lab.document.equation import equation_lines
from lab.document.omml import row_omml
from lab.document.table_layout import folded, grids
from lab.document.word_styles import TEXT_WIDTH, add_field, markup, new_file, write
from lab.document.wording import labels, printable, sources, typeset
from lab.files.edited_files import sealed
from solver.working import Formula

TALLEST_PICTURE = Mm(150)
LONGEST_PROPERTY = 255


def render_docx(document: Document) -> bytes:
    file = new_file(document.language)
    about = file.core_properties
    about.title, about.language = printable(document.title)[:LONGEST_PROPERTY], document.language
    about.identifier = printable(document.identifier)[:LONGEST_PROPERTY]
    about.author, about.comments = "teplolab", ""
    about.created = about.modified = datetime.now(UTC)
    _margins(file, document)
    if document.title_page:
        _cover(file, document, document.title_page)
    else:
        if document.subtitle:
            _add(file, document.subtitle, "Subtitle")
        _add(file, document.title, "Title")
    counts: Counter[str] = Counter()
    for number, section in enumerate(document.sections, 1):
        heading = _add(file, f"{number}. {section.title}", "Heading 1")
        if number == 1 and document.title_page:
            heading.paragraph_format.page_break_before = True
        for block in section.blocks:
            _block(file, block, counts)
    data = io.BytesIO()
    file.save(data)
    return sealed(data.getvalue())


def _add(file: WordFile, text: str, style: str) -> WordParagraph:
    return write(file.add_paragraph(), text, style)


def _margins(file: WordFile, document: Document) -> None:
    """The stamp and the identifier are on every page. A title page is counted, but bears no number."""
    page = file.sections[0]
    margins = [(page.header, page.footer, labels()["page"])]
    if document.title_page:
        page.different_first_page_header_footer = True
        margins.append((page.first_page_header, page.first_page_footer, ""))
    for header, footer, numbering in margins:
        write(header.paragraphs[0], document.stamp, "Header")
        line = write(footer.paragraphs[0], "", "Footer")
        line.paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
        line.add_run(printable(document.identifier) + "\t")
        for piece in re.split(r"(\{pages?\})", numbering):
            if piece.startswith("{"):
                add_field(line, "PAGE" if piece == "{page}" else "NUMPAGES", "1")
            elif piece:
                line.add_run(piece)


def _cover(file: WordFile, document: Document, cover: TitlePage) -> None:
    _add(file, cover.organisation, "Cover")
    _add(file, cover.kind, "Cover").paragraph_format.space_before = Mm(55)
    _add(file, document.title, "Cover Title")
    _add(file, document.subtitle, "Cover").paragraph_format.space_after = Mm(
        max(5, 50 - 4 * len(cover.pairs))
    )
    if cover.pairs:
        table = word_tables.new_table(file, (Mm(40).pt, Mm(70).pt), "")
        for name, value in cover.pairs:
            word_tables.add_row(table, [(name, "Normal"), (value or "_" * 32, "Normal")])
    # A frame at the foot of the page stays there however many lines the student adds above it.
    last = _add(file, cover.place_and_year, "Cover")
    frame = f'<w:framePr w:w="{TEXT_WIDTH.twips}" w:hAnchor="margin" w:vAnchor="margin" w:yAlign="bottom"/>'
    last._p.get_or_add_pPr().extend(markup(frame))
    word_tables.end_table(file)


def _block(file: WordFile, block: Block, counts: Counter[str]) -> None:
    match block:
        case Paragraph(text):
            _add(file, text, "Normal")
        case Notice(text):
            _add(file, text, "Notice")
        case Highlights():
            word_tables.add_highlights(file, block)
        case Facts():
            word_tables.add_facts(file, block)
        case Blank():
            word_tables.add_blank(file, block)
        case Items():
            _items(file, block)
        case Formula():
            _formula(file, block)
        case Figure():
            _picture(file, block)
            _caption(_add(file, "", "Caption"), "figure", block.caption, counts)
        case Table():
            _caption(_add(file, "", "Table Caption"), "table", block.caption, counts)
            pairs = folded(block)
            for index, grid in enumerate(pairs or grids(block)):
                if index and not pairs:
                    _add(file, labels()["continued"], "Table Caption")
                word_tables.add_grid(file, grid, block.form, whole=bool(pairs))


def _caption(paragraph: WordParagraph, kind: str, text: str, counts: Counter[str]) -> None:
    counts[kind] += 1
    paragraph.add_run(f"{labels()[kind]} ").bold = True
    add_field(paragraph, f"SEQ {labels()[kind]}", str(counts[kind]), bold=True)
    paragraph.add_run(". ").bold = True
    paragraph.add_run(typeset(text))


def _picture(file: WordFile, figure: Figure) -> None:
    picture = _add(file, "", "Picture").add_run().add_picture(io.BytesIO(figure.png), width=TEXT_WIDTH)
    if picture.height > TALLEST_PICTURE:
        picture.width = Length(picture.width * TALLEST_PICTURE // picture.height)
        picture.height = TALLEST_PICTURE
    picture._inline.attrib.update({"distL": "0", "distR": "0"})
    picture._inline.docPr.set("descr", printable(figure.caption))


def _formula(file: WordFile, formula: Formula) -> None:
    """Each line is an equation of its own, since only Word breaks a long one and LibreOffice does not."""
    _add(file, formula.label, "Lead In")
    paragraphs = []
    for line in equation_lines(formula):
        paragraphs.append(_add(file, "", "Equation"))
        paragraphs[-1]._p.append(parse_xml(row_omml(line)))
    paragraphs += [_add(file, source, "Source") for source in sources(formula)]
    for paragraph in paragraphs[:-1][:6]:
        paragraph.paragraph_format.keep_with_next = True


def _items(file: WordFile, items: Items) -> None:
    style = "List Number" if items.numbered else "List Bullet"
    # Each list has a numbering of its own, or it would count on from the list before.
    numbering = file.part.numbering_part.element
    shared = numbering.num_having_numId(file.styles[style].element.pPr.numPr.numId.val)
    own = numbering.add_num(shared.abstractNumId.val)
    own.add_lvlOverride(0).add_startOverride(1)
    for text in items.texts:
        reference = _add(file, text, style)._p.get_or_add_pPr().get_or_add_numPr()
        reference.get_or_add_ilvl().val = 0
        reference.get_or_add_numId().val = own.numId
