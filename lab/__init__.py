"""The practicals, and the files, records and reports that they share."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lab.analogy.comparing.file_comparison import Conditions, compare_file
    from lab.analogy.paper.design import design_model
    from lab.analogy.paper.twin import solve_twin
    from lab.analogy.practical import run_practical
    from lab.document.writing import write_document
    from lab.joints.file import load_joint, parse_joint
    from lab.language import set_language
    from lab.norms.calculation_file import load_calculation
    from lab.norms.checking import check_file
    from lab.norms.element_file import load_element
    from lab.rigs.file import load_rig
    from lab.transient.scenario_file import load_scenario
    from lab.working.report import calculation_document

__all__ = [
    "Conditions",
    "calculation_document",
    "check_file",
    "compare_file",
    "design_model",
    "load_calculation",
    "load_element",
    "load_joint",
    "load_rig",
    "load_scenario",
    "parse_joint",
    "run_practical",
    "set_language",
    "solve_twin",
    "write_document",
]

# Every command imports this package, and few need the numerics.
_LAZY = {
    "Conditions": "lab.analogy.comparing.file_comparison",
    "calculation_document": "lab.working.report",
    "check_file": "lab.norms.checking",
    "compare_file": "lab.analogy.comparing.file_comparison",
    "design_model": "lab.analogy.paper.design",
    "load_calculation": "lab.norms.calculation_file",
    "load_element": "lab.norms.element_file",
    "load_joint": "lab.joints.file",
    "load_rig": "lab.rigs.file",
    "load_scenario": "lab.transient.scenario_file",
    "parse_joint": "lab.joints.file",
    "run_practical": "lab.analogy.practical",
    "set_language": "lab.language",
    "solve_twin": "lab.analogy.paper.twin",
    "write_document": "lab.document.writing",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(name)
    return getattr(import_module(_LAZY[name]), name)
