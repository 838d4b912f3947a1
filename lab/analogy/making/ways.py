"""The ways to make a material, and the words in which a user asks for one: `sheets:2+perforated`."""

from dataclasses import dataclass, replace
from gettext import gettext as _
from typing import Literal

from lab.analogy.making.stock import Grade, Stock
from lab.files.toml_file import suggestion
from lab.language import number
from lab.table_file import parse_number
from solver.errors import InputError

Kind = Literal["sheets", "perforated", "foil", "cut-out"]
WORDS = ("sheets", "grade", "perforated", "pitch", "foil", "cut-out")
_RUSSIAN = dict(zip(("листы", "сорт", "перфорация", "шаг", "фольга", "вырез"), WORDS, strict=True))


@dataclass(frozen=True)
class Way:
    """Foil is glued on one sheet of its grade. Holes go through all the layers. Lengths are metres."""

    kind: Kind
    grade: Grade
    layers: int = 1
    hole: float = 0.0
    pitch: float = 0.0

    @property
    def is_paper(self) -> bool:
        return self.kind in ("sheets", "perforated")

    @property
    def words(self) -> str:
        """What `parse_wish` reads back as this way and no other."""
        if not self.is_paper:
            return self.kind
        holes = f"+perforated:{1000 * self.hole:.10g}+pitch:{1000 * self.pitch:.10g}" if self.hole else ""
        return f"sheets:{self.layers}+grade:{self.grade.name}{holes}"

    def describe(self, name_grade: bool = True) -> str:
        if not self.is_paper:
            return _("foil") if self.kind == "foil" else _("a cut-out")
        parts = [_("one sheet") if self.layers == 1 else _("a stack of {count}").format(count=self.layers)]
        if name_grade:
            parts.append(_("grade “{name}”").format(name=self.grade.title))
        if self.hole:
            parts.append(
                _("{hole} mm holes about {pitch} mm apart").format(
                    hole=number(1000 * self.hole, "g"), pitch=number(1000 * self.pitch, ".3g")
                )
            )
        return ", ".join(parts)


@dataclass(frozen=True)
class Wish:
    """What the user has fixed of a way. None is left to the program."""

    kind: Kind | None = None
    grade: Grade | None = None
    layers: int | None = None
    hole: float | None = None
    pitch: float | None = None


def parse_wish(material: str, text: str, stock: Stock) -> Wish:
    wish = Wish()
    try:
        for term in text.split("+"):
            word, value = (part.strip() for part in term.partition(":")[::2])
            word = _RUSSIAN.get(word.lower(), word.lower())
            if word in ("foil", "cut-out") and (value or "+" in text):
                raise InputError(_("“{word}” stands alone.").format(word=word))
            wish = _with(wish, word, value, stock)
        if wish.pitch and wish.pitch < (least := (wish.hole or stock.punches[0]) + stock.narrowest) - 1e-9:
            message = _("Holes so close would tear the paper. Take a pitch of {least} mm or more.")
            raise InputError(message.format(least=number(1000 * least, "g")))
    except InputError as error:
        message = _("“{name}” cannot be made as “{way}”. {cause}")
        raise InputError(message.format(name=material, way=text, cause=error)) from None
    return wish


def _with(wish: Wish, word: str, value: str, stock: Stock) -> Wish:
    if word == "cut-out":
        return Wish("cut-out")
    if word == "foil":
        if not stock.foil:
            raise InputError(_("The stock has no foil."))
        return Wish("foil")
    if word == "grade":
        grades = {grade.title: grade for grade in stock.grades} | {g.name: g for g in stock.grades}
        if value not in grades:
            raise InputError(_("The stock has no such grade.") + " " + suggestion(value, grades))
        return replace(wish, kind=wish.kind or "sheets", grade=grades[value])
    size = parse_number(value) if value else None
    if word == "sheets":
        if value and size not in range(1, stock.most_layers + 1):
            raise InputError(_("The stock allows 1 to {most} sheets.").format(most=stock.most_layers))
        return replace(wish, kind=wish.kind or "sheets", layers=int(size) if size else None)
    if word not in WORDS:
        raise InputError(suggestion(word, WORDS))
    if not stock.punches:
        raise InputError(_("The stock has no hole punch."))
    if word == "pitch":
        if size is None or not 0 < size < 1000:
            raise InputError(_("Give the pitch of the holes in millimetres: pitch:9."))
        return replace(wish, kind="perforated", pitch=size / 1000)
    hole = next((punch for punch in stock.punches if size and abs(1000 * punch - size) < 1e-6), None)
    if value and hole is None:
        sizes = "; ".join(number(1000 * punch, "g") for punch in stock.punches)
        raise InputError(_("The punches in stock are {sizes} mm.").format(sizes=sizes))
    return replace(wish, kind="perforated", hole=hole)
