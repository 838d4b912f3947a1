"""The network of 380 mm of brick and 100 mm of wool, whose field has a closed form."""

import numpy as np
import pytest

from lab.analogy.network import prepare_network, solve
from lab.joints.file import load_joint

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed")

WALL = """
materials = { brick = { conductivity = 0.7 }, wool = { conductivity = 0.04 } }
environments = { in = { temperature = 20, h = 8.7, humidity = 55 }, out = { temperature = -28, h = 23 } }
regions = [
    { fill = "in", box = [[-0.1, 0], [0, 1]] },
    { fill = "out", box = [[0.48, 0], [0.6, 1]] },
    { fill = "brick", box = [[0, 0], [0.38, 1]] },
    { fill = "wool", box = [[0.38, 0], [0.48, 1]] },
]
"""
TO_FACES = np.cumsum([1 / 8.7, 0.38 / 0.7, 0.1 / 0.04])
RESISTANCE = TO_FACES[-1] + 1 / 23
MEASURED = ("network", "wall.toml", "--readings", "nodes.csv", "--out", ".")


def shares(network):
    return 1 - np.interp(network.nodes[:, 0], [0, 0.38, 0.48], TO_FACES) / RESISTANCE


@pytest.fixture
def network(tmp_path):
    (tmp_path / "wall.toml").write_text(WALL, encoding="utf-8")
    network = prepare_network(load_joint(str(tmp_path / "wall.toml"))).network
    rows = (f"{node};{10 * share:.3f}\n" for node, share in enumerate(shares(network), 1))
    (tmp_path / "nodes.csv").write_text("".join(rows), encoding="utf-8")
    return network


@pytest.mark.parametrize(
    ("times", "fits", "judged"), [(1, True, True), (2, False, True), (1000, False, False)]
)
def test_a_current_that_is_not_the_networks_is_named(network, command, tmp_path, times, fits, judged):
    amps = times * 10 * network.resistance_scale / RESISTANCE
    values = command(*MEASURED, "--current", amps, "--json").values
    assert values["current_fits"] == fits
    assert ("sanitary" in values["norms"]["measured"]["checks"]) == judged
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert ("No fault is found" in page, "but this network takes" in page) == (fits, not fits)


def test_the_city_that_the_checks_ask_for_can_be_given(network, command):
    assert "or --city" in command(*MEASURED).stdout
    command("network", "wall.toml", "--measure", "--nodes", 12, "--out", "run")
    for words in (MEASURED, ("report", "run")):
        norms = command(*words, "--city", "Penza", "--json").values["norms"]
        assert norms["city"] and "resistance" in norms["computed"]["checks"]


def test_links_with_no_resistor_are_listed_and_change_nothing(network, command, tmp_path):
    exact = solve(network, [each.exact for each in network.resistors])
    assert exact.potential == pytest.approx(shares(network))
    assert exact.heat_flow == pytest.approx(48 / RESISTANCE)
    # With them the grid of 6 by 10 nodes is whole, and has a film at each end of a row.
    assert len(network.resistors) + len(network.omitted) == 5 * 10 + 6 * 9 + 2 * 10
    said = command("network", "wall.toml", "--out", ".").stdout
    for text in (said, (tmp_path / "design.html").read_text(encoding="utf-8")):
        assert "No resistor is needed between nodes 12–18, 18–24" in text
