import re

import pytest

from lab.document import Document, Facts, Figure, Highlight, Highlights, Notice, Paragraph, Section, Table
from lab.document.html_page import render_html


def page(*blocks, text="title"):
    return render_html(Document(text, text, "en", (Section(text, blocks),), text))


def test_text_stays_text_in_every_block():
    text = '"><u>{{ 7 * 7 }}'
    html = page(
        Paragraph(text),
        Notice(text),
        Facts(((text, text),)),
        Highlights((Highlight(text, text, text),)),
        Figure(text, b""),
        Table(text, (text,), ((text,),)),
        text=text,
    )
    assert "<u>" not in html
    assert html.count("&#34;&gt;&lt;u&gt;{{ 7 * 7 }}") == 19


def test_figures_and_tables_are_numbered_apart():
    html = page(Figure("", b""), Table("", (), ()), Figure("", b""))
    assert re.findall("<b>(.*?)</b>", html) == ["Figure 1.", "Table 1.", "Figure 2."]


@pytest.mark.parametrize("count", [0, 1, 11, 80, 81, 161])
def test_a_compact_table_keeps_every_row_in_order(count):
    numbers = [str(index) for index in range(count)]
    html = page(Table("", ("n",), tuple((each,) for each in numbers), (), compact=True))
    assert re.findall("<td>(.*?)</td>", html) == numbers
