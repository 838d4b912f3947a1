"""Find a student by a name as it is typed: in any order, with initials, in Cyrillic or in Latin letters."""

import re
import unicodedata
from collections.abc import Sequence

from lab.classroom.class_file import Student

_LATIN = "a b v g d e zh z i i k l m n o p r s t u f h c ch sh sh - i - e iu ia"
_TRANSLITERATION = str.maketrans(dict(zip("абвгдежзийклмнопрстуфхцчшщъыьэюя", _LATIN.split(), strict=True)))
# The usual systems of transliteration differ in these.
_SPELLINGS = (
    *(("-", ""), ("shch", "sh"), ("sch", "sh"), ("kh", "h"), ("ts", "c"), ("x", "ks"), ("w", "v")),
    *(("[yj]", "i"), ("i[eo]", "e"), (r"([a-z])\1+", r"\1")),
)

# Of words as `_words` spells them. Not -in and -ina, which end as many given names.
_SURNAME = re.compile(r"..([oe]va?|[sc]k(i|oi|aia)|enko|[cs]huk|shvili|dze)$")
_PATRONYMIC = re.compile(r"..(ich|[oe]vna|ichna)$")


def _words(text: str) -> list[str]:
    bare = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    # ИвановИИ is a surname and two initials.
    bare = re.sub(
        r"(?<=[a-zа-я])([A-ZА-Я])([A-ZА-Я]?)", lambda m: " " + " ".join(filter(None, m.groups())), bare
    )
    bare = re.sub(r"(?<![^\W_])([A-ZА-Я])([A-ZА-Я])(?![^\W_]|-\d)", r"\1 \2", bare)
    words = []
    for word in re.findall(r"[^\W\d_]+|\d+", re.sub("['’]", "", bare).casefold()):
        word = word.translate(_TRANSLITERATION)
        for pattern, same in _SPELLINGS:
            word = re.sub(pattern, same, word)
        words.append(word.lstrip("0") if word.isdigit() else word)
    return [word for word in words if word]


def named_in(text: str, students: Sequence[Student], guess: bool = False) -> list[Student]:
    """Those whom the text names best: several if it cannot tell namesakes apart.

    A surname in the genitive, or the second half of a double one, needs the given name or an initial with
    it. With `guess` it may stand alone, unless another person's name seems to follow it.
    """
    folded = unicodedata.normalize("NFC", text).casefold()
    for exact in (
        [
            student
            for student in students
            if re.match(re.escape(student.folder.casefold()) + r"(?!\w)", folded)
        ],
        [student for student in students if student.name.casefold() == folded],
    ):
        if exact:
            return exact
    words = _words(text)
    names = [(student, name) for student in students if (name := _words(student.name))]
    lean = sum(_lean(name) for student, name in names)
    scores = {student: score for student, name in names if (score := _score(words, name, student, lean))}
    capitals = _words(" ".join(re.findall(r"[A-ZА-ЯЁ][a-zа-яё]*", unicodedata.normalize("NFC", text))))
    for student, name in names:
        score = _indirect_score(words, capitals, name, student, lean)
        if score > max(scores.get(student, 0), 0 if guess else 1):
            scores[student] = score
    return [student for student, score in scores.items() if score == max(scores.values())]


def _lean(name: list[str]) -> int:
    """1 if the last word looks the surname, −1 if the first does, and 0 if the words do not tell."""
    if len(name) < 2:
        return 0
    if len(name) == 3 and (fathers := [i for i in (1, 2) if _PATRONYMIC.search(name[i])]):
        return 1 if fathers[0] == 1 else -1
    return bool(_SURNAME.search(name[-1])) - bool(_SURNAME.search(name[0]))


def _surnames(name: list[str], latin: bool, class_lean: int) -> list[str]:
    """A Russian list has the surname first, unless this name or the class as a whole shows otherwise."""
    lean = _lean(name) or class_lean
    if lean < 0 or not name[-1].isalpha() or len(name[-1]) == 1 or not (lean or latin):
        return name[:1]
    return name[-1:] if _lean(name) else [name[0], name[-1]]


def _score(words: list[str], name: list[str], student: Student, class_lean: int) -> float:
    by_initial = len(name) == 2 and name[1] in words and name[0][0] in words
    if not (by_initial or set(_surnames(name, student.name.isascii(), class_lean)) & set(words)):
        return 0
    return _agreement(words, name, student)


def _genitives(word: str) -> set[str]:
    """As `_words` spells them: Иванова, Ивановой, Анны, Ильи, Игоря, Павла, Белого, Белой."""
    if word.endswith("a"):
        stem = word[:-1]
        return {stem.removesuffix("i") + "i", stem.removesuffix("ai") + "oi"}
    if word.endswith("i"):
        return {word + "a", word[:-1].removesuffix("o") + "ogo"}
    return {word + "a", word + "ia", re.sub("e(?=[lvc]$)", "", word) + "a"}


def _indirect_score(
    words: list[str], capitals: list[str], name: list[str], student: Student, class_lean: int
) -> float:
    """A little under the score of the same words as the roster has them, so that those win."""
    surnames = set(_surnames(name, student.name.isascii(), class_lean))
    for halves in map(_words, student.name.split()):
        if surnames & set(halves):
            surnames |= set(halves)
    nominative = {form: part for part in name if len(part) > 2 for form in _genitives(part)}
    plain = [word if word in name else nominative.get(word, word) for word in words]
    if not (places := [place for place, word in enumerate(plain) if word in surnames]):
        return 0
    for word in plain[places[-1] + 1 : places[-1] + 2]:
        if word in capitals and not any(part.startswith(word) for part in name):
            return 0
    return max(0.0, _agreement(plain, name, student) - 0.3)


def _agreement(words: list[str], name: list[str], student: Student) -> float:
    score = 0.0
    left = list(words)
    for part in name:
        # Only a name has an initial: 1 does not stand for 12.
        initials = [word for word in left if len(word) <= 2 and word.isalpha() and part.startswith(word)]
        spelt = [word for word in left if len(part) == 1 and part.isalpha() and word.startswith(part)]
        if part in left:
            score += 1
            left.remove(part)
        elif short := initials + spelt:
            score += 0.5
            left.remove(short[0])
        elif part.isdigit():
            return 0
    group = _words(student.group)
    return score + 0.25 * (bool(group) and set(group) <= set(words))
