"""The grid method on a few cells, small enough to follow by hand."""

from dataclasses import dataclass
from gettext import gettext as _
from itertools import product

from solver.norms.citations import lectures
from solver.norms.inputs import BadInput, Inputs, given, rows, whole
from solver.norms.measures import CONDUCTIVITY, LENGTH, inner_film, inside_air, outer_film, outside_air
from solver.norms.methods.cells import MOST_COLUMNS, CutLayer, columns_of, half_cell
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, Listing, Remark, Term, Worksheet, quantity
from solver.working.terms import total

Cell = tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class Inclusion(Inputs):
    conductivity: float = given(N_("Thermal conductivity"), "λ", CONDUCTIVITY)
    first_column: int = whole(N_("First column, from the room"), "", 1, MOST_COLUMNS)
    last_column: int = whole(N_("Last column"), "", 1, MOST_COLUMNS)
    first_row: int = whole(N_("First row"), "", 1, MOST_COLUMNS)
    last_row: int = whole(N_("Last row"), "", 1, MOST_COLUMNS)


@dataclass(frozen=True, kw_only=True)
class GridInputs(Inputs):
    """A strip of wall between two lines of symmetry."""

    inside_temperature: float = inside_air()
    outside_temperature: float = outside_air()
    inner_coefficient: float = inner_film()
    outer_coefficient: float = outer_film()
    height: float = given(N_("Height of the strip"), "H", LENGTH)
    row_count: int = whole(N_("Rows of cells"), "", 1, MOST_COLUMNS)
    column: int = whole(N_("Column of the node to write out"), "", 1, MOST_COLUMNS, 1)
    row: int = whole(N_("Its row"), "", 1, MOST_COLUMNS, 1)
    layers: tuple[CutLayer, ...] = rows(N_("Layers, from the room"), CutLayer)
    inclusions: tuple[Inclusion, ...] = rows(N_("Inclusions"), Inclusion, least=0, most=20)

    def check(self) -> None:
        self.require_above("inside_temperature", "outside_temperature")
        cause = _("it must lie between {low} and {high} on this grid.")
        for axis, count in (("column", len(columns_of(self.layers))), ("row", self.row_count)):
            if getattr(self, axis) > count:
                raise BadInput(axis, cause.format(low=1, high=count))
            for index, inclusion in enumerate(self.inclusions):
                first, last = getattr(inclusion, f"first_{axis}"), getattr(inclusion, f"last_{axis}")
                if first > count:
                    raise BadInput(("inclusions", index, f"first_{axis}"), cause.format(low=1, high=count))
                if not first <= last <= count:
                    raise BadInput(("inclusions", index, f"last_{axis}"), cause.format(low=first, high=count))


def _links(inputs: GridInputs, columns: list[CutLayer], cell: Cell) -> dict[Cell, Term]:
    """The conductances from a cell, per metre of depth. The air stands in the columns before and after."""
    dy = quantity("Δy", inputs.height / inputs.row_count)

    def half(at: Cell, across: bool) -> Term:
        x, y = at
        if not 0 <= x < len(columns):
            return 1 / inputs.term("inner_coefficient" if x < 0 else "outer_coefficient")
        conductivity = columns[x].conductivity
        for part in inputs.inclusions:
            if part.first_column <= x + 1 <= part.last_column and part.first_row <= y + 1 <= part.last_row:
                conductivity = part.conductivity
        step = quantity(f"Δx_{x + 1}", columns[x].step) if across else dy
        return half_cell(step, quantity(f"λ_{x + 1},{y + 1}", conductivity))

    x, y = cell
    dx = quantity(f"Δx_{x + 1}", columns[x].step)
    links: dict[Cell, Term] = {(n, y): dy / (half(cell, True) + half((n, y), True)) for n in (x - 1, x + 1)}
    beside = (n for n in (y - 1, y + 1) if 0 <= n < inputs.row_count)
    return links | {(x, n): dx / (half(cell, False) + half((x, n), False)) for n in beside}


