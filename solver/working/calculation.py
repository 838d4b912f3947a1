"""A calculation with its working, and the worksheet on which it is written."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from typing import Literal

from solver.errors import InputError
from solver.working.formula import Formula
from solver.working.terms import Origin, Quantity, Symbol, Term, as_term, symbol

Cell = str | float | None


@dataclass(frozen=True)
class Verdict:
    """A requirement: `actual` must be at least (≥) or at most (≤) `required`. `name` is its key in JSON."""

    name: str
    label: str
    actual: Quantity
    relation: Literal["≥", "≤"]
    required: Quantity
    unit: str = ""
    origin: Origin | None = None

    @property
    def passed(self) -> bool:
        actual, required = self.actual.value, self.required.value
        # A value that meets the limit exactly on paper must not fail by a rounding error.
        if math.isclose(actual, required, rel_tol=1e-12):
            return True
        return actual > required if self.relation == "≥" else actual < required


@dataclass(frozen=True)
class NotMade:
    """A check or a result that has no verdict: `reason` names the inputs that it needs, or the range left."""

    name: str
    label: str
    reason: str


@dataclass(frozen=True)
class Remark:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Listing:
    """Results in rows. In JSON it is `key`: a list of objects whose keys are `columns`."""

    key: str
    caption: str
    columns: tuple[str, ...]
    header: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    spec: str = ".4g"


@dataclass(frozen=True)
class Curve:
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]


@dataclass(frozen=True)
class Chart:
    """Curves to draw. `bands` are named spans of x, such as the layers of a wall."""

    key: str
    caption: str
    x_label: str
    y_label: str
    curves: tuple[Curve, ...]
    bands: tuple[tuple[str, float, float], ...] = ()


Line = Formula | Verdict | NotMade | Remark | Listing | Chart


@dataclass(frozen=True)
class Part:
    title: str
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Calculation:
    title: str
    parts: tuple[Part, ...]

    def lines(self) -> Iterator[Line]:
        return (line for part in self.parts for line in part.lines)

    @property
    def values(self) -> dict[str, float]:
        formulas = (line for line in self.lines() if isinstance(line, Formula))
        return {formula.key: formula.result.value for formula in formulas if formula.key}

    @property
    def verdicts(self) -> dict[str, Verdict]:
        return {line.name: line for line in self.lines() if isinstance(line, Verdict)}

    @property
    def not_made(self) -> dict[str, NotMade]:
        return {line.name: line for line in self.lines() if isinstance(line, NotMade)}

    @property
    def listings(self) -> dict[str, Listing]:
        return {line.key: line for line in self.lines() if isinstance(line, Listing)}

    @property
    def charts(self) -> dict[str, Chart]:
        return {line.key: line for line in self.lines() if isinstance(line, Chart)}

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        """The recalled formulas and values that the results rest on, each once."""
        found = []
        for line in self.lines():
            if not isinstance(line, Formula | Verdict):
                continue
            if line.origin and line.origin.recalled:
                found.append(f"{line.label}: {line.origin.text}")
            used = line.term.quantities() if isinstance(line, Formula) else (line.actual, line.required)
            for value in used:
                if value.origin and value.origin.recalled:
                    written = " = ".join(dict.fromkeys([value.text(), value.text(True)]))
                    found.append(f"{written}: {value.origin.text}")
        return tuple(dict.fromkeys(found))


@dataclass
class Worksheet:
    """Collects the lines of a calculation as they are worked out."""

    title: str
    _parts: list[tuple[str, list[Line]]] = field(default_factory=list)
    _names: Mapping[Symbol, Symbol] = field(default_factory=dict)

    @contextmanager
    def renaming(self, names: Mapping[str, str]) -> Iterator[None]:
        """For steps that are repeated with other values, so that a symbol has one value in a working."""
        outer = self._names
        self._names = {**outer, **{symbol(old): symbol(new) for old, new in names.items()}}
        try:
            yield
        finally:
            self._names = outer

    def _renamed(self, line: Line) -> Line:
        names = self._names
        if names and isinstance(line, Formula):
            return replace(line, symbol=names.get(line.symbol, line.symbol), term=line.term.renamed(names))
        if names and isinstance(line, Verdict):
            return replace(line, actual=line.actual.renamed(names), required=line.required.renamed(names))
        return line

    def begin(self, title: str) -> None:
        self._parts.append((title, []))

    def add(self, *lines: Line) -> None:
        if not self._parts:
            self.begin(self.title)
        self._parts[-1][1].extend(map(self._renamed, lines))

    def work(
        self,
        label: str,
        name: str,
        term: Term | float,
        unit: str = "",
        origin: Origin | None = None,
        *,
        key: str = "",
        spec: str = ".4g",
    ) -> Quantity:
        """Write `name = term` down, and return the result for later formulas."""
        formula = Formula(label, symbol(name), as_term(term), unit, spec, origin, key)
        try:
            finite = math.isfinite(formula.result.value)
        except (ArithmeticError, ValueError):
            finite = False
        if not finite:
            raise InputError(
                _("{label}: {formula} has no value for these inputs: {numbers}.").format(
                    label=label, formula=formula.term.text(), numbers=formula.term.text(True)
                )
            )
        self.add(formula)
        return formula.result.renamed(self._names)

    def done(self) -> Calculation:
        return Calculation(
            self.title, tuple(Part(title, tuple(lines)) for title, lines in self._parts if lines)
        )
