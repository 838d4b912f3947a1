"""Three constructions of a course paper for Penza, recomputed from its printed inputs."""

from dataclasses import replace

import pytest

from lab.norms.element_file import load_element
from solver.norms.element import check_element

NAMES = ("penza-brick", "penza-wall", "penza-attic")
FIGURES = {
    "saturation_pressure": "2340 2340 2340",
    "dew_point": "10.71 10.71 10.71",
    "degree_days": "5071.5 5071.5 5071.5",
    "required_resistance": "3.175 3.175 4.182",
    "sanitary_resistance": "1.408 1.408 1.690",
    "resistance": "1.1253 4.7117 5.2521",
    "reduced_resistance": "1.1253 3.2511 5.2521",
    "temperature_drop": "5.005 1.732 0.965",
    "insulation_thickness": "- 0.1455 -",
    "pressure_difference": "39.46 39.46 39.46",
    "required_air_resistance": "78.92 78.92 78.92",
    "air_resistance": "764 834 30320.67",
    "vapour_resistance": "6.263 9.263 14.727",
    "vapour_resistance_to_plane": "4.101 9.040 14.172",
    "plane_saturation_winter": "618 277 284",
    "plane_saturation_spring_autumn": "1062 708 716",
    "plane_saturation_summer": "1991 1842 1846",
    "plane_saturation_frost": "657 309 316",
    "required_vapour_resistance_year": "-0.055 0.187 0.447",
    "eta": "56.9 -24.4 -5.15",
    "required_vapour_resistance_frost": "0.193 1.030 0.725",
}


def as_printed(value, figure):
    return f"{value:.{len(figure.partition('.')[2])}f}"


@pytest.mark.parametrize("column", range(3), ids=NAMES)
def test_every_figure_comes_out_to_its_last_digit(column):
    values = check_element(load_element(NAMES[column]).element).values
    figures = {key: row.split()[column] for key, row in FIGURES.items() if row.split()[column] != "-"}
    assert {key: as_printed(values[key], figure) for key, figure in figures.items()} == figures


@pytest.mark.parametrize(("name", "figure"), [*zip(NAMES, ("0.020", "1.801", "1.217"), strict=True)])
def test_with_the_papers_own_fifteen_per_cent(name, figure):
    element = load_element(name).element
    layers = tuple(replace(layer, moisture_gain=15) for layer in element.layers)
    found = check_element(replace(element, layers=layers)).values["required_vapour_resistance_frost"]
    assert as_printed(found, figure) == figure


def test_the_short_file_gives_what_its_inputs_and_the_catalogue_allow(command, shared):
    found = command("check", shared("cases/penza-wall.toml"), "--json").values
    assert found["values"]["inner_surface_temperature"] == pytest.approx(20 - 1.732, abs=1e-3)
    assert found["values"]["required_vapour_resistance_year"] == pytest.approx(0.187, abs=0.01)
    assert all(found["checks"][name]["passed"] for name in ("resistance", "sanitary", "vapour"))
    assert "air" not in found["checks"] and "air.height" in found["not_made"]["air"]
    assert found["values"]["required_air_resistance"] is None
