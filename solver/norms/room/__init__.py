"""The heat exchange in a room, its balance, its stability and its comfort."""

from solver.norms.room.balance import (
    BalanceInputs,
    RoomSurface,
    ShortBalanceInputs,
    SurfaceGroup,
    room_balance,
    short_balance,
)
from solver.norms.room.body import BodyInputs, body_balance
from solver.norms.room.comfort import ComfortInputs, FeltSurface, comfort_conditions
from solver.norms.room.convection import ConvectionInputs, convective_exchange
from solver.norms.room.heat_loss import HeatLossInputs, LosingElement, room_heat_loss
from solver.norms.room.panel import PanelInputs, panel_heating
from solver.norms.room.radiation import RadiationInputs, radiant_exchange
from solver.norms.room.stability import AbsorbingSurface, StabilityInputs, room_stability
from solver.norms.room.view_factors import Patch, ViewFactorInputs, room_view_factors

__all__ = [
    "AbsorbingSurface",
    "BalanceInputs",
    "BodyInputs",
    "ComfortInputs",
    "ConvectionInputs",
    "FeltSurface",
    "HeatLossInputs",
    "LosingElement",
    "PanelInputs",
    "Patch",
    "RadiationInputs",
    "RoomSurface",
    "ShortBalanceInputs",
    "StabilityInputs",
    "SurfaceGroup",
    "ViewFactorInputs",
    "body_balance",
    "comfort_conditions",
    "convective_exchange",
    "panel_heating",
    "radiant_exchange",
    "room_balance",
    "room_heat_loss",
    "room_stability",
    "room_view_factors",
    "short_balance",
]
