"""The exact answer of layers to a harmonic swing, by the product of their matrices (ISO 13786)."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

_ROOT_OF_J = cmath.sqrt(1j)


@dataclass(frozen=True)
class Transfer:
    """(t, q) outdoors = M · (t, q) in the room, with q towards the room. `phase` is arg M12, unwrapped."""

    m11: complex
    m12: complex
    m21: complex
    m22: complex
    phase: float


def transfer(layers: Sequence[tuple[float, float]]) -> Transfer:
    """`layers` are (R, s) from the room air outward. A film or a gap has s = 0."""
    m11, m12, m21, m22, phase = 1 + 0j, 0j, 0j, 1 + 0j, 0.0
    for resistance, absorptivity in layers:
        # A slice with D ≤ 1 turns the phase by less than half a turn, so no turn is lost.
        slices = max(1, math.ceil(resistance * absorptivity))
        admittance = absorptivity * _ROOT_OF_J
        x = resistance / slices * admittance
        a, b, c = (
            (cmath.cosh(x), cmath.sinh(x) / admittance, admittance * cmath.sinh(x))
            if x
            else (1, resistance, 0)
        )
        for _slice in range(slices):
            before = m12
            m11, m12, m21, m22 = a * m11 + b * m21, a * m12 + b * m22, c * m11 + a * m21, c * m12 + a * m22
            phase += cmath.phase(m12 / before) if before else 0
    return Transfer(m11, m12, m21, m22, phase)
