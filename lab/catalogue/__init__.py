"""Catalogues of materials and cities: the bundled rows, and those that a lab adds."""

from lab.catalogue.finding import find_city, find_material, search_cities, search_materials
from lab.catalogue.own_rows import add_row, own_faults, own_folder
from lab.catalogue.rows import CONDITIONS, CityRow, MaterialRow

__all__ = [
    "CONDITIONS",
    "CityRow",
    "MaterialRow",
    "add_row",
    "find_city",
    "find_material",
    "own_faults",
    "own_folder",
    "search_cities",
    "search_materials",
]
