"""Step 5: the comparison."""

from gettext import gettext as _

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll

from lab.analogy.comparison import Comparison
from lab.analogy.practical import compare_record
from tui.cli.compare import result_lines
from tui.field_view import FieldView
from tui.page import Hint, Words
from tui.practical.step import COMPARE, Step


class CompareStep(Step):
    INDEX = COMPARE
    AUTO_FOCUS = "FieldView"
    BINDINGS = [Binding("enter", "next"), Binding("pagedown", "read(1)"), Binding("pageup", "read(-1)")]
    comparison: Comparison | None = None

    @property
    def help_text(self) -> str:
        return _(
            "The deviation has two parts. The method's part is what even perfect paper would show, because "
            "of its slits and corners. The bench's part comes from the paper, the contacts and the meter. "
            "PgUp and PgDn scroll the figures. Esc goes back to measure more."
        )

    def hints(self) -> list[Hint]:
        return [Hint("V", _("Layer"), "screen.layer"), *super().hints()]

    def panels(self) -> ComposeResult:
        with Horizontal():
            yield VerticalScroll(Words(id="result", classes="tight"), classes="side")
            yield FieldView()

    def on_mount(self) -> None:
        self.attempt(self._compare)

    async def _compare(self) -> None:
        preparation, record = self.run.preparation, self.run.record
        assert preparation is not None and record is not None
        self.comparison = await self.run.call(lambda: compare_record(preparation, record))

    def fill(self) -> None:
        if self.comparison and self.run.survey:
            lines = [*result_lines(self.comparison), *self.comparison.warnings]
            if pending := self.run.survey.pending:
                lines.append(_("Points not read: {count}. Esc goes back to them.").format(count=len(pending)))
            self.query_one("#result", Words).say("\n".join(lines))
            self.query_one(FieldView).show(self.run.picture())

    def action_layer(self) -> None:
        self.query_one(FieldView).action_next_layer()

    def action_read(self, pages: int) -> None:
        side = self.query_one(".side")
        side.scroll_relative(y=pages * (side.size.height - 1), animate=False)
