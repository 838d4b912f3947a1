"""Pick a normative calculation, or open a file of one."""

from gettext import gettext as _
from pathlib import Path

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.norms.calculation_file import load_calculation
from lab.norms.calculations import example_groups
from lab.norms.element_file import element_titles
from solver.errors import InputError
from tui.calculations.editor import CalculationEditor
from tui.keys import keys
from tui.page import Hint, Page
from tui.widgets.dialogs import FileChoice, Question


class CalculationsScreen(Page):
    AUTO_FOCUS = "OptionList"
    DEFAULT_CSS = "CalculationsScreen > OptionList { height: 1fr; }"
    BINDINGS = [Binding("escape", "app.pop_screen"), Binding(f"{keys('o')},ctrl+o,ctrl+щ", "open")]

    @property
    def help_text(self) -> str:
        return _(
            "Choose with the arrows and Enter. Each calculation opens on an example, which you then edit."
        )

    def heading(self) -> str:
        return _("Normative calculations")

    def hints(self) -> list[Hint]:
        return [Hint("O", _("Open a calculation…"), "screen.open"), Hint("Esc", _("Back"), "app.pop_screen")]

    def body(self) -> ComposeResult:
        groups = [(group, "calc", titles) for group, titles in example_groups().items()]
        groups.append((_("An element: wall, roof, floor or window"), "check", element_titles()))
        options = []
        for group, command, titles in groups:
            options.append(Option(Content.styled(group, "bold $text-accent"), disabled=True))
            options += [Option(Content(f"  {title}"), f"{command}:{name}") for name, title in titles.items()]
        choices = OptionList(*options, compact=True)
        choices.highlighted = 1
        yield choices

    @on(OptionList.OptionSelected)
    def open_example(self, event: OptionList.OptionSelected) -> None:
        command, name = str(event.option.id).split(":")
        if command == "calc":
            self._open(name)
            return
        from tui.layers.screen import LayerEditor

        self.app.push_screen(LayerEditor(name))

    def action_open(self) -> None:
        self.app.push_screen(FileChoice(_("Open a calculation…"), ".toml"), self._open)

    def _open(self, name_or_path: str | Path | None) -> None:
        if name_or_path is None:
            return
        try:
            self.app.push_screen(CalculationEditor(load_calculation(name_or_path)))
        except InputError as error:
            self.app.push_screen(Question(_("The file was not opened"), str(error)))
