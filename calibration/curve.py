"""A fitted calibration curve: the reference as a function of the reading."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from calibration.resistance import PLATINUM_385, ZERO_CELSIUS
from calibration.uncertain import FloatArray


class Model(StrEnum):
    """The words are stored in registers and records, so they stay fixed."""

    POLYNOMIAL = "polynomial"
    OFFSET = "offset"
    PROPORTIONAL = "proportional"
    CALLENDAR_VAN_DUSEN = "cvd"
    STEINHART_HART = "steinhart-hart"


_SIZES = {
    Model.OFFSET: (1,),
    Model.PROPORTIONAL: (1,),
    Model.CALLENDAR_VAN_DUSEN: (3, 4),
    Model.STEINHART_HART: (3,),
}


def basis(model: Model, size: int, x: FloatArray) -> FloatArray:
    """Each model is linear in its parameters; these are the terms that they multiply, along a last axis.

    `x` is the reading, centred and scaled for a polynomial. For Callendar-Van Dusen it is the temperature.
    """
    if model is Model.PROPORTIONAL:
        terms = [x]
    elif model is Model.STEINHART_HART:
        logarithm = np.log(np.where(x > 0, x, math.nan))
        terms = [x**0, logarithm, logarithm**3]
    elif model is Model.CALLENDAR_VAN_DUSEN:
        cold = np.where(x < 0, (x - 100) * x**3, 0.0)
        terms = [x**0, x, x**2, cold] if size == 4 else [1 + PLATINUM_385[2] * cold, x, x**2]
    else:
        terms = [x**power for power in range(size)]
    return np.stack(terms, axis=-1)


@dataclass(frozen=True)
class Curve:
    """`parameters` are those of `basis`, and `root` times its transpose is their covariance.

    A polynomial is kept in powers of (reading − centre)/scale: in plain powers, readings far from zero
    would lose most of their digits. `residual_sd` is in the unit of the reference. With no degree of
    freedom the curve only passes through its points, and `residual_sd` and `root` are NaN.
    """

    model: Model
    parameters: tuple[float, ...]
    root: tuple[tuple[float, ...], ...]
    residual_sd: float
    dof: int
    span: tuple[float, float]
    centre: float = 0.0
    scale: float = 1.0

    def __post_init__(self) -> None:
        size = len(self.parameters)
        whole = size and size in _SIZES.get(self.model, (size,)) and np.shape(self.root) == (size, size)
        if not whole or self.dof < 0 or self.scale <= 0 or self.span[0] > self.span[1]:
            raise ValueError("the parts of the curve do not agree")

    @property
    def names(self) -> tuple[str, ...]:
        return {
            Model.PROPORTIONAL: ("a1",),
            Model.CALLENDAR_VAN_DUSEN: ("R0", "A", "B", "C")[: len(self.parameters)],
            Model.STEINHART_HART: ("A", "B", "C"),
        }.get(self.model, tuple(f"a{power}" for power in range(len(self.parameters))))

    @property
    def coefficients(self) -> FloatArray:
        """As they are published: a polynomial's by plain powers, lowest first; R0, A, B, C; A, B, C."""
        parameters = np.array(self.parameters)
        if self.model is Model.CALLENDAR_VAN_DUSEN:
            return np.append(parameters[0], parameters[1:] / parameters[0])
        return np.asarray(self._jacobian() @ parameters)

    @property
    def covariance(self) -> FloatArray:
        root = self._jacobian() @ np.array(self.root)
        return np.asarray(root @ root.T)

    @property
    def uncertainties(self) -> FloatArray:
        return np.sqrt(np.diag(self.covariance))

    @property
    def correlation(self) -> FloatArray:
        products = np.outer(self.uncertainties, self.uncertainties)
        return np.divide(self.covariance, products, out=np.eye(len(products)), where=products != 0)

    def _jacobian(self) -> FloatArray:
        """Of the coefficients, by the parameters."""
        size = len(self.parameters)
        matrix = np.eye(size)
        if self.model is Model.POLYNOMIAL:
            for power in range(size):
                expanded = polynomial.polypow([-self.centre / self.scale, 1 / self.scale], power)
                matrix[: len(expanded), power] = expanded
        elif self.model is Model.CALLENDAR_VAN_DUSEN:
            matrix[1:, 0] = -self.coefficients[1:]
            matrix[1:] /= self.parameters[0]
        return matrix

    def __call__(self, readings: ArrayLike) -> FloatArray:
        return self.evaluate(readings)[0]

    def evaluate(self, readings: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The values, and their derivatives by the parameters. NaN where the model has no value."""
        x = np.asarray(readings, dtype=float)
        if self.model is Model.CALLENDAR_VAN_DUSEN:
            temperature = self._platinum_temperature(x)
            return temperature, -self._terms(temperature) / self.ohms_per_kelvin(temperature)[..., None]
        terms = self._terms((x - self.centre) / self.scale)
        total = np.asarray(terms @ np.array(self.parameters) + 0 * x)
        if self.model is Model.STEINHART_HART:
            kelvin = 1 / np.where(total > 0, total, math.nan)
            return np.asarray(kelvin - ZERO_CELSIUS), -terms * np.asarray(kelvin**2)[..., None]
        return np.asarray(total + x if self.model is Model.OFFSET else total), terms

    def slope(self, readings: ArrayLike) -> FloatArray:
        x = np.asarray(readings, dtype=float)
        step = 1e-6 * (self.span[1] - self.span[0] or abs(self.span[1]) or 1.0)
        return np.asarray((self(x + step) - self(x - step)) / (2 * step))

    def ohms_per_kelvin(self, temperature: FloatArray) -> FloatArray:
        """Of a Callendar-Van Dusen curve."""
        change = self._terms(temperature + 0.005) - self._terms(temperature - 0.005)
        return np.asarray(change @ np.array(self.parameters) / 0.01)

    def _terms(self, x: FloatArray) -> FloatArray:
        return basis(self.model, len(self.parameters), x)

    def _platinum_temperature(self, ohms: FloatArray) -> FloatArray:
        parameters = np.array(self.parameters)
        with np.errstate(all="ignore"):
            temperature = (ohms - parameters[0]) / parameters[1]
            for _step in range(12):
                error = (self._terms(temperature) @ parameters - ohms) / self.ohms_per_kelvin(temperature)
                temperature = temperature - error
                if not (abs(error) >= 1e-6).any():
                    break
            return np.where((abs(error) < 1e-6) & (temperature > -ZERO_CELSIUS), temperature, math.nan)
