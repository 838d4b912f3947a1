"""A designed model and its cost, as lines for a person and as values for a program."""

from collections import Counter
from gettext import gettext as _

from lab.analogy.paper.accuracy import Accuracy, MaterialCost
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.preparation import Preparation
from lab.analogy.paper.text import way_text
from lab.analogy.paper.wiring import ohms_text, taps
from lab.language import number
from lab.shown_names import shown


def percent(share: float) -> str:
    return number(round(100 * share, 1) + 0.0, "+.1f")


def size_lines(model: PaperModel) -> list[str]:
    width, height = (number(side * 1000, ".0f") for side in model.size)
    lines = [
        _("Paper {width} × {height} mm").format(width=width, height=height),
        _("Narrowest part {width} mm").format(width=number(model.narrowest * 1000, ".1f")),
    ]
    for name, strip in model.strip_widths.items():
        if strip and any(finger.environment == name for finger in model.fingers):
            lines.append(
                _("Strip “{name}” {width} mm").format(name=shown(name), width=number(strip * 1000, ".1f"))
            )
    if model.resistors:
        counts = sorted(Counter(ohms for resistor in model.resistors for ohms in resistor.values).items())
        lines.append(
            _("Resistors for paper of {sheet} a square: {values}").format(
                sheet=ohms_text(model.grade.ohms),
                values="; ".join(f"{count} × {ohms_text(ohms)}" for ohms, count in counts),
            )
        )
    return lines


def material_lines(model: PaperModel, accuracy: Accuracy) -> list[str]:
    lines = []
    for cost in accuracy.materials:
        lines.append(f"{shown(cost.part.material)}: {way_text(model, cost.part)}")
        if len(accuracy.materials) > 1:
            lines.append("  " + _material_cost(model, cost))
    return lines


def _material_cost(model: PaperModel, cost: MaterialCost) -> str:
    if cost.part.material == model.choices.base:
        words = [_("the base, λ exact")]
    else:
        words = [_("flow {change} %").format(change=percent(cost.flow_change))]
        if cost.part.way.is_paper:
            made, true = number(cost.made, ".3g"), number(cost.conductivity, ".3g")
            words.insert(0, _("λ {made} in place of {true}").format(made=made, true=true))
    if cost.rms_kelvin is not None:
        words.append(_("{rms} K rms").format(rms=number(cost.rms_kelvin)))
    return "; ".join(words)


def cost_lines(model: PaperModel, accuracy: Accuracy) -> list[str]:
    lines = [
        _("Flow {twin} against {computed} W/m ({error} %)").format(
            twin=number(accuracy.twin_flow, ".4g"),
            computed=number(accuracy.computed_flow, ".4g"),
            error=percent(accuracy.flow_error),
        ),
        _("Field off by {rms} K rms, {largest} K at most").format(
            rms=number(accuracy.rms_kelvin), largest=number(accuracy.max_kelvin)
        ),
    ]
    if model.joint.environments[model.joint.warmest].resistance:
        lines.append(
            _("Coldest inner surface {twin} against {computed} °C").format(
                twin=number(accuracy.coldest_twin), computed=number(accuracy.coldest_computed)
            )
        )
    return lines


def model_values(preparation: Preparation, accuracy: Accuracy, volts: float) -> dict[str, object]:
    """Lengths are model metres."""
    model, scales = preparation.model, preparation.scales(volts, 0.0, preparation.model.grade.ohms)
    flows = preparation.twin.heat_flows
    return {
        "scales": scales.summary(),
        "size": model.size,
        "narrowest": model.narrowest,
        "making": model.choices.summary(),
        "sheet": {"grade": model.grade.name, "ohms": model.grade.ohms, "conductivity": model.conductivity},
        "materials": {cost.part.material: _material_values(cost) for cost in accuracy.materials},
        "layers": [{"grade": layer.grade.name, "number": layer.number} for layer in model.layers],
        "fingers": len(model.fingers),
        "resistors": [
            {"environment": r.environment, "at": r.at, "squares": r.squares, "ohms": r.values}
            for r in model.resistors
        ],
        "electrodes": {
            name: {
                "fraction": level,
                "volts": level * volts,
                "heat_flow": {"twin": flows[name], "computed": preparation.field.heat_flow[name]},
            }
            for name, level in model.levels.items()
        },
        "dividers": [
            {
                "environments": tap.environments,
                "upper_ohms": tap.upper_ohms,
                "lower_ohms": tap.lower_ohms,
                "volts": tap.divided_level * volts,
            }
            for tap in taps(model)
        ],
        "points": len(preparation.points),
        "heat_flow": {
            "twin": accuracy.twin_flow,
            "computed": accuracy.computed_flow,
            "error": accuracy.flow_error,
        },
        "rms_kelvin": accuracy.rms_kelvin,
        "max_kelvin": accuracy.max_kelvin,
        "coldest_inner_surface": {"twin": accuracy.coldest_twin, "computed": accuracy.coldest_computed},
        "backend": preparation.field.backend,
    }


def _material_values(cost: MaterialCost) -> dict[str, object]:
    way = cost.part.way
    return {
        "way": way.kind,
        "grade": None if way.kind == "cut-out" else way.grade.name,
        "layers": 0 if way.kind == "cut-out" else way.layers,
        "holes": len(cost.part.holes),
        "hole_diameter": way.hole or None,
        "conductivity": cost.conductivity,
        "made_conductivity": cost.made,
        "flow_error": cost.flow_change,
        "points": cost.points,
        "rms_kelvin": cost.rms_kelvin,
        "max_kelvin": cost.max_kelvin,
    }
