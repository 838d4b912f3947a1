"""Refusals of an element file in its author's terms: which layer, and where a stray key belongs."""

from collections.abc import Collection
from gettext import gettext as _

from lab.catalogue.finding import material_name
from lab.files.toml_file import Entry, Key, KeyedError
from lab.norms.element_values import translated
from solver.norms.element.attempt import layer_place

_HOMES = {
    "[indoor]": ("temperature", "humidity", "room", "heat_surplus"),
    "[climate]": ("design_temperature", "heating_days", "heating_temperature", "wind", "humidity_zone"),
    "[air]": ("height",),
    "[window]": ("frame", "leakage"),
    "[[layers]]": ("thickness", "conductivity", "material"),
}


class LayerError(KeyedError):
    """Names the layer as the working does. `key` still points at the field."""

    def __init__(self, source: str, key: Key, cause: str, name: str) -> None:
        place = ", ".join(filter(None, [layer_place(int(key[1]), name), ".".join(map(str, key[2:]))]))
        super().__init__(": ".join(filter(None, [source, place])), (), cause)
        self.key = key


def reworded(error: KeyedError, root: Entry, top_keys: Collection[str]) -> KeyedError:
    key, cause = error.key, error.cause
    if cause.startswith(_("unknown key.")):
        cause = _misplaced(key, top_keys) or cause
    if len(key) < 2 or key[0] != "layers":
        return KeyedError(root.source, key, cause)
    layer = list(root.required("layers").items())[int(key[1])]
    keys = layer.table() if isinstance(layer.value, dict) else {}
    texts = {name: entry for name, entry in keys.items() if isinstance(entry.value, str)}
    return LayerError(
        root.source, key, cause, translated(texts, "name") or material_name(translated(texts, "material"))
    )


def _misplaced(key: Key, top_keys: Collection[str]) -> str:
    """In TOML a line added at the end of a file falls into its last table."""
    if len(key) > 1 and key[-1] in top_keys:
        return _("this key belongs at the top of the file, above the first [table].")
    homes = (table for table, names in _HOMES.items() if key[-1] in names and key[0] != table.strip("[]"))
    return next((_("this key belongs in the table {table}.").format(table=table) for table in homes), "")
