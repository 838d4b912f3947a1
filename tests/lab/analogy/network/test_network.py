import math
import re
import shutil
import subprocess

import numpy as np
import pytest

from lab.analogy.network import Wishes, design_network, netlist, prepare_network, solve
from lab.analogy.network.comparison import compare_network_file, compare_network_record
from lab.analogy.network.faults import NETWORK_FAULTS, find_faults
from lab.analogy.network.files import write_design_files
from lab.analogy.network.measuring import begin, connect, read_all, reopen
from lab.analogy.network.virtual import soldered
from lab.joints.file import load_joint, parse_joint
from lab.records.practical import open_record
from lab.rigs.file import parse_rig
from solver.errors import InputError

pytest_plugins = ["tests.economies"]

# IEC 60063
E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)
AIR = "environments = { in = { temperature = 20, h = 8 }, out = { temperature = -20, h = 25 } }\n"
TILTED_WALL = """
materials = { brick = { conductivity = 0.7 }, wool = { conductivity = 0.05 } }
regions = [
    { fill = "out", polygon = [[0, 0], [0.8, 0.6], [0.86, 0.52], [0.06, -0.08]] },
    { fill = "in", polygon = [[-0.18, 0.24], [0.62, 0.84], [0.56, 0.92], [-0.24, 0.32]] },
    { fill = "brick", polygon = [[0, 0], [0.8, 0.6], [0.62, 0.84], [-0.18, 0.24]] },
    { fill = "wool", polygon = [[0, 0], [0.8, 0.6], [0.77, 0.64], [-0.03, 0.04]] },
]
"""
PIPE = """
materials.wool = { conductivity = 0.05 }
regions = [
    { fill = "out", box = [[-1, -1], [1, 1]] },
    { fill = "wool", circle = { center = [0, 0], radius = 0.3 } },
    { fill = "in", circle = { center = [0, 0], radius = 0.12 } },
]
"""
PIPE_RESISTANCE = (1 / (8 * 0.12) + math.log(0.3 / 0.12) / 0.05 + 1 / (25 * 0.3)) / (2 * math.pi)


