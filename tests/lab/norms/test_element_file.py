import math
import random

import pytest
from pytest import approx

from lab.catalogue import search_cities, search_materials
from lab.files.toml_file import KeyedError
from lab.joints.file import load_joint
from lab.language import set_language
from lab.norms.checking import check_file
from lab.norms.element_file import element_names, load_element, parse_element
from lab.working.text import calculation_lines
from solver.norms.editions import EDITIONS
from solver.norms.element import BUILDINGS, KINDS, check_element

pytest_plugins = ["tests.economies"]

WALL = """format = 1
norm = "snip-23-02-2003"
[indoor]
temperature = 20
humidity = 55
[climate]
city = "Penza"
[[layers]]
material = "brick_clay_1800"
thickness = 0.51
"""
ROD = """materials = { wall = { conductivity = 0.5 }, rod = { conductivity = 2 } }
environments = { inside = { temperature = 20 }, outside = { temperature = 0 } }
regions = [
    { fill = "inside", box = [[-0.1, 0, 0], [0, 0.5, 0.5]] },
    { fill = "outside", box = [[0.2, 0, 0], [0.3, 0.5, 0.5]] },
    { fill = "wall", box = [[0, 0, 0], [0.2, 0.5, 0.5]] },
    { fill = "rod", box = [[0, 0.2, 0.2], [0.2, 0.3, 0.3]] },
]
"""
FILMS = 1 / 8.7 + 1 / 23


def changed(old, new):
    assert old in WALL
    return parse_element(WALL.replace(old, new), "wall.toml")


def test_the_catalogue_follows_the_norm_the_building_and_the_conditions():
    """The figures are those of SNiP 23-01-99*, SP 131.13330.2020 and SNiP II-3-79* annex 3."""
    assert parse_element(WALL).climate.design_temperature == -29
    assert changed("snip-23-02-2003", "СП 50.13330.2012").climate.design_temperature == -27
    assert changed("format = 1", 'building = "hospital"').climate.heating_days == 222
    assert parse_element(WALL).layers[0].conductivity == 0.7
    assert changed("Penza", "Москва").layers[0].conductivity == 0.81
    assert changed("format = 1", 'conditions = "Б"').layers[0].conductivity == 0.81


@pytest.mark.parametrize(
    ("city", "design"),
    [("St. Petersburg", -26), ("г. Москва", -28), ("Ekaterinburg", -32), ("Алма-Ата", -20.1)],
)
def test_a_city_goes_by_its_usual_spellings(city, design):
    assert changed("Penza", city).climate.design_temperature == design


def test_a_written_density_picks_the_grade_and_a_name_is_a_title():
    assert changed('brick_clay_1800"', 'Expanded polystyrene"\ndensity = 150').layers[0].conductivity == 0.052
    assert changed("format = 1", 'name = "North wall"').title == "North wall"


def test_light_concrete_on_thick_brickwork_is_the_insulation_but_a_lining_is_not():
    """An insulant has λ < 0.3, and the plane is at its outer face; in one layer, at 2/3."""
    layer = '[[layers]]\nmaterial = "{}"\nthickness = {}\n'.format
    clad = WALL + layer("aerated_concrete_600", 0.1) + layer("mortar_cement_sand_1800", 0.02)
    values = check_element(parse_element(clad)).values
    assert values["plane_depth"] == approx(0.61)
    assert values["insulation_thickness"] == approx(
        0.22 * (3.175 - FILMS - 0.51 / 0.7 - 0.02 / 0.76), abs=1e-4
    )
    lined = check_element(parse_element(WALL + layer("plasterboard_800", 0.025)))
    assert lined.values["plane_depth"] == approx(0.34)


@pytest.mark.parametrize(("setting", "recalled"), [("", False), ('building = "office"', True)])
def test_rows_of_the_2003_table_that_were_read_only_in_later_editions_are_unconfirmed(setting, recalled):
    listed = check_element(changed("format = 1", setting)).unconfirmed
    assert any("required resistances" in text for text in listed) == recalled


def test_a_written_key_wins_and_sheds_the_catalogues_origin():
    layer = changed("thickness", "conductivity = 0.5\nthickness").layers[0]
    assert (layer.conductivity, layer.density, layer.absorptivity) == (0.5, 1800, None)
    assert "conductivity" not in layer.origins
    assert changed('"Penza"', '"Penza"\ndesign_temperature = -40').climate.design_temperature == -40


def test_an_unconfirmed_catalogue_value_is_listed():
    assert any("λ_1" in text for text in check_element(changed("brick_clay_1800", "eps_150")).unconfirmed)


