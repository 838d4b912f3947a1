"""Files as format 1 stored them open whole. The samples are frozen: a new format adds its own beside them.

Expected values are read from each sample by the standard library.
"""

import json
import tomllib
from pathlib import Path

import pytest

from lab.analogy.making.stock import load_stock
from lab.calibration_bench.journal import Journal
from lab.catalogue import find_material
from lab.joints.file import load_joint
from lab.norms.element_file import load_element
from lab.rigs.file import load_rig
from lab.transient.scenario_file import load_scenario

STORED = Path(__file__).parent / "stored"


def samples(kind):
    return pytest.mark.parametrize("path", sorted((STORED / kind).glob("*.toml")), ids=lambda path: path.stem)


def written(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


@samples("joints")
def test_a_joint(path):
    joint, text = load_joint(path).joint, written(path)
    assert [region.fill for region in joint.regions] == [region["fill"] for region in text["regions"]]
    for name, air in text["environments"].items():
        assert joint.environments[name].temperature == air["temperature"]


@samples("elements")
def test_an_element(path):
    layers = load_element(path).element.layers
    assert [layer.thickness for layer in layers] == [
        row["thickness"] for row in written(path).get("layers", [])
    ]


@samples("rigs")
def test_a_rig(path):
    rig, text = load_rig(path), written(path)
    assert (rig.meter.model, rig.meter.address) == (text["meter"]["model"], text["meter"]["address"])
    assert [sensor.channel for sensor in rig.sensors] == [row["channel"] for row in text.get("sensors", [])]
    assert [pin.channel for pin in rig.pins] == [row["channel"] for row in text.get("pins", [])]


@samples("scenarios")
def test_a_scenario(path):
    assert load_scenario(path).title == written(path)["title"]


@samples("stocks")
def test_a_stock(path):
    assert len(load_stock(path).grades) == len(written(path)["grades"])


def test_a_labs_own_material(monkeypatch):
    monkeypatch.setenv("TEPLOLAB_HOME", str(STORED / "home"))
    row = find_material("reed_mat_200")
    assert (row.density, row.conductivity["B"]) == (200, 0.09)


def test_the_raw_data_of_a_calibration():
    path = STORED / "calibration-run.jsonl"
    lines = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    expected = {line["point"]["step"]: line["point"]["values"]["probe"] for line in lines if "point" in line}
    points = Journal.read(path).points
    assert expected and {step: list(point.values["probe"]) for step, point in points.items()} == expected
