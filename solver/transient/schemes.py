"""One step in time. Each scheme returns the new state, and the heat that each environment gave in it."""

import math
from collections.abc import Callable
from gettext import gettext as _

from solver.arrays import FloatArray
from solver.errors import ConvergenceError
from solver.transient.balance import Balance, State

Step = tuple[State, FloatArray]
Attempt = Callable[[Balance, State, float], Step | None]

# TR-BDF2 as a Runge-Kutta method: the weights are OUTER, OUTER and DIAGONAL.
DIAGONAL = 1 - math.sqrt(2) / 2
OUTER = math.sqrt(2) / 4
STARTING_STEPS = 8
MOST_HALVINGS = 10


def explicit_step(balance: Balance, state: State, step: float) -> Step:
    return balance.state(state.time + step, state.heat + step * state.gain), step * state.flows


def implicit_step(balance: Balance, state: State, step: float) -> Step:
    """TR-BDF2: of second order like Crank-Nicolson, but it damps the grid's fast modes at any step."""
    if state.time > 0:
        return _halving(_tr_bdf2, balance, state, step)
    # A start is often a jump, which every second-order scheme overshoots. One Euler step costs no order.
    given = 0 * state.flows
    for _part in range(STARTING_STEPS):
        state, heat = _halving(_backward_euler, balance, state, step / STARTING_STEPS)
        given += heat
    return state, given


def _backward_euler(balance: Balance, state: State, step: float) -> Step | None:
    end = balance.implicit(state.time + step, state.heat, step, state.heat)
    return None if end is None else (end, step * end.flows)


def _tr_bdf2(balance: Balance, state: State, step: float) -> Step | None:
    weight = DIAGONAL * step
    middle = balance.implicit(state.time + 2 * weight, state.heat + weight * state.gain, weight, state.heat)
    if middle is None:
        return None
    known = state.heat + OUTER * step * (state.gain + middle.gain)
    end = balance.implicit(state.time + step, known, weight, middle.heat)
    return None if end is None else (end, OUTER * step * (state.flows + middle.flows) + weight * end.flows)


def _halving(attempt: Attempt, balance: Balance, state: State, step: float, halvings: int = 0) -> Step:
    """A front that crosses many cells in one step may not settle; it does in shorter ones."""
    if done := attempt(balance, state, step):
        return done
    if halvings == MOST_HALVINGS:
        raise ConvergenceError(
            _(
                "The step at {time:g} s did not converge. Take a shorter step or a wider melting range."
            ).format(time=state.time)
        )
    middle, first = _halving(attempt, balance, state, step / 2, halvings + 1)
    end, second = _halving(attempt, balance, middle, step / 2, halvings + 1)
    return end, first + second
