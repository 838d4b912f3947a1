import pytest

from solver.norms.element import Climate, Element, Indoor, Layer, check_element

PENZA = Climate(
    design_temperature=-29,
    heating_days=207,
    heating_temperature=-4.5,
    wind=5.6,
    yearly_vapour_pressure=740,
    seasons=((4, -9.7), (3, 1.8), (5, 16.14)),
    frost_days=154,
    frost_temperature=-8.44,
    frost_vapour_pressure=324,
)


@pytest.fixture
def penza():
    return PENZA


@pytest.fixture
def check():
    """Check layers, given as (thickness, conductivity) or whole, in a Penza dwelling."""

    def run(*layers, indoor=None, climate=PENZA, **settings):
        layers = tuple(each if isinstance(each, Layer) else Layer("layer", *each) for each in layers)
        return check_element(Element("element", layers, indoor or Indoor(20, 55), climate, **settings))

    return run
