from textual.widgets import Input

from lab.norms.calculation_file import load_calculation
from tui.app import TeplolabApp
from tui.calculations.screen import CalculationsScreen


async def test_the_form_edits_recalculates_and_saves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test(size=(80, 24)) as pilot:

        async def settled(*keys):
            await pilot.press(*keys)
            await pilot.pause()
            await app.workers.wait_for_complete([w for w in app.workers if w.group == "calculate"] or None)

        await app.push_screen(CalculationsScreen())
        await settled("down", "enter")
        editor = app.screen
        await settled("x")
        assert "not a finite number" in editor.query_one("#status").text
        editor.query(Input).first().value = "4,5"
        editor.query_one("AddButton").focus()
        await settled("enter")
        await settled()
        assert "overlaps surface 2" in editor.query_one("#status").text
        await settled("f8", "f3")
        assert "4.5 / 2.8" in editor.query_one("#working").text
        await pilot.press("escape")
        assert editor.heading() in [words.text for words in app.screen.query("Words")]
        await pilot.press("escape")
        await pilot.press("ctrl+s", "enter")
        await app.workers.wait_for_complete()
        editor.query(Input).first().value = "5"
        await settled()
        await pilot.press("ctrl+q")
    assert load_calculation(next(tmp_path.glob("teplolab-unsaved-*/*.toml"))).inputs().length == 5
    saved = load_calculation(tmp_path / "view-factors.toml").inputs()
    assert (saved.length, len(saved.surfaces)) == (4.5, 2)
