"""Guided calibrations, on a rig file's instruments, on typed values or on virtual instruments.

To go through one:

    with Guide.start(Request("channel")) as guide:
        for step in guide.pending:
            guide.measure(step)  # waits for a steady reading
            guide.keep()  # with the typed values, if the step has any
        entries = guide.file().entries
"""

from lab.calibration_bench.guide import Guide
from lab.calibration_bench.plan import Result
from lab.calibration_bench.request import PROCEDURES, Request

__all__ = ["PROCEDURES", "Guide", "Request", "Result"]
