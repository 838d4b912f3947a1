"""What the user states for the rapid method. The flags and the screen's form both come from here."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path
from typing import Literal

from lab.files.units import SPANS
from lab.language import number
from solver.errors import InputError


@dataclass(frozen=True)
class RapidRequest:
    """`surface` and `air` name columns of the series. `h_error` and `capacity_error` are per cent."""

    series: Path
    frames: Path | None = None
    surface: str | None = None
    air: str | None = None
    initial: float | None = None
    element: str | None = None
    thickness: float | None = None
    heat_capacity: float | None = None
    density: float | None = None
    h: float | None = None
    wind: float | None = None
    sky: float | None = None
    ground: float | None = None
    sky_view: float = 0.5
    emissivity: float = 0.9
    length: float = 3.0
    tolerance: float = 0.1
    h_error: float = 20.0
    capacity_error: float = 10.0
    dates: Literal["dmy", "mdy", "ymd"] | None = None
    time_unit: str | None = None


@dataclass(frozen=True)
class Entry:
    """A field of the request. One with `limits` is a number."""

    name: str
    label: str
    limits: tuple[float, float] | None = None
    choices: Mapping[str, str] | None = None

    @property
    def listed_choices(self) -> str:
        return ", ".join(f"{word} ({title})" for word, title in (self.choices or {}).items())

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


def entries() -> tuple[Entry, ...]:
    return (
        Entry("frames", _("Folder of camera frames")),
        Entry("surface", _("Column of the surface")),
        Entry("air", _("Column of the air")),
        Entry("initial", _("Surface at time 0, °C"), (-70, 80)),
        Entry("element", _("Element file")),
        Entry("thickness", _("Wall thickness, m"), (0.01, 3)),
        Entry("heat_capacity", _("Specific heat, J/(kg·K)"), (100, 5000)),
        Entry("density", _("Wall density, kg/m³"), (5, 10000)),
        Entry("h", _("Given α, W/(m²·K)"), (1, 200)),
        Entry("wind", _("Wind at the wall, m/s"), (0, 40)),
        Entry("sky", _("Sky temperature, °C"), (-100, 60)),
        Entry("ground", _("Ground temperature, °C"), (-70, 80)),
        Entry("sky_view", _("View factor to the sky"), (0, 1)),
        Entry("emissivity", _("Emissivity of the wall"), (0.01, 1)),
        Entry("length", _("Wall along the wind, m"), (0.1, 500)),
        Entry("tolerance", _("Thermometer error, K"), (0.001, 5)),
        Entry("h_error", _("Error of α, %"), (0, 100)),
        Entry("capacity_error", _("Error of δ·c·ρ, %"), (0, 100)),
        Entry(
            "dates",
            _("Dates are written as"),
            choices={"dmy": "31.12.25", "mdy": "12/31/25", "ymd": "25-12-31"},
        ),
        Entry("time_unit", _("Time unit: s, min, h")),
    )


def check_request(request: RapidRequest) -> None:
    for entry in entries():
        value = getattr(request, entry.name)
        if entry.limits and value is not None and not entry.limits[0] <= value <= entry.limits[1]:
            low, high = (number(limit, "g") for limit in entry.limits)
            text = _("{label} ({flag}): {value} is not between {low} and {high}. Check the unit.")
            raise InputError(
                text.format(label=entry.label, flag=entry.flag, value=number(value, "g"), low=low, high=high)
            )
        if entry.choices and value is not None and value not in entry.choices:
            raise InputError(
                _("{flag} takes one of: {choices}.").format(flag=entry.flag, choices=entry.listed_choices)
            )
    if request.time_unit is not None and request.time_unit.casefold() not in SPANS:
        raise InputError(_("The unit of time is s, min or h."))
