import math
from functools import partial
from pathlib import Path

import pdfplumber
from textual.app import App

from lab.document import Document
from lab.document.writing import write_document
from lab.language import set_language
from solver.working import Chart, Curve
from tui.report_saving import save_report
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import Question

SLAB = """
title = "Slab"
materials.brick = { conductivity = 0.5 }
environments = { inside = { temperature = 20 }, outside = { temperature = 0 } }
regions = [
    { fill = "inside", box = [[-1, 0], [0, 1]] },
    { fill = "brick", box = [[0, 0], [0.8, 1]] },
    { fill = "outside", box = [[0.8, 0], [2, 1]] },
]
"""


def test_a_format_with_no_folder_gets_a_fresh_one(command, tmp_path):
    (tmp_path / "slab.toml").write_text(SLAB, encoding="utf-8")
    done = command("solve", "slab.toml", "--cell", 0.2, "--format", "PDF,docx", "--lang", "ru", "--json")
    report = Path(done.values["report"])
    assert [report] == list(tmp_path.glob("teplolab-slab-*/report.html"))
    assert report.with_suffix(".docx").exists()
    with pdfplumber.open(report.with_suffix(".pdf")) as pdf:
        assert "12,5 Вт/м" in pdf.pages[0].extract_text()  # λ·Δt/δ


def test_an_unknown_format_is_refused_before_any_work(command):
    done = command("transient", "summer-wall", "--format", "odt")
    assert done.returncode == 2
    assert "html, pdf, docx" in done.stderr


async def asked(pilot, heading):
    for _attempt in range(500):
        await pilot.pause(0.02)
        if isinstance(pilot.app.screen, Question) and pilot.app.screen.heading == heading:
            return pilot.app.screen.text
    raise AssertionError(f"no dialog {heading!r}")


async def test_a_screen_saves_the_format_chosen_and_opens_it_or_says_why_not(tmp_path):
    app, opened = App(), []
    app.open_url = opened.append
    document = Document("Title", "", "en", ())
    async with app.run_test() as pilot:
        save_report(app.screen, partial(write_document, document, tmp_path))
        await asked(pilot, "Report format")
        await pilot.press("right", "enter")
        assert str(tmp_path / "report.pdf") in await asked(pilot, "The report is written")
        await pilot.press("enter")
        save_report(app.screen, partial(write_document, document, tmp_path / "report.pdf"))
        await asked(pilot, "Report format")
        await pilot.press("enter")
        assert "Cannot write" in await asked(pilot, "The report was not written")
        await app.workers.wait_for_complete()
    assert opened == [(tmp_path / "report.pdf").as_uri()]


async def test_a_screen_tells_of_an_edited_docx_and_of_an_old_pdf(tmp_path):
    for name in ("report.docx", "report.pdf"):
        (tmp_path / name).write_bytes(b"mine")
    app = App()
    async with app.run_test() as pilot:
        save_report(app.screen, partial(write_document, Document("Title", "", "en", ()), tmp_path))
        await asked(pilot, "Report format")
        await pilot.press("right", "right", "enter")
        told = await asked(pilot, "The report is written")
    assert "report-earlier-1.docx" in told and "report.pdf was written earlier" in told
    assert (tmp_path / "report-earlier-1.docx").read_bytes() == b"mine"


async def test_a_chart_is_drawn_in_the_terminal_whatever_its_curves_hold():
    set_language("ru")
    app, view = App(), ChartView()
    view.show(Chart("", "", "x", "t", (Curve("[b]wall[/]", (0, 1), (0, 1)),), (("brick", 0, 0.5),)))

    async def shown():
        await pilot.pause()
        await pilot.pause()
        return "\n".join(strip.text for strip in app.screen._compositor.render_strips())

    async with app.run_test(size=(60, 14)) as pilot:
        await app.mount(view)
        text = await shown()
        assert "[b]wall[/]" in text and "brick" in text and "0,4" in text
        for x, y in (((), ()), ((1e9,), (5,)), ((0, 1), (math.nan,) * 2), ((0, 1), (7, 7 + 1e-15))):
            view.show(Chart("", "", "", "", (Curve(f"points: {len(x)}", x, y),)))
            assert f"points: {len(x)}" in await shown()
        view.show(Chart("", "", "", "", (Curve("small", (0, 1), (-0.0004, 0)),)))
        assert "-0,0002" in await shown()
        view.show(None)
        assert not (await shown()).strip()
