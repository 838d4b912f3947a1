"""Describe a calculation's inputs once. The checks, the file reader, the form and the help all read it."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields
from gettext import gettext as _
from typing import Any, Literal

from solver.errors import InputError
from solver.notation import N_, number
from solver.working import NotMade, Origin, Quantity, quantity
from solver.working.terms import subscripted

Key = tuple[str | int, ...]
Kind = Literal["number", "whole", "numbers", "choice", "text", "rows"]
MOST_ROWS = 200
NEEDED = object()


class BadInput(InputError):
    """Bad input at `key`, so that a form can point at the field."""

    def __init__(self, key: str | Key, cause: str) -> None:
        self.key: Key = (key,) if isinstance(key, str) else key
        self.cause = cause
        place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in self.key)
        super().__init__(f"{place.lstrip('.')}: {cause}")


@dataclass(frozen=True)
class Measure:
    """A unit, and the range outside which a value is taken for a slip."""

    unit: str
    low: float
    high: float


@dataclass(frozen=True)
class Description:
    """One input. `city` names the figure of a city's climate that can stand in for it."""

    kind: Kind
    label: str
    symbol: str = ""
    measure: Measure = Measure("", -math.inf, math.inf)
    choices: Mapping[str, str] = field(default_factory=dict)
    row: "type[Inputs] | None" = None
    count: tuple[int, int] = (0, MOST_ROWS)
    default: object = NEEDED
    city: str = ""

    @property
    def required(self) -> bool:
        return self.default is NEEDED

    @property
    def unit(self) -> str:
        return _(self.measure.unit) if self.measure.unit else ""

    @property
    def caption(self) -> str:
        return ", ".join(filter(None, [_(self.label), self.unit]))

    @property
    def allowed(self) -> str:
        if self.kind in ("choice", "text", "rows"):
            return ", ".join(self.choices)
        return f"{number(self.measure.low, '.10g')} … {number(self.measure.high, '.10g')}"

    def fault(self, value: Any) -> str | None:
        if self.kind in ("numbers", "rows") and not self.count[0] <= len(value) <= self.count[1]:
            wanted = " … ".join(dict.fromkeys(map(str, self.count)))
            return _("{label}: entries given: {given}; needed: {wanted}.").format(
                label=_(self.label), given=len(value), wanted=wanted
            )
        if self.kind == "choice" and value not in self.choices:
            return _("{label}: “{value}” is not one of: {names}.").format(
                label=_(self.label), value=value, names=self.allowed
            )
        if self.kind in ("choice", "text", "rows"):
            return None
        return next(filter(None, map(self._number_fault, value if self.kind == "numbers" else [value])), None)

    def _number_fault(self, value: float) -> str | None:
        low, high = self.measure.low, self.measure.high
        if low <= value <= high:
            if self.kind == "whole" and value != int(value):
                return _("{label}: a whole number is needed.").format(label=_(self.label))
            return None
        cause = _("{label}: {value} is outside {allowed}.").format(
            label=self.caption, value=number(value, ".10g"), allowed=self.allowed
        )
        unit = self.measure.unit
        if unit == "m" and low <= value / 1000 <= high:
            cure = _("If that is millimetres, write {value}.").format(value=f"{value / 1000:g}")
        elif unit == "°C" and value > 200 and low <= value - 273.15 <= high:
            cure = _("If that is kelvins, write {value}.").format(value=f"{value - 273.15:g}")
        elif not unit and high <= 1 < value <= 100:
            cure = _("If that is per cent, write {value}.").format(value=f"{value / 100:g}")
        elif unit in ("%", "J/(kg·K)") and 0 < value < low:
            factor = 100 if unit == "%" else 1000
            cure = _("Check the unit: {value} may be meant.").format(value=f"{value * factor:g}")
        else:
            cure = _("Check the value and its unit.")
        return f"{cause} {cure}"


def _field(description: Description) -> Any:
    default = MISSING if description.required else description.default
    return field(default=default, metadata={"input": description})


def given(label: str, symbol: str, measure: Measure, default: object = NEEDED, city: str = "") -> Any:
    return _field(Description("number", label, symbol, measure, default=default, city=city))


def whole(label: str, symbol: str, low: int, high: int, default: object = NEEDED) -> Any:
    return _field(Description("whole", label, symbol, Measure("", low, high), default=default))


def series(label: str, measure: Measure, count: tuple[int, int], city: str = "") -> Any:
    return _field(Description("numbers", label, measure=measure, count=count, city=city))


def choice(label: str, choices: Mapping[str, str], default: object = NEEDED) -> Any:
    return _field(Description("choice", label, choices=choices, default=default))


def own_name() -> Any:
    return _field(Description("text", N_("Name (optional)"), default=""))


def rows(label: str, row: "type[Inputs]", least: int = 1, most: int = MOST_ROWS) -> Any:
    return _field(Description("rows", label, row=row, count=(least, most), default=NEEDED if least else ()))


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Refuses an absurd value when it is made. `origins` says which values came from a table."""

    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def described(cls) -> dict[str, Description]:
        return {each.name: each.metadata["input"] for each in fields(cls) if each.metadata}

    def __post_init__(self) -> None:
        for key, description in self.described().items():
            value = getattr(self, key)
            if value is None and description.default is not None:
                raise self.missing(key)
            if value is not None and (cause := description.fault(value)):
                raise BadInput(key, cause)
        self.check()

    def check(self) -> None:
        """Refuse values that contradict each other."""

    @classmethod
    def missing(cls, key: str) -> BadInput:
        description = cls.described()[key]
        cause = _("this input is needed: {label}.").format(label=description.caption)
        if description.city:
            cause += " " + _("Give it, or name a city whose catalogue row has it.")
        return BadInput(key, cause)

    def term(self, key: str, index: int | None = None) -> Quantity:
        """The input under its symbol, numbered if it belongs to a row."""
        if getattr(self, key) is None:
            raise self.missing(key)
        name = self.described()[key].symbol
        name = name if index is None else subscripted(name, index)
        return quantity(name, getattr(self, key), ".6g", self.origins.get(key))

    def terms(self, *keys: str) -> list[Quantity]:
        return [self.term(key) for key in keys]

    def chosen(self, key: str) -> str:
        """The choice in the reader's language."""
        return _(self.described()[key].choices[getattr(self, key)])

    @classmethod
    def named(cls, key: str) -> str:
        return with_key(_(cls.described()[key].label), key)

    def not_made_without(self, name: str, label: str, *keys: str) -> NotMade:
        """A result that is left out, because these optional inputs were."""
        needed = "; ".join(map(self.named, keys))
        return NotMade(name, label, _("It needs these inputs: {keys}.").format(keys=needed))

    def require_above(self, key: str, other: str) -> None:
        value, bound = getattr(self, key), getattr(self, other)
        if value is not None and bound is not None and value <= bound:
            cause = _("must be greater than {other} ({label}), which is {value}.")
            label = _(self.described()[other].label)
            raise BadInput(key, cause.format(other=other, label=label, value=number(bound, "g")))


def with_key(name: str, key: str) -> str:
    """A quantity's name for the middle of a sentence, and then its key in the file."""
    name = name[0].lower() + name[1:] if name[1:2].islower() else name
    return key if name == key else f"{name} ({key})"
