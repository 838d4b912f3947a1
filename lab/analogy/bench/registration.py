"""Where the sheet lies on the stage, found from marks whose place on the model is known. Metres."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from itertools import combinations

from lab.language import number
from lab.records.practical import Position
from solver.errors import InputError

# An eye sets the tip on a mark to a few tenths of a millimetre; over 30 mm that is under a degree.
LEAST_SPREAD, MOST_MISFIT = 0.03, 0.001


@dataclass(frozen=True)
class Mark:
    on_model: Position
    on_stage: Position


@dataclass(frozen=True)
class Registration:
    """The model's y is reversed if `mirrored`; then it turns by `rotation` degrees and moves to `origin`."""

    origin: Position = (0.0, 0.0)
    rotation: float = 0.0
    mirrored: bool = False

    def on_stage(self, at: Position) -> Position:
        turned = _point(at, self.mirrored) * cmath.rect(1, math.radians(self.rotation))
        return turned.real + self.origin[0], turned.imag + self.origin[1]

    def misfit(self, marks: Sequence[Mark]) -> float:
        return max(math.dist(self.on_stage(mark.on_model), mark.on_stage) for mark in marks)


def register(marks: Sequence[Mark], *, mirrored: bool = False) -> Registration:
    """The least-squares shift and turn. The scale is not fitted: a wrong one is a fault to be told.

    Marks on one line fit a mirrored stage as well as a plain one, and then `mirrored` decides.
    """
    spread = max((math.dist(a.on_model, b.on_model) for a, b in combinations(marks, 2)), default=0.0)
    if spread < LEAST_SPREAD:
        raise InputError(
            _("Take marks that are at least {least} mm apart.").format(least=number(LEAST_SPREAD * 1000, "g"))
        )
    fits = [_fit(marks, mirrored), _fit(marks, not mirrored)]
    for fit in fits:
        if fit.misfit(marks) <= MOST_MISFIT:
            return fit
    raise InputError(
        _(
            "The marks miss their places by {misfit} mm. Check their coordinates, that the sheet was "
            "printed at 100 %, and the stage's steps per millimetre."
        ).format(misfit=number(min(fit.misfit(marks) for fit in fits) * 1000, ".1f"))
    )


def _fit(marks: Sequence[Mark], mirrored: bool) -> Registration:
    model = [_point(mark.on_model, mirrored) for mark in marks]
    stage = [complex(*mark.on_stage) for mark in marks]
    model_centre, stage_centre = sum(model) / len(marks), sum(stage) / len(marks)
    pairs = zip(model, stage, strict=True)
    angle = cmath.phase(sum((s - stage_centre) * (m - model_centre).conjugate() for m, s in pairs))
    origin = stage_centre - model_centre * cmath.rect(1, angle)
    return Registration((origin.real, origin.imag), math.degrees(angle), mirrored)


def _point(at: Position, mirrored: bool) -> complex:
    return complex(at[0], -at[1] if mirrored else at[1])
