"""Letter keys that also work while the keyboard is in the Russian layout."""

_RUSSIAN = dict(zip("qwertyuiopasdfghjklzxcvbnm", "йцукенгшщзфывапролдячсмить", strict=True))


def keys(letter: str) -> str:
    """The keys of a binding: the letter, and the Russian one on the same key cap."""
    return f"{letter},{_RUSSIAN[letter]}"
