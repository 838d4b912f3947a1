"""Step 6: the report, in full or in the student's form."""

from collections.abc import Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll

from lab.analogy.comparing.norm_checks import NormChecks, check_norms
from lab.analogy.practical import Outcome, checked_for, conclude
from lab.analogy.student import Cover, remember_cover, remembered_cover
from lab.files.notices import file_notices
from solver.errors import InputError
from tui.cli.compare import result_lines
from tui.keys import keys
from tui.page import Hint, Words
from tui.practical.report_forms import cover_form, norms_form
from tui.practical.step import HOME, REPORT, Step
from tui.report_saving import save_report


class ReportStep(Step):
    INDEX = REPORT
    BINDINGS = [
        Binding(keys("o"), "open"),
        Binding(keys("w"), "write"),
        Binding(keys("p"), "formats"),
        Binding(keys("s"), "student"),
        Binding(keys("c"), "norms"),
        Binding(keys("h"), f"go({HOME})"),
    ]
    outcome: Outcome | None = None
    checks: NormChecks | None = None
    cover: Cover | None = None
    notices: Sequence[str] = ()

    @property
    def help_text(self) -> str:
        return (
            _(
                "The report is one HTML page that needs no network; the readings and the field lie beside it "
                "as CSV. It is written in the language of the screen: F2 and then W writes it in the other."
            )
            + " "
            + _(
                "P writes it as PDF or DOCX. S writes the report to hand in, with a title page and room for "
                "your conclusion. C changes the norm and the city of the checks."
            )
        )

    def hints(self) -> list[Hint]:
        return [
            Hint("O", _("Open in the browser"), "screen.open"),
            Hint("P", "PDF, DOCX", "screen.formats"),
            Hint("S", _("Student's report"), "screen.student"),
            Hint("C", _("Norm and city"), "screen.norms"),
            Hint("W", _("Write again"), "screen.write"),
            Hint("H", _("Home"), f"screen.go({HOME})"),
            *super().hints(),
        ]

    def panels(self) -> ComposeResult:
        yield VerticalScroll(Words(id="verdict", classes="heading"), Words(id="files"), classes="wide")

    def on_mount(self) -> None:
        self.action_write()

    def _conclude(self, formats: Sequence[str] = ("html",)) -> Path:
        preparation, record = self.run.preparation, self.run.record
        assert preparation is not None and record is not None
        outcome = conclude(preparation, record, formats=formats)
        self.checks, self.outcome = check_norms(outcome.comparison), outcome
        return outcome.report

    def _write_page(self) -> None:
        with file_notices() as self.notices:
            self._conclude()

    def action_write(self) -> None:
        if not self.jobs:
            self.outcome = None
            self.run.stage = _("Writing the report")
            self.attempt(partial(self.run.call, self._write_page))

    def action_open(self) -> None:
        if self.outcome:
            self.run_worker(partial(self.app.open_url, self.outcome.report.as_uri()), thread=True)

    def action_formats(self) -> None:
        if self.outcome:
            self.notices = ()  # the dialog tells what is left out of date after this
            self.redraw()
            save_report(self, self._conclude)

    def action_student(self) -> None:
        if self.outcome:
            try:
                self.app.push_screen(cover_form(self.cover or remembered_cover()), self._hand_in)
            except InputError as error:
                self.refuse(error)

    def _hand_in(self, typed: dict[str, str] | None) -> None:
        if typed is None or self.outcome is None:
            return
        self.cover = cover = Cover(**typed)
        outcome, record = self.outcome, self.run.record
        try:
            remember_cover(cover)
        except InputError as error:  # a lab's shared folder may be read-only, and the report matters more
            self.say(error)

        def write(formats: Sequence[str]) -> Path:
            from lab.analogy.student.report import write_student_report  # matplotlib is slow to load

            return write_student_report(outcome.comparison, outcome.report.parent, cover, formats, record)

        save_report(self, write)

    def action_norms(self) -> None:
        if self.run.preparation and not self.jobs:
            self.app.push_screen(norms_form(self.run.preparation.field.joint.norms), self._check_for)

    def _check_for(self, typed: dict[str, str] | None) -> None:
        preparation = self.run.preparation
        if typed is None or preparation is None:
            return
        known = preparation.field.joint.norms
        try:
            changed = {key: text for key, text in typed.items() if text and text != known.get(key)}
            self.run.preparation = checked_for(preparation, changed)
        except InputError as error:
            self.refuse(error)
        else:
            self.action_write()

    def fill(self) -> None:
        verdict, lines = "" if self.jobs else _("The report is not written. W tries again."), []
        if self.outcome and self.checks:
            verdict = _("The practical is done. Press O to read the report.")
            if (state := self.run.survey) and state.pending and state.points_read:
                count = _("Points read: {read} of {total}")
                verdict += "\n" + count.format(read=state.points_read, total=len(state.record.points))
            lines = [
                "",
                _("Report: {path}").format(path=self.outcome.report),
                _("Record: {path}").format(path=self.outcome.record),
                *self.notices,
                "",
                *self.checks.lines(),
                *result_lines(self.outcome.comparison),
            ]
        self.query_one("#verdict", Words).say(verdict)
        self.query_one("#files", Words).say("\n".join(lines))
