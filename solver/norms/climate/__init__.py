"""Design values of the climate, moist air, and moisture in materials."""

from solver.norms.climate.air_state import MoistAirInputs, moist_air_state
from solver.norms.climate.heating_period import HeatingPeriodInputs, heating_period_from_months
from solver.norms.climate.moisture import (
    IsothermPoint,
    MoistureInputs,
    SorptionInputs,
    moisture_content,
    sorption,
)
from solver.norms.climate.outdoor_temperature import (
    InertiaRuleInputs,
    ProvisionInputs,
    design_temperature,
    temperature_by_inertia,
)
from solver.norms.climate.wind import WindDirection, WindInputs, design_wind

__all__ = [
    "HeatingPeriodInputs",
    "InertiaRuleInputs",
    "IsothermPoint",
    "MoistAirInputs",
    "MoistureInputs",
    "ProvisionInputs",
    "SorptionInputs",
    "WindDirection",
    "WindInputs",
    "design_temperature",
    "design_wind",
    "heating_period_from_months",
    "moist_air_state",
    "moisture_content",
    "sorption",
    "temperature_by_inertia",
]
