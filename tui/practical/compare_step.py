"""Step 5: the comparison."""

from dataclasses import replace
from gettext import gettext as _

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.faults import fault_title
from lab.analogy.practical import compare_record
from tui.cli.compare import result_lines
from tui.keys import keys
from tui.page import Hint, Words
from tui.practical.step import COMPARE, Step
from tui.widgets.field_view import FieldView


class CompareStep(Step):
    INDEX = COMPARE
    AUTO_FOCUS = "FieldView"
    BINDINGS = [
        Binding("enter", "next"),
        Binding("pagedown", "read(1)"),
        Binding("pageup", "read(-1)"),
        Binding(keys("c"), "correct"),
    ]
    comparison: Comparison | None = None
    corrected = False

    @property
    def help_text(self) -> str:
        split = _(
            "The deviation has two parts. The method's part is what even perfect paper would show, because "
            "of its slits and corners. The bench's part comes from the paper, the contacts and the meter. "
            "PgUp and PgDn scroll the figures. Esc goes back to measure more."
        )
        diagnosis = _(
            "The diagnosis names a fault only when the readings support it. C shows the map with the faults "
            "taken out, and again as measured. The green cross is where to probe next."
        )
        return f"{split}\n\n{diagnosis}"

    def hints(self) -> list[Hint]:
        hints = [Hint("V", _("Layer"), "screen.layer"), Hint("PgDn", _("Read on"), "screen.read(1)")]
        if self.comparison and self.comparison.diagnosis.corrected:
            hints.append(Hint("C", _("As measured") if self.corrected else _("Corrected"), "screen.correct"))
        return hints + super().hints()

    def panels(self) -> ComposeResult:
        with Horizontal():
            yield VerticalScroll(
                Words(id="faults", classes="heading"), Words(id="result", classes="tight"), classes="side"
            )
            yield FieldView()

    def on_mount(self) -> None:
        self.attempt(self._compare)

    async def rebuild(self) -> None:
        await super().rebuild()
        self.attempt(self._compare)  # for the diagnosis in the other language

    async def _compare(self) -> None:
        preparation, record = self.run.preparation, self.run.record
        assert preparation is not None and record is not None

        def diagnosed() -> Comparison:
            comparison = compare_record(preparation, record)
            comparison.diagnosis  # noqa: B018  (worked out here, off the screen's thread)
            return comparison

        self.comparison = await self.run.call(diagnosed)

    def status(self) -> str:
        shown = _("The map shows the readings with the faults taken out.") if self.corrected else ""
        return super().status() or shown

    def fill(self) -> None:
        if self.comparison and self.run.survey:
            diagnosis, faults = self.comparison.diagnosis, self.query_one("#faults", Words)
            faults.say(_("Found: {faults}").format(faults=", ".join(map(fault_title, diagnosis.faults))))
            faults.display = bool(diagnosis.findings)
            lines = [*result_lines(self.comparison), *self.comparison.warnings]
            if pending := self.run.survey.pending:
                lines.append(_("Points not read: {count}. Esc goes back to them.").format(count=len(pending)))
            self.query_one("#result", Words).say("\n".join(lines))
            picture = self.run.picture()
            if diagnosis.next_probes:
                length = self.comparison.scales.length
                picture = replace(picture, target=tuple(length * at for at in diagnosis.next_probes[0].at))
            if self.corrected and diagnosis.corrected:
                picture = replace(picture, measured=diagnosis.corrected.measured)
            self.query_one(FieldView).show(picture)

    def action_correct(self) -> None:
        if self.comparison and self.comparison.diagnosis.corrected:
            self.corrected = not self.corrected
            self.redraw()

    def action_layer(self) -> None:
        self.query_one(FieldView).action_next_layer()

    def action_read(self, pages: int) -> None:
        side = self.query_one(".side")
        side.scroll_relative(y=pages * (side.size.height - 1), animate=False)
