"""The page and the named styles of a DOCX. The look is all in styles, so a student can change it at once."""

import re
from dataclasses import dataclass

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from lab.document.wording import SUBSCRIPTED, typeset

FONT = "Times New Roman"
INK, FAINT, HAIRLINE, ACCENT, MARK = "000000", "57616C", "C5CCD3", "1F4E79", "9A3D00"
TEXT_WIDTH = Mm(170)


@dataclass(frozen=True)
class Look:
    """Sizes are in points. `keep` holds a paragraph on one page with the next."""

    size: float
    before: float = 0
    after: float = 0
    colour: str = INK
    bold: bool = False
    keep: bool = False
    indent: float = 0
    align: Align | None = None
    frame: str = ""


def edge(side: str, eighths: int, colour: str, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'


LOOKS = {
    "Normal": Look(11, after=6),
    "Title": Look(19, after=8, bold=True),
    "Subtitle": Look(11, after=2, colour=FAINT),
    "Heading 1": Look(
        13, 16, 6, ACCENT, True, True, frame=f"<w:pBdr>{edge('bottom', 6, ACCENT, 2)}</w:pBdr>"
    ),
    "Caption": Look(10, 3, 10),
    "Header": Look(9, colour=MARK, bold=True, align=Align.RIGHT),
    "Footer": Look(9, colour=FAINT),
    "Notice": Look(
        11,
        6,
        8,
        indent=8,
        frame=f'<w:pBdr>{edge("left", 18, MARK, 6)}</w:pBdr><w:shd w:val="clear" w:fill="FDF4E9"/>',
    ),
    "Picture": Look(11, 6, keep=True, align=Align.CENTER),
    "Table Caption": Look(10, 8, 3, keep=True),
    "Table Text": Look(10, 1.5, 1.5),
    "Table Number": Look(10, 1.5, 1.5, align=Align.RIGHT),
    "Table Label": Look(10, 1.5, 1.5, FAINT),
    "Table End": Look(6),
    "Key Figure": Look(15, bold=True),
    "Lead In": Look(11, 6, 3, keep=True),
    "Equation": Look(11, after=4, indent=11),
    "Source": Look(9, after=4, colour=FAINT, indent=11),
    "Cover": Look(13, after=8, align=Align.CENTER),
    "Cover Title": Look(21, after=10, bold=True, align=Align.CENTER),
}


def markup(xml: str) -> list[BaseOxmlElement]:
    """Elements that python-docx has no interface for. `xml` must hold no text of a user's."""
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


def new_file(language: str) -> WordFile:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(25), Mm(15), Mm(20), Mm(20)
    page.header_distance = page.footer_distance = Mm(10)
    for tag in file.styles.element.xpath("w:docDefaults//w:lang"):
        tag.set(qn("w:val"), "ru-RU" if language == "ru" else "en-GB")
    # Word opens a file of an earlier version in a mode with fewer features.
    for setting in file.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    for name, look in LOOKS.items():
        _define(file, name, look)
    return file


def write(paragraph: Paragraph, text: str, style: str) -> Paragraph:
    # By its id: python-docx finds a style by name with a search, which is slow over thousands of cells.
    paragraph._p.style = style.replace(" ", "")
    # The pieces come in fours: plain text, a letter, its subscript, and the equals sign.
    for index, piece in enumerate(re.split(SUBSCRIPTED, typeset(text)) if text else ()):
        run = paragraph.add_run(piece)
        if index % 4 == 1:
            run.italic = True
        elif index % 4 == 2:
            run.font.subscript = True
    return paragraph


def add_field(paragraph: Paragraph, instruction: str, shown: str, bold: bool = False) -> None:
    """A value that Word keeps up to date, such as the number of a page or a figure."""
    run = f"<w:r>{'<w:rPr><w:b/></w:rPr>' * bold}<w:t>{shown}</w:t></w:r>"
    paragraph._p.extend(markup(f'<w:fldSimple w:instr="{instruction}">{run}</w:fldSimple>'))


def _define(file: WordFile, name: str, look: Look) -> None:
    style = file.styles[name] if name in file.styles else file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    if name != "Normal":
        style.base_style = file.styles["Normal"]
    for inherited in style.element.xpath("w:rPr | w:pPr"):
        style.element.remove(inherited)
    style.element.get_or_add_pPr().extend(
        markup(look.frame + '<w:outlineLvl w:val="0"/>' * ("Heading" in name))
    )
    font, form = style.font, style.paragraph_format
    font.name, font.size, font.bold = FONT, Pt(look.size), look.bold
    font.color.rgb = RGBColor.from_string(look.colour)
    form.space_before, form.space_after, form.line_spacing = Pt(look.before), Pt(look.after), 1.0
    form.keep_with_next, form.alignment, form.widow_control = look.keep, look.align, True
    if look.indent:
        form.left_indent = Pt(look.indent)
