"""A procedure's result, item by item, with its way into the register and to its certificate."""

import asyncio
from collections.abc import Sequence
from functools import partial
from gettext import gettext as _

from textual import work
from textual.binding import Binding

from calibration import CalibrationError
from lab.calibration_bench import Guide, Result
from lab.calibration_bench.wording import item_lines, result_lines
from lab.calibrations import Entry, Register
from lab.calibrations.certificate import write_certificate
from lab.calibrations.charts import residual_chart
from solver.errors import InputError
from solver.working import Chart
from tui.keys import keys
from tui.page import Hint
from tui.register.result_page import ResultPage, offer_document
from tui.widgets.dialogs import Question


class OutcomePage(ResultPage):
    BINDINGS = [
        Binding(keys("s"), "save"),
        Binding(keys("c"), "certificate"),
        Binding(keys("n"), "next_item"),
    ]

    def __init__(self, guide: Guide, result: Result) -> None:
        super().__init__()
        self.guide, self.result, self.item, self._filing = guide, result, 0, False

    @property
    def entry(self) -> Entry:
        return self.result.entries[self.item]

    def heading(self) -> str:
        subject = self.entry.subject
        name = subject.sensor or _("channel {channel}").format(channel=subject.channel)
        name = _("{name} (virtual)").format(name=name) if subject.virtual else name
        return f"{subject.kind.label}: {name}  {self.item + 1}/{len(self.result.entries)}"

    def hints(self) -> list[Hint]:
        onward = Hint("S", _("Add to the register"), "screen.save")
        if self.result.filed:
            onward = Hint("C", _("Certificate"), "screen.certificate")
        others = [Hint("N", _("Next item"), "screen.next_item")] if len(self.result.entries) > 1 else []
        return [onward, *others, *super().hints()]

    def lines(self) -> Sequence[str]:
        return [*result_lines(self.result), "", *item_lines(self.entry)]

    def charts(self) -> Sequence[Chart]:
        return [residual_chart(self.entry)] if self.entry.correction else []

    async def rebuild(self) -> None:
        """The findings are words, so another language needs them made again."""
        try:
            self.result = await asyncio.to_thread(self.guide.result)
        except InputError as error:
            self.notify(str(error), severity="warning", markup=False)
        await super().rebuild()

    async def action_next_item(self) -> None:
        self.item = (self.item + 1) % len(self.result.entries)
        await super().rebuild()

    def action_certificate(self) -> None:
        if self.result.filed:
            offer_document(self, "certificate", partial(write_certificate, Register(), self.entry.id))

    @work
    async def action_save(self) -> None:
        if self.result.filed or self._filing:
            return
        self._filing = True
        try:
            self.result = await asyncio.to_thread(self.guide.file)
        except (InputError, CalibrationError) as error:
            self.app.push_screen(Question(_("The register is unchanged"), str(error)))
        self._filing, self.view = False, 0
        self.redraw()
