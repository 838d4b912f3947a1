"""Where each figure of a row comes from.

A bundled row says so in one cell, `source; source: column column; ...`. The first source stands for every
column that is not named. A doubt is added to a column's source, and any other source replaces it.
"""

from dataclasses import dataclass
from gettext import gettext as _

OWN = "own"
_DOUBTS = frozenset({"misfit"})
_UNCONFIRMED = _DOUBTS | {"recalled", "recalled_course", "last_digit", "disputed", "matched", "degree_days"}


@dataclass(frozen=True)
class Provenance:
    """`remark` is what a lab wrote about a row of its own."""

    usual: str
    exceptions: tuple[tuple[str, tuple[str, ...]], ...] = ()
    remark: str = ""

    def sources(self, column: str) -> tuple[str, ...]:
        named = tuple(source for source, columns in self.exceptions if column in columns)
        return named if set(named) - _DOUBTS else (self.usual, *named)

    def unconfirmed(self, column: str) -> bool:
        return not _UNCONFIRMED.isdisjoint(self.sources(column))

    def words(self, column: str = "") -> str:
        return "; ".join(filter(None, [*map(_source_words, self.sources(column)), self.remark]))


def parse_provenance(cell: str) -> Provenance:
    usual, *rest = (part.strip() for part in cell.split(";"))
    parts = (part.partition(":") for part in rest)
    return Provenance(usual, tuple((source, tuple(columns.split())) for source, colon, columns in parts))


def edition_name(edition: str) -> str:
    """An edition as the reader's language spells it."""
    spelling = {"SNiP": _("SNiP"), "SP": _("SP"), "RK": _("RK")}
    return " ".join(spelling.get(word, word) for word in edition.split())


def _source_words(source: str) -> str:
    transcribed = _("read in the transcription at {address}")
    return {
        OWN: _("the lab's own row"),
        "transcription": _("read in a public transcription of the table"),
        "recalled": _("recalled, not read in a source"),
        "recalled_course": _("recalled; agrees with a lecture course"),
        "last_digit": _("read in a public transcription, but the last digit is recalled"),
        "misfit": _("doubtful: 3 to 6 % below the value that λ, ρ and c give"),
        "course": _("read in a course's worked example"),
        "sheet": _("the norm gives none: use the vapour resistance of the sheet"),
        "ltabdulin": transcribed.format(address="github.com/ltabdulin-prog/sp131-climate"),
        "kupaev": transcribed.format(address="github.com/kupaev1978-dotcom/teploteh_raschet"),
        "rostov": transcribed.format(address="github.com/rostov-da/ThermalProtectionBuilding"),
        "spok": transcribed.format(address="github.com/spok/energo_building")
        + "; "
        + _("the edition is inferred from another transcription"),
        "disputed": _("recalled; public calculators disagree"),
        "matched": _("recalled; one public calculator agrees"),
        "course_zone": _("inferred from a course's worked example"),
        "left_out": _("left out: the transcribed value contradicts the months"),
        "calculator": _("read in a public Kazakh building calculator"),
        "degree_days": _("recalled; its degree-days give the required resistance published by Calk.kz"),
    }[source]
