"""Each file is read back by a program that did not write it: pdfplumber, or the standard XML parser."""

import io
import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pdfplumber
import pytest
from PIL import Image

from lab.document import (
    Blank,
    Document,
    Facts,
    Figure,
    Formula,
    Highlight,
    Highlights,
    Items,
    Notice,
    Paragraph,
    Section,
    Symbol,
    Table,
    TitlePage,
)
from lab.document.writing import render, write_document
from lab.language import current_language, set_language
from solver.errors import InputError
from solver.working import Origin, quantity
from solver.working.terms import sqrt, total

SPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
}
MILLIMETRE = 72 / 25.4


def document(*blocks, **fields):
    return replace(Document("Title", "", current_language(), (Section("Part", blocks),)), **fields)


def picture(size=(40, 10)):
    data = io.BytesIO()
    Image.new("RGB", size).save(data, "png")
    return data.getvalue()


def pages(made):
    return pdfplumber.open(io.BytesIO(render(made, "pdf"))).pages


def parts(made):
    archive = zipfile.ZipFile(io.BytesIO(render(made, "docx")))
    names = (name for name in archive.namelist() if re.match(r"word/(document|header|footer|number)", name))
    return {name[5:-4]: ElementTree.fromstring(archive.read(name)) for name in names}


def text_of(made, name):
    if name == "pdf":
        return "".join(char["text"] for page in pages(made) for char in page.chars)
    if name == "docx":
        return "".join(text for part in parts(made).values() for text in part.itertext())
    return re.sub("<[^>]*>", "", render(made, "html").partition("<body>")[2])


@pytest.mark.parametrize("name", ["pdf", "docx"])
def test_text_stays_text_in_every_block(name):
    text = '#x("*a* $b$ <w:p>&\\'
    typed = text + "\x00\x1b\ud800"
    made = document(
        Paragraph(typed),
        Notice(typed),
        Facts(((typed, typed),)),
        Highlights((Highlight(typed, typed, typed),)),
        Figure(typed, picture()),
        Table(typed, (typed,), ((typed,),)),
        Items((typed,)),
        Blank(typed, 1),
        Formula(typed, Symbol("a", typed), quantity("b", 1), typed, origin=Origin(typed)),
        title=typed,
        subtitle=typed,
        title_page=TitlePage(typed, typed, ((typed, typed),), typed),
    )
    found = text_of(made, name).replace("″", '"').replace(" ", "")
    assert found.count(text.replace(" ", "") + "\ufffd" * 3) == 24


def test_every_page_of_a_pdf_has_the_stamp_the_identifier_its_number_and_the_table_header():
    set_language("ru")
    table = Table("", ("Точка", "Показание"), tuple((f"т{n}", "0,5") for n in range(60)))
    made = document(table, stamp="виртуальный стенд", identifier="K-1e-05", title_page=TitlePage("Кафедра"))
    cover, *body = texts = [page.extract_text() for page in pages(made)]
    assert all("виртуальный стенд" in text and "K-1e-05" in text for text in texts)
    assert "Кафедра" in cover and "Стр." not in cover
    assert [re.search("Стр.*", text)[0] for text in body] == ["Стр. 2 из 3", "Стр. 3 из 3"]
    assert all("Точка Показание" in text for text in body)
    assert re.findall(r"т(\d+) 0,5", "\n".join(body)) == [str(n) for n in range(60)]


def test_a_docx_repeats_the_stamp_the_identifier_the_page_number_and_the_table_header():
    table = Table("", ("Point",), (("1",),))
    found = parts(document(table, stamp="virtual rig", identifier="K-7", title_page=TitlePage()))
    margins = {name: "".join(part.itertext()) for name, part in found.items()}
    assert margins["header1"] == margins["header2"] == "virtual rig"
    assert "K-7" in margins["footer1"] and "K-7" in margins["footer2"]
    fields = found["footer1"].findall(".//w:fldSimple", SPACES)
    assert [field.get(f"{{{SPACES['w']}}}instr") for field in fields] == ["PAGE", "NUMPAGES"]
    repeated = found["document"].findall(".//w:tblHeader/../..", SPACES)
    assert ["".join(row.itertext()) for row in repeated] == ["Point"]


