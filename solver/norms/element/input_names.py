"""What the keys of an element file are called in a message that asks for them."""

import re
from collections.abc import Callable
from gettext import gettext as _

from solver.norms.inputs import with_key
from solver.notation import N_

INPUT_NAMES = {
    "layers": N_("layers of the element"),
    "density": N_("density of the material"),
    "heat_capacity": N_("specific heat"),
    "vapour_permeability": N_("permeability to vapour"),
    "air_resistance": N_("the layer's air resistance"),
    "moisture_gain": N_("allowed gain of moisture"),
    "insulation": N_("the mark of the insulation"),
    "inclusion.spacing": N_("spacing of the inclusions"),
    "joints.temperature_factor": N_("the joint's temperature factor"),
    "adjacent_temperature": N_("temperature of the adjacent space"),
    "indoor.humidity": N_("indoor humidity"),
    "climate.design_temperature": N_("outdoor design temperature"),
    "climate.heating_days": N_("length of the heating period"),
    "climate.heating_temperature": N_("mean temperature of the heating period"),
    "climate.humidity_zone": N_("zone of humidity"),
    "climate.wind": N_("wind speed in January"),
    "climate.seasons": N_("lengths and temperatures of the seasons"),
    "climate.temperatures": N_("monthly temperatures"),
    "climate.vapour_pressures": N_("monthly vapour pressures"),
    "climate.yearly_vapour_pressure": N_("yearly mean vapour pressure"),
    "climate.frost_days": N_("length of the frost"),
    "climate.frost_temperature": N_("mean temperature over the frost"),
    "climate.frost_vapour_pressure": N_("vapour pressure over the frost"),
    "vapour.outdoor_humidity": N_("outdoor humidity"),
    "air.flow": N_("flow of filtering air"),
    "air.height": N_("height of the building"),
    "air.permeability": N_("permitted flow of air"),
    "window.resistance": N_("resistance of the window or door"),
    "window.air_resistance": N_("air resistance of the window or door"),
    "window.frame": N_("material of the frame"),
    "facade.speed": N_("air speed in the gap"),
    "floor.work": N_("heaviness of the work done"),
    "summer.temperature": N_("mean temperature in July"),
    "summer.daily_range": N_("greatest daily range of temperature"),
    "summer.peak_sun": N_("peak sunshine"),
    "summer.mean_sun": N_("mean sunshine"),
    "summer.wind": N_("wind speed in July"),
    "summer.absorptance": N_("solar absorptance"),
}


def named_input(key: str) -> str:
    """Any other text, such as several keys that are named already, stays as it is."""
    name = INPUT_NAMES.get(re.sub(r"\[\d+\]", "", key))
    return with_key(_(name), key) if name else key


def without_keys() -> Callable[[str], str]:
    """What takes the keys that `named_input` added out of a text again."""
    named = (re.escape(named_input(key)).replace(r"\(joints", r"\(joints\[\d+\]") for key in INPUT_NAMES)
    pattern = re.compile("|".join(named))
    return lambda text: pattern.sub(lambda found: found[0].rpartition(" (")[0], text)
