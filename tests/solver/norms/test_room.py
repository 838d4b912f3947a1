import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from solver.errors import InputError
from solver.norms import room
from solver.norms.room.rectangles import Rectangle, exchange_area
from solver.norms.room.stability import intermittency
from tests.solver.norms.examples import example


def factors(calculation):
    rows = calculation.listings["view_factors"].rows
    return np.array([row[1] for row in rows]), np.array([row[2:-1] for row in rows])


def test_the_faces_of_a_cube_have_the_published_view_factors():
    found = room.room_view_factors(room.ViewFactorInputs(length=2, width=2, height=2))
    assert found.values["floor_to_ceiling"] == approx(0.1998, abs=5e-5)
    assert found.values["floor_to_front"] == approx(0.2000, abs=5e-5)
    assert factors(found)[1][0, 1:3] == approx([0.1998, 0.2000], abs=5e-5)


@pytest.mark.parametrize("seed", range(4))
def test_view_factors_sum_to_one_and_are_reciprocal_in_any_room(seed):
    random = np.random.default_rng(seed)
    length, width, height = random.uniform(2.5, 12, 3)
    insets = tuple(
        room.Patch(
            side=side, **dict(zip(("width", "height", "x", "y"), random.uniform(0.1, 1.2, 4), strict=True))
        )
        for side in ("front", "ceiling", "right", "floor")
    )
    found = room.room_view_factors(
        room.ViewFactorInputs(length=length, width=width, height=height, surfaces=insets)
    )
    areas, phi = factors(found)
    assert phi.sum(axis=1) == approx(1, abs=1e-9)
    assert areas[:, None] * phi == approx((areas[:, None] * phi).T, abs=1e-9)
    assert found.values["floor_sum"] == approx(1, abs=1e-12)


@pytest.mark.parametrize(
    "other",
    [
        Rectangle(2, ((1, 4), (2, 3), (2.8, 2.8))),
        Rectangle(0, ((4, 4), (1, 5), (0.8, 2))),
        Rectangle(1, ((0, 3), (0, 0), (1, 2))),
    ],
)
def test_view_factors_agree_with_numerical_integration(other):
    def points(shape):
        nodes, weights = np.polynomial.legendre.leggauss(14)
        axes = [
            (a + (b - a) * (nodes + 1) / 2, weights * (b - a) / 2) if a < b else ([a], [1])
            for a, b in shape.spans
        ]
        places = np.stack(np.meshgrid(*(axis[0] for axis in axes), indexing="ij"), -1).reshape(-1, 3)
        return places, np.einsum("i,j,k->ijk", *(axis[1] for axis in axes)).ravel()

    floor = Rectangle(2, ((0.5, 2), (0.4, 2.5), (0, 0)))
    (here, w_1), (there, w_2) = points(floor), points(other)
    rays = here[:, None] - there
    kernel = np.abs(rays[..., 2] * rays[..., other.normal]) / (np.pi * (rays**2).sum(-1) ** 2)
    assert exchange_area(floor, other) == approx(w_1 @ kernel @ w_2, rel=1e-7)


def test_radiation_follows_stefan_and_boltzmann_and_reflects_one_less_the_emissivity():
    found = room.radiant_exchange(example("radiation", arrangement="parallel")).values
    assert found["heat_flow"] == approx(6 * 5.67e-8 * (313.15**4 - 291.15**4) / (2 / 0.9 - 1))
    assert found["reflected"] == approx(0.1 * 400)


def test_convection_keeps_the_printed_factors_and_the_right_height_of_transition():
    def found(surface, orientation, size=3):
        inputs = room.ConvectionInputs(surface_temperature=surface, orientation=orientation, size=size)
        return room.convective_exchange(inputs)

    cases = [
        (28, "wall", 1.67),
        (28, "floor", 2.27),
        (12, "ceiling", 2.27),
        (12, "floor", 1.17),
        (28, "ceiling", 1.17),
    ]
    for surface, orientation, factor in cases:
        assert found(surface, orientation).values["coefficient"] == approx(2 * factor)
    assert found(28, "wall").values["transition_height"] == approx(0.58 / 2, abs=0.003)
    assert "coefficient" in found(28, "wall", size=0.2).not_made


@pytest.mark.parametrize("changes", [{}, {"air_temperature": 22}, {"convective_gain": 500, "air_speed": 0.2}])
def test_every_equation_of_a_room_closes_by_the_fourth_power_law(changes):
    found = room.room_balance(example("room-balance", **changes))
    areas, phi = factors(found)
    tau, convected, radiated, conducted, source = np.array(
        [row[2:] for row in found.listings["surfaces"].rows]
    ).T
    power = 5.67e-8 * (tau + 273.15) ** 4
    assert radiated == approx(0.81 * (phi @ power - power), abs=1e-6)
    assert conducted[:2] == approx((tau[:2] + 29) / (np.array([3.1, 0.39]) + 1 / 23))
    assert convected + radiated + source - conducted == approx(0, abs=1e-5)
    aired = 20 / 3600 * 1005 * 353 / 244 * (found.values["air_temperature"] + 29)
    gains = areas @ source + changes.get("convective_gain", 0) + found.values.get("air_heating", 0)
    assert gains == approx(areas @ conducted + aired, abs=1e-4)


