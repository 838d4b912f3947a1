"""Finite differences in time on a few cells: the Fourier number, the stable step, and the first steps."""

from dataclasses import dataclass
from gettext import gettext as _
from itertools import accumulate, pairwise

from solver.norms.citations import deduced, lectures
from solver.norms.inputs import Inputs, Measure, choice, given, rows, whole
from solver.norms.measures import AIR, DENSITY, inner_film, inside_air, outer_film, outside_air
from solver.norms.methods.cells import CutLayer, columns_of, half_cell
from solver.notation import N_
from solver.working import (
    Calculation,
    Chart,
    Curve,
    Listing,
    NotMade,
    Quantity,
    Remark,
    Term,
    Verdict,
    Worksheet,
    quantity,
)
from solver.working.terms import least

SCHEMES = {"explicit": N_("explicit"), "implicit": N_("implicit"), "crank-nicolson": N_("Crank-Nicolson")}
# The weight of the new temperatures in the flows.
WEIGHTS = {"explicit": 0.0, "implicit": 1.0, "crank-nicolson": 0.5}


@dataclass(frozen=True, kw_only=True)
class MassiveLayer(CutLayer):
    density: float = given(N_("Density of the material"), "ρ", DENSITY)
    heat_capacity: float = given(N_("Specific heat capacity"), "c", Measure(N_("J/(kg·K)"), 100, 10_000))


@dataclass(frozen=True, kw_only=True)
class TimeStepInputs(Inputs):
    inside_temperature: float = inside_air()
    outside_temperature: float = outside_air()
    initial_temperature: float = given(N_("Initial temperature of the wall"), "t_0", AIR)
    inner_coefficient: float = inner_film()
    outer_coefficient: float = outer_film()
    scheme: str = choice(N_("Difference scheme"), SCHEMES, "explicit")
    step: float = given(N_("Step in time"), "Δz", Measure(N_("s"), 0.001, 1e8))
    steps: int = whole(N_("Number of steps"), "", 1, 200, 6)
    layers: tuple[MassiveLayer, ...] = rows(N_("Layers, from the room"), MassiveLayer)

    def check(self) -> None:
        columns_of(self.layers)


def march_in_time(inputs: TimeStepInputs) -> Calculation:
    sheet, step = Worksheet(_("Finite differences in time")), inputs.term("step")
    sheet.begin(_("Cells and conductances"))
    capacities: list[Quantity] = []
    halves: list[Term] = [1 / inputs.term("inner_coefficient")]
    for n, layer in enumerate(inputs.layers, 1):
        conductivity, c, density = (
            layer.term(key, n) for key in ("conductivity", "heat_capacity", "density")
        )
        dx = sheet.work(_("Width of a cell"), f"Δx_{n}", layer.term("thickness", n) / layer.cells, _("m"))
        term: Term = conductivity * step / (c * density * dx**2)
        sheet.work(
            _("Fourier number of a cell"), f"Fo_{n}", term, origin=lectures("(5.5)"), key=f"fourier_{n}"
        )
        capacity = sheet.work(
            _("Heat capacity of a cell"), f"C_{n}", c * density * dx, _("J/(m²·K)"), deduced()
        )
        capacities += [capacity] * layer.cells
        halves += [half_cell(dx, conductivity)] * layer.cells
    halves.append(1 / inputs.term("outer_coefficient"))
    links = [
        sheet.work(_("Conductance of face {n}").format(n=n), f"k_{n}", 1 / (a + b), _("W/(m²·K)"), deduced())
        for n, (a, b) in enumerate(pairwise(halves))
    ]
    limits = [c / (a + b) for c, (a, b) in zip(capacities, pairwise(links), strict=True)]
    term = least(*limits) if limits[1:] else limits[0]
    stable = sheet.work(
        _("Longest stable explicit step"), "Δz_max", term, _("s"), deduced(), key="stable_step"
    )
    if inputs.scheme == "explicit":
        sheet.add(verdict := Verdict("stable", _("Stability of the scheme"), step, "≤", stable, _("s")))
        if not verdict.passed:
            reason = _(
                "This step can make the temperatures oscillate. Shorten it, or take the implicit scheme."
            )
            sheet.add(NotMade("steps", _("Temperatures step by step, °C"), reason))
            return sheet.done()
    elif inputs.scheme == "crank-nicolson" and step.value > 2 * stable.value:
        sheet.add(Remark(_("At so long a step Crank-Nicolson is stable, but may oscillate."), warning=True))
    history = _march(inputs, [c.value for c in capacities], [k.value for k in links])
    _write_steps(sheet, inputs, history, capacities, links)
    sheet.add(Remark(_("For long runs, joints and freezing, use teplolab transient.")))
    return sheet.done()


def _march(inputs: TimeStepInputs, capacities: list[float], links: list[float]) -> list[list[float]]:
    import numpy as np

    k, weight = np.array(links), WEIGHTS[inputs.scheme]
    losses = np.diag(k[:-1] + k[1:]) - np.diag(k[1:-1], 1) - np.diag(k[1:-1], -1)
    storage, loads = np.diag(capacities) / inputs.step, np.zeros(len(capacities))
    loads[0] += k[0] * inputs.inside_temperature
    loads[-1] += k[-1] * inputs.outside_temperature
    history = [np.full(len(capacities), float(inputs.initial_temperature))]
    for _step in range(inputs.steps):
        known = (storage - (1 - weight) * losses) @ history[-1] + loads
        history.append(np.linalg.solve(storage + weight * losses, known).astype(float))
    return [row.tolist() for row in history]


def _write_steps(
    sheet: Worksheet,
    inputs: TimeStepInputs,
    history: list[list[float]],
    capacities: list[Quantity],
    links: list[Quantity],
) -> None:
    t_i, t_e, step = inputs.terms("inside_temperature", "outside_temperature", "step")
    old, new = (
        [t_i, *(quantity(f"t{mark}_{n}", t) for n, t in enumerate(row, 1)), t_e]
        for mark, row in zip(("", "′"), history[-2:], strict=True)
    )
    sheet.begin(_("The last step, written out"))
    for n, capacity in enumerate(capacities, 1):
        before, after = (links[n - 1] * (t[n - 1] - t[n]) + links[n] * (t[n + 1] - t[n]) for t in (old, new))
        flow = {"explicit": before, "implicit": after}.get(inputs.scheme, (before + after) / 2)
        term = old[n] + step / capacity * flow
        sheet.work(_("Cell {n}").format(n=n), f"t′_{n}", term, "°C", deduced(), key=f"temperature_{n}")
    sheet.begin(caption := _("Temperatures step by step, °C"))
    names = [f"t_{n}" for n in range(1, len(capacities) + 1)]
    cells = tuple((n, *row) for n, row in enumerate(history))
    widths = [layer.step for layer in columns_of(inputs.layers)]
    centres = tuple(end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True))
    shown = sorted({round(inputs.steps * share / 4) for share in range(5)})
    curves = tuple(Curve(_("step {n}").format(n=n), centres, tuple(history[n])) for n in shown)
    sheet.add(
        Listing("steps", caption, ("step", *names), (_("Step number"), *names), cells, ".2f"),
        Chart("profiles", caption, _("Depth from the room, m"), "t, °C", curves),
    )