def test_a_named_room_takes_the_norms_values():
    indoor = parse_element(
        WALL.replace("temperature = 20\nhumidity = 55", 'room = "living"').replace("Penza", "Omsk")
    ).indoor
    assert (indoor.temperature, indoor.humidity) == (21, 55)


@pytest.mark.parametrize(
    ("name", "gain"),
    [
        ("cellular concrete", 6),
        ("lightweight-aggregate concrete", 5),
        ("плиты из каменной ваты", 3),
        ("Пенополистирол", 25),
        ("extruded polystyrene", 1.5),
        ("полистиролбетон", 5),
        ("plasterboard", None),
    ],
)
def test_the_allowed_gain_follows_the_layers_name(name, gain):
    assert (
        changed('material = "brick_clay_1800"', f'name = "{name}"\nconductivity = 0.2')
        .layers[0]
        .moisture_gain
        == gain
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "0.51",
            "510",
            ("layer 1 (Solid clay brickwork, cement-sand mortar), thickness", "millimetres", "0.51"),
        ),
        ('brick_clay_1800"\nthickness = 0.51', 'steel_7850"\nthickness = 1', ("millimetres", "0.001")),
        ("Penza", "Pensa", ("climate.city", "penza_1999")),
        ("brick_clay_1800", "brick_cley", ("layer 1 (brick_cley), material", "brick_clay_1800")),
        ('material = "brick_clay_1800"', "", ("layer 1, conductivity", "material")),
        ("temperature = 20", "", ("indoor.temperature", "missing")),
        ("temperature = 20", "temperature = 293.15", ("kelvins", "20")),
        ("55", "0.55", ("per cent", "55")),
        ("thickness", "heat_capacity = 0.88\nthickness", ("kJ", "880")),
        ("snip-23-02-2003", "din-4108", ("norm", "snip-23-02-2003")),
        ('"Penza"', '"Penza"\ndesign_temperature = 29', ("design_temperature", "minus")),
        ("format = 1", 'element = "rof"', ("element", "roof")),
        ("0.51", "0.51\nuniformity = 0.7", ("uniformity", "top of the file")),
        ("format = 1", "height = 20", ("height", "[air]")),
        ("0.51", "0.51\nconductivty = 1", ("“conductivity”",)),
        ("brick_clay_1800", "air_gap", ("gap = true",)),
        ("format = 1", "format = 2", ("newer",)),
        ("format = 1", "joints = [{ psi = 0.1, length = 2 }]", ("area",)),
    ],
)
def test_a_slip_is_named_with_its_cure(old, new, words):
    with pytest.raises(KeyedError) as refusal:
        changed(old, new)
    assert [word for word in ("wall.toml", *words) if word not in str(refusal.value)] == []


def test_a_check_without_its_inputs_is_never_passed():
    found = check_element(parse_element(WALL.replace('city = "Penza"', "").replace("humidity = 55", "")))
    assert not found.verdicts
    assert "climate.heating_days" in found.not_made["resistance"].reason
    assert "climate.design_temperature" in found.not_made["sanitary"].reason
    assert {"vapour", "air", "dew_point"} <= found.not_made.keys()


def test_any_catalogue_element_has_each_main_check_made_or_explained():
    chance, materials, cities = random.Random(6), search_materials(), search_cities()
    for kind in [name for name, kind in KINDS.items() if not kind.opening and name != "partition"]:
        text = f'norm = "{chance.choice([*EDITIONS])}"\nelement = "{kind}"\n'
        text += f'building = "{chance.choice([*BUILDINGS])}"\n'
        text += f'city = "{chance.choice(cities).id}"\n[air]\nheight = 20\n'
        text += f"[indoor]\ntemperature = {chance.randint(10, 28)}\nhumidity = {chance.randint(30, 90)}\n"
        for material in chance.sample(materials, chance.randint(1, 4)):
            text += f'[[layers]]\nmaterial = "{material.id}"\nthickness = {chance.randint(1, 400) / 1000}\n'
        found = check_element(parse_element(text))
        for name in ("resistance", "sanitary", "vapour", "air"):
            assert (name in found.verdicts) != (name in found.not_made), text


@pytest.mark.parametrize("name", element_names())
def test_every_example_is_worked_out_in_russian(name):
    set_language("ru")
    element = load_element(name).element
    assert calculation_lines(check_element(element))[0] == element.title
    assert not any(text.isascii() for text in (element.title, *(layer.name for layer in element.layers)))


def checked(folder, text):
    (folder / "wall.toml").write_text(text, encoding="utf-8")
    return check_file(load_element(folder / "wall.toml"))


