"""An element being edited, in one or more variants, and their comparison."""

from lab.layer_study.comparison import comparison_rows, write_study_report
from lab.layer_study.variant import Result, Variant, new_variant, open_variant

__all__ = ["Result", "Variant", "comparison_rows", "new_variant", "open_variant", "write_study_report"]