def test_nothing_runs_off_the_page_of_a_pdf():
    sums = total(quantity(f"u_{n}", 1.2e-5) ** 2 for n in range(20))
    wide = Table("", tuple(f"Temperature{n}" for n in range(20)), (tuple(f"{n}.75" for n in range(20)),))
    made = document(
        Formula("", Symbol("u"), sqrt(sums) / 2),
        wide,
        Table("", ("Path", "n"), (("C:/" + "folder" * 30, "1"),)),
        Paragraph("W" * 120),
        Figure("", picture((10, 60))),
    )
    found = pages(made)
    marks = [mark for page in found for mark in (*page.chars, *page.images)]
    assert max(mark["x1"] for mark in marks) < 195.5 * MILLIMETRE
    assert max(mark["bottom"] for mark in marks) < 290 * MILLIMETRE
    assert min(mark.get("size", 7) for mark in marks) >= 7
    text = "\n".join(page.extract_text() for page in found)
    assert set(wide.rows[0]) | set(wide.header) <= set(text.split())


def test_no_space_follows_a_decimal_comma_in_a_formula():
    set_language("ru")
    made = document(Formula("", Symbol("R"), quantity("δ", 0.51) / quantity("λ", 0.75)))
    chars = pages(made)[0].chars
    gaps = [
        after["x0"] - char["x1"] for char, after in zip(chars, chars[1:], strict=False) if char["text"] == ","
    ]
    assert gaps == pytest.approx([0, 0, 0], abs=0.1)
    equation = parts(made)["document"].find(".//m:oMath", SPACES)
    assert ["".join(part.itertext()) for part in equation.findall("m:f/*", SPACES)] == [
        "δ",
        "λ",
        "0,51",
        "0,75",
    ]
    assert ["".join(run.itertext()) for run in equation.findall(".//m:nor/../..", SPACES)] == [
        "0,51",
        "0,75",
        "0,68",
    ]


@pytest.mark.parametrize("name", ["html", "pdf", "docx"])
def test_a_formula_shows_its_source_and_marks_a_recalled_value(name):
    film = quantity("α_i", 8.7, origin=Origin("table 4", recalled=True))
    made = document(
        Formula("Film", Symbol("R"), 1 / film, origin=Origin("formula 6")), Paragraph("point a_1")
    )
    text = text_of(made, name)
    assert "formula 6αi = 8.7: table 4 [recalled, not confirmed]" in text
    assert "point a_1" in text


@pytest.mark.parametrize("name", ["pdf", "docx"])
@pytest.mark.parametrize("count", [0, 11, 81])
def test_a_compact_table_keeps_every_row(name, count):
    table = Table("", ("n", "U"), tuple((f"({n})", "1.5") for n in range(count)), compact=True)
    assert sorted(map(int, re.findall(r"\((\d+)\)", text_of(document(table), name)))) == list(range(count))


@pytest.mark.parametrize("name", ["html", "pdf", "docx"])
def test_empty_and_ragged_blocks_are_rendered(name):
    empty = (Table("", (), ()), Facts(()), Highlights(()), Items(()), Blank("", 0), Paragraph(""))
    ragged = Table("", ("a",), (("b", "last"), ()))
    assert "last" in text_of(document(*empty, ragged, title_page=TitlePage()), name)


def test_a_blank_and_a_form_leave_room_to_write():
    made = document(Blank("Conclusion", 5))
    edges = [edge["top"] for edge in pages(made)[0].horizontal_edges]
    rules = [both[0] for both in pdfplumber.utils.cluster_list(edges, 1)][-5:]
    assert rules[-1] - rules[0] == pytest.approx(4 * 8 * MILLIMETRE, abs=0.1)
    height = parts(made)["document"].find(".//w:trHeight", SPACES).get(f"{{{SPACES['w']}}}val")
    assert int(height) / 20 == pytest.approx(40 * MILLIMETRE, abs=0.1)
    form = pages(document(Table("", ("n", "U"), (("1", ""), ("2", "")))))[0].find_tables()[0]
    assert form.extract() == [["n", "U"], ["1", ""], ["2", ""]]
    assert min(bottom - top for left, top, right, bottom in form.cells) > 7 * MILLIMETRE


def test_each_numbered_list_of_a_docx_starts_at_one():
    found = parts(document(Items(("a", "b"), numbered=True), Items(("c",), numbered=True)))
    a, b, c = (each.get(f"{{{SPACES['w']}}}val") for each in found["document"].findall(".//w:numId", SPACES))
    assert a == b != c
    assert found["numbering"].find(f"w:num[@w:numId='{c}']//w:startOverride[@w:val='1']", SPACES) is not None


def test_the_html_is_always_written_and_an_unknown_format_writes_nothing(tmp_path):
    with pytest.raises(InputError, match="odt.*html, pdf, docx"):
        write_document(document(), tmp_path, ("pdf", "odt"))
    assert not list(tmp_path.iterdir())
    assert write_document(document(), tmp_path, ("pdf",), "v1.2") == tmp_path / "v1.2.html"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["v1.2.html", "v1.2.pdf"]