def test_the_short_form_closes_and_stays_near_the_full_system():
    short = room.short_balance(example("short-balance")).values
    assert short["gains"] == approx(short["transmission_loss"] + short["ventilation_loss"], abs=1e-4)
    assert short["air_temperature"] == approx(
        room.room_balance(example("room-balance")).values["air_temperature"], abs=0.5
    )


def test_an_unheated_room_takes_the_outdoor_temperature_and_a_sealed_one_is_refused():
    wall = room.RoomSurface(side="front", resistance=3)
    cold = room.room_balance(example("room-balance", surfaces=(wall,), ventilation=0))
    assert cold.values["air_temperature"] == approx(-29, abs=1e-6)
    with pytest.raises(InputError, match="No heat can leave"):
        room.room_balance(example("room-balance", surfaces=(room.RoomSurface(side="front"),), ventilation=0))


def test_a_sized_panel_covers_the_loss_with_the_factor_of_a_re_radiating_network():
    found = room.panel_heating(example("panel-heating")).values
    area = found["panel_area"]
    direct = 0.23 * area
    assert area * found["full_view_factor"] == approx(
        direct + 1 / (1 / (area - direct) + 1 / (11.2 - direct))
    )
    assert found["output"] == approx(520)
    assert not room.panel_heating(example("panel-heating", panel_area=0.9 * area)).verdicts["output"].passed
    assert "panel_area" in room.panel_heating(example("panel-heating", heat_loss=90_000)).not_made


def test_the_intermittency_factor_gives_the_table_and_the_fourier_series():
    table = [0, 0.73, 0.84, 0.84, 0.76, 0.63, 0.45, 0.24, 0]
    assert [intermittency(n / 8, n / 8) for n in range(9)] == approx(table, abs=0.011)
    k = np.arange(1, 200_000)
    series = 2 / np.pi * np.sum(k**-1.5 * np.sin(np.pi * k * 0.3) * np.cos(np.pi * k * 0.3 - np.pi / 4))
    assert intermittency(0.3, 0.3) == approx(series, abs=2e-3)


def test_the_swings_follow_their_closed_forms_and_a_steady_gain_gives_none():
    inputs = room.StabilityInputs(gain=500, surfaces=(room.AbsorbingSurface(area=100, absorptivity=10),))
    assert room.room_stability(inputs).values["amplitude"] == approx(450 * (1 / 1000 + 1 / 625))
    half = room.room_stability(replace(inputs, regime="intermittent", hours=12))
    assert half.values["amplitude"] == approx(450 * (0.76 / 1000 + 1 / 625), rel=1e-3)
    assert room.room_stability(replace(inputs, regime="intermittent", hours=24)).values["amplitude"] == 0


@pytest.mark.parametrize(("season", "uniform"), [("winter", 21), ("summer", 26)])
def test_a_uniform_room_at_the_comfortable_temperature_is_in_the_centre(season, uniform):
    inputs = room.ComfortInputs(season=season, air_temperature=uniform, radiant_temperature=uniform)
    assert room.comfort_conditions(inputs).values["departure"] == approx(0, abs=1e-12)


def test_the_second_condition_takes_its_view_factor_from_the_geometry():
    found = room.comfort_conditions(example("comfort"))
    patch = Rectangle(2, ((-0.005, 0.005), (-0.005, 0.005), (0, 0)))
    phi = exchange_area(patch, Rectangle(2, ((-1.5, 1.5), (-1, 1), (1.1, 1.1)))) / patch.area
    assert found.values["limit_second_1"] == approx(19.2 + 8.7 / phi, rel=1e-4)
    assert found.values["limit_second_2"] == approx(23 - 5 / 0.6)
    assert not room.comfort_conditions(example("summer-comfort", humidity=80)).verdicts["dry_1"].passed


def test_heat_loss_takes_each_addition():
    elements = (
        room.LosingElement(area=10, resistance=2, facing="N"),
        room.LosingElement(kind="door", area=2, resistance=0.5, facing="S", entrance="lobby"),
        room.LosingElement(kind="floor", area=20, resistance=4, beyond_temperature=5),
        room.LosingElement(area=10, resistance=2, facing="N", addition=0),
    )
    inputs = room.HeatLossInputs(
        outside_temperature=-30, room="corner", building_height=10, elements=elements
    )
    losses = [row[-1] for row in room.room_heat_loss(inputs).listings["elements"].rows]
    assert losses == approx([250 * 1.15, 200 * (1.05 + 2.7), 75, 250])


def test_python_callers_get_the_same_refusals():
    with pytest.raises(InputError, match="size.*outside"):
        room.ConvectionInputs(surface_temperature=30, size=math.nan)
