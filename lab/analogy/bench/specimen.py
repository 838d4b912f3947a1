"""What a sitting at the bench needs to know of the model on it, whether a sheet or a resistor network."""

from typing import Protocol

from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from lab.analogy.scales import Scales
from lab.records.practical import Position
from solver.arrays import FloatArray


class Forecast(Protocol):
    @property
    def shape_factor(self) -> float: ...

    def fraction(self, points: ArrayLike) -> FloatArray: ...


class Touchable(Protocol):
    @property
    def body(self) -> BaseGeometry: ...


class Specimen(Protocol):
    @property
    def model(self) -> Touchable: ...

    @property
    def twin(self) -> Forecast: ...

    def scales(
        self, hot_volts: float = ..., cold_volts: float = ..., sheet_resistance: float | None = ...
    ) -> Scales: ...


class VirtualHand(Protocol):
    """A virtual rig, whose hand probe is placed by the program."""

    hand: Position | None
