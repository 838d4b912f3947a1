"""All that is known of a practical before anything is measured."""

import math
from dataclasses import dataclass

import shapely
from shapely.ops import nearest_points

from lab.analogy.paper.design import Choices, PaperModel, design_model, probe_points
from lab.analogy.paper.twin import Twin, solve_twin
from lab.analogy.scales import Scales, scales_for
from lab.joints.file import JointFile
from lab.records.practical import Position
from solver.field import Field
from solver.progress import Progress, silent
from solver.steady import solve_joint

SAME_TOUCH = 2e-4  # metres: a probe cannot tell places closer than this apart


@dataclass(frozen=True)
class Preparation:
    """`points` is the grid to probe, in model coordinates."""

    joint_file: JointFile
    model: PaperModel
    field: Field
    twin: Twin
    points: tuple[Position, ...]
    backend: str

    def scales(
        self, hot_volts: float = 10.0, cold_volts: float = 0.0, sheet_resistance: float | None = None
    ) -> Scales:
        return scales_for(
            self.joint_file.joint,
            length=self.model.length_scale,
            hot_volts=hot_volts,
            cold_volts=cold_volts,
            sheet_resistance=sheet_resistance,
            conductivity=self.model.conductivity,
        )


def prepare(
    joint_file: JointFile,
    *,
    length_scale: float | None = None,
    choices: Choices | None = None,
    backend: str = "auto",
    progress: Progress = silent,
) -> Preparation:
    """Design the paper model, and solve the joint and the twin. Pass a real rig's `length_scale`."""
    model = design_model(joint_file.joint, length_scale=length_scale, choices=choices)
    field = solve_joint(joint_file.joint, backend=backend, progress=progress)
    twin = solve_twin(model, backend=backend, progress=progress)
    return Preparation(joint_file, model, field, twin, practical_points(model, field), backend)


def practical_points(model: PaperModel, field: Field | None = None) -> tuple[Position, ...]:
    """The coldest point comes last, so a template drawn with no field numbers all the others alike."""
    points = [(float(x), float(y)) for x, y in probe_points(model)]
    if field is not None:
        coldest = coldest_point(model, field)
        if all(math.dist(at, coldest) > SAME_TOUCH for at in points):
            points.append(coldest)
    return tuple(points)


def coldest_point(model: PaperModel, field: Field) -> Position:
    """The place on the model where the verdict on condensation is made, so it is always probed."""
    x, y = field.coldest_point[model.joint.warmest]
    at = shapely.Point(x / model.length_scale, y / model.length_scale)
    on_paper = nearest_points(model.body, at)[0]  # the grid only approximates a slanted face
    return float(on_paper.x), float(on_paper.y)
