"""Fit a file of points, look at the result, and add it to the register."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from gettext import gettext as _
from pathlib import Path

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Input

from calibration import CalibrationError, Model
from lab.calibrations import Kind, Register
from lab.calibrations.certificate import write_fit_report
from lab.calibrations.charts import residual_chart
from lab.calibrations.file_fit import FileFit, Fitting, fit_file
from lab.calibrations.summary import fit_lines
from lab.calibrations.wording import model_label
from solver.errors import InputError
from solver.working import Chart
from tui.cli.calibration_options import request
from tui.keys import keys
from tui.page import Hint, Words
from tui.register.common_fields import budget_fields, filing, filing_fields, standard
from tui.register.form import Field, FormPage
from tui.register.result_page import ResultPage, offer_document
from tui.widgets.dialogs import FileChoice, Question


def _lines() -> list[Field | str]:
    kinds = {
        "": _("fit only, do not file"),
        **{kind.value: kind.label for kind in Kind if kind is not Kind.PAPER},
    }
    return [
        _("The points and the curve"),
        Field("file", _("File of points"), hint=_("F3 picks a file")),
        Field("reading", _("Column of readings"), hint="reading"),
        Field("reference", _("Column of reference values"), hint="reference"),
        Field("correction", _("or column of corrections")),
        Field("model", _("Model"), choices={model.value: model_label(model) for model in Model}),
        Field("degree", _("Degree of the polynomial"), "whole", "1"),
        Field("reading_unit", _("Unit of the readings"), hint="V, mV, ohm, °C"),
        Field("unit", _("Unit of the reference")),
        Field("at", _("Predict at the readings"), "numbers"),
        *budget_fields(),
        _("For the register"),
        Field("kind", _("Kind of item"), choices=kinds),
        Field("sensor", _("Sensor's name or serial number")),
        Field("instrument", _("or the instrument's identity")),
        Field("channel", _("and its channel"), "whole"),
        Field(
            "virtual",
            _("Source of the readings"),
            choices={"": _("real instruments"), "yes": _("a simulation")},
        ),
        Field("date", _("Date of the calibration"), hint=_("today, or 31.03.2025")),
        *filing_fields(),
    ]


class FitForm(FormPage):
    BINDINGS = [Binding("f3", "pick"), Binding("f5", "fit")]

    @property
    def help_text(self) -> str:
        return _(
            "Only the file is needed: a CSV or XLSX table with the columns reading and reference. "
            "F5 fits it. To add the result to the register, also choose the kind of item and name it."
        )

    def heading(self) -> str:
        return _("Fit a file of points")

    def hints(self) -> list[Hint]:
        return [
            Hint("F5", _("Fit the curve"), "screen.fit"),
            Hint("F3", _("Pick the file"), "screen.pick"),
            Hint("Esc", _("Back"), "screen.dismiss"),
        ]

    def body(self) -> ComposeResult:
        yield VerticalScroll(*self.rows(_lines()), id="fields", can_focus=False)
        yield Words(self.help_text, id="status")

    @work(exclusive=True)
    async def action_pick(self) -> None:
        if path := await self.app.push_screen_wait(FileChoice(_("File of points"), ".csv")):
            self.query_one("#file Input", Input).value = str(path)

    @work(exclusive=True)
    async def action_fit(self) -> None:
        try:
            answers = self.answers(_lines())
            if "file" not in answers:
                raise InputError(self.help_text)
            answers["virtual"] = "virtual" in answers
            requests = request(Fitting, answers), standard(answers), filing(answers)
            fit = await asyncio.to_thread(fit_file, Path(answers["file"].strip('"')), *requests)
        except (InputError, CalibrationError) as error:
            self.report(str(error), fault=True)
            return
        self.report(self.help_text)
        self.app.push_screen(FitResult(fit, named="kind" in answers))


class FitResult(ResultPage):
    BINDINGS = [Binding(keys("r"), "report"), Binding(keys("s"), "save")]

    def __init__(self, fit: FileFit, named: bool) -> None:
        super().__init__()
        self.fit, self.named, self.saved = fit, named, False

    def heading(self) -> str:
        return f"{_('Calibration curve')}: {self.fit.entry.subject.label}"

    def hints(self) -> list[Hint]:
        save = [] if self.saved else [Hint("S", _("Add to the register"), "screen.save")]
        return [*save, Hint("R", _("Report of the fit"), "screen.report"), *super().hints()]

    def lines(self) -> Sequence[str]:
        added = [_("Added to the register as {id}.").format(id=self.fit.entry.short_id)] if self.saved else []
        return [*added, *self.fit.warnings, *fit_lines(self.fit)]

    def charts(self) -> Sequence[Chart]:
        return [] if self.fit.entry.interpolates else [residual_chart(self.fit.entry)]

    def action_report(self) -> None:
        offer_document(self, "calibration", partial(write_fit_report, self.fit))

    @work
    async def action_save(self) -> None:
        if self.saved:
            return
        try:
            if not self.named:
                raise InputError(
                    _("Go back, choose the kind of item, and name the sensor or the instrument.")
                )
            self.saved = True
            self.fit = replace(self.fit, entry=await asyncio.to_thread(Register().add, self.fit.entry))
        except InputError as error:
            self.saved = False
            self.app.push_screen(Question(_("The register is unchanged"), str(error)))
        self.view = 0
        self.redraw()
