"""The design wind speed, from the wind rose of January."""

import math
from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import lectures
from solver.norms.inputs import BadInput, Inputs, choice, given, rows
from solver.norms.measures import COMPASS, PER_CENT, SPEED
from solver.notation import N_
from solver.working import Calculation, Listing, NotMade, Remark, Term, Worksheet, quantity
from solver.working.terms import greatest


@dataclass(frozen=True, kw_only=True)
class WindDirection(Inputs):
    direction: str = choice(N_("Wind from the"), COMPASS)
    frequency: float = given(N_("Frequency in January"), "f", PER_CENT)
    speed: float = given(N_("Mean speed in January"), "v", SPEED)


@dataclass(frozen=True, kw_only=True)
class WindInputs(Inputs):
    directions: tuple[WindDirection, ...] = rows(N_("Wind rose"), WindDirection, most=8)

    def check(self) -> None:
        for index, row in enumerate(self.directions):
            if row.direction in (earlier.direction for earlier in self.directions[:index]):
                raise BadInput(("directions", index, "direction"), _("this value is given twice."))
        # Eight frequencies rounded to whole per cent can exceed 100 by four.
        if sum(row.frequency for row in self.directions) > 104:
            raise BadInput("directions", _("the frequencies add up to more than 100 %."))


def design_wind(inputs: WindInputs) -> Calculation:
    sheet, label, unit = Worksheet(_("Design wind speed")), _("Design wind speed"), _("m/s")
    cells = tuple((row.chosen("direction"), row.frequency, row.speed) for row in inputs.directions)
    header = (_("Wind from the"), "f, %", f"v, {unit}")
    sheet.add(Listing("rose", _("Wind rose"), ("direction", "frequency", "speed"), header, cells))

    def fastest(text: str, name: str, low: float, high: float) -> Term | None:
        speeds = [
            quantity(f"v_{n}", row.speed)
            for n, row in enumerate(inputs.directions, 1)
            if low <= row.frequency < high
        ]
        if not speeds:
            return None
        return sheet.work(text, name, greatest(*speeds) if speeds[1:] else speeds[0], unit, lectures())

    wind = fastest(_("Fastest of those with 16 % or more"), "v_a", 16, math.inf)
    if wind is None:
        sheet.add(NotMade("wind", label, _("No direction has a frequency of 16 % or more.")))
        return sheet.done()
    rare = fastest(_("Fastest of those with 12 to 15 %"), "v_b", 12, 16)
    if rare is not None and rare.evaluate() - wind.evaluate() >= 1 - 1e-9:
        sheet.add(Remark(_("The rarer wind is faster by 1 m/s or more, so it is taken.")))
        wind = rare
    sheet.work(label, "v", wind, unit, lectures(), key="wind")
    return sheet.done()
