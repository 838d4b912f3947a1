"""Materials and layers as a scenario file writes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.files.toml_file import Entry
from lab.joints.file import read_temperature
from lab.joints.materials import FIGURES, LOOK_UP, looked_up, material_keys, overridden
from lab.transient.signal_entries import check_rising, read_pairs
from solver.joint import Material
from solver.transient import Melting
from solver.transient.problem import SIDES, ConductivityTable

MOST_LAYERS = 200
PROPERTIES = (*FIGURES, "melting")
LIQUID = ("liquid_conductivity", "liquid_heat_capacity")


@dataclass(frozen=True)
class Substance:
    """A material with what a joint file cannot say of it."""

    material: Material
    curve: ConductivityTable = ()
    melting: Melting | None = None


def read_substance(keys: Mapping[str, Entry], base: Material, condition: str) -> Substance:
    """`base`, or the catalogue's material that the keys name, with whatever they give in place of its own."""
    base = looked_up(keys, base, condition)
    given = {key: keys[key].positive() for key in ("density", "heat_capacity") if key in keys}
    curve: ConductivityTable = ()
    if "conductivity" in keys and isinstance(keys["conductivity"].value, list):
        pairs = read_pairs(keys["conductivity"])
        curve = tuple((read_temperature(t), value.positive()) for t, value in pairs)
        check_rising(pairs, [temperature for temperature, _value in curve])
        given["conductivity"] = sum(value for _temperature, value in curve) / len(curve)
    elif "conductivity" in keys:
        given["conductivity"] = keys["conductivity"].positive()
    return Substance(overridden(base, given), curve, _melting(keys["melting"]) if "melting" in keys else None)


def read_layers(
    entry: Entry,
    additions: Mapping[str, Entry],
    condition: str,
    bases: Sequence[Material | None] | None = None,
) -> tuple[list[tuple[str, float, Substance]], list[str]]:
    """The layers under names that differ, and their names as written, which `additions` goes by.

    An element file's layers come with `bases`, one for each that its own reader took from the catalogue.
    They are not read strictly: they have keys for other calculations.
    """
    items = list(entry.items())
    if not 0 < len(items) <= MOST_LAYERS:
        raise entry.error(_("a wall needs from 1 to {limit} layers.").format(limit=MOST_LAYERS))
    layers: list[tuple[str, float, Substance]] = []
    written = []
    for serial, item in enumerate(items, start=1):
        keys = item.table(("name", "thickness", *PROPERTIES, *LOOK_UP) if bases is None else None)
        base = bases[serial - 1] if bases else None
        name = keys["name"].text() if "name" in keys else f"layer {serial}"
        written.append(name)
        if base is not None:
            keys = {}
        if name in additions:
            added = material_keys(additions[name], PROPERTIES)
            keys = added if "material" in added else keys | added
        if base is None and keys.keys().isdisjoint(("conductivity", "material")):
            item.required("conductivity")
        while name in (*SIDES, *(layer[0] for layer in layers)):
            name = f"{name} ({serial})"
        thickness = item.required("thickness").number(1e-6, 1e3)
        layers.append((name, thickness, read_substance(keys, base or Material(1), condition)))
    return layers, written


def element_materials(holder: Entry, text: str, folder: Path) -> list[Material | None]:
    """The element's own climate and room choose the operating condition of its catalogue materials."""
    named = ["material" in item.table() for item in holder.required("layers").items()]
    if not any(named):
        return [None] * len(named)
    from lab.norms.element_file import parse_element

    materials: list[Material | None] = []
    for layer, in_catalogue in zip(parse_element(text, holder.source, folder).layers, named, strict=True):
        if not in_catalogue or layer.conductivity is None:
            materials.append(None)
            continue
        heat = layer.moist_heat_capacity
        origins = {key: layer.origins[key] for key in FIGURES if key in layer.origins}
        if "moisture" in layer.origins and layer.origins["moisture"].recalled and heat:
            origins["heat_capacity"] = layer.origins["moisture"]
        materials.append(Material(layer.conductivity, layer.density, heat, origins))
    return materials


def _melting(entry: Entry) -> Melting:
    keys = entry.table(("temperature", "latent_heat", *LIQUID))
    point = entry.required("temperature")
    limits = [read_temperature(t) for t in (point.items() if isinstance(point.value, list) else [point])]
    if len(limits) not in (1, 2) or limits[0] > limits[-1]:
        raise point.error(_("expected a melting point, or a range: [lower, upper]."))
    return Melting(
        limits[-1],
        entry.required("latent_heat").positive(),
        limits[-1] - limits[0],
        *(keys[key].positive() if key in keys else None for key in LIQUID),
    )
