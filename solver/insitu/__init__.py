"""A wall's resistance from heat flux and temperatures logged on site.

`running(series, wall) -> Running` is the cheap result for a live screen: `resistance`, `hours`,
`conditions` (name: True, False or None), `converged`.
"""

from solver.insitu.series import Sensors, Series, Wall

__all__ = ["Sensors", "Series", "Wall"]
