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
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.preparation import Preparation
from lab.analogy.scales import temperature_span
from lab.analogy.warm_side import coldest_inner_surface, warm_flow
from lab.language import number
from lab.shown_names import shown

LEAST_CONTRAST = 1 / 3
"""Of the logarithm of two neighbours' ratio of conductivities. With less left, they look alike."""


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
    lost_in: str | None
    """A neighbour that it is made like, although the difference between them matters."""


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
        typical, most = (rms(own), largest(own)) if len(own) else (None, None)
        change = judge.flow_change(part.material, made / true)
        lost_in = _lost_in(model, part, judge)
        materials.append(MaterialCost(part, true, made, change, len(own), typical, most, lost_in))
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


def _lost_in(model: PaperModel, part: Part, judge: Judge) -> str | None:
    """The neighbour from which the model hardly tells this material, where that matters."""
    materials = model.joint.materials
    true = materials[part.material].conductivity
    for other in model.parts:
        if not (part.way.is_paper and other.way.is_paper and part.area.dwithin(other.area, HAIR)):
            continue
        contrast = math.log(true / materials[other.material].conductivity)
        if contrast and math.log(part.conductance / other.conductance) / contrast < LEAST_CONTRAST:
            factor = model.conductivity * part.conductance / true
            other_factor = model.conductivity * other.conductance / materials[other.material].conductivity
            # Of the two, the one that is further from its own conductivity is the one that is lost.
            further = abs(math.log(factor)) >= abs(math.log(other_factor))
            if further and judge.cost({part.material: factor}) > POOR_FLOW:
                return other.material
    return None


def advice(preparation: Preparation, accuracy: Accuracy) -> list[str]:
    """Warnings about a model that can be cut but would mislead."""
    return [*preparation.field.warnings, *_roughness(preparation, accuracy)]


def _roughness(preparation: Preparation, accuracy: Accuracy) -> list[str]:
    # Errors of opposite signs can leave the flow right, so a lost bridge is told even of a close model.
    lost = [_lost_text(cost, cost.lost_in) for cost in accuracy.materials if cost.lost_in]
    if preparation.field.clashes:  # then the figures against the field are in doubt themselves
        return lost
    if not (accuracy.is_poor or lost):
        return []
    ranked = sorted(accuracy.materials, key=lambda cost: -abs(cost.flow_change))
    shifting = [cost for cost in ranked if abs(cost.flow_change) >= POOR_FLOW / 3]
    if not (shifting or lost):
        return [_("This model is a rough one. Make it larger: model a smaller part, or take a larger sheet.")]
    rough = _(
        "This model is a rough one: its flow is off by {flow} %, and its coldest inner surface by {kelvin} K."
    ).format(
        flow=number(100 * accuracy.flow_error, "+.1f"),
        kelvin=number(accuracy.coldest_twin - accuracy.coldest_computed, "+.1f"),
    )
    shift = _("“{name}” alone shifts the flow by {change} %.")
    shifts = (
        shift.format(name=shown(cost.part.material), change=number(100 * cost.flow_change, "+.1f"))
        for cost in shifting
    )
    cure = _(
        "Make these materials another way (--way), or give a stock with more grades of paper, more layers "
        "or a larger punch (--stock FILE). On the screen, the keys are M and K."
    )
    if len(preparation.model.choices.stock.grades) == 1:
        cure += " " + _("To see what three grades would give, try --stock three-grades.")
    return [" ".join([rough, *shifts]), *lost, cure]


def _lost_text(cost: MaterialCost, neighbour: str) -> str:
    text = _(
        "“{name}” is made with λ {made} in place of {true}, much like “{neighbour}” beside it, so the model "
        "hardly shows its effect."
    )
    made, true = number(cost.made, ".3g"), number(cost.conductivity, ".3g")
    return text.format(name=shown(cost.part.material), made=made, true=true, neighbour=shown(neighbour))
