"""A class: a variant of the practical for each student, and the marking of what they hand in."""

from lab.classroom.class_file import Classroom, Student, load_class, save_scheme
from lab.classroom.issuing import Issued, issue_variants
from lab.classroom.marking import Marks, mark_class
from lab.classroom.roster import read_roster

__all__ = [
    "Classroom",
    "Issued",
    "Marks",
    "Student",
    "issue_variants",
    "load_class",
    "mark_class",
    "read_roster",
    "save_scheme",
]
