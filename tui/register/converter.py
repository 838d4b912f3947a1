"""The sensor converter: type the signal or the temperature, and read the other."""

from collections.abc import Mapping
from gettext import gettext as _
from typing import Any

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Input

from calibration import CalibrationError
from lab.calibrations.conversion import QUANTITIES, Setup, convert
from solver.errors import InputError
from tui.page import Hint, Words
from tui.register.form import Field, FormPage


def sensor_fields() -> list[Field]:
    return [
        Field("type", _("Type of sensor"), hint="K, T, ТХК, Pt100, 100П, 50М, NTC, " + _("flux-plate")),
        Field("emf", _("Sensor's voltage, mV"), "number"),
        Field("ohms", _("Measured resistance, Ω"), "number"),
        Field("temperature", _("Measured temperature, °C"), "number"),
        Field("flux", _("Measured heat flux, W/m²"), "number"),
        Field("cold_junction", _("Cold junction, °C"), "number", "0"),
        Field("leads", _("Both leads together, Ω"), "number", "0"),
        Field("r0", _("Its own resistance at 0 °C, Ω"), "number"),
        Field("beta", _("B constant, K"), "number"),
        Field("r25", _("Resistance at 25 °C, Ω"), "number"),
        Field("coefficients", _("Its own constants A B C"), "numbers"),
        Field("sensitivity", _("Sensitivity, µV per W/m²"), "number"),
        Field("factor", _("or conversion factor, W/(m²·mV)"), "number"),
        Field("temperature_coefficient", _("Growth of sensitivity, % per K"), "number"),
        Field("calibrated_at", _("Temperature at calibration, °C"), "number", "20"),
        Field("plate_temperature", _("Temperature of the plate, °C"), "number"),
    ]


def check_constants(answers: Mapping[str, Any]) -> None:
    if "coefficients" in answers and len(answers["coefficients"]) != 3:
        raise InputError(_("Type three constants, with spaces between them."))


class Converter(FormPage):
    DEFAULT_CSS = """
    Converter #fields { height: auto; margin: 1 0; }
    Converter #result { padding: 0 1; text-style: bold; }
    """

    @property
    def help_text(self) -> str:
        return _(
            "Type the sensor's type, then either its signal or the value that it measures: the other is "
            "worked out as you type. The arrows move between the fields."
        )

    def heading(self) -> str:
        return _("Sensor converter")

    def hints(self) -> list[Hint]:
        return [Hint("Esc", _("Back"), "screen.dismiss")]

    def body(self) -> ComposeResult:
        yield VerticalScroll(*self.rows(sensor_fields()), id="fields", can_focus=False)
        yield Words(id="result")
        yield Words(id="status")

    def changed(self, key: str) -> None:
        if key in QUANTITIES and self.typed[key]:
            for other in set(QUANTITIES) - {key}:
                self.typed[other] = self.query_one(f"#{other} Input", Input).value = ""
        self.redraw()

    def fill(self) -> None:
        shown, result = {"type"}, self.query_one("#result", Words)
        result.say("")
        try:
            if self.typed.get("type", "").strip():
                bare = Setup(self.typed["type"])
                shown |= {*bare.settings, *bare.quantities}
            answers = self.answers([field for field in sensor_fields() if field.key in shown])
            check_constants(answers)
            given = {key: answers.pop(key) for key in QUANTITIES if key in answers}
            first, *rest = convert(Setup(**answers), **given).lines if given else ("", self.help_text)
            result.say(first)
            self.report("\n".join(rest))
        except (InputError, CalibrationError) as error:
            self.report(str(error), fault=True)
        for row in self.query("#fields > .field"):
            row.display = row.id in shown
