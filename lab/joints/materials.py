"""A material of a joint or a scenario: written out, taken from the catalogue, or partly each."""

from collections.abc import Mapping
from dataclasses import replace
from gettext import gettext as _
from typing import Any

from lab.files.toml_file import Entry, parse_toml, suggestion
from lab.language import number
from lab.working.reading import with_references
from solver.errors import InputError
from solver.joint import WATER_CAPACITY, Joint, Material
from solver.working import Origin

FIGURES = ("conductivity", "density", "heat_capacity")
LOOK_UP = ("material", "condition")
DEFAULT_CONDITION = "B"
"""The wetter of the norm's two, which errs on the safe side for heat loss and condensation."""
_SYMBOLS = dict(zip(FIGURES, "λρc", strict=True))
_CONDITIONS = {"a": "A", "а": "A", "b": "B", "б": "B", "dry": "dry", "сухой": "dry"}


def read_condition(keys: Mapping[str, Entry], default: str = DEFAULT_CONDITION) -> str:
    if "condition" not in keys:
        return default
    word = keys["condition"].text()
    if word.lower() not in _CONDITIONS:
        cause = _("“{word}” is not an operating condition. Write A, B or dry.").format(word=word)
        raise keys["condition"].error(cause)
    return _CONDITIONS[word.lower()]


def material_keys(entry: Entry, known: tuple[str, ...]) -> dict[str, Entry]:
    """A bare text is short for { material = "…" }."""
    return {"material": entry} if isinstance(entry.value, str) else entry.table((*known, *LOOK_UP))


def read_material(entry: Entry, condition: str) -> Material:
    keys = material_keys(entry, (*FIGURES, "sources"))
    if "material" not in keys:
        entry.required("conductivity")
    material = overridden(
        looked_up(keys, Material(1), condition), {key: keys[key].positive() for key in FIGURES if key in keys}
    )
    sources = keys["sources"].table(FIGURES) if "sources" in keys else {}
    return replace(material, origins={**material.origins, **{k: _origin(e) for k, e in sources.items()}})


def looked_up(keys: Mapping[str, Entry], base: Material, condition: str) -> Material:
    """The catalogue's material, or `base` if the keys name none."""
    if "material" not in keys:
        if "condition" in keys:
            raise keys["condition"].error(_("this applies to a catalogue material only. Give material too."))
        return base
    from lab.catalogue import find_material

    name, condition = keys["material"].text(), read_condition(keys, condition)
    try:
        row = find_material(name)
    except InputError as error:
        raise keys["material"].error(str(error)) from None
    conductivity = row.conductivity[condition]
    if conductivity is None and "conductivity" not in keys:
        cause = _("the catalogue has no conductivity of {id} for the condition {condition}.")
        others = [each for each, value in row.conductivity.items() if value is not None]
        raise keys["material"].error(
            f"{cause.format(id=row.id, condition=condition)} {suggestion('', others)}"
        )
    heat, origins = row.heat_capacity, {key: row.origin(key) for key in ("density", "heat_capacity")}
    origins["conductivity"] = row.origin("conductivity", condition)
    if heat is not None and (moisture := row.moisture.get(condition)):
        heat = round(heat + WATER_CAPACITY * moisture, 6)
        both = (origins["heat_capacity"], row.origin("moisture", condition))
        origins["heat_capacity"] = max(both, key=lambda origin: origin.recalled)
    material = Material(conductivity or base.conductivity, row.density, heat)
    state = {"dry": _("dry material"), "A": _("operating condition A"), "B": _("operating condition B")}[
        condition
    ]
    return replace(
        material,
        origins={
            key: Origin(f"{origins[key].text}, {state}", origins[key].recalled)
            for key in FIGURES
            if getattr(material, key) is not None
        },
    )


def overridden(base: Material, given: Mapping[str, float]) -> Material:
    figures: dict[str, Any] = dict(given)
    return replace(
        base, **figures, origins={k: origin for k, origin in base.origins.items() if k not in given}
    )


def with_figures(text: str, joint: Joint) -> str:
    """The joint's text with each catalogue material written out, so that it needs no catalogue."""
    entries = parse_toml(text).required("materials").table()
    if not any("material" in material_keys(entry, (*FIGURES, "sources")) for entry in entries.values()):
        return text
    import tomlkit

    document: Any = tomlkit.parse(text.removeprefix("\ufeff"))
    # The whole table is made anew: its entries may be dotted keys or subtables, and their order must stay.
    materials = tomlkit.table()
    for name, material in joint.materials.items():
        table, sources = tomlkit.inline_table(), tomlkit.inline_table()
        table.update({key: value for key in FIGURES if (value := getattr(material, key)) is not None})
        for key, origin in material.origins.items():
            sources[key] = tomlkit.inline_table().add("text", origin.text).add("unconfirmed", origin.recalled)
        if sources:
            table["sources"] = sources
        materials[name] = table
    del document["materials"]
    document["materials"] = materials
    return tomlkit.dumps(document)


def _cited(joint: Joint, keys: tuple[str, ...]) -> list[tuple[str, str, Origin]]:
    """Each value in use that came from a catalogue: its material, itself, and its source."""
    fills = {region.fill for region in joint.regions}
    return [
        (name, f"{_SYMBOLS[key]} = {number(getattr(material, key), 'g')}", origin)
        for name, material in joint.materials.items()
        for key, origin in material.origins.items()
        if key in keys and name in fills
    ]


def unconfirmed_values(joint: Joint, keys: tuple[str, ...] = ("conductivity",)) -> list[str]:
    return [
        f"{name}, {figure}: {origin.text}" for name, figure, origin in _cited(joint, keys) if origin.recalled
    ]


def source_lines(joint: Joint, keys: tuple[str, ...] = ("conductivity",)) -> list[str]:
    """A material's figures from one source share a line, and each transcription's address is given once."""
    wording = {False: _("From the catalogue: {value}"), True: _("Unconfirmed value: {value}")}
    shared: dict[tuple[str, Origin], list[str]] = {}
    for name, figure, origin in _cited(joint, keys):
        shared.setdefault((name, origin), []).append(figure)
    lines = tuple(
        wording[origin.recalled].format(value=f"{name}, {'; '.join(figures)}: {origin.text}")
        for (name, origin), figures in shared.items()
    )
    lines, references = with_references(lines)
    return [*lines, *references]


def _origin(entry: Entry) -> Origin:
    keys = entry.table(("text", "unconfirmed"))
    return Origin(
        entry.required("text").text(), "unconfirmed" in keys and keys["unconfirmed"].value is not False
    )