@pytest.fixture(scope="module")
def corner():
    return prepare_network(load_joint("corner"))


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize(("name", "series"), [("stair-wall", "E24"), ("panel-rib", "E96")])
def test_ngspice_solves_the_netlist_to_our_voltages(tmp_path, name, series):
    network = design_network(load_joint(name).joint, Wishes(series))
    (tmp_path / "n.cir").write_text(netlist(network, 12.0), encoding="ascii")
    printed = subprocess.run(
        ["ngspice", "-b", "n.cir"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    theirs = dict(re.findall(r"^\s*(n\d+|ve1#branch)\s+(\S+)\s*$", printed.stdout, re.MULTILINE))
    ours = solve(network)
    assert [float(theirs[f"n{i + 1}"]) for i in range(len(network.nodes))] == pytest.approx(
        12 * ours.potential, rel=1e-5
    )
    assert -float(theirs["ve1#branch"]) == pytest.approx(12 * ours.warm_current, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "resistance", "within"),
    [(TILTED_WALL, 1 / 8 + 0.25 / 0.7 + 0.05 / 0.05 + 1 / 25, 1e-6), (PIPE, PIPE_RESISTANCE, 0.02)],
    ids=["tilted wall", "pipe"],
)
def test_exact_values_give_the_closed_form_and_standard_ones_are_e24(text, resistance, within):
    network = design_network(parse_joint(AIR + text))
    exact = solve(network, [resistor.exact for resistor in network.resistors])
    assert exact.heat_flow == pytest.approx(40 / resistance, rel=within)
    assert len(network.nodes) <= 64
    assert {round(ohms / 10 ** math.floor(math.log10(ohms) - 1), 6) for ohms in network.ohms} <= set(E24)


def test_the_cost_of_tolerance_is_that_of_a_monte_carlo(corner):
    twin = corner.twin.solution
    built = [soldered(twin, seed)[0] for seed in range(200)]
    spread = np.sqrt(np.mean([(each.temperatures - twin.temperatures) ** 2 for each in built]))
    assert corner.costs.tolerance.rms_kelvin == pytest.approx(spread, rel=0.1)
    assert corner.costs.tolerance.flow == pytest.approx(
        np.std([b.heat_flow for b in built]) / twin.heat_flow, rel=0.15
    )


@pytest.mark.parametrize("fault", [None, *NETWORK_FAULTS])
def test_a_fault_is_named_and_a_sound_network_is_not_accused(corner, fault):
    twin, made = corner.twin.solution, {fault} - {None}
    right = 0
    for seed in range(20):
        shown = np.round(soldered(twin, seed, tuple(made))[1], 3)
        right += {finding.fault for finding in find_faults(twin, shown, 10.0)} == made
    assert right >= (18 if fault else 19)


def test_an_open_resistor_is_found_by_name(corner):
    ohms = corner.network.ohms.copy()
    busiest = int(np.abs(corner.twin.solution.drops[:100]).argmax())
    ohms[busiest] = 1e12
    (finding,) = find_faults(corner.twin.solution, solve(corner.network, ohms).potential, 10.0)
    assert finding.parts[0] == f"R{busiest + 1}" and "open" in finding.text


def test_too_few_nodes_do_not_clear_a_network(corner, tmp_path):
    (path := tmp_path / "two.csv").write_text("node;U, V\n1;9\n2;1\n", encoding="utf-8")
    assert "Too few nodes" in compare_network_file(corner, path).finding_lines()[0]


def test_the_pins_can_follow_the_tables_of_a_rig_file(corner, tmp_path):
    pins = write_design_files(corner, tmp_path, 10.0)["pins"].read_text("utf-8")
    rig = parse_rig(f'[meter]\nmodel = "keysight-34970a"\naddress = "COM3"\n{pins}', "rig.toml")
    assert len(set(corner.twin.nodes_at([pin.at for pin in rig.pins]).tolist()) - {-1}) == 40


@pytest.mark.parametrize("form", ["node;U, mV", "", "x (mm),y (mm),U (V)"])
def test_readings_come_by_node_or_by_place(corner, tmp_path, form):
    rows = []
    for node, ((x, y), share) in enumerate(
        zip(corner.points, corner.twin.solution.potential, strict=True), 1
    ):
        by_node = f"N{node};{1e4 * share:.0f}" if form else f"{node} {10 * share:.3f}"
        rows.append(f"{1000 * x:.0f},{1000 * y:.0f},{10 * share:.3f}" if "x" in form else by_node)
    (path := tmp_path / "r.csv").write_text("\n".join([form, *reversed(rows)]), encoding="utf-8")
    result = compare_network_file(corner, path)
    assert (result.comparison.points, result.findings) == (len(rows), ())
    assert result.comparison.bench_rms < 0.005


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node,U\n1,2\n999,3", "line 3: “999” is not a node"),
        ("x (mm),y (mm),U\n100,100,2\n0,0,1", "no node at"),
    ],
)
def test_a_reading_that_is_on_no_node_is_refused(corner, tmp_path, text, cause):
    (path := tmp_path / "r.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        compare_network_file(corner, path)


def test_pins_read_the_seeded_network_into_a_record_that_opens_again(corner, tmp_path, unflushed):
    record = begin(corner, tmp_path, mode="pins", seed=3)
    with connect(corner, record) as session:
        session.check()
        read_all(session)
    record = open_record(record.path)
    result, truth = compare_network_record(reopen(record), record), soldered(corner.twin.solution, 3)[0]
    assert result.comparison.readings.virtual and len(result.nodes) == 40
    assert result.comparison.measured == pytest.approx(truth.temperatures[list(result.nodes)], abs=0.03)
    assert result.comparison.measured_flow == pytest.approx(truth.heat_flow, rel=0.003)
    record.settings["network"]["format"] = 2
    with pytest.raises(InputError, match="another version"):
        reopen(record)
