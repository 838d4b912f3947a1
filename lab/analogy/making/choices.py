"""What the user has decided about a model, and how a record keeps it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from gettext import gettext as _
from pathlib import Path
from typing import Any

from lab.analogy.making.stock import Stock, load_stock, parse_stock
from lab.files.toml_file import Entry, suggestion
from solver.errors import InputError

FILMS = ("strips", "resistors")
FORMAT = 1


@dataclass(frozen=True)
class Choices:
    """`ways` maps a material to words such as "sheets:3". What is not given is chosen to cost least.

    The `base` material is made exactly: it sets the conductivity that one sheet stands for.
    """

    stock: Stock = field(default_factory=Stock)
    films: str = "strips"
    base: str | None = None
    ways: Mapping[str, str] = field(default_factory=dict)

    def summary(self) -> dict[str, object]:
        return {"films": self.films, "base": self.base, "ways": dict(self.ways)}

    def settings(self) -> dict[str, object]:
        return {"format": FORMAT, "stock_text": self.stock.file_text(), **self.summary()}


def read_choices(
    stock: str | Path | None = None,
    films: str | None = None,
    base: str | None = None,
    ways: Iterable[str] = (),
) -> Choices | None:
    """From what the user typed, each way as MATERIAL=WAY. None if nothing was."""
    wished = {}
    for text in ways:
        material, sign, way = text.rpartition("=")
        if not (sign and material.strip() and way.strip()):
            raise InputError(
                _("“{text}” is not MATERIAL=WAY. Write, for instance, concrete=sheets:3.").format(text=text)
            )
        wished[material.strip()] = way.strip()
    if not (stock or films or base or wished):
        return None
    return Choices(load_stock(stock) if stock else Stock(), films or "strips", base, wished)


def choices_from_settings(settings: Mapping[str, Any], source: str) -> Choices:
    """A record with no choices in it is of one sheet with slit strips, which the defaults give."""
    if "making" not in settings:
        return Choices()
    kept = Entry(settings["making"], source, ("run", "settings", "making"))
    kept.required("format")
    kept.check_format(FORMAT)
    films, base = kept.required("films"), kept.required("base")
    if films.text() not in FILMS:
        raise films.error(suggestion(films.text(), FILMS))
    return Choices(
        parse_stock(kept.required("stock_text").text(), source),
        films.text(),
        None if base.value is None else base.text(),
        {name: way.text() for name, way in kept.required("ways").table().items()},
    )
