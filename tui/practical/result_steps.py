"""Steps 5 and 6: the comparison, and the report."""

from functools import partial
from gettext import gettext as _

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll

from lab.analogy.comparison import Comparison
from lab.analogy.practical import Outcome, compare_record, conclude
from tui.cli.compare import result_lines
from tui.field_view import FieldView
from tui.keys import keys
from tui.page import Hint, Words
from tui.practical.step import COMPARE, HOME, REPORT, Step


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


class ReportStep(Step):
    INDEX = REPORT
    BINDINGS = [Binding(keys("o"), "open"), Binding(keys("w"), "write"), Binding(keys("h"), f"go({HOME})")]
    outcome: Outcome | None = None

    @property
    def help_text(self) -> str:
        return _(
            "The report is one HTML page that needs no network; the readings and the field lie beside it "
            "as CSV. It is written in the language of the screen: F2 and then W writes it in the other."
        )

    def hints(self) -> list[Hint]:
        return [
            Hint("O", _("Open in the browser"), "screen.open"),
            Hint("W", _("Write again"), "screen.write"),
            Hint("H", _("Home"), f"screen.go({HOME})"),
            *super().hints(),
        ]

    def panels(self) -> ComposeResult:
        yield VerticalScroll(Words(id="verdict", classes="heading"), Words(id="files"), classes="wide")

    def on_mount(self) -> None:
        self.action_write()

    def action_write(self) -> None:
        preparation, record = self.run.preparation, self.run.record
        assert preparation is not None and record is not None

        async def job() -> None:
            self.outcome = await self.run.call(lambda: conclude(preparation, record))

        if not self.jobs:
            self.outcome = None
            self.run.stage = _("Writing the report")
            self.attempt(job)

    def action_open(self) -> None:
        if self.outcome:
            self.run_worker(partial(self.app.open_url, self.outcome.report.as_uri()), thread=True)

    def fill(self) -> None:
        verdict, lines = "" if self.jobs else _("The report is not written. W tries again."), []
        if self.outcome:
            verdict = _("The practical is done. Press O to read the report.")
            lines = [
                "",
                _("Report: {path}").format(path=self.outcome.report),
                _("Record: {path}").format(path=self.outcome.record),
                "",
                *result_lines(self.outcome.comparison),
            ]
        self.query_one("#verdict", Words).say(verdict)
        self.query_one("#files", Words).say("\n".join(lines))
