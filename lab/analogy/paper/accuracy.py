"""What a model costs in accuracy before anything is cut: its twin against the thermal field."""

import math
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np
import shapely

from lab.analogy.comparing.placement import temperatures
from lab.analogy.deviation import POOR_FLOW, is_poor, largest, rms
from lab.analogy.making import Part
from lab.analogy.making.judge import Judge
from lab.analogy.making.scissors import HAIR
from lab.analogy.paper.preparation import Preparation
from lab.analogy.scales import temperature_span
from lab.analogy.warm_side import coldest_inner_surface, warm_flow
from lab.language import number
from lab.shown_names import shown


@dataclass(frozen=True)
class MaterialCost:
    part: Part
    conductivity: float
    made: float
    """The conductivity that its paper stands for: 0 for a cut-out, infinite for foil."""
    flow_change: float
    """The relative error of the flow that this conductivity alone would cause."""
    points: int
    rms_kelvin: float | None
    max_kelvin: float | None


@dataclass(frozen=True)
class Accuracy:
    """Temperatures are compared at the probe points. Flows are W/m from the warmest side."""

    twin_flow: float
    computed_flow: float
    rms_kelvin: float
    max_kelvin: float
    coldest_twin: float
    coldest_computed: float
    span: float
    materials: tuple[MaterialCost, ...]

    @property
    def flow_error(self) -> float:
        return self.twin_flow / self.computed_flow - 1 if self.computed_flow else math.nan

    @property
    def is_poor(self) -> bool:
        return is_poor(self.flow_error, self.rms_kelvin, self.coldest_twin - self.coldest_computed, self.span)


def assess(preparation: Preparation) -> Accuracy:
    model, field, twin = preparation.model, preparation.field, preparation.twin
    joint, points = model.joint, np.array(preparation.points)
    errors = twin.celsius(points) - temperatures(field, points * model.length_scale)
    judge, materials = Judge(joint), []
    for part in model.parts:
        true, made = joint.materials[part.material].conductivity, model.conductivity * part.conductance
        own = errors[shapely.intersects_xy(part.area.buffer(HAIR), *points.T) & np.isfinite(errors)]
        sizes = (rms(own), largest(own)) if len(own) else (None, None)
        change = judge.flow_change(part.material, made / true)
        materials.append(MaterialCost(part, true, made, change, len(own), *sizes))
    return Accuracy(
        twin.heat_flow,
        warm_flow(field),
        rms(errors),
        largest(errors),
        twin.coldest_inner_surface,
        coldest_inner_surface(field),
        temperature_span(joint),
        tuple(materials),
    )


def advice(preparation: Preparation, accuracy: Accuracy) -> list[str]:
    """Warnings about a model that can be cut but would mislead."""
    warnings = list(preparation.field.warnings)
    if warnings or not accuracy.is_poor:
        return warnings
    worst = max(accuracy.materials, key=lambda material: abs(material.flow_change))
    if abs(worst.flow_change) < POOR_FLOW / 3:
        return [_("This model is a rough one. Make it larger: model a smaller part, or take a larger sheet.")]
    message = _(
        "This model is a rough one: “{name}” alone shifts the flow by {change} %. Make it another way, "
        "or add to the stock a grade of paper nearer to it, more layers or a larger punch."
    )
    return [message.format(name=shown(worst.part.material), change=number(100 * worst.flow_change, "+.1f"))]
