import math

import pytest

from lab.transient.scenario_file import example_names, load_scenario, parse_scenario
from solver.errors import InputError
from solver.transient import Melting

WALL = """
duration = "2 h"
layers = [{ name = "brick", thickness = 0.2, conductivity = 0.8, density = 1800, heat_capacity = 880 }]
[boundaries]
inside = { temperature = 20, h = 8 }
outside = { temperature = 0, resistance = 0.04 }
"""


@pytest.mark.parametrize("name", example_names())
def test_every_bundled_scenario_has_what_a_run_needs(name):
    problem = load_scenario(name).problem
    assert all(problem.volumetric_capacity(material) > 0 for material in problem.materials)


def test_an_element_file_gives_its_layers_and_the_scenario_adds_to_them(shared):
    names = ("plaster", "brickwork", "expanded polystyrene", "render")
    text = f'element = "penza-wall.toml"\nduration = 60\n{WALL[WALL.index("[boundaries]") :]}[materials]\n'
    text += "".join(f'"{name}" = {{ density = 900, heat_capacity = 900 }}\n' for name in names)
    history = parse_scenario(text, folder=shared("cases")).solve()
    resistance = 1 / 8 + 0.68 / 0.76 + 0.15 / 0.041 + 0.04
    assert history.heat_flow["inside"] == pytest.approx(20 / resistance, rel=1e-6)


def test_a_joint_file_is_found_beside_the_scenario(tmp_path):
    (tmp_path / "j.toml").write_text(
        """materials.a = { conductivity = 1, density = 2, heat_capacity = 3 }
        environments.e = { temperature = 4, h = 5 }
        regions = [{ fill = "e", box = [[0, 0], [2, 1]] }, { fill = "a", box = [[0, 0], [1, 1]] }]""",
        encoding="utf-8",
    )
    (tmp_path / "s.toml").write_text(
        """joint = "j.toml"
        duration = "1,5 мин"
        materials.a = { density = 7, melting = { temperature = [1, 3], latent_heat = 9 } }
        boundaries.e.flux = { table = [[0, 0], ["10 s", 8], [20, 0]], repeat = true }""",
        encoding="utf-8",
    )
    problem = load_scenario(tmp_path / "s.toml").problem
    assert (problem.duration, problem.volumetric_capacity("a")) == (90, 21)
    assert problem.melting == {"a": Melting(3, 9, width=2)}
    assert (problem.air("e")(45), problem.flux("e")(45), problem.joint.environments["e"].resistance) == (
        4,
        4,
        0.2,
    )


def test_layers_of_one_name_stay_apart_and_a_lone_flux_has_no_film():
    text = WALL.replace("}]", '}, { name = "brick", thickness = 0.1, conductivity = 0.4 }]')
    joint = parse_scenario(text.replace("temperature = 0, resistance = 0.04", "flux = 0")).problem.joint
    assert [material.conductivity for material in joint.materials.values()] == [0.8, 0.4]
    assert joint.environments["outside"].resistance == math.inf


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"2 h"', '"2 weeks"', "duration: .* not a time"),
        ('"2 h"', "-1", "duration: must be greater"),
        ("duration", "durration", "Did you mean “duration”"),
        ("duration", 'joint = "wall"\nduration', "exactly one of"),
        ("duration", 'scheme = "explict"\nduration', "Did you mean “explicit”"),
        ("duration", "regions = []\nduration", "not a scenario"),
        ("duration", "materials.brik.density = 1\nduration", "materials.brik: .* “brick”"),
        ("temperature = 20, ", "", "boundaries.inside.temperature: this key is missing"),
        ("= 20,", "= { mean = 0, amplitude = 1 },", "temperature.period: this key is missing"),
        ("= 20,", "= { table = [[0, 1], [0, 2]] },", r"table\[2\]\[1\]: the first column"),
        ("= 20,", "= { table = [[0, 1], [9, 2]], repeat = true },", "must end with"),
        ("= 0.8", "= [[0, 1], [10, -1]]", r"conductivity\[2\]\[2\]"),
        ("= 880", "= 880, melting = { temperature = [2, 1], latent_heat = 1 }", "melting.temperature"),
    ],
)
def test_a_refusal_names_the_key(old, new, said):
    with pytest.raises(InputError, match=said):
        parse_scenario(WALL.replace(old, new), "s.toml")


def test_a_fault_in_an_embedded_joint_is_named_by_its_whole_key():
    with pytest.raises(InputError, match="s.toml: joint.materials.a.conductivity"):
        parse_scenario("duration = 1\njoint.materials.a.conductivity = 0", "s.toml")
