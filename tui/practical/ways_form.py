"""A dialog in which the user says how each material is to be made."""

from dataclasses import replace
from gettext import gettext as _

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Input

from lab.analogy.making import Choices
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.text import way_text
from lab.shown_names import shown
from solver.joint import Joint
from tui.page import TitleBar, Words
from tui.practical.form_keys import FORM_KEYS
from tui.widgets.dialogs import Dialog


class WaysForm(Dialog[Choices | None]):
    """An empty field is left to the program, and shows what it chose for the present `model`."""

    DEFAULT_CSS = """
    WaysForm { align: center middle; }
    WaysForm .dialog VerticalScroll { margin: 1 0; max-height: 10; }
    WaysForm Horizontal { height: 1; }
    WaysForm Horizontal Words { width: 20; }
    WaysForm Horizontal Input { width: 1fr; }
    """
    AUTO_FOCUS = "Input"
    BINDINGS = FORM_KEYS

    def __init__(self, joint: Joint, choices: Choices, model: PaperModel | None) -> None:
        super().__init__()
        fills = dict.fromkeys(region.fill for region in joint.regions)
        self._materials = [name for name in fills if name in joint.materials]
        self._choices, self._model = choices, model

    def compose(self) -> ComposeResult:
        model, choices = self._model, self._choices
        made = {part.material: way_text(model, part) for part in model.parts} if model else {}
        rows = [(shown(name), choices.ways.get(name, ""), made.get(name, "")) for name in self._materials]
        rows.append((_("Base material"), choices.base or "", (model.choices.base or "") if model else ""))
        yield TitleBar()
        with Vertical(classes="dialog"):
            yield Words(_("How each material is made"), classes="heading")
            yield Words(
                _(
                    "Type sheets:3, perforated, grade:NAME, foil or cut-out; join them as in "
                    "sheets:2+perforated. The base material is made exactly. An empty field is left to the "
                    "program."
                )
            )
            with VerticalScroll(can_focus=False):
                for label, value, chosen in rows:
                    yield Horizontal(Words(label), Input(value, placeholder=chosen, compact=True))
            yield Words(_("Enter confirms, Esc cancels."))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        *ways, base = (field.value.strip() for field in self.query(Input))
        wished = {name: way for name, way in zip(self._materials, ways, strict=True) if way}
        if base not in self._materials:  # a bundled material is shown under its Russian name
            base = next((name for name in self._materials if shown(name) == base), base)
        self.dismiss(replace(self._choices, base=base or None, ways=wished))
