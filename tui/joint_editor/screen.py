"""The joint editor: tables beside a picture that is solved again after each edit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from gettext import gettext as _
from pathlib import Path

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Button, Input, Label, Static, TabbedContent, TabPane

from lab.catalogue.rows import CatalogueRow
from lab.field.summary import field_lines, field_warnings
from lab.files.outputs import fresh_folder, write_atomically
from lab.files.toml_file import KeyedError
from lab.joints import edits as joint_edits
from lab.joints.file import JointFile, parse_joint
from lab.joints.shown_rows import shown_rows, written_row
from solver.errors import InputError
from solver.field import Field
from solver.joint import Joint
from solver.progress import Cancelled
from solver.steady import solve_joint
from tui.joint_editor.form import JointForm
from tui.layers.catalogue_screen import CatalogueScreen
from tui.page import Hint, KeyBar, TitleBar, Words, common_hints
from tui.report_saving import save_report
from tui.saving import ask_to_save
from tui.widgets.field_view import FieldView
from tui.widgets.picture import Picture
from tui.worker_progress import worker_progress

TYPING_PAUSE = 0.3


@dataclass
class _Saving:
    """A joint as the editors' common dialog saves it."""

    name: str
    path: Path | None
    text: str
    folder: Path | None = None
    unsaved: bool = True

    def save(self, path: Path) -> None:
        write_atomically(path, self.text)
        self.name, self.path, self.unsaved = path.stem, path, False