def test_the_field_of_a_mixed_layer_lies_between_the_bounds_and_beside_the_norm():
    found = check_file(load_element("timber-frame")).values
    assert found["iso_lower_resistance"] < found["field_resistance"] < found["iso_upper_resistance"]
    assert found["resistance"] == found["added_resistance"] == approx(found["field_resistance"], 0.02)


def test_outside_the_range_the_verdict_rests_on_the_field(tmp_path):
    """Between surfaces held at their temperatures, a rib right through conducts in parallel."""
    rib = "inclusion = { conductivity = 50, width = 0.01, spacing = 0.5 }\n"
    found = checked(tmp_path, "inner_h = 1000\nouter_h = 1000\n" + WALL + rib)
    assert "addition_of_conductances" in found.not_made
    assert found.verdicts["resistance"].actual.value == approx(0.51 / (0.98 * 0.7 + 0.02 * 50), 0.08)


def test_a_joint_file_gives_the_psi_of_a_corner(tmp_path):
    """A corner between held surfaces has the shape factor 0.559 (Langmuir; Carslaw and Jaeger)."""
    joint = load_joint("corner").text.replace(", h = 8.7", "").replace(", h = 23", "")
    (tmp_path / "held.toml").write_text(joint, encoding="utf-8")
    found = checked(tmp_path, "area = 10\n" + WALL + '[[joints]]\njoint = "held.toml"\nlength = 3\n').values
    assert found["psi_1"] == approx(0.559 * 0.76, 0.02)
    assert found["reduced_resistance"] == approx(1 / (1 / (FILMS + 0.51 / 0.7) + 0.3 * found["psi_1"]))


@pytest.mark.usefixtures("few_points", "undrawn", "unflushed")
def test_a_virtual_record_gives_a_psi_that_is_labelled(command, tmp_path):
    """A plain wall has no psi, and the paper's flow is good to a few per cent."""
    run = command("run", "wall", "--seed", 1, "--out", "run", "--json").values
    found = checked(tmp_path, "area = 10\n" + WALL + f"[[joints]]\nrecord = '{run['record']}'\nlength = 3\n")
    assert found.values["psi_1"] == approx(
        (run["heat_flow"]["measured"] - run["heat_flow"]["computed"]) / 46, abs=1e-3
    )
    assert "virtual rig" in "\n".join(calculation_lines(found, working=False))


def test_a_joint_in_space_gives_its_chi(tmp_path):
    """Between held surfaces a rod adds its own conductance, less that of the wall it replaces."""
    (tmp_path / "rod.toml").write_text(ROD, encoding="utf-8")
    found = checked(tmp_path, "area = 1\n" + WALL + '[[joints]]\njoint = "rod.toml"\ncount = 4\n').values
    assert found["chi_1"] == approx((2 - 0.5) * 0.1**2 / 0.2, 1e-3)
    assert found["added_transmittance"] == approx(4 * found["chi_1"])


def test_the_commands_list_copy_check_and_report(command, tmp_path):
    assert "penza-wall" in command("elements", "--json").values["elements"]
    assert command("elements", "window", "--save").returncode == 0
    found = command("check", "window.toml", "--out", "out", "--json").values
    assert found["checks"]["resistance"] == {
        "required": approx(0.000075 * 5071.5 + 0.15),
        "actual": 0.56,
        "passed": True,
    }
    assert found["values"]["vapour_resistance_to_plane"] is None
    assert "class B" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    failing = command("check", "penza-brick", "--brief")
    assert failing.returncode == 0 and "NOT met" in failing.stdout
    assert command("check", "penza-wal").returncode == 2


@pytest.mark.parametrize("thickness", [0.0002, 0.004, 0.005])
def test_a_barrier_that_needs_no_conductivity_is_a_film_for_the_other_methods_too(thickness):
    barrier = f"[[layers]]\nthickness = {thickness}\nvapour_resistance = 7.3\n"
    assert [layer.is_film for layer in parse_element(WALL + barrier).layers] == [False, True]


@pytest.mark.parametrize(
    ("correction", "conductivity"),
    [("slow_drying = true", 1.1 * 0.7), ("pore_diameter = 0.05", 0.7 + 0.0007 * 50)],
)
def test_a_corrected_conductivity_changes_the_absorptivity_of_a_catalogue_material(correction, conductivity):
    """s = √(2π·λ·c·ρ/T), for clay brick with 1 % of water. The table's s, 9.2, is for λ = 0.7."""
    absorptivity = (2 * math.pi * conductivity * (880 + 41.9) * 1800 / 86400) ** 0.5
    inertia = check_element(parse_element(WALL + correction)).values["inertia"]
    assert inertia == approx(0.51 / conductivity * absorptivity, rel=1e-3)
    assert parse_element(WALL + "slow_drying = false").layers[0].absorptivity == 9.2
