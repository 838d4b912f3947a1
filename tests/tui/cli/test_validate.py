import pytest

from solver.validation import joints


def test_validate_sets_published_beside_computed(command):
    values = command("validate", "--case", "case 2", "--json").values
    (case,) = values["cases"]
    assert values["passed"]
    assert case["checks"][-1]["computed"] == pytest.approx(9.5, abs=0.1)
    assert command("validate", "--case", "no such").returncode == 2


def test_validate_fails_when_a_value_is_off(command, monkeypatch):
    monkeypatch.setitem(joints.ISO_2_PUBLISHED, (0, 0), 17.8)
    done = command("validate", "--case", "case 2")
    assert done.returncode == 1
    assert "case 2: FAILED" in done.stdout
