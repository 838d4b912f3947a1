"""The keys that screens share: arrows, and letters that also work in the Russian layout."""

ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, 1), "down": (0, -1)}
_RUSSIAN = dict(zip("qwertyuiopasdfghjklzxcvbnm", "йцукенгшщзфывапролдячсмить", strict=True))


def keys(letter: str) -> str:
    """The keys of a binding: the letter, and the Russian one on the same key cap."""
    return f"{letter},{_RUSSIAN[letter]}"
