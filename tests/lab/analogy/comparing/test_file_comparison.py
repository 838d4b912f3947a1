"""A slab with held faces: the field is linear and the flow is λ·ΔT·height/thickness."""

import pytest

from lab.analogy.comparing.file_comparison import Conditions, compare_file
from lab.joints.file import parse_joint

TWO_ROOMS = """
materials = { slab = { conductivity = 0.5 } }
environments = { upper = { temperature = 20 }, lower = { temperature = 20 }, cold = { temperature = 0 } }
regions = [
  { fill = "lower", box = [[-0.1, 0], [0, 0.4]] },
  { fill = "upper", box = [[-0.1, 0.4], [0, 1]] },
  { fill = "slab", box = [[0, 0], [0.4, 1]] },
  { fill = "cold", box = [[0.4, 0], [0.5, 1]] },
]
"""


def compared(tmp_path, last):
    path = tmp_path / "readings.csv"
    path.write_text(f"x,y,U\n10,20,7.5\n20,50,5\n30,80,{last}\n", encoding="utf-8")
    return compare_file(parse_joint(TWO_ROOMS), path, conditions=Conditions(10, (10, 0), 0.025, 1000))


def test_rooms_at_one_temperature_share_the_current(tmp_path):
    comparison = compared(tmp_path, 2.5)
    assert [comparison.measured_flow, comparison.computed_flow] == pytest.approx([25, 25], rel=1e-4)
    assert not any("beyond" in warning for warning in comparison.warnings)


def test_a_slipped_decimal_point_is_named(tmp_path):
    assert any("beyond" in text and "line 4" in text for text in compared(tmp_path, 25).warnings)
