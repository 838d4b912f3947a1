"""The two tools that read a logger's files: converting its columns, and matching its thermometers."""

import asyncio
from abc import abstractmethod
from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Input

from calibration import CalibrationError
from lab.calibrations import Register
from lab.calibrations.conversion import Setup
from lab.calibrations.log_conversion import Converted, Wiring, convert_log
from lab.calibrations.log_matching import Baths, LogMatch, match_lines, match_logs
from lab.files.outputs import fresh_folder
from solver.errors import InputError
from solver.working import Chart, Curve
from tui.cli.calibration_options import request
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.register.common_fields import budget_fields, filing, filing_fields, listed, standard
from tui.register.converter import QUANTITIES, sensor_fields
from tui.register.form import Field, FormPage
from tui.register.result_page import ResultPage
from tui.widgets.dialogs import FileChoice, Question


def _dates() -> Field:
    orders = {"": _("as the log shows"), "dmy": "31.12.2025", "mdy": "12/31/2025", "ymd": "2025-12-31"}
    return Field("dates", _("Order of the dates"), choices=orders)


class _LogTool(FormPage):
    """`outcome` runs in a thread, and the page that `shown` makes of it follows."""

    BINDINGS = [Binding("f3", "pick"), Binding("f5", "go")]
    SEVERAL = False

    @property
    @abstractmethod
    def help_text(self) -> str: ...

    @abstractmethod
    def lines(self) -> list[Field | str]: ...

    @abstractmethod
    def outcome(self, answers: dict[str, Any]) -> Any: ...

    @abstractmethod
    def shown(self, outcome: Any) -> Page: ...

    def hints(self) -> list[Hint]:
        return [
            Hint("F5", self.heading(), "screen.go"),
            Hint("F3", _("Pick the file"), "screen.pick"),
            Hint("Esc", _("Back"), "screen.dismiss"),
        ]

    def body(self) -> ComposeResult:
        yield VerticalScroll(*self.rows(self.lines()), id="fields", can_focus=False)
        yield Words(self.help_text, id="status")

    @work(exclusive=True)
    async def action_pick(self) -> None:
        if path := await self.app.push_screen_wait(FileChoice(_("Logger's file"), ".csv .txt .dat .xlsx")):
            field = self.query_one("#files Input", Input)
            field.value = "; ".join([*(listed(field.value) if self.SEVERAL else ()), str(path)])

    @work(exclusive=True)
    async def action_go(self) -> None:
        try:
            answers = self.answers(self.lines())
            if not listed(answers.get("files", "")):
                raise InputError(self.help_text)
            answers["columns"] = listed(answers.get("columns", ""))
            self.report(_("Reading the logger's file…"))
            outcome = await asyncio.to_thread(self.outcome, answers)
        except (InputError, CalibrationError) as error:
            self.report(str(error), fault=True)
            return
        self.report(self.help_text)
        self.app.push_screen(self.shown(outcome))


class LogForm(_LogTool):
    @property
    def help_text(self) -> str:
        return _("Give the logger's file and the type of sensor. F5 writes a copy in °C or W/m².")

    def heading(self) -> str:
        return _("Convert a log")

    def lines(self) -> list[Field | str]:
        kind, *settings = (field for field in sensor_fields() if field.key not in QUANTITIES)
        units = {"": _("as the log shows"), **{unit: unit for unit in ("V", "mV", "uV", "ohm", "kohm")}}
        return [
            Field("files", _("Logger's file"), hint=_("F3 picks a file")),
            kind,
            Field("columns", _("Columns, parted by ;"), hint=_("all that suit")),
            Field("unit", _("Unit of the readings"), choices=units),
            _dates(),
            Field("junction_column", _("Column of the cold junction")),
            Field("junction_sensor", _("Its sensor, unless it is in °C"), hint="Pt1000, NTC"),
            Field("divider", _("Its divider: volts and ohms"), "numbers"),
            _("Constants, where the sensor takes them"),
            *settings,
        ]

    def outcome(self, answers: dict[str, Any]) -> tuple[Converted, Path]:
        if "type" not in answers:
            raise InputError(self.help_text)
        if len(answers.get("coefficients", "ABC")) != 3:
            raise InputError(_("Type three constants, with spaces between them."))
        if len(answers.get("divider", "UR")) != 2:
            raise InputError(_("Type the divider's volts and ohms, with a space between them."))
        wiring = request(Wiring, {**answers, "log": Path(answers["files"].strip('"'))})
        converted = convert_log(request(Setup, answers), wiring)
        return converted, converted.write(fresh_folder("sensor"))

    def shown(self, outcome: tuple[Converted, Path]) -> Page:
        return ConvertedPage(*outcome)


class ConvertedPage(ResultPage):
    def __init__(self, converted: Converted, path: Path) -> None:
        super().__init__()
        self.converted, self.path = converted, path

    def heading(self) -> str:
        return _("Convert a log")

    def lines(self) -> Sequence[str]:
        return [*self.converted.warnings, *self.converted.lines(self.path)]

    def charts(self) -> Sequence[Chart]:
        log = self.converted.log
        seconds = tuple(log.seconds.tolist())
        curves = tuple(Curve(each.name, seconds, tuple(each.values.tolist())) for each in log.channels)
        return [Chart("log", "", _("Seconds from the start"), log.channels[-1].unit, curves)]


class MatchForm(_LogTool):
    SEVERAL = True

    @property
    def help_text(self) -> str:
        return _("Give one logger's file for each bath; F3 adds one. F5 matches the thermometers in them.")

    def heading(self) -> str:
        return _("Match from logs")

    def lines(self) -> list[Field | str]:
        return [
            Field("files", _("Logger's files, parted by ;"), hint=_("F3 picks a file")),
            Field("reference", _("Column of reference values"), hint=_("the mean of the sound ones")),
            Field("columns", _("Columns, parted by ;"), hint=_("all that suit")),
            Field("farthest", _("Reject if further off than, K"), "number", "5"),
            _dates(),
            *budget_fields(),
            _("For the register"),
            Field("instrument", _("The logger's identity")),
            Field("date", _("Date of the calibration"), hint=_("today, or 31.03.2025")),
            *filing_fields(),
        ]

    def outcome(self, answers: dict[str, Any]) -> LogMatch:
        baths = request(Baths, {**answers, "logs": tuple(map(Path, listed(answers["files"])))})
        return match_logs(baths, standard(answers), filing(answers))

    def shown(self, outcome: LogMatch) -> Page:
        return MatchPage(outcome)


class MatchPage(ResultPage):
    BINDINGS = [Binding(keys("s"), "save")]

    def __init__(self, found: LogMatch) -> None:
        super().__init__()
        self.found, self.saved = found, False

    def heading(self) -> str:
        return _("Match from logs")

    def hints(self) -> list[Hint]:
        return [
            *([] if self.saved else [Hint("S", _("Add to the register"), "screen.save")]),
            *super().hints(),
        ]

    def lines(self) -> Sequence[str]:
        added = _("Added to the register: {count}.").format(count=len(self.found.entries))
        return [*([added] if self.saved else []), *self.found.warnings, *match_lines(self.found)]

    @work
    async def action_save(self) -> None:
        if self.saved:
            return
        self.saved = True
        try:
            await asyncio.to_thread(Register().add_all, list(self.found.entries.values()))
        except InputError as error:
            self.saved = False
            self.app.push_screen(Question(_("The register is unchanged"), str(error)))
        self.redraw()
