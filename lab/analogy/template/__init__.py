"""The 1:1 drawing from which a paper model is cut, with a blank table for its readings."""

from lab.analogy.template.readings_form import write_readings_form
from lab.analogy.template.writing import (
    FORMATS,
    default_title,
    template_format,
    write_template,
    write_template_and_form,
)

__all__ = [
    "FORMATS",
    "default_title",
    "template_format",
    "write_readings_form",
    "write_template",
    "write_template_and_form",
]
