"""A calibration's figures beside its charts; on a narrow terminal, one at a time."""

import asyncio
from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.events import Resize

from calibration import CalibrationError
from lab.calibrations import Entry, Register
from lab.calibrations.certificate import write_certificate
from lab.files.outputs import fresh_folder
from solver.errors import InputError
from solver.working import Chart
from tui.keys import keys
from tui.page import WIDE, Hint, Page, Words
from tui.report_saving import save_report
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import Question


class ResultPage(Page):
    AUTO_FOCUS = "#figures"
    DEFAULT_CSS = """
    ResultPage #figures { width: 1fr; padding: 0 1; scrollbar-size-vertical: 1; }
    ResultPage .beside #figures { width: 80; }
    """
    BINDINGS = [Binding("escape", "dismiss"), Binding(keys("p"), "next_view")]

    def __init__(self) -> None:
        super().__init__()
        self.view = 0

    @property
    def help_text(self) -> str:
        return _(
            "The arrows scroll the figures, and P turns to the plots. Residuals should scatter about zero "
            "with no bend. u is a standard uncertainty, and U is the half-width of a 95 % interval."
        )

    def lines(self) -> Sequence[str]:
        return ()

    def charts(self) -> Sequence[Chart]:
        return ()

    def hints(self) -> list[Hint]:
        views = self._views()
        following = views[(self.view + 1) % len(views)]
        labels = {"residuals": _("Residual plot"), "drift": _("Drift plot"), "log": _("Plot of the log")}
        turn = Hint("P", labels[following.key] if following else _("Figures of the fit"), "screen.next_view")
        return [*([turn] if len(views) > 1 else []), Hint("Esc", _("Back"), "screen.dismiss")]

    def body(self) -> ComposeResult:
        yield Horizontal(VerticalScroll(Words(id="text"), id="figures"), ChartView(), id="panes")

    def _views(self) -> list[Chart | None]:
        charts: list[Chart | None] = list(self.charts())
        return charts if charts and self.app.size.width >= WIDE else [None, *charts]

    def fill(self) -> None:
        views, wide = self._views(), self.app.size.width >= WIDE
        chart, figures = views[self.view % len(views)], self.query_one("#figures")
        self.query_one("#panes").set_class(wide and chart is not None, "beside")
        self.query_one("#text", Words).say("\n".join(self.lines()))
        figures.display = wide or chart is None
        self.query_one(ChartView).display = chart is not None
        self.query_one(ChartView).show(chart)
        if figures.display:
            figures.focus()

    def on_resize(self, event: Resize) -> None:
        self.redraw()

    def action_next_view(self) -> None:
        self.view += 1
        self.redraw()


class DraftPage(ResultPage):
    """A result that S adds to the register."""

    BINDINGS = [Binding(keys("s"), "save")]

    def __init__(self, filed: bool = False) -> None:
        super().__init__()
        self.filed, self._filing = filed, False

    @abstractmethod
    def file(self) -> None:
        """It runs in a thread."""

    @abstractmethod
    def doubts(self) -> Sequence[str]:
        """What speaks against filing."""

    def filing_hints(self) -> list[Hint]:
        return [] if self.filed else [Hint("S", _("Add to the register"), "screen.save")]

    @work
    async def action_save(self) -> None:
        if self.filed or self._filing:
            return
        self._filing = True
        try:
            if await self._is_meant():
                await asyncio.to_thread(self.file)
                self.filed = True
        except (InputError, CalibrationError) as error:
            tell_unchanged(self, error)
        self._filing, self.view = False, 0
        self.redraw()

    async def _is_meant(self) -> bool:
        if not (doubts := self.doubts()):
            return True
        answers = {"no": _("Do not file"), "yes": _("File it anyway")}
        question = Question(_("The result looks like a slip"), "\n".join(doubts), answers)
        return await self.app.push_screen_wait(question) == "yes"


def tell_unchanged(page: Page, error: Exception) -> None:
    page.app.push_screen(Question(_("The register is unchanged"), str(error)))


def offer_certificate(page: Page, entry: Entry) -> None:
    offer_document(page, "certificate", partial(write_certificate, Register(), entry.id))


def offer_document(page: Page, name: str, write: Callable[[Path, Sequence[str]], Path]) -> None:
    save_report(page, lambda formats: write(fresh_folder(name), formats))
