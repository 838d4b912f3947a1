"""What the title page says, and the lab's part of it, which this computer remembers."""

from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.document import TitlePage
from lab.files.outputs import write_atomically
from lab.files.text_file import read_text
from lab.files.toml_file import parse_toml
from lab.files.user_folder import user_folder

FORMAT = 1
LAB_PART = ("institution", "department", "instructor", "place")
"""The next student at this computer must not find the last one's name."""


@dataclass(frozen=True)
class Cover:
    """An empty field becomes a line to fill in."""

    student: str = ""
    group: str = ""
    variant: str = ""
    instructor: str = ""
    institution: str = ""
    department: str = ""
    place: str = ""

    def title_page(self, year: int) -> TitlePage:
        labels = cover_labels()
        heading = (getattr(self, key) or f"{labels[key]} {'_' * 36}" for key in ("institution", "department"))
        pairs = (
            (_("Done by the student"), self.student),
            (labels["group"], self.group),
            (labels["variant"], self.variant),
            (_("Checked by"), self.instructor),
            (_("Date, signature"), ""),
        )
        place = ", ".join(filter(None, [self.place, str(year)]))
        return TitlePage("\n".join(heading), _("Laboratory report"), pairs, place)


def cover_labels() -> dict[str, str]:
    return {
        "student": _("Student's name"),
        "group": _("Study group"),
        "variant": _("Variant of the task"),
        "instructor": _("Instructor's name"),
        "institution": _("Institution"),
        "department": _("Department"),
        "place": _("Town"),
    }


def remembered_cover() -> Cover:
    path = _cover_file()
    if not path.is_file():
        return Cover()
    root = parse_toml(read_text(path), str(path))
    root.required("format")
    root.check_format(FORMAT)
    keys = root.table(("format", *LAB_PART))
    return Cover(**{key: keys[key].text() for key in LAB_PART if key in keys})


def remember_cover(cover: Cover) -> None:
    import tomlkit

    remembered_cover()  # a newer program's file is refused, not overwritten
    values = {"format": FORMAT, **{key: getattr(cover, key) for key in LAB_PART}}
    write_atomically(_cover_file(), tomlkit.dumps(values))


def _cover_file() -> Path:
    return user_folder() / "title-page.toml"
