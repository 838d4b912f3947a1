import math

from solver.errors import ConvergenceError
from solver.validation import run_case


def test_a_case_fails_on_a_wrong_number_a_missing_one_or_no_convergence():
    def diverging(backend):
        raise ConvergenceError("stalled")

    verdicts = [run_case("", lambda b, v=v: [("t", 1, v, 0.1)]).passed for v in (1.05, 1.2, math.nan)]
    assert verdicts == [True, False, False]
    outcome = run_case("", diverging)
    assert (outcome.passed, outcome.error) == (False, "stalled")
