"""The calculations that `teplolab calc` and its screen offer, and their bundled examples."""

from collections.abc import Callable
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path
from typing import Any

from solver.norms import building, climate, methods, room
from solver.norms.inputs import Inputs
from solver.notation import N_
from solver.working import Calculation

EXAMPLES = Path(__file__).parents[1] / "examples" / "calculations"
ROOM, BUILDING = N_("A room"), N_("A building")
CLIMATE, METHODS = N_("Climate and moisture"), N_("Field methods, step by step")


@dataclass(frozen=True)
class Calculator:
    """`norm` decides which edition of the climate tables a city's name stands for."""

    group: str
    label: str
    inputs: type[Inputs]
    work: Callable[[Any], Calculation]
    norm: str = "snip-23-02-2003"

    @property
    def title(self) -> str:
        return _(self.label)

    @property
    def takes_city(self) -> bool:
        return any(description.city for description in self.inputs.described().values())


CALCULATORS = {
    "heat-loss": Calculator(ROOM, N_("Heat loss of a room"), room.HeatLossInputs, room.room_heat_loss),
    "view-factors": Calculator(
        ROOM, N_("View factors in a room"), room.ViewFactorInputs, room.room_view_factors
    ),
    "radiation": Calculator(ROOM, N_("Radiant exchange"), room.RadiationInputs, room.radiant_exchange),
    "convection": Calculator(
        ROOM, N_("Convective exchange"), room.ConvectionInputs, room.convective_exchange
    ),
    "room-balance": Calculator(ROOM, N_("Heat balance of a room"), room.BalanceInputs, room.room_balance),
    "short-balance": Calculator(
        ROOM, N_("Heat balance of a room in four equations"), room.ShortBalanceInputs, room.short_balance
    ),
    "panel-heating": Calculator(ROOM, N_("Panel heating"), room.PanelInputs, room.panel_heating),
    "room-stability": Calculator(
        ROOM, N_("Thermal stability of a room"), room.StabilityInputs, room.room_stability
    ),
    "comfort": Calculator(ROOM, N_("Conditions of comfort"), room.ComfortInputs, room.comfort_conditions),
    "body-balance": Calculator(ROOM, N_("Heat balance of the body"), room.BodyInputs, room.body_balance),
    "pressures": Calculator(
        BUILDING, N_("Stack and wind pressure by storey"), building.PressureInputs, building.storey_pressures
    ),
    "infiltration": Calculator(
        BUILDING, N_("Infiltration and its heat"), building.InfiltrationInputs, building.infiltration_heat
    ),
    "heat-demand": Calculator(
        BUILDING,
        N_("Specific heat demand (SNiP 23-02-2003)"),
        building.HeatDemandInputs,
        building.specific_heat_demand,
    ),
    "heat-protection": Calculator(
        BUILDING,
        N_("Heat-protection characteristic (SP 50.13330.2012)"),
        building.HeatProtectionInputs,
        building.protection_characteristic,
        norm="sp-50.13330.2012",
    ),
    "design-temperature": Calculator(
        CLIMATE, N_("Design temperature by provision"), climate.ProvisionInputs, climate.design_temperature
    ),
    "inertia-rule": Calculator(
        CLIMATE,
        N_("Design temperature by inertia (the older rule)"),
        climate.InertiaRuleInputs,
        climate.temperature_by_inertia,
    ),
    "heating-period": Calculator(
        CLIMATE,
        N_("Heating period from monthly means"),
        climate.HeatingPeriodInputs,
        climate.heating_period_from_months,
    ),
    "design-wind": Calculator(CLIMATE, N_("Design wind speed"), climate.WindInputs, climate.design_wind),
    "moist-air": Calculator(CLIMATE, N_("Moist air"), climate.MoistAirInputs, climate.moist_air_state),
    "moisture-content": Calculator(
        CLIMATE, N_("Moisture content of a material"), climate.MoistureInputs, climate.moisture_content
    ),
    "sorption": Calculator(
        CLIMATE, N_("Sorption and its hysteresis"), climate.SorptionInputs, climate.sorption
    ),
    "grid-method": Calculator(METHODS, N_("The grid method"), methods.GridInputs, methods.grid_method),
    "analogy-scales": Calculator(
        METHODS, N_("Scales of the electro-thermal analogy"), methods.AnalogyInputs, methods.analogy_scales
    ),
    "time-steps": Calculator(
        METHODS, N_("Finite differences in time"), methods.TimeStepInputs, methods.march_in_time
    ),
}
# The calculation that each belongs to, and what sets it apart.
FURTHER_EXAMPLES = {
    "intermittent-heating": ("room-stability", N_("Thermal stability under intermittent heating")),
    "summer-comfort": ("comfort", N_("Comfort under a cooled ceiling in summer")),
    "house-demand": ("heat-demand", N_("Specific heat demand of a one-family house")),
}


def example_groups() -> dict[str, dict[str, str]]:
    """The title of each bundled example by its name, under the title of its group."""
    groups: dict[str, dict[str, str]] = {}
    for name, calculator in CALCULATORS.items():
        further = {each: _(label) for each, (of, label) in FURTHER_EXAMPLES.items() if of == name}
        groups.setdefault(_(calculator.group), {}).update({name: calculator.title} | further)
    return groups
