"""A plane wall as a 3D joint, whose field has a closed form."""

# 10 K across 0.1 + 0.2/0.5 m²·K/W gives 20 W/m² along y, and t = 8 − 40·y.
WALL = """
materials.brick.conductivity = 0.5
environments = { room = { temperature = 10, resistance = 0.1 }, yard = { temperature = 0 } }
regions = [
  { fill = "room", box = [[0, -1, 0], [1, 0, 0.6]] },
  { fill = "brick", box = [[0, 0, 0], [1, 0.2, 0.6]] },
  { fill = "yard", box = [[0, 0.2, 0], [1, 1, 0.6]] },
]
"""
