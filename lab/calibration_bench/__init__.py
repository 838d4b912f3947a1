"""Guided calibrations, on a rig file's instruments, on typed values or on virtual instruments.

To go through one:

    with Guide.start(Request("channel")) as guide:
        for step in guide.pending:
            guide.measure(step)  # waits for a steady reading
            guide.keep()  # with the typed values, if the step has any
        entries = guide.file().entries
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lab.calibration_bench.procedure_names import PROCEDURES

if TYPE_CHECKING:
    from lab.calibration_bench.guide import Guide
    from lab.calibration_bench.plan import Result
    from lab.calibration_bench.request import Request

__all__ = ["PROCEDURES", "Guide", "Request", "Result"]

# These need NumPy, which `--help` must not wait for.
_LAZY = {"Guide": "guide", "Request": "request", "Result": "plan"}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)
