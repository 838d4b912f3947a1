"""One calibration of the register, with its history and plots."""

from collections.abc import Sequence
from gettext import gettext as _

from textual.binding import Binding

from lab.calibrations.charts import drift_chart, residual_chart
from lab.calibrations.history import Standing, drift
from lab.calibrations.summary import entry_lines
from solver.working import Chart
from tui.keys import keys
from tui.page import Hint
from tui.register.result_page import ResultPage, offer_certificate


class EntryPage(ResultPage):
    BINDINGS = [Binding(keys("c"), "certificate")]

    def __init__(self, standing: Standing, history: Sequence[Standing]) -> None:
        super().__init__()
        self.standing, self.history, self.entry = standing, history, standing.entry

    def heading(self) -> str:
        return _("{name}, calibration {id}").format(name=self.entry.subject.label, id=self.entry.short_id)

    def hints(self) -> list[Hint]:
        return [Hint("C", _("Certificate"), "screen.certificate"), *super().hints()]

    def lines(self) -> Sequence[str]:
        return entry_lines(self.standing, self.history)

    def charts(self) -> Sequence[Chart]:
        changes = drift(self.entry, self.history)
        residuals = [residual_chart(self.entry)] if self.entry.correction else []
        return [*residuals, *([drift_chart(changes)] if changes else [])]

    def action_certificate(self) -> None:
        offer_certificate(self, self.entry)
