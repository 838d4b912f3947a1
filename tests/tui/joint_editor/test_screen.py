import asyncio

import numpy as np
import pytest
from textual.widgets import DataTable, Input, Static

from lab.joints.file import JointFile, load_joint
from lab.joints.shown_rows import shown_rows, written_row
from lab.language import set_language
from solver.steady import solve_joint
from tests.tui.waiting import until
from tui.app import TeplolabApp
from tui.joint_editor.screen import JointEditor
from tui.widgets.field_view import FieldView
from tui.widgets.picture import Picture
from tui.widgets.raster import Window


def wall_flux(conductivity):
    """Resistances in series, for the bundled plain wall."""
    return 46 / (1 / 8.7 + 0.51 / conductivity + 1 / 23)


async def solved(editor, pilot):
    await pilot.pause()
    async with asyncio.timeout(120):
        while editor.field is None:
            await pilot.pause(0.05)
    return editor.field


async def test_an_edit_is_solved_again_and_saved_with_its_comments(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app, editor = TeplolabApp(), JointEditor(load_joint("wall"))
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await solved(editor, pilot)
        field = editor.query_one("#form-materials .conductivity", Input)
        field.value = "-1"
        await pilot.pause()
        cause = editor.query_one(".cause-conductivity", Static)
        assert cause.has_class("shown") and "greater than zero" in str(cause.content)
        field.value = "0,35"
        assert (await solved(editor, pilot)).heat_flow["inside"] == pytest.approx(0.8 * wall_flux(0.35), 1e-4)
        assert not cause.has_class("shown")
        await pilot.press("ctrl+s", "enter")
        await pilot.pause()
    saved = (tmp_path / "wall.toml").read_text(encoding="utf-8")
    assert saved == load_joint("wall").text.replace("conductivity = 0.7", "conductivity = 0.35")


async def test_an_example_becomes_the_users_own_joint_in_russian(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    set_language("ru")
    app, editor = TeplolabApp(), JointEditor(load_joint("wall"))
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await solved(editor, pilot)
        row = editor.query_one("#form-materials DataTable", DataTable).get_row_at(0)
        assert [cell.plain for cell in row[:2]] == ["кирпич", "0,7"]
        assert not editor.unsaved_files
        editor.query_one("#joint-title", Input).value = "Мой [угол]"
        await solved(editor, pilot)
        editor.query_one("#form-materials .conductivity", Input).value = "0,35"
        await solved(editor, pilot)
        editor.query_one("#form-regions .coordinates", Input).value += " "
        await solved(editor, pilot)
        await pilot.press("ctrl+s")
        app.screen.query_one(Input).value = "мой угол"
        await pilot.press("enter")
        await until(pilot, lambda: not editor.unsaved_files)
    for language in ("ru", "en"):
        set_language(language)
        joint = load_joint(tmp_path / "мой угол.toml").joint
        assert (joint.title, joint.materials["brick"].conductivity) == ("Мой [угол]", 0.35)
        assert joint.regions == load_joint("wall").joint.regions


def test_a_name_is_not_translated_into_another_materials_name():
    set_language("ru")
    text = load_joint("wall").text.replace("[materials]", '[materials]\n"кирпич" = { conductivity = 1 }')
    rows = shown_rows(text, "materials")
    assert [row["name"] for row in rows] == ["кирпич", "brick"]
    assert [written_row(text, "materials", row)["name"] for row in rows] == ["кирпич", "brick"]


async def test_a_material_in_use_cannot_be_deleted_and_a_new_one_can():
    app, editor = TeplolabApp(), JointEditor(load_joint("wall"))
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await pilot.click("#delete")
        assert list(editor.joint_file.joint.materials) == ["brick"]
        await pilot.click("#add")
        assert len(editor.joint_file.joint.materials) == 2
        editor.action_delete()
        assert list(editor.joint_file.joint.materials) == ["brick"]
        await solved(editor, pilot)


async def test_the_cursor_reads_the_mid_wall_temperature_and_the_keys_work_in_either_layout():
    app, editor = TeplolabApp(), JointEditor(load_joint("wall"))
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await solved(editor, pilot)
        view = editor.query_one(FieldView)
        view.focus()
        view.cursor = (0.255, 0.4)
        assert view.readout().startswith("0.255; 0.400 m ")
        assert f"{-26 + wall_flux(0.7) * (1 / 23 + 0.255 / 0.7):.1f} °C" in view.readout()
        await pilot.press("right", "v", "м", "plus")
        assert view.cursor[0] > 0.255
        assert (view.layer_shown, view.magnification) == ("computed", 2)


async def test_a_flow_that_has_no_finite_value_is_not_shown_without_its_warning():
    text = """
    materials.brick.conductivity = 0.5
    environments = { room = { temperature = 10 }, yard = { temperature = 0 } }
    regions = [
      { fill = "room", box = [[0, -1], [1, 0]] },
      { fill = "brick", box = [[0, 0], [1, 1]] },
      { fill = "yard", box = [[1, 0], [2, 1]] },
    ]
    """
    app, editor = TeplolabApp(), JointEditor(JointFile.of("meeting", text), "numpy")
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(editor)
        await solved(editor, pilot)
        assert '"room" and "yard" meet' in str(editor.query_one("#status", Static).content)


def test_the_measured_map_reproduces_a_plane_and_stays_empty_far_from_readings():
    positions = np.random.default_rng(1).uniform((0, 0), (0.5, 0.3), (300, 2))
    picture = Picture(solve_joint(load_joint("wall").joint), None, positions, positions @ (30, -10))
    values = picture.measured_at(np.array([[0.2, 0.1], [0.2, 0.7]]))
    assert values[0] == pytest.approx(5, abs=0.01)
    assert np.isnan(values[1])


def test_a_pixel_maps_back_to_itself():
    window = Window((1.0, 2.0), 0.01, 31, 20)
    assert window.place(window.point(3, 17)) == (3, 17)
    assert tuple(window.points()[17 * 31 + 3]) == pytest.approx(window.point(3, 17))
