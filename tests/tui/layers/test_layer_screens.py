import re

import pytest
from textual.widgets import Input, TextArea

from lab.catalogue import find_city, find_material
from lab.joints.file import load_joint
from lab.language import set_language
from tests.tui.waiting import until
from tui.app import TeplolabApp
from tui.joint_editor.screen import JointEditor
from tui.layers.catalogue_screen import CatalogueScreen
from tui.layers.panes import Results
from tui.layers.screen import LayerEditor
from tui.widgets.dialogs import Question

WALL = """norm = "SNiP 23-02-2003"
building = "residential"
element = "wall"
indoor = { temperature = 20, humidity = 55 }
climate = { city = "Penza" }

[[layers]]
name = "[b]brick"
thickness = 0.38  # a brick and a half
conductivity = 0.7
"""


async def act(pilot, action):
    """Cheaper than a key press, which waits for every animation."""
    await pilot.app.screen.run_action(action)
    await pilot.pause(0)


async def fill_in(pilot, selector, text):
    pilot.app.screen.query_one(selector, Input).value = text
    await pilot.pause()
    await pilot.pause()


async def test_the_layer_editor(tmp_path):
    path = tmp_path / "wall.toml"
    path.write_text(WALL, encoding="utf-8")
    app, editor = TeplolabApp(), LayerEditor(path)

    def resistance():
        """Of the layers alone."""
        return editor.variant.result.calculation.values["resistance"] - 1 / 8.7 - 1 / 23

    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await pilot.pause()
        assert not editor.variant.unsaved
        await fill_in(pilot, "#thickness", "0,")
        await until(pilot, lambda: editor.query_one(Results).has_class("stale"))
        assert editor.query_one(".faulty #thickness")
        assert resistance() == pytest.approx(0.38 / 0.7)
        await fill_in(pilot, "#thickness", "510")
        await until(pilot, lambda: "510" in editor.query_one("#status").text)
        assert editor.query_one("#status").text.startswith("layer 1 ([b]brick), “Thickness δ, m”: 510 m")
        await fill_in(pilot, "#thickness", "0,51")
        await until(pilot, lambda: not editor.query_one(Results).has_class("stale"))
        await act(pilot, "add")
        await fill_in(pilot, "#words", "пенополистирол 40")
        await act(pilot, "take")
        assert resistance() == pytest.approx(0.51 / 0.7 + 0.05 / 0.041)
        await pilot.press("ctrl+s", "enter")
        assert "thickness = 0.51  # a brick and a half" in path.read_text(encoding="utf-8")
        await editor.action_duplicate()
        editor.action_move(-1)
        assert [each.result.element.layers[0].thickness for each in editor.variants] == [0.51, 0.05]
        await editor.action_show_view("conditions")
        assert editor.variant.current and app.focused.id == "title"
        await editor.action_show_view("file")
        editor.query_one(TextArea).insert("uniformity = 0.5\n")
        await until(pilot, lambda: "uniformity" in editor.variant.text and editor.variant.current)
        values = editor.variant.current.calculation.values
        assert values["reduced_resistance"] == pytest.approx(values["resistance"] / 2)
        await editor.action_show_view("variants")
        await pilot.press("escape")
        assert isinstance(app.screen, Question) and app.screen.text == "wall-2"


async def test_the_catalogue_adds_a_city_and_gives_a_joint_its_material():
    app, screen, editor = TeplolabApp(), CatalogueScreen(), JointEditor(load_joint("wall"))
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(screen)
        await fill_in(pilot, "#words", "орел")
        assert [row.id for row in screen.rows] == ["oryol_1999"]
        await act(pilot, "add")
        await fill_in(pilot, "#name", "Town")
        await fill_in(pilot, "#design_temperature", "-30,5")
        await act(pilot, "save")
        assert screen.rows == (find_city("Town"),) and screen.rows[0].design_temperature == -30.5
        await app.push_screen(editor)
        await act(pilot, "pick")
        await fill_in(pilot, "#words", "granite")
        await act(pilot, "take")
        assert "granite_2800" in editor.joint_file.written and "3.49" in editor.joint_file.text


@pytest.mark.parametrize(
    ("language", "told"), [("en", "Rv over a year, plane 2"), ("ru", "Rп за год, пл. 2")], ids=["en", "ru"]
)
async def test_no_verdict_is_cut_off_on_a_small_screen(language, told):
    set_language(language)
    app, editor = TeplolabApp(), LayerEditor()
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await pilot.pause()
        editor.action_step(2)
        await fill_in(pilot, "#thickness", "0,05")
        await until(pilot, lambda: "wetter_vapour" in editor.variant.result.calculation.verdicts)
        await pilot.pause()
        lines = editor.query_one("#lines")
        shown = [lines.render_line(y).text for y in range(lines.size.height)]
        assert "…" not in "".join(shown)
        names = (re.sub(r"^[√×]|\S+ [≥<] \S+\s*$", "", line) for line in shown)
        assert told in " ".join(" ".join(names).split())


def on_screen(app, columns):
    return " ".join(" ".join(row.text[columns] for row in app.screen._compositor.render_strips()).split())


@pytest.mark.parametrize(
    ("language", "lacking", "why"),
    [
        ("en", "Missing: “Humidity zone”.", "no monthly means for Kazan"),
        ("ru", "Не хватает: «Зона влажности».", "нет данных по месяцам (Казань)"),
    ],
    ids=["en", "ru"],
)
async def test_a_city_with_gaps_says_what_is_missing_and_what_is_not_checked(language, lacking, why):
    set_language(language)
    app, editor = TeplolabApp(), LayerEditor()
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await editor.action_show_view("conditions")
        await act(pilot, "pick")
        await fill_in(pilot, "#words", "Казань")
        await act(pilot, "take")
        await until(pilot, lambda: lacking in on_screen(app, slice(41, 79)))
        assert why in on_screen(app, slice(41, 79))


@pytest.mark.parametrize("language", ["en", "ru"])
async def test_a_material_goes_by_its_whole_name_and_never_by_its_id(language):
    set_language(language)
    app, editor = TeplolabApp(), LayerEditor()
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        editor.action_step(1)
        brick = find_material("brick_clay_1800")
        await until(pilot, lambda: brick.name in on_screen(app, slice(0, 39)))
        assert editor.query_one("#material").value == f"{brick.name} 1800" and not editor.variant.unsaved
        assert f"{brick.name[:21]}… {brick.name}" in on_screen(app, slice(0, 39))
        status = editor.query_one("#status")
        await fill_in(pilot, "#thickness", "510")
        await until(pilot, lambda: "510" in status.text)
        assert brick.name in status.text and "_" not in status.text
        await fill_in(pilot, "#thickness", "0,51")
        await fill_in(pilot, "#material", "раствор")
        await until(pilot, lambda: find_material("mortar_lime_sand_1600").name in status.text)
        assert "_" not in status.text and "teplolab" not in status.text
