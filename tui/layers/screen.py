"""The layer editor: an element's inputs beside its verdicts and plots, which follow each keystroke."""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial
from gettext import gettext as _
from itertools import count
from pathlib import Path
from typing import Any

from textual import on, work
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import DataTable, Static, TextArea

from lab.catalogue import CityRow, MaterialRow
from lab.catalogue.rows import CatalogueRow
from lab.files.outputs import fresh_folder
from lab.layer_study import Variant, new_variant, open_variant, write_study_report
from lab.layer_study.comparison import named_results
from lab.layer_study.variant import solved
from lab.norms.element_file import ElementFile
from lab.norms.typed_values import value_at
from lab.working.text import calculation_lines
from solver.errors import InputError
from solver.norms.element.input_names import without_keys
from tui.layers import fields, files, keys
from tui.layers.catalogue_screen import CatalogueScreen
from tui.layers.form import ElementForm
from tui.layers.panes import LayerList, Results, SideBySide, fault_text, inputs_width, staleness
from tui.page import Hint, Page, Words
from tui.report_saving import save_report
from tui.saving import ask_to_save, may_drop
from tui.widgets.dialogs import Question
from tui.worker_progress import worker_progress

MOST_VARIANTS = 6
TYPING_PAUSE = 0.15
_FORMS = {"layers": fields.layer_fields, "conditions": fields.condition_fields, "checks": fields.check_fields}


