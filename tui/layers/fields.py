"""The keys of an element file that have a field in the editor. The file view reaches all the others."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from gettext import gettext as _

from lab.catalogue.columns import ZONES, zone_name
from lab.files.toml_file import Key
from solver.norms.editions import EDITIONS
from solver.norms.element.input_names import named_input
from solver.norms.element.kinds import building_titles, kind_titles
from tui.widgets.form import Typed


@dataclass(frozen=True)
class FieldSpec:
    """A number, unless it is `text` or has `choices`. A layer's `key` starts at the layer."""

    key: Key
    label: str
    text: bool = False
    choices: Mapping[Typed, str] = field(default_factory=dict)


def _choice(key: Key, label: str, choices: Mapping[str, str]) -> FieldSpec:
    return FieldSpec(key, label, choices={value: title for value, title in choices.items()})


def _flag(key: Key, label: str) -> FieldSpec:
    return FieldSpec(key, label, choices={True: _("yes"), False: _("no")})


def layer_fields() -> list[FieldSpec | str]:
    gaps = {"closed": _("closed gap"), "leaky": _("leaky gap"), "ventilated": _("ventilated gap")}
    return [
        FieldSpec(("thickness",), _("Thickness δ, m")),
        FieldSpec(("material",), _("Material (F4)"), text=True),
        FieldSpec(("name",), _("Name"), text=True),
        FieldSpec(("conductivity",), _("λ, W/(m·K)")),
        FieldSpec(("vapour_permeability",), _("μ, mg/(m·h·Pa)")),
        FieldSpec(("density",), _("Density ρ, kg/m³")),
        FieldSpec(("heat_capacity",), _("Specific heat c, J/(kg·K)")),
        _choice(("gap",), _("Air gap"), gaps),
        _flag(("foil",), _("Foil in the gap")),
        _flag(("insulation",), _("The insulation")),
        FieldSpec(("resistance",), _("R instead of λ, m²·K/W")),
        FieldSpec(("vapour_resistance",), _("R to vapour, m²·h·Pa/mg")),
        FieldSpec(("air_resistance",), _("R to air, m²·h·Pa/kg")),
        FieldSpec(("absorptivity",), _("Absorptivity s, W/(m²·K)")),
        FieldSpec(("moisture_gain",), _("Allowed wetting Δw, %")),
    ]


def condition_fields() -> list[FieldSpec | str]:
    conditions = {"A": _("operating condition A"), "B": _("operating condition B")}
    return [
        FieldSpec(("title",), _("Title of the element"), text=True),
        _choice(("norm",), _("Norm"), {key: edition.title for key, edition in EDITIONS.items()}),
        _choice(("building",), _("Building"), building_titles()),
        _choice(("element",), _("Element"), kind_titles()),
        FieldSpec(("uniformity",), _("Uniformity r")),
        _("Indoor air"),
        FieldSpec(("indoor", "temperature"), _("Temperature, °C")),
        FieldSpec(("indoor", "humidity"), _("Humidity, %")),
        _("Climate"),
        FieldSpec(("climate", "city"), _("City (F4)"), text=True),
        FieldSpec(("climate", "design_temperature"), _("Coldest five days, °C")),
        FieldSpec(("climate", "heating_days"), _("Heating period, days")),
        FieldSpec(("climate", "heating_temperature"), _("Its mean temperature, °C")),
        FieldSpec(("climate", "wind"), _("January wind, m/s")),
        _choice(("climate", "humidity_zone"), _("Humidity zone"), {zone: zone_name(zone) for zone in ZONES}),
        _("In place of the norm's values"),
        _choice(("conditions",), _("Condition A or B"), conditions),
        FieldSpec(("inner_h",), _("α inside, W/(m²·K)")),
        FieldSpec(("outer_h",), _("α outside, W/(m²·K)")),
        FieldSpec(("position_factor",), _("Position factor n")),
        FieldSpec(("adjacent_temperature",), _("Adjacent space, °C")),
    ]


def check_fields() -> list[FieldSpec | str]:
    return [
        _("Air permeability"),
        FieldSpec(("air", "height"), _("Building's height, m")),
        _("Window or door"),
        FieldSpec(("window", "resistance"), _("Its resistance, m²·K/W")),
        FieldSpec(("window", "air_resistance"), _("R to air, m²·h/kg")),
        _("Vapour profile"),
        FieldSpec(("vapour", "outdoor_temperature"), _("Outdoor air, °C")),
        FieldSpec(("vapour", "outdoor_humidity"), _("Outdoor humidity, %")),
        FieldSpec(("vapour", "plane"), _("Condensation plane, m")),
        _("Summer stability"),
        FieldSpec(("summer", "temperature"), _("July mean, °C")),
        FieldSpec(("summer", "daily_range"), _("Greatest daily range, K")),
        FieldSpec(("summer", "peak_sun"), _("Peak sunshine, W/m²")),
        FieldSpec(("summer", "mean_sun"), _("Mean sunshine, W/m²")),
        FieldSpec(("summer", "wind"), _("July wind, m/s")),
        FieldSpec(("summer", "absorptance"), _("Solar absorptance")),
        _("Economic thickness"),
        FieldSpec(("economy", "insulation_price"), _("Insulation, price of a m³")),
        FieldSpec(("economy", "heat_price"), _("Heat, price of a kW·h")),
        FieldSpec(("economy", "years"), _("Payback period, years")),
        _("Ventilated facade"),
        FieldSpec(("facade", "height"), _("Height of the gap, m")),
        FieldSpec(("facade", "speed"), _("Air speed in it, m/s")),
        FieldSpec(("facade", "losses"), _("or loss coefficient Σξ")),
    ]


def holds_words(key: Key) -> bool:
    """False only for a key whose field takes a number."""
    tail = key[2:] if key[0] == "layers" else key
    lines = layer_fields() if key[0] == "layers" else [*condition_fields(), *check_fields()]
    return not any(isinstance(x, FieldSpec) and x.key == tail and not (x.text or x.choices) for x in lines)


def in_form_words(text: str) -> str:
    """A message with the file's keys, as in "air.height" and "layer 2, density", turned into labels."""
    lines = (*condition_fields(), *check_fields())
    labels = {".".join(map(str, line.key)): line.label for line in lines if isinstance(line, FieldSpec)}
    of_layers = {line.key[0]: line.label for line in layer_fields() if isinstance(line, FieldSpec)}

    for bare in ("adjacent_temperature", "insulation"):
        text = text.replace(
            named_input(bare), _("“{field}”").format(field=labels.get(bare) or of_layers[bare])
        )
    for key in (*(key for key in labels if "." in key), *of_layers):
        text = text.replace(named_input(str(key)), str(key))

    def named(found: re.Match[str]) -> str:
        label = (labels if "." in found[0] else of_layers).get(found[0])
        return _("“{field}”").format(field=label) if label else found[0]

    return re.sub(r"\b[a-z]+\.[a-z_]+\b|(?<=[\d)], )[a-z_]+(?=[:;]|\.(?!\w))", named, text)
