"""Choose the language of every text, by setting up gettext's global domain.

All five packages, and click, call the standard library's `gettext.gettext`, so none imports another for it.
"""

import gettext
import locale
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from solver.notation import number

__all__ = ["LANGUAGES", "current_language", "number", "set_language", "system_language"]

LANGUAGES = ("en", "ru")
DOMAIN = "teplolab"
CATALOGUES = Path(__file__).parent / "locale"


def system_language() -> str:
    names = [os.environ.get(key) for key in ("TEPLOLAB_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    # Windows sets none of these, and calls its locale "Russian_Russia".
    name = next(filter(None, names), None) or locale.getlocale()[0] or "en"
    return "ru" if name.lower().startswith("ru") else "en"


def set_language(language: str | None = None) -> None:
    os.environ["LANGUAGE"] = language or system_language()
    gettext.bindtextdomain(DOMAIN, str(CATALOGUES))
    gettext.textdomain(DOMAIN)
    gettext.find = _find  # type: ignore[assignment]


_search_disk = gettext.find


def _find(
    domain: str, localedir: str | None = None, languages: Iterable[str] | None = None, all: bool = False
) -> object:
    """gettext searches the disk for each text, which would be most of the time that a norm check takes."""
    if domain == DOMAIN and languages is None and all:
        return _catalogues(os.environ.get("LANGUAGE", "en"))
    return _search_disk(domain, localedir, languages, all)


@cache
def _catalogues(language: str) -> list[str]:
    return _search_disk(DOMAIN, CATALOGUES, [language], all=True)


def current_language() -> str:
    return "ru" if gettext.textdomain() == DOMAIN and os.environ.get("LANGUAGE") == "ru" else "en"
