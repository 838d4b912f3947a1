import numpy as np

from lab.figures import canvas, slice_maps
from lab.joints.file import parse_joint
from solver.steady import solve_joint

PIN = """
materials = { concrete.conductivity = 2, wool.conductivity = 0.04, steel.conductivity = 58 }
environments = { room = { temperature = 20, h = 8.7 }, yard = { temperature = -28, h = 23 } }
regions = [
  { fill = "room", box = [[-1, 0, 0], [0, 0.6, 0.6]] },
  { fill = "concrete", box = [[0, 0, 0], [0.2, 0.6, 0.6]] },
  { fill = "wool", box = [[0.2, 0, 0], [0.35, 0.6, 0.6]] },
  { fill = "yard", box = [[0.35, 0, 0], [1, 0.6, 0.6]] },
  { fill = "steel", box = [[0.15, 0.29, 0.29], [0.35, 0.31, 0.31]] },
]
"""


def test_a_faint_cold_spot_spans_many_bands_of_the_inner_surface(monkeypatch):
    monkeypatch.setattr(canvas, "png", lambda figure: figure)
    field = solve_joint(parse_joint(PIN), cell=0.05)
    surface = next(axes for axes in slice_maps.draw_slices(field).axes if axes.get_title() == "x = 0 m")
    assert np.ptp(field.temperature[0]) < 1
    assert len(np.unique(np.digitize(field.temperature[0], surface.collections[0].levels))) > 5