def _solve(inputs: GridInputs, links: dict[Cell, dict[Cell, Term]], width: int) -> dict[Cell, float]:
    import numpy as np

    place = {cell: index for index, cell in enumerate(links)}
    air = {
        (x, y): t
        for x, t in ((-1, inputs.inside_temperature), (width, inputs.outside_temperature))
        for y in range(inputs.row_count)
    }
    matrix, loads = np.zeros((len(place), len(place))), np.zeros(len(place))
    for cell, index in place.items():
        for other, link in links[cell].items():
            matrix[index, index] += (k := link.evaluate())
            if other in air:
                loads[index] += k * air[other]
            else:
                matrix[index, place[other]] -= k
    return air | dict(zip(place, map(float, np.linalg.solve(matrix, loads)), strict=True))


def grid_method(inputs: GridInputs) -> Calculation:
    sheet, columns = Worksheet(_("The grid method")), columns_of(inputs.layers)
    xs, ys = range(len(columns)), range(inputs.row_count)
    links = {(x, y): _links(inputs, columns, (x, y)) for x, y in product(xs, ys)}
    field = _solve(inputs, links, len(columns))
    t_i, t_e, height = inputs.terms("inside_temperature", "outside_temperature", "height")
    alpha_i, alpha_e = inputs.terms("inner_coefficient", "outer_coefficient")
    sheet.begin(_("The equations of all nodes, solved together"))
    names = tuple(str(x + 1) for x in xs)
    cells: tuple[tuple[str | float, ...], ...] = tuple((str(y + 1), *(field[x, y] for x in xs)) for y in ys)
    caption, keys = _("Temperatures of the nodes, °C"), ("row", *(f"column_{name}" for name in names))
    sheet.add(Listing("field", caption, keys, (_("Row / column"), *names), cells, ".2f"))
    sheet.begin(_("The equation of node ({column}; {row})").format(column=inputs.column, row=inputs.row))
    pulls = []
    for n, ((x, y), link) in enumerate(links[inputs.column - 1, inputs.row - 1].items(), 1):
        label = _("Conductance to node ({column}; {row})").format(column=x + 1, row=y + 1)
        k = sheet.work(
            label if x in xs else _("Conductance to the air"), f"k_{n}", link, _("W/(m·K)"), lectures()
        )
        pulls.append((k, quantity(f"t_{n}", field[x, y])))
    term: Term = total(k * t for k, t in pulls) / total(k for k, t in pulls)
    sheet.work(_("Temperature of the node"), "t_0", term, "°C", lectures("(4.4)"), key="node_temperature")
    sheet.begin(_("What the field gives"))
    flows = [
        quantity(f"k_i,{y + 1}", links[0, y][-1, y].evaluate())
        * (t_i - quantity(f"t_1,{y + 1}", field[0, y]))
        for y in ys
    ]
    flow = sheet.work(_("Heat flow from the room"), "Q", total(flows), _("W/m"), lectures(), key="heat_flow")
    dy = quantity("Δy", inputs.height / inputs.row_count)
    surface = [t_i - each / (alpha_i * dy) for each in flows]
    coldest = min(surface, key=lambda each: each.evaluate())
    sheet.work(_("Coldest inner surface"), "τ_min", coldest, "°C", lectures(), key="coldest_inner_surface")
    unit, term = _("m²·K/W"), (t_i - t_e) * height / flow
    reduced = sheet.work(
        _("Reduced heat-transfer resistance"), "R_red", term, unit, lectures(), key="reduced_resistance"
    )
    layers = (
        part.term("thickness", n) / part.term("conductivity", n) for n, part in enumerate(inputs.layers, 1)
    )
    term = total([1 / alpha_i, *layers, 1 / alpha_e])
    plain = sheet.work(
        _("Resistance without the inclusions"), "R_0", term, unit, lectures(), key="resistance"
    )
    sheet.work(_("Uniformity factor"), "r", reduced / plain, origin=lectures(), key="uniformity")
    heights = tuple(dy.value * (y + edge) for y in ys for edge in (0, 1))
    curve = Curve("τ_i", heights, tuple(each.evaluate() for each in surface for edge in (0, 1)))
    sheet.add(
        Chart("surface", _("Temperature of the inner surface"), _("Height, m"), "τ, °C", (curve,)),
        Remark(
            _("So coarse a grid shows the method. For a converged field of any joint, use teplolab solve.")
        ),
    )
    return sheet.done()
