"""The air and the heat demand of a whole building."""

from solver.norms.building.energy_inputs import SunlitWindows
from solver.norms.building.heat_demand import DemandPart, HeatDemandInputs, specific_heat_demand
from solver.norms.building.heat_protection import (
    HeatProtectionInputs,
    ProtectionPart,
    protection_characteristic,
)
from solver.norms.building.infiltration import InfiltrationInputs, Opening, infiltration_heat
from solver.norms.building.pressures import PressureInputs, storey_pressures

__all__ = [
    "DemandPart",
    "HeatDemandInputs",
    "HeatProtectionInputs",
    "InfiltrationInputs",
    "Opening",
    "PressureInputs",
    "ProtectionPart",
    "SunlitWindows",
    "infiltration_heat",
    "protection_characteristic",
    "specific_heat_demand",
    "storey_pressures",
]
