"""One table of a joint file, with a form for the chosen row."""

from dataclasses import dataclass
from gettext import gettext as _

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.message import Message
from textual.widgets import DataTable, Input, Label, Select, Static

from lab.joints.edits import COLUMNS, Row


def _labels() -> dict[str, str]:
    return {
        "name": _("Name"),
        "conductivity": _("λ, W/(m·K)"),
        "material": _("or catalogue id"),
        "condition": _("A, B or dry"),
        "temperature": "t, °C",
        "h": _("h, W/(m²·K)"),
        "resistance": _("or R, m²·K/W"),
        "humidity": _("Humidity, %"),
        "fill": _("Fill"),
        "shape": _("Shape"),
        "coordinates": _("x y; x y, m"),
    }


def _shapes() -> dict[str, str]:
    return {"box": _("box"), "polygon": _("polygon"), "circle": _("circle")}


class JointForm(Vertical):
    DEFAULT_CSS = """
    JointForm DataTable { height: 1fr; min-height: 3; }
    JointForm Horizontal { height: 1; }
    JointForm Label { width: 16; }
    JointForm Input, JointForm Select { width: 1fr; }
    JointForm .cause { color: $text-error; height: auto; display: none; }
    JointForm .cause.shown { display: block; }
    """

    @dataclass
    class Edited(Message):
        form: "JointForm"
        index: int
        row: Row

    def __init__(self, table: str) -> None:
        super().__init__(id=f"form-{table}")
        self.table = table
        self.index = 0
        self.rows: list[Row] = []

    def compose(self) -> ComposeResult:
        yield DataTable(cursor_type="row")
        for column in COLUMNS[self.table]:
            with Horizontal():
                yield Label(_labels()[column], markup=False)
                if column == "shape":
                    options = [(label, kind) for kind, label in _shapes().items()]
                    yield Select(options, allow_blank=False, compact=True, classes=column)
                else:
                    yield Input(compact=True, classes=column)
            yield Static(classes=f"cause cause-{column}")

    def list_rows(self, rows: list[Row], select: int | None = None) -> None:
        """The form is refilled only on `select`, so that it never changes under the user's typing."""
        self.rows = rows
        self.index = max(0, min(self.index if select is None else select, len(rows) - 1))
        columns = [column for column in COLUMNS[self.table] if column != "shape"][:3]
        table = self.query_one(DataTable)
        with table.prevent(DataTable.RowHighlighted):
            table.clear(columns=True)
            table.add_columns(*(Text(_labels()[column]) for column in columns))
            table.add_rows([Text(row[column]) for column in columns] for row in rows)
            table.move_cursor(row=self.index)
        if select is not None:
            self._fill_form()

    def mark(self, column: str | None = None, cause: str = "") -> None:
        """Show the cause under that field, and clear the other fields' marks."""
        for each in COLUMNS[self.table]:
            note = self.query_one(f".cause-{each}", Static)
            note.update(Content(cause if each == column else ""))
            note.set_class(each == column, "shown")

    @on(DataTable.RowHighlighted)
    def _choose(self, event: DataTable.RowHighlighted) -> None:
        if event.data_table.cursor_row != self.index:
            self.index = event.data_table.cursor_row
            self._fill_form()

    @on(Input.Changed)
    @on(Select.Changed)
    def _edit(self, event: Message) -> None:
        event.stop()
        if self.rows:
            row = {column: str(self._control(column).value) for column in COLUMNS[self.table]}
            self.post_message(self.Edited(self, self.index, row))

    def _control(self, column: str) -> Input | Select[str]:
        return self.query_one(Select) if column == "shape" else self.query_one(f".{column}", Input)

    def _fill_form(self) -> None:
        self.mark()
        for column in COLUMNS[self.table]:
            control = self._control(column)
            control.disabled = not self.rows
            with control.prevent(Input.Changed, Select.Changed):
                control.value = self.rows[self.index][column] if self.rows else ""
