"""Step 1: choose a bundled joint or a file, and edit it if need be."""

import asyncio
from dataclasses import replace
from gettext import gettext as _

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import OptionList

from lab.joints.file import JointFile, example_names, load_joint, parse_joint
from solver.errors import InputError
from solver.steady import solve_joint
from tui.joint_editor.screen import JointEditor
from tui.keys import keys
from tui.page import Hint, Words
from tui.plain_text import plain
from tui.practical.run import Run
from tui.practical.step import JOINT, Step
from tui.widgets.field_view import FieldView
from tui.widgets.picture import Picture
from tui.worker_progress import worker_progress

PREVIEW_TOLERANCE = 0.05


class JointStep(Step):
    INDEX = JOINT
    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding(keys("e"), "edit"), Binding(keys("o"), "open")]

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.joints = [load_joint(name) for name in example_names()]
        self.chosen = example_names().index("corner")
        if run.joint_file:
            self._offer(run.joint_file)

    @property
    def help_text(self) -> str:
        return _(
            "A joint is a section through a part of a building. The picture is its computed temperature "
            "field. Choose a bundled joint, change it with E, or open your own file with O."
        )

    def hints(self) -> list[Hint]:
        own = [Hint("E", _("Edit"), "screen.edit"), Hint("O", _("Open a file"), "screen.open")]
        return own + super().hints()

    def panels(self) -> ComposeResult:
        with Horizontal():
            with VerticalScroll(classes="side", can_focus=False):
                yield Words(_("Choose a joint and press Enter."), classes="heading")
                yield OptionList(compact=True)
            yield FieldView()

    def on_mount(self) -> None:
        self._list()

    async def rebuild(self) -> None:
        # A joint's title is chosen by language as its file is read.
        self.joints = [replace(each, joint=parse_joint(each.text)) for each in self.joints]
        await super().rebuild()
        self._list()

    def _list(self) -> None:
        listing = self.query_one(OptionList)
        listing.set_options(
            Content.assemble((plain(each.name), "bold"), "\n", plain(each.joint.title))
            for each in self.joints
        )
        listing.highlighted = self.chosen

    def _offer(self, joint_file: JointFile) -> None:
        texts = [each.text for each in self.joints]
        self.chosen = texts.index(joint_file.text) if joint_file.text in texts else len(texts)
        self.joints[self.chosen : self.chosen + 1] = [joint_file]

    def _take(self, joint_file: JointFile | None) -> None:
        if joint_file:
            self._offer(joint_file)
            self._list()

    @on(OptionList.OptionHighlighted)
    def show_joint(self, event: OptionList.OptionHighlighted) -> None:
        self.chosen = event.option_index
        self._preview(self.joints[self.chosen])

    @on(OptionList.OptionSelected)
    def choose_joint(self, event: OptionList.OptionSelected) -> None:
        self.chosen = event.option_index
        self.action_next()

    @work(exclusive=True, group="preview")
    async def _preview(self, joint_file: JointFile) -> None:
        unless_outdated, backend = worker_progress(), self.lab.backend
        self.say(_("Solving…"))
        try:
            field = await asyncio.to_thread(
                solve_joint,
                joint_file.joint,
                backend=backend,
                tolerance=PREVIEW_TOLERANCE,
                progress=unless_outdated,
            )
        except InputError as error:
            field, note = None, str(error)
        else:
            note = "\n".join(field.warnings if field else ())
        for view in self.query(FieldView):
            view.visible = field is not None
            if field:
                view.show(Picture(field))
        self.say(note)

    def action_edit(self) -> None:
        self.app.push_screen(JointEditor(self.joints[self.chosen], self.lab.backend), self._take)

    def action_open(self) -> None:
        self.open_file(_("Open a joint file"), load_joint, self._take)

    def action_go(self, index: int) -> None:
        self.run.choose(self.joints[self.chosen])
        super().action_go(index)


class SolveChoice(JointStep):
    """The same list outside the practical: it leads to the editor."""

    def heading(self) -> str:
        return _("Solve a joint")

    def body(self) -> ComposeResult:
        yield from self.panels()
        yield Words(id="status")

    def hints(self) -> list[Hint]:
        return [hint for hint in super().hints() if hint.action != "screen.next"]

    def action_next(self) -> None:
        self.action_edit()
