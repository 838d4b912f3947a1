"""What each student is asked, and how an answer is weighed unless the class file says otherwise."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from gettext import gettext as _

from lab.files.units import LENGTHS, RESISTANCES, VOLTAGES
from lab.language import number

_LENGTHS = {word: 1000 * metres for word, metres in LENGTHS.items() if word != "in"}
_FLOWS = {"kw": 1000, "квт": 1000}
_MILLIAMPS = {"a": 1000, "а": 1000, "ua": 1e-3, "μa": 1e-3, "мка": 1e-3}
_OHMS = RESISTANCES | {"k": 1000, "к": 1000}
_CODE = re.compile(r"([QMМ]) ?(\d{1,2})(?![\d,])", re.IGNORECASE)


@dataclass(frozen=True)
class Question:
    """`code` is the same in every language. `units` scale an answer that is typed in another unit."""

    code: str
    key: str
    label: str
    unit: str = ""
    spec: str = ".4g"
    units: Mapping[str, float] = field(default_factory=dict)
    yes_or_no: bool = False

    @property
    def heading(self) -> str:
        return f"{self.code} {self.label}" + (f", {self.unit}" if self.unit and not self.yes_or_no else "")

    def written(self, value: float) -> str:
        if self.yes_or_no:
            return _("yes") if value else _("no")
        return f"{number(value, self.spec).replace('-', '−')} {self.unit}"


@dataclass(frozen=True)
class Rule:
    """`tolerance` is in the answer's unit, or in per cent if `relative`."""

    weight: float
    tolerance: float = 0.0
    relative: bool = False

    def allowed(self, expected: float) -> float:
        return self.tolerance * abs(expected) / 100 if self.relative else self.tolerance

    def written(self, unit: str = "") -> str:
        return f"{number(self.tolerance, 'g')} {'%' if self.relative else unit}".strip()


RULES = {
    "coverage": Rule(3, 10, True),
    "accuracy": Rule(3, 3, True),
    "strip_width": Rule(1, 3, True),
    "temperature_scale": Rule(1, 2, True),
    "coldest_surface": Rule(2, 0.3),
    "heat_flow": Rule(2, 3, True),
    "dew_point": Rule(1, 0.3),
    "condensation": Rule(1),
    "degree_days": Rule(1, 1, True),
    "required_resistance": Rule(1, 1, True),
    "reduced_resistance": Rule(1, 2, True),
    "inner_surface_temperature": Rule(1, 0.1),
    "insulation_thickness": Rule(1, 10),
    "wall_passes": Rule(1),
}
MEASURED = ("temperature_scale", "coldest_surface", "heat_flow", "condensation")
"""These follow from the student's own readings."""


def criteria() -> tuple[Question, ...]:
    """What the readings themselves are marked for."""
    return (
        Question("R1", "coverage", _("Points read"), "%", ".0f"),
        Question("R2", "accuracy", _("Readings agree with the model"), "%", ".1f"),
    )


def questions() -> tuple[Question, ...]:
    resistance, choice, millimetres = _("m²·K/W"), _("yes or no"), _("mm")
    return (
        Question("Q1", "strip_width", _("Width of the inner surface's strip"), millimetres, ".3g", _LENGTHS),
        Question("Q2", "temperature_scale", _("Temperature scale"), _("K/V")),
        Question("Q3", "coldest_surface", _("Lowest temperature on the joint's inner surface"), "°C", ".2f"),
        Question("Q4", "heat_flow", _("Heat flow through the joint"), _("W/m"), ".4g", _FLOWS),
        Question("Q5", "dew_point", _("Dew point of the indoor air"), "°C", ".2f"),
        Question("Q6", "condensation", _("Does water condense on the joint?"), choice, yes_or_no=True),
        Question("Q7", "degree_days", _("Degree-days of the heating period"), _("K·day"), ".0f"),
        Question("Q8", "required_resistance", _("Required resistance of the wall"), resistance),
        Question("Q9", "reduced_resistance", _("Reduced resistance of the wall"), resistance),
        Question(
            "Q10",
            "inner_surface_temperature",
            _("Temperature of the wall's inner surface, by the reduced resistance"),
            "°C",
            ".2f",
        ),
        Question(
            "Q11", "insulation_thickness", _("Least thickness of insulation"), millimetres, ".0f", _LENGTHS
        ),
        Question("Q12", "wall_passes", _("Has the wall the required resistance?"), choice, yes_or_no=True),
    )


def methods() -> dict[str, str]:
    """How the key understands each question, for most can be worked in more than one way."""
    return {
        "strip_width": _(
            "λ/(α·m), with the masonry's λ, the inner surface's α and the scale 1:m. "
            "Not the length of the slits."
        ),
        "temperature_scale": _(
            "The difference of the air temperatures over that of your electrodes' voltages."
        ),
        "coldest_surface": _(
            "The lowest of your readings on the masonry's inner face, not on the strip. "
            "Not the computed field."
        ),
        "heat_flow": _(
            "From your current and your paper's resistance: through the whole joint as drawn, "
            "per metre of its length."
        ),
        "dew_point": _("From the indoor temperature and humidity."),
        "condensation": _("Yes if your Q3 is below Q5, even if the computed field says otherwise."),
        "degree_days": _("From your indoor temperature and the heating period above."),
        "required_resistance": _(
            "By the degree-days Q7, with no regional reduction. Not the sanitary requirement."
        ),
        "reduced_resistance": _("r·R₀, where R₀ takes in all the layers and both surfaces."),
        "inner_surface_temperature": _("In the coldest five days, with the reduced resistance Q9, not R₀."),
        "insulation_thickness": _(
            "The whole thickness at which r·R₀ equals Q8, not rounded up to a stock size."
        ),
        "wall_passes": _("Yes if Q9 is at least Q8, with the insulation as given in the table."),
    }


def circuit_questions() -> tuple[Question, ...]:
    """Not marked. They go with readings that are typed, as a record holds them for its own."""
    return (
        Question("M1", "hot_volts", _("Voltage of the warm electrode"), _("V"), units=VOLTAGES),
        Question("M2", "cold_volts", _("Voltage of the cold electrode"), _("V"), units=VOLTAGES),
        Question("M3", "current", _("Current through the model"), _("mA"), units=_MILLIAMPS),
        Question("M4", "sheet_resistance", _("Resistance of a square of the paper"), _("Ω"), units=_OHMS),
    )


def weighed() -> tuple[Question, ...]:
    """All that earns points, and so has a rule."""
    return (*criteria(), *questions())


def on_the_form() -> tuple[Question, ...]:
    """All that a student may type an answer to."""
    return (*questions(), *circuit_questions())


def asked_in(cell: str, asked: tuple[Question, ...]) -> tuple[Question, str] | None:
    """The question that a cell begins with, by its code or its key, and the rest of the cell."""
    if found := _CODE.match(cell):
        name = ("Q" if found[1] in "Qq" else "M") + found[2]
    elif found := re.match(r"[a-z_]+(?=$|\s*[:=])", cell):
        name = found[0]
    else:
        return None
    question = next((each for each in asked if name in (each.code, each.key)), None)
    return (question, cell[found.end() :].strip()) if question else None
