"""Match typed words to rows, whatever their language, case and order."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache
from typing import TypeVar

from lab.catalogue.rows import CatalogueRow

R = TypeVar("R", bound=CatalogueRow)

_WHOLE, _BEGINNING, _INSIDE = 4.0, 3.0, 2.0
_NEAR = 0.75
# What people call a material, beside the word that the norm's table uses.
_TRADE_WORDS = {
    "минераловатные": "минвата минеральная вата",
    "пенополистирол": "пенопласт ппс",
    "экструдированный": "эппс экструзионный",
    "пенополиуретан": "ппу",
    "пенобетон": "газобетон газосиликат ячеистый",
    "обшивочные": "гипсокартон гкл drywall",
    "стружечные": "дсп двп",
    "стеклянного": "стекловата",
    "раствор": "штукатурка plaster render",
    "сосна": "дерево древесина wood timber",
    "дуб": "дерево древесина wood timber",
    "кирпича": "кирпич кирпичная",
    "железобетон": "жб",
    "петербург": "спб st",
}


def folded(text: str) -> str:
    """Its words alone, in lower case and with е for ё, as names are compared."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold().replace("ё", "е")))


def matching(rows: Iterable[R], words: str, *, every_word: bool = True) -> tuple[R, ...]:
    """Best first. Near misses count only where nothing is spelt as typed."""
    typed, rows = folded(words).split(), tuple(rows)
    if not typed:
        return rows
    for near in (False, True):
        scored = [([_score(word, _words(row), near) for word in typed], row) for row in rows]
        found = [(sum(scores), row) for scores, row in scored if (all if every_word else any)(scores)]
        if found:
            return tuple(row for score, row in sorted(found, key=lambda pair: -pair[0]))
    return ()


@lru_cache(maxsize=4096)
def _spelt_out(text: str) -> frozenset[str]:
    words = folded(text).split()
    return frozenset(words + [other for word in words for other in _TRADE_WORDS.get(word, "").split()])


def _words(row: CatalogueRow) -> frozenset[str]:
    return _spelt_out(" ".join([row.id, *row.names, f"{row.figures.get('density', '')}".removesuffix(".0")]))


def _score(typed: str, words: frozenset[str], near: bool) -> float:
    if typed in words:
        return _WHOLE
    if any(word.startswith(typed) for word in words):
        # 100 is a density of its own, and only failing that the start of 1000.
        return _BEGINNING if near or not typed.isdigit() else 0
    if typed.isdigit() or len(typed) < 4:
        return 0
    if any(typed in word for word in words):
        return _INSIDE
    return max(_likeness(typed, word) for word in words) if near else 0


@lru_cache(maxsize=16384)
def _likeness(typed: str, word: str) -> float:
    ratio = max(SequenceMatcher(None, typed, part).ratio() for part in {word, word[: len(typed) + 1]})
    return ratio if ratio >= _NEAR else 0
