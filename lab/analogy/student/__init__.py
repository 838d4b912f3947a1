"""The report that a student hands in. Its writer, in `report`, is slow to load and is not imported here."""

from lab.analogy.student.cover import Cover, remember_cover, remembered_cover
from lab.analogy.student.questions import ControlQuestion, answers_section, control_questions

__all__ = [
    "ControlQuestion",
    "Cover",
    "answers_section",
    "control_questions",
    "remember_cover",
    "remembered_cover",
]
