"""The normative checks of one element of the envelope, each with its working."""

from solver.norms.element.checks import check_element
from solver.norms.element.kinds import BUILDINGS, KINDS, building_titles, kind_titles
from solver.norms.element.layers import Bridge, Inclusion, Layer, Passage, Zone
from solver.norms.element.model import (
    Air,
    Climate,
    Economy,
    Element,
    Facade,
    Floor,
    Indoor,
    Summer,
    Vapour,
    Window,
)

__all__ = [
    "BUILDINGS",
    "KINDS",
    "Air",
    "Bridge",
    "Climate",
    "Economy",
    "Element",
    "Facade",
    "Floor",
    "Inclusion",
    "Indoor",
    "Layer",
    "Passage",
    "Summer",
    "Vapour",
    "Window",
    "Zone",
    "building_titles",
    "check_element",
    "kind_titles",
]
