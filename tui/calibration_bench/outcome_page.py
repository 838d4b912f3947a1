"""A procedure's result, item by item, with its way into the register and to its certificate."""

import asyncio
from collections.abc import Sequence
from gettext import gettext as _

from textual.binding import Binding

from lab.calibration_bench import Guide, Result
from lab.calibration_bench.plan import channel_label
from lab.calibration_bench.wording import item_lines, result_lines
from lab.calibrations import Entry
from lab.calibrations.charts import residual_chart
from lab.calibrations.slips import doubts
from lab.calibrations.wording import marked
from solver.errors import InputError
from solver.working import Chart
from tui.keys import keys
from tui.page import Hint
from tui.register.result_page import DraftPage, offer_certificate


class OutcomePage(DraftPage):
    BINDINGS = [Binding(keys("c"), "certificate"), Binding(keys("n"), "next_item")]

    def __init__(self, guide: Guide, result: Result) -> None:
        super().__init__(result.filed)
        self.guide, self.result, self.item = guide, result, 0

    @property
    def entry(self) -> Entry:
        return self.result.entries[self.item]

    def heading(self) -> str:
        subject = self.entry.subject
        channel = "" if subject.channel is None else channel_label(subject.channel)
        name = marked(subject.sensor or channel, subject.virtual)
        return f"{subject.kind.label}: {name}  {self.item + 1}/{len(self.result.entries)}"

    def hints(self) -> list[Hint]:
        certificate = [Hint("C", _("Certificate"), "screen.certificate")] if self.filed else []
        others = [Hint("N", _("Next item"), "screen.next_item")] if len(self.result.entries) > 1 else []
        return [*self.filing_hints(), *certificate, *others, *super().hints()]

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
        if self.filed:
            offer_certificate(self, self.entry)

    def doubts(self) -> Sequence[str]:
        return doubts(self.result.entries)

    def file(self) -> None:
        self.result = self.guide.file()
