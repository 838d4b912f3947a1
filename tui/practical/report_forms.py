"""The dialogs of the report step: the student's title page, and the norm that the joint is checked for."""

from collections.abc import Mapping
from dataclasses import asdict
from gettext import gettext as _

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Input

from lab.analogy.student.cover import Cover, cover_labels
from tui.page import TitleBar, Words
from tui.practical.form_keys import FORM_KEYS
from tui.widgets.dialogs import Dialog


class TextsForm(Dialog[dict[str, str] | None]):
    DEFAULT_CSS = """
    TextsForm { align: center middle; }
    TextsForm #fields { margin: 1 0; height: auto; }
    TextsForm #fields Horizontal { height: 1; }
    TextsForm #fields Words { width: 20; }
    TextsForm #fields Input { width: 1fr; }
    """
    AUTO_FOCUS = "Input"
    BINDINGS = FORM_KEYS

    def __init__(
        self, heading: str, text: str, labels: Mapping[str, str], values: Mapping[str, object]
    ) -> None:
        super().__init__()
        self.heading, self.help_text, self._labels, self._values = heading, text, labels, values

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Vertical(classes="dialog"):
            yield Words(self.worded(self.heading), classes="heading")
            yield Words(self.worded(self.help_text))
            with Vertical(id="fields"):
                for key, label in self._labels.items():
                    yield Horizontal(
                        Words(self.worded(label)), Input(str(self._values.get(key, "")), id=key, compact=True)
                    )
            yield Words(_("Tab or ↓ goes to the next field. Enter confirms, Esc cancels."))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self.dismiss({key: self.query_one(f"#{key}", Input).value.strip() for key in self._labels})


def cover_form(cover: Cover) -> TextsForm:
    text = _(
        "An empty field becomes a line to fill in by hand. This computer remembers the instructor, the "
        "institution, the department and the town."
    )
    return TextsForm(_("Title page of the student's report"), text, cover_labels(), asdict(cover))


def norms_form(norms: Mapping[str, object]) -> TextsForm:
    text = _(
        "Type a norm such as SNiP 23-02-2003 or SP 50, a building such as residential or school, an element "
        "such as wall or roof, and a city of the catalogue. An empty field changes nothing."
    )
    labels = {
        "norm": _("Norm to check by"),
        "building": _("Kind of building"),
        "element": _("Kind of element"),
        "city": _("City for the climate"),
    }
    return TextsForm(_("Normative checks"), text, labels, norms)
