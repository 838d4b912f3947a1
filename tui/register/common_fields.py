"""The fields that every way of making a calibration asks for, and the requests that they fill."""

from collections.abc import Mapping
from gettext import gettext as _
from typing import Any

from calibration import Rule
from lab.calibrations import Particulars
from lab.calibrations.filing import Filing, particular_labels
from lab.calibrations.standard import Standard
from tui.cli.calibration_options import request
from tui.register.form import Field


def budget_fields() -> list[Field | str]:
    return [
        _("Inputs of the budget"),
        Field("reference_uncertainty", _("Reference's uncertainty"), "number"),
        Field("reference_percent", _("and in % of the value"), "number"),
        Field("coverage", _("Its coverage factor"), "number", "1"),
        Field("resolution", _("Resolution of the reading"), "number"),
        Field("other", _("Other standard uncertainties"), "numbers"),
    ]


def filing_fields() -> list[Field | str]:
    rules = {Rule.SIMPLE.value: _("simple acceptance"), Rule.GUARD_BAND.value: _("with a guard band")}
    return [
        Field("months", _("Calibrate again in, months"), "whole"),
        Field("tolerance", _("Tolerance of the error"), "number"),
        Field("tolerance_percent", _("and in % of the value"), "number"),
        Field("rule", _("Decision rule"), choices=rules),
        _("For the certificate"),
        *(Field(key, label) for key, label in particular_labels().items()),
    ]


def dates_field() -> Field:
    orders = {"": _("as the log shows"), "dmy": "31.12.2025", "mdy": "12/31/2025", "ymd": "2025-12-31"}
    return Field("dates", _("Order of the dates"), choices=orders)


def standard(answers: Mapping[str, Any]) -> Standard:
    others = tuple((_("Other influences"), size) for size in answers.get("other", ()))
    return request(Standard, {**answers, "others": others})


def filing(answers: Mapping[str, Any]) -> Filing:
    return request(Filing, {**answers, "particulars": request(Particulars, answers)})


def listed(text: str) -> tuple[str, ...]:
    """Names and paths may hold spaces and commas, so semicolons part them."""
    return tuple(filter(None, (part.strip().strip('"') for part in text.split(";"))))
