"""Convert the columns of a logger's file to °C or W/m²."""

from collections.abc import Callable, Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import Any

from lab.calibrations.conversion import QUANTITIES, Setup
from lab.calibrations.log_conversion import Converted, Wiring, convert_log
from lab.files.outputs import fresh_folder
from solver.errors import InputError
from solver.working import Chart, Curve
from tui.cli.calibration_options import request
from tui.page import Page
from tui.register.common_fields import dates_field
from tui.register.converter import check_constants, sensor_fields
from tui.register.file_form import FileForm
from tui.register.form import Field
from tui.register.result_page import ResultPage


class LogForm(FileForm):
    @property
    def help_text(self) -> str:
        return _("Give the logger's file and the type of sensor. F5 writes a copy in °C or W/m².")

    def heading(self) -> str:
        return _("Convert a log")

    def lines(self) -> list[Field | str]:
        kind, *settings = (field for field in sensor_fields() if field.key not in QUANTITIES)
        units = {"": _("as the log shows"), **{unit: unit for unit in ("V", "mV", "uV", "ohm", "kohm")}}
        return [
            Field("file", _("Logger's file"), hint=_("F3 picks a file")),
            kind,
            Field("columns", _("Columns, parted by ;"), hint=_("all that suit")),
            Field("unit", _("Unit of the readings"), choices=units),
            dates_field(),
            Field("junction_column", _("Column of the cold junction")),
            Field("junction_sensor", _("Its sensor, unless it is in °C"), hint="Pt1000, NTC"),
            Field("divider", _("Its divider: volts and ohms"), "numbers"),
            _("Constants, where the sensor takes them"),
            *settings,
        ]

    def outcome(self, answers: dict[str, Any]) -> Callable[[], Page]:
        if "type" not in answers:
            raise InputError(self.help_text)
        check_constants(answers)
        if "divider" in answers and len(answers["divider"]) != 2:
            raise InputError(_("Type the divider's volts and ohms, with a space between them."))
        wiring = request(Wiring, {**answers, "log": Path(answers["file"].strip('"'))})
        converted = convert_log(request(Setup, answers), wiring)
        return partial(ConvertedPage, converted, converted.write(fresh_folder("sensor")))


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