class JointEditor(Screen[JointFile]):
    """Dismisses with the joint as edited, saved or not."""

    AUTO_FOCUS = "Tabs"
    DEFAULT_CSS = """
    JointEditor #naming { height: 1; }
    JointEditor #naming Label { width: 16; }
    JointEditor #naming Input { width: 1fr; }
    JointEditor #tables { width: 42; }
    JointEditor TabbedContent, JointEditor ContentSwitcher, JointEditor TabPane { height: 1fr; }
    JointEditor .actions { height: 1; }
    JointEditor .actions Button { min-width: 8; width: 1fr; margin-right: 1; }
    JointEditor #results { height: 30%; max-height: 16; }
    JointEditor #status { height: auto; max-height: 4; }
    JointEditor #status.fault { color: $text-error; }
    """
    BINDINGS = [
        Binding("escape", "done", show=False),
        Binding("ctrl+s", "save", show=False),
        Binding("f4", "pick"),
    ]

    def __init__(self, joint_file: JointFile, backend: str = "auto") -> None:
        super().__init__()
        self.joint_file = joint_file
        self.backend = backend
        self.field: Field | None = None
        self._saved_text = joint_file.written
        self._warned_of: str | None = None

    @property
    def help_text(self) -> str:
        forms = _(
            "Choose a row, then change it in the form below; Tab moves between fields. The picture follows."
            " Lengths are in metres. A box is two opposite corners (x y; x y), a polygon is its vertices, "
            "and a circle is its centre and radius (x y; r). Later regions are painted over earlier ones. "
            "An environment with neither h nor R holds the surface at its temperature. Ctrl+S saves, Esc "
            "goes back."
        )
        return (
            forms + " " + _("F4 takes a material from the catalogue; a λ that is written out wins over it.")
        )

    @property
    def unsaved_files(self) -> list[tuple[str, str]]:
        text = self.joint_file.written
        return [(self.joint_file.name, text)] * (text != self._saved_text)

    def compose(self) -> ComposeResult:
        titles = (_("Materials"), _("Environments"), _("Regions"), _("Points"))
        yield TitleBar(self.joint_file.joint.title or self.joint_file.name)
        with Horizontal(id="naming"):
            yield Label(_("Title of the joint"), markup=False)
            yield Input(self.joint_file.joint.title, compact=True, id="joint-title")
        with Horizontal():
            with Vertical(id="tables"):
                with TabbedContent():
                    for table, title in zip(joint_edits.COLUMNS, titles, strict=True):
                        yield TabPane(title, JointForm(table), id=table)
                with Horizontal(classes="actions"):
                    yield Button(_("Add row"), compact=True, action="screen.add", id="add")
                    yield Button(_("Delete row"), compact=True, action="screen.delete", id="delete")
                with Horizontal(classes="actions"):
                    yield Button(_("Save"), compact=True, action="screen.save", id="save")
                    yield Button(_("Report"), compact=True, action="screen.report", id="report")
                    yield Button(_("Done"), "primary", compact=True, action="screen.done", id="done")
            with Vertical():
                yield FieldView()
                yield VerticalScroll(Static(id="lines"), id="results")
        yield Static(id="status")
        yield KeyBar()

    async def rebuild(self) -> None:
        """Compose again, in the language now in force."""
        self.joint_file = replace(self.joint_file, joint=parse_joint(self.joint_file.text))
        await self.recompose()
        self.on_mount()

    def hints(self) -> list[Hint]:
        return [
            Hint("F4", _("Catalogue"), "screen.pick"),
            Hint("^S", _("Save"), "screen.save"),
            Hint("Esc", _("Done"), "screen.done"),
        ]

    def on_mount(self) -> None:
        self.query_one(KeyBar).show(self.hints() + common_hints())
        for form in self.query(JointForm):
            form.list_rows(shown_rows(self.joint_file.written, form.table), select=0)
        self._solve(self.joint_file)

    @on(JointForm.Edited)
    def _edit(self, event: JointForm.Edited) -> None:
        form = event.form
        form.mark()
        if event.row == form.rows[event.index]:
            return
        try:
            self._adopt(self._with_row(form.table, event.index, event.row), form)
        except KeyedError as error:
            columns = joint_edits.COLUMNS[form.table]
            fallback = "coordinates" if "coordinates" in columns else "name"
            form.mark(next((str(part) for part in error.key[2:] if part in columns), fallback), error.cause)

    @on(Input.Changed, "#joint-title")
    def _retitle(self, event: Input.Changed) -> None:
        edited, title = self.joint_file, event.value
        if title != edited.joint.title:
            self._adopt(joint_edits.with_title(edited.written, title, of_example=edited.path is None))
            self.query_one("#title", Words).say(f"teplolab  {title or edited.name}")

    def action_add(self) -> None:
        form = self._form()
        row = _new_row(self.joint_file.joint, form.table, form.rows)
        self._adopt(self._with_row(form.table, len(form.rows), row))
        form.list_rows(form.rows, select=len(form.rows) - 1)

    def action_pick(self) -> None:
        self.query_one(TabbedContent).active = "materials"
        self.app.push_screen(CatalogueScreen("materials", self._take_material))

    def _take_material(self, picked: CatalogueRow) -> None:
        form = self.query_one("#form-materials", JointForm)
        row = {**form.rows[form.index], "material": picked.id, "conductivity": ""}
        try:
            self._adopt(self._with_row(form.table, form.index, row))
        except KeyedError as error:
            form.mark("material", error.cause)

    def action_delete(self) -> None:
        form = self._form()
        if form.rows:
            try:
                self._adopt(joint_edits.without_row(self.joint_file.written, form.table, form.index))
            except InputError as error:
                self._say(_("This row is still needed. Without it: {cause}").format(cause=error), fault=True)

    @work(group="dialogs")
    async def action_save(self) -> None:
        saving = _Saving(self.joint_file.name, self.joint_file.path, self.joint_file.written)
        if await ask_to_save(self.app, saving):
            self.joint_file = replace(self.joint_file, name=saving.name, path=saving.path)
            self._saved_text = saving.text
            self._warn()

    def action_report(self) -> None:
        if self.field is not None:
            save_report(self, partial(self._write_report, self.field))

    def action_done(self) -> None:
        text = self.joint_file.written
        if text not in (self._saved_text, self._warned_of):
            self._warned_of = text
            self._say(
                _("The changes are not saved. Ctrl+S saves them; Esc again leaves without a file."), True
            )
        else:
            self.dismiss(self.joint_file)

    def _form(self) -> JointForm:
        return self.query_one(f"#form-{self.query_one(TabbedContent).active}", JointForm)

    def _with_row(self, table: str, index: int, row: joint_edits.Row) -> str:
        text = self.joint_file.written
        return joint_edits.with_row(text, table, index, written_row(text, table, row))

    def _adopt(self, text: str, typing_in: JointForm | None = None) -> None:
        edited = self.joint_file = JointFile.of(self.joint_file.name, text, self.joint_file.path)
        for form in self.query(JointForm):
            form.list_rows(shown_rows(text, form.table), None if form is typing_in else form.index)
        self.field = None
        self._say(_("Solving…"))
        self.set_timer(
            TYPING_PAUSE, lambda: edited.written == self.joint_file.written and self._solve(edited)
        )

    @work(thread=True, exclusive=True, group="solve")
    def _solve(self, joint_file: JointFile) -> None:
        progress = worker_progress()
        try:
            field = solve_joint(joint_file.joint, backend=self.backend, progress=progress)
            lines = field_lines(field)[bool(field.joint.title) :]
            progress("", 1, 1)
            self.app.call_from_thread(self._show, joint_file.written, field, lines)
        except Cancelled:
            pass
        except InputError as error:
            self.app.call_from_thread(self._say, str(error), True)

    def _write_report(self, field: Field, formats: Sequence[str]) -> Path:
        from lab.field.report import write_field_report

        return write_field_report(field, fresh_folder(self.joint_file.name), formats=formats)

    def _show(self, text: str, field: Field, lines: list[str]) -> None:
        if text == self.joint_file.written and self.is_attached:
            self.field = field
            self.query_one(FieldView).show(Picture(field))
            self.query_one("#lines", Static).update(Content("\n".join(lines)))
            self._warn()

    def _warn(self) -> None:
        if self.field is not None:
            self._say("\n".join(field_warnings(self.field, graded=True)), fault=True)

    def _say(self, message: str, fault: bool = False) -> None:
        for status in self.query("#status").results(Static):
            status.update(Content(message))
            status.set_class(fault, "fault")


def _new_row(joint: Joint, table: str, rows: list[joint_edits.Row]) -> joint_edits.Row:
    """A copy of the last row, which leaves the field as it is until the user changes it."""
    if table == "regions":
        return rows[-1]
    taken = {*joint.materials, *joint.environments, *joint.points}
    name = next(f"{table[0]}{n}" for n in range(1, len(taken) + 2) if f"{table[0]}{n}" not in taken)
    return {**(rows[-1] if rows else {"coordinates": " ".join("0" * joint.dimensions)}), "name": name}