class LayerEditor(Page):
    AUTO_FOCUS = "LayerList, Input, TextArea, VerticalScroll"
    DEFAULT_CSS = """
    LayerEditor #views { height: auto; background: $surface; link-style: none; link-color: $foreground; }
    LayerEditor #inputs { width: 36%; min-width: 40; max-width: 64; }
    LayerEditor #inputs.text { width: 50%; max-width: 112; }
    LayerEditor #sheet { padding: 0 1; scrollbar-size-vertical: 1; }
    LayerEditor TextArea { height: 1fr; scrollbar-size-vertical: 1; }
    LayerEditor #status { max-height: 7; color: $text-error; }
    LayerEditor .low > .chart-foot { max-height: 1; }
    """
    BINDINGS = keys.BINDINGS

    def __init__(self, name_or_path: str | Path | None = None) -> None:
        super().__init__()
        self.variants = [new_variant() if name_or_path is None else open_variant(name_or_path)]
        self.variant = self.variants[0]
        self.view, self.layer_index, self.plot = "layers", 0, 0
        self._unchecked: set[Variant] = set()
        self._starter = self.variant if name_or_path is None else None

    @property
    def help_text(self) -> str:
        return keys.help_text()

    @property
    def unsaved_files(self) -> list[tuple[str, str]]:
        return [(variant.name, variant.text) for variant in self.variants if variant.unsaved]

    def heading(self) -> str:
        return _("Layer editor")

    def hints(self) -> list[Hint]:
        return keys.hints(self.view, len(self.variants) > 1)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.view in keys.ONLY_IN.get(action, (self.view,))

    def body(self) -> ComposeResult:
        yield Static(id="views")
        if self.view == "variants":
            yield SideBySide(len(self.variants))
        elif self.view == "working":
            yield VerticalScroll(Words(id="working"), id="sheet")
        else:
            with Horizontal():
                with Vertical(id="inputs", classes="text" * (self.view == "file")):
                    if self.view == "layers":
                        yield LayerList(cursor_type="row")
                    yield ElementForm(_FORMS[self.view]()) if self.view in _FORMS else TextArea(compact=True)
                    yield Words(id="status")
                yield Results(needs=self.view == "checks")
            return
        yield Words(id="status")

    def on_mount(self) -> None:
        self._changed()

    def on_resize(self) -> None:
        self.redraw()

    async def rebuild(self) -> None:
        """F2 comes here, and a result's words are in the language that it was worked out in."""
        for variant in self.variants:
            self._check(variant)
        await self._lay_out()

    def fill(self) -> None:
        variant = self.variant
        self._show_bars()
        for layers in self.query(LayerList):
            layers.show(variant, self.layer_index, inputs_width(self.app.size.width))
        for form in self.query(ElementForm):
            form.annotate(variant)
        for results in self.query(Results):
            results.show(variant, self.plot)
        for pane in self.query(SideBySide):
            pane.show(self.variants, self.variants.index(variant), self.plot)
        for working in self.query("#working").results(Words):
            lines = calculation_lines(variant.result.calculation) if variant.result else []
            working.say(without_keys()("\n".join([*filter(None, [staleness(variant)]), *lines])))
        status = self.query_one("#status", Words)
        status.say(fault_text(variant, in_form=self.view != "file"))
        status.display = bool(status.text)

    @on(ElementForm.Edited)
    def _take_field(self, event: ElementForm.Edited) -> None:
        if self.variant.data is not None and value_at(self.variant.data, event.key) != event.value:
            try:
                self.variant.set(event.key, event.value)
            except InputError:
                self._ask_to_correct()
            if event.key[-1] == "gap":
                self._changed()
            else:
                self._typed()

    @on(TextArea.Changed)
    def _take_text(self, event: TextArea.Changed) -> None:
        if event.text_area.text != self.variant.text:
            self.variant.write(event.text_area.text, ("text", event.text_area.cursor_location[0]))
            self._typed()

    @on(DataTable.RowHighlighted)
    def _follow_cursor(self, event: DataTable.RowHighlighted) -> None:
        self.action_step(event.data_table.cursor_row - self.layer_index)

    @on(DataTable.RowSelected)
    def _enter_form(self) -> None:
        self.query_one("#thickness").focus()

    def action_step(self, step: int) -> None:
        if step:
            self.layer_index += step
            self._load()

    async def action_show_view(self, view: str) -> None:
        self.view = view
        await self._lay_out()

    async def action_turn_view(self, step: int) -> None:
        views = list(keys.view_titles())
        await self.action_show_view(views[(views.index(self.view) + step) % len(views)])

    def action_turn_plot(self) -> None:
        self.plot += 1
        self.redraw()

    def action_undo(self) -> None:
        self.variant.undo()
        self._changed()

    def action_pick(self) -> None:
        if not self.query_one(ElementForm).disabled:
            self.app.push_screen(
                CatalogueScreen("materials" if self.view == "layers" else "cities", self._take_row)
            )

    def action_add(self) -> None:
        order: list[int | Mapping[str, object]] = [*range(len(self.variant.layers))]
        index = min(self.layer_index + 1, len(order))
        order.insert(index, {"thickness": 0.05, "gap": "closed"})
        if self._arrange(order, index):
            self.set_focus(self.query_one("#thickness"))
            self.action_pick()

    def action_move(self, step: int) -> None:
        if self.view == "variants":
            index = self.variants.index(self.variant)
            self.variants.insert(max(0, index + step), self.variants.pop(index))
            self.redraw()
        elif 0 <= self.layer_index + step < len(self.variant.layers):
            order: list[int | Mapping[str, object]] = [*range(len(self.variant.layers))]
            order.insert(self.layer_index + step, order.pop(self.layer_index))
            self._arrange(order, self.layer_index + step)

    @work(group="dialogs")
    async def action_delete(self) -> None:
        if self.view == "layers":
            self._arrange(
                [n for n in range(len(self.variant.layers)) if n != self.layer_index], self.layer_index
            )
        elif len(self.variants) > 1 and await may_drop(self.app, [self.variant]):
            self.variants.remove(self.variant)
            self.variant = self.variants[-1]
            await self._lay_out()

    def action_choose_variant(self, index: int) -> None:
        self.variant = self.variants[index % len(self.variants)]
        self._load()

    def action_next_variant(self) -> None:
        self.action_choose_variant(self.variants.index(self.variant) + 1)

    async def action_duplicate(self) -> None:
        await self._add_variant(self.variant.copy(self.variant.name))

    @work(group="dialogs")
    async def action_open(self) -> None:
        if variant := await files.ask_to_open(self.app):
            if self.variants == [self._starter] and not (self.variant.unsaved or self.variant.path):
                self.variants = []
            await self._add_variant(variant)

    @work(group="dialogs")
    async def action_save(self) -> None:
        if await ask_to_save(self.app, self.variant):
            self._changed()

    @work(group="dialogs")
    async def action_leave(self) -> None:
        if await may_drop(self.app, self.variants):
            self.dismiss()

    def action_report(self) -> None:
        if stale := [
            f"{each.name}: {each.fault or staleness(each)}" for each in self.variants if not each.current
        ]:
            self.app.push_screen(Question(_("The report was not written"), "\n".join(stale)))
            return
        results = named_results(self.variants)
        save_report(self, partial(write_study_report, results, fresh_folder(self.variant.name)))

    async def _add_variant(self, variant: Variant) -> None:
        if len(self.variants) >= MOST_VARIANTS:
            self.notify(
                _("There is no room for another variant. Delete one in the last view."), severity="warning"
            )
            return
        taken = {each.name for each in self.variants}
        if variant.name in taken:
            stem = variant.name.rstrip("0123456789").removesuffix("-") or variant.name
            variant.name = next(name for serial in count(2) if (name := f"{stem}-{serial}") not in taken)
        self.variants.append(variant)
        self.variant = variant
        self._check(variant)
        await self._lay_out()

    def _take_row(self, row: CatalogueRow) -> None:
        try:
            if isinstance(row, MaterialRow):
                self.variant.take_material(self.layer_index, row)
            elif isinstance(row, CityRow):
                self.variant.take_city(row)
        except InputError:
            self._ask_to_correct()
        self._changed()

    def _arrange(self, order: list[int | Mapping[str, object]], index: int) -> bool:
        if self.variant.data is None:
            self._ask_to_correct()
            return False
        self.variant.arrange(order)
        self.layer_index = index
        self._changed()
        return True

    def _ask_to_correct(self) -> None:
        self.notify(_("Correct the file's text first."), severity="warning")

    async def _lay_out(self) -> None:
        await self.recompose()
        self._load()
        self.set_focus(next((each for each in self.query(self.AUTO_FOCUS or "*") if each.focusable), None))

    def _changed(self) -> None:
        self._check(self.variant)
        self._load()

    def _typed(self) -> None:
        """The character is shown first, and keys that come faster than the checks share one."""
        if not self._unchecked:
            self.call_after_refresh(self._catch_up)
        self._unchecked.add(self.variant)

    def _catch_up(self) -> None:
        while self._unchecked:
            self._check(self._unchecked.pop())
        self.redraw()

    def _load(self) -> None:
        self.layer_index = max(0, min(self.layer_index, len(self.variant.layers) - 1))
        for form in self.query(ElementForm):
            form.load(self.variant, ("layers", self.layer_index) if self.view == "layers" else ())
        for area in self.query(TextArea):
            if area.text != self.variant.text:
                place, area.text = area.cursor_location, self.variant.text
                area.move_cursor(place)
        self.redraw()

    def _check(self, variant: Variant) -> None:
        self.workers.cancel_group(self, f"joints-{id(variant)}")
        if element_file := variant.check():
            solve: Callable[[], Any] = partial(self._solve, variant, element_file)
            self.run_worker(solve, group=f"joints-{id(variant)}")

    async def _solve(self, variant: Variant, element_file: ElementFile) -> None:
        progress = worker_progress()
        await asyncio.sleep(TYPING_PAUSE)
        try:
            variant.result = await asyncio.to_thread(
                solved, element_file, getattr(self.app, "backend", "auto"), progress
            )
        except InputError as error:
            variant.fault = error
        self.redraw()

    def _show_bars(self) -> None:
        titles = [f"{each.name}{'*' * each.unsaved}" for each in self.variants]
        chosen = self.variants.index(self.variant)
        self.query_one("#title", Words).say(f"teplolab  {self.heading()}: {titles[chosen]}")
        self.query_one("#views", Static).update(keys.bars(self.view, titles, chosen, self.app.size.width))
