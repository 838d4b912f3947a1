"""Why the model was off: the faults that the readings show, and whether measured and computed agree."""

from lab.analogy.diagnosis.budget import Budget
from lab.analogy.diagnosis.findings import Finding
from lab.analogy.diagnosis.next_probe import Suggestion
from lab.analogy.diagnosis.smoothness import Inspection, inspect_file, inspect_readings
from lab.analogy.diagnosis.text import diagnosis_lines, diagnosis_summary
from lab.analogy.diagnosis.verdict import Corrected, Diagnosis, diagnose

__all__ = [
    "Budget",
    "Corrected",
    "Diagnosis",
    "Finding",
    "Inspection",
    "Suggestion",
    "diagnose",
    "diagnosis_lines",
    "diagnosis_summary",
    "inspect_file",
    "inspect_readings",
]
