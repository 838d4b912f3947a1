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


def named_in(text: str, students: Sequence[Student]) -> list[Student]:
    """Those whom the text names best: several if it cannot tell namesakes apart."""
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
    scores = {student: score for student in students if (score := _score(words, student))}
    return [student for student, score in scores.items() if score == max(scores.values())]


def _score(words: list[str], student: Student) -> float:
    name = _words(student.name)
    if not name or not (name[0] in words or (len(name) == 2 and name[1] in words and name[0][0] in words)):
        return 0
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
