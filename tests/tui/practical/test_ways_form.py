"""The dialog that says how each material is made."""

from textual import events

from lab.analogy.making import Choices
from lab.language import set_language
from solver.joint import Box, Environment, Joint, Material, Region
from tui.app import TeplolabApp
from tui.practical.ways_form import WaysForm

JOINT = Joint(
    {"brick": Material(0.8), "concrete": Material(1.6)},
    {"inside": Environment(20, 0.1), "outside": Environment(-12, 0.04)},
    tuple(
        Region(fill, Box((x, 0), (x + 1, 1)))
        for x, fill in enumerate(("outside", "brick", "concrete", "inside"))
    ),
)


async def chosen_by(keys, folder):
    """The keys come all at once, as from a quick typist."""
    app, chosen = TeplolabApp(folder=folder), []
    async with app.run_test() as pilot:
        await app.push_screen(WaysForm(JOINT, Choices(), None), chosen.append)
        await pilot.pause()
        for key in keys:
            app.post_message(events.Key(key, key if len(key) == 1 else None))
        await pilot.pause()
        await pilot.press("enter")
    return chosen[0]


async def test_what_is_typed_right_after_tab_lands_in_the_next_field(tmp_path):
    assert (await chosen_by(["tab", *"foil"], tmp_path)).ways == {"concrete": "foil"}


async def test_the_base_material_is_taken_by_the_name_that_the_form_shows(tmp_path):
    set_language("ru")
    assert (await chosen_by(["down", "down", *"бетон"], tmp_path)).base == "concrete"
