"""Where each figure of a row comes from.

A bundled row says so in one cell, `source; source: column column; ...`. The first source stands for every
column that is not named. A doubt is added to a column's source, and any other source replaces it.
"""

from dataclasses import dataclass
from gettext import gettext as _

from solver.notation import N_

OWN = "own"
MARK = "?"
"""After an unconfirmed figure. A star would be read as part of an edition's name."""
_DOUBTS = frozenset({"misfit"})
_UNCONFIRMED = _DOUBTS | {"recalled", "recalled_course", "last_digit", "disputed", "matched", "degree_days"}
_WORDS = {
    OWN: N_("the lab's own row"),
    "transcription": N_("read in a public transcription of the table"),
    "recalled": N_("recalled, not read in a source"),
    "recalled_course": N_("recalled; agrees with a lecture course"),
    "last_digit": N_("read in a public transcription, but the last digit is recalled"),
    "misfit": N_("doubtful: 3 to 6 % below the value that λ, ρ and c give"),
    "course": N_("read in a course's worked example"),
    "sheet": N_("the norm gives none: use the vapour resistance of the sheet"),
    "disputed": N_("recalled; public calculators disagree"),
    "matched": N_("recalled; one public calculator agrees"),
    "course_zone": N_("inferred from a course's worked example"),
    "left_out": N_("left out: the transcribed value contradicts the months"),
    "calculator": N_("read in a public Kazakh building calculator"),
    "degree_days": N_("recalled; its degree-days give the required resistance published by Calk.kz"),
    "spok": N_("the edition is inferred from another transcription"),
}
_BESIDE_MARK = {
    "recalled": "",
    "recalled_course": N_("agrees with a lecture course"),
    "last_digit": N_("all but the last digit read in a public transcription"),
    "disputed": N_("public calculators disagree"),
    "matched": N_("one public calculator agrees"),
    "degree_days": N_("its degree-days give the required resistance published by Calk.kz"),
}
"""What is left to say where the figure is already marked as recalled."""
TRANSCRIPTIONS = {
    "ltabdulin": "github.com/ltabdulin-prog/sp131-climate",
    "kupaev": "github.com/kupaev1978-dotcom/teploteh_raschet",
    "rostov": "github.com/rostov-da/ThermalProtectionBuilding",
    "spok": "github.com/spok/energo_building",
}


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

    def words(self, column: str = "", *, marked: bool = False) -> str:
        """`marked` is for a citation, which gets the mark of a recalled figure from whatever shows it."""
        said = (_source_words(source, marked) for source in self.sources(column))
        return "; ".join(filter(None, [*said, self.remark]))


def parse_provenance(cell: str) -> Provenance:
    usual, *rest = (part.strip() for part in cell.split(";"))
    parts = (part.partition(":") for part in rest)
    return Provenance(usual, tuple((source, tuple(columns.split())) for source, _colon, columns in parts))


def edition_name(edition: str) -> str:
    """An edition as the reader's language spells it."""
    spelling = {"SNiP": _("SNiP"), "SP": _("SP"), "RK": _("RK")}
    return " ".join(spelling.get(word, word) for word in edition.split())


def _source_words(source: str, marked: bool) -> str:
    if marked and source in _BESIDE_MARK:
        return _BESIDE_MARK[source] and _(_BESIDE_MARK[source])
    if source not in TRANSCRIPTIONS:
        return _(_WORDS[source])
    read = _("read in the transcription at {address}").format(address=TRANSCRIPTIONS[source])
    return f"{read}; {_(_WORDS[source])}" if source in _WORDS else read
