"""Fit a file of points, look at the result, and add it to the register."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual.binding import Binding

from calibration import Model
from lab.calibrations import Kind, Register
from lab.calibrations.certificate import write_fit_report
from lab.calibrations.charts import residual_chart
from lab.calibrations.file_fit import FileFit, Fitting, fit_file
from lab.calibrations.summary import fit_lines
from lab.calibrations.wording import filed_text, model_label
from solver.errors import InputError
from solver.working import Chart
from tui.cli.calibration_options import request
from tui.keys import keys
from tui.page import Hint, Page
from tui.register.common_fields import budget_fields, filing, filing_fields, standard
from tui.register.file_form import FileForm
from tui.register.form import Field
from tui.register.result_page import DraftPage, offer_document
from tui.widgets.dialogs import FileChoice


class FitForm(FileForm):
    @property
    def help_text(self) -> str:
        return _(
            "Only the file is needed: a CSV or XLSX table with the columns reading and reference. "
            "F5 fits it. To add the result to the register, also choose the kind of item and name it."
        )

    def heading(self) -> str:
        return _("Fit a file of points")

    def go_label(self) -> str:
        return _("Fit the curve")

    def working_text(self) -> str:
        return self.help_text

    def file_choice(self) -> FileChoice:
        return FileChoice(_("File of points"), ".csv .txt .dat .xlsx")

    def lines(self) -> list[Field | str]:
        kinds = {
            "": _("fit only, do not file"),
            **{kind.value: kind.label for kind in Kind if kind is not Kind.PAPER},
        }
        return [
            _("The points and the curve"),
            Field("file", _("File of points"), hint=_("F3 picks a file")),
            Field("reading", _("Column of readings"), hint=_("the one headed “reading”")),
            Field("reference", _("Column of reference values"), hint=_("the one headed “reference”")),
            Field("correction", _("or column of corrections")),
            Field("model", _("Model"), choices={model.value: model_label(model) for model in Model}),
            Field("degree", _("Degree of the polynomial"), "whole", "1"),
            Field("reading_unit", _("Unit of the readings"), hint=_("V, mV, ohm, °C")),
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

    def outcome(self, answers: dict[str, Any]) -> Callable[[], Page]:
        answers["virtual"] = "virtual" in answers
        requests = request(Fitting, answers), standard(answers), filing(answers)
        fit = fit_file(Path(answers["file"].strip('"')), *requests)
        return partial(FitResult, fit, named="kind" in answers)


class FitResult(DraftPage):
    BINDINGS = [Binding(keys("r"), "report")]

    def __init__(self, fit: FileFit, named: bool) -> None:
        super().__init__()
        self.fit, self.named = fit, named

    def heading(self) -> str:
        return f"{_('Calibration curve')}: {self.fit.entry.subject.label}"

    def hints(self) -> list[Hint]:
        return [*self.filing_hints(), Hint("R", _("Report of the fit"), "screen.report"), *super().hints()]

    def lines(self) -> Sequence[str]:
        added = [filed_text(self.fit.entry.short_id)] if self.filed else []
        return [*added, *self.fit.warnings, *fit_lines(self.fit)]

    def charts(self) -> Sequence[Chart]:
        return [] if self.fit.entry.interpolates else [residual_chart(self.fit.entry)]

    def action_report(self) -> None:
        offer_document(self, "calibration", partial(write_fit_report, self.fit))

    def doubts(self) -> Sequence[str]:
        return self.fit.doubts if self.named else ()

    def file(self) -> None:
        if not self.named:
            raise InputError(_("Go back, choose the kind of item, and name the sensor or the instrument."))
        self.fit = replace(self.fit, entry=Register().add(self.fit.entry))
