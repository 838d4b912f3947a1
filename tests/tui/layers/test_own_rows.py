from textual.widgets import Input

from lab.catalogue import find_material
from lab.catalogue.own_rows import own_rows
from tests.tui.waiting import until
from tui.app import TeplolabApp
from tui.layers.catalogue_screen import CatalogueScreen
from tui.layers.own_row_screen import OwnRowScreen
from tui.widgets.dialogs import Question


async def test_a_row_is_added_corrected_and_deleted_and_typing_is_not_lost():
    app = TeplolabApp()
    async with app.run_test(size=(80, 24)) as pilot:

        async def reach(kind, key=None, answer=None):
            await (pilot.press(key) if key else pilot.click(f"#{answer}"))
            await until(pilot, lambda: isinstance(app.screen, kind))
            await pilot.pause()

        async def fill_in(**cells):
            for key, text in cells.items():
                app.screen.query_one(f"#{key}", Input).value = text
            await pilot.pause()

        await app.push_screen(CatalogueScreen())
        await reach(OwnRowScreen, "f7")
        await reach(CatalogueScreen, "escape")
        await reach(OwnRowScreen, "f7")
        await fill_in(name="Foam", density="30", conductivity_B="35")
        await reach(Question, "escape")
        await reach(OwnRowScreen, "escape")
        assert 'density = "30"' in app.screen.unsaved_files[0][1]
        await reach(Question, "ctrl+s")
        assert "mW" in app.screen.text and not own_rows()
        await reach(CatalogueScreen, answer="save")
        await reach(OwnRowScreen, "f4")
        assert not app.screen.unsaved_files
        await fill_in(conductivity_B="0,035")
        await reach(Question, "escape")
        await reach(CatalogueScreen, answer="save")
        assert find_material("foam_30").figures == {"density": 30, "conductivity_B": 0.035}
        await reach(Question, "f8")
        await reach(CatalogueScreen, answer="yes")
        assert not own_rows()
