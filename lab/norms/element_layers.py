"""The layers of an element file. What is written wins; the catalogue and the norm's tables fill the rest."""

import re
from collections.abc import Mapping
from gettext import gettext as _

from lab.catalogue import MaterialRow, find_material
from lab.files.toml_file import Entry, KeyedError
from lab.norms.element_values import (
    THICKEST,
    Gathered,
    choice,
    numbers,
    temperature,
    thickness,
    translated,
)
from solver.errors import InputError
from solver.norms.editions import Edition
from solver.norms.element import Inclusion, Layer, tables
from solver.norms.element.layers import THICKEST_FILM
from solver.norms.element.series import GAP_THICKNESSES
from solver.working import Origin

MOST_LAYERS, MOST_MIXED = 50, 4
_CONDUCTIVITY = (0.001, 500)
_NUMBERS = {
    "conductivity": _CONDUCTIVITY,
    "density": (1, 25000),
    "vapour_permeability": (0, 5),
    "resistance": (0, 100),
    "absorptivity": (0, 500),
    "moisture": (0, 300),
    "pore_diameter": (0, 0.05),
}
_TEMPERATURES = ("mean_temperature", "rated_temperature")
_FLAGS = ("insulation", "foil", "slow_drying")
_KEYS = (
    *("name", "name_ru", "material", "thickness", "heat_capacity", "gap", "inclusion"),
    *("vapour_resistance", "moisture_gain", "air_resistance", "air_permeability"),
    *_NUMBERS,
    *_TEMPERATURES,
    *_FLAGS,
)
_GAPS = {"closed": "замкнутая", "leaky": "", "ventilated": "vented вентилируемая"}
# The first match wins, so a compound stands before its parts: polystyrene concrete is not polystyrene.
_MOISTURE_GAINS = (
    (
        r"aerated|(foam(ed)?|gas|cellular).?(concrete|silicate|block)|\baac\b"
        r"|(газо|пено)(золо)?(бетон|силикат|блок)|ячеист",
        "aerated-concrete",
    ),
    (r"plastic.concrete|пластбетон|asphalt|асфальт", ""),
    (
        r"(tuff|pumice|slag|claydite|clay|perlite|polystyrene|eps|light(weight)?)(.aggregate)?.concrete"
        r"|(туфо|пемзо|шлако|керамзито|перлито|полистирол)бетон|л[её]гкий бетон",
        "lightweight-concrete",
    ),
    (r"extruded|xps|экструд|экструз|эппс|пенопл[эе]кс", "extruded-polystyrene"),
    (r"polystyrene|\beps|полистирол|\b(ппс|псб)", "polystyrene"),
    (r"polyurethane|\bpur\b|полиуретан|\bппу\b", "polyurethane"),
    (r"phenolic|фенольн", "phenolic-foam"),
    (r"foam.?glass|cellular.glass|пеностекло", "foam-glass"),
    (r"wood.wool|fibrolite|arbolite|фибролит|арболит", "wood-wool"),
    (
        r"(mineral|stone|rock|basalt).?wool|минераловат|минват|(минеральн|каменн|базальтов)\w+ ват",
        "mineral-wool",
    ),
    (r"brick.silicate|(silicate|sand.lime).brick|силикатн", "sand-lime-brick"),
    (r"brick|кирпич|ceramic.block|керамическ\w+ (блок|кам)", "clay-brick"),
    (r"claydite|shungizite|expanded.clay|slag.fill|керамзит|шунгизит", "fill"),
    (r"concrete|бетон", "heavy-concrete"),
    (r"mortar|plaster\b|render|screed|раствор|(?<!сухая )штукатурка|стяжка", "mortar"),
)
_AIR_RESISTANCES = (
    (r"reinforced_concrete|concrete_gravel", "concrete"),
    (r"mortar_cement_sand", "cement-plaster"),
    (r"mortar_lime_sand|mortar_cement_lime", "lime-plaster"),
    (r"brick_hollow|brick_silicate_\d+void", "hollow-brick"),
    (r"brick_", "solid-brick"),
    (r"eps_|xps_", "polystyrene"),
    (r"aerated_", "gas-silicate"),
    (r"stone_wool_1|mineral_wool_slab_200", "rigid-mineral-wool"),
    (r".*_wool_", "soft-wool"),
    (r".*_gravel_|perlite_fill|sand_", "fill"),
    (r"plasterboard", "plasterboard"),
    (r"plywood", "plywood"),
    (r"facing_cardboard", "cardboard"),
    (r"asbestos_cement", "asbestos-cement"),
    (r"roofing_felt", "roofing-felt"),
    (r"foam_glass", "foam-glass"),
    (r"steel|cast_iron|aluminium|copper|window_glass", "airtight"),
)


def read_layers(entry: Entry, edition: Edition, conditions: str) -> tuple[Layer, ...]:
    items = list(entry.items())
    if len(items) > MOST_LAYERS:
        raise entry.error(_("more than the limit of {limit} layers.").format(limit=MOST_LAYERS))
    layers = tuple(_layer(item, edition, conditions) for item in items)
    if sum(layer.inclusion is not None for layer in layers) > MOST_MIXED:
        raise entry.error(
            _("more than {limit} layers have inclusions. Draw it as a joint.").format(limit=MOST_MIXED)
        )
    if layers and layers[0].gap:
        raise items[0].error(_("the first layer cannot be a gap. Layers go from inside to outside."))
    return layers


def _layer(entry: Entry, edition: Edition, conditions: str) -> Layer:
    keys = entry.table(_KEYS)
    gathered = Gathered({"thickness": thickness(entry.required("thickness")), **numbers(keys, _NUMBERS)})
    gathered.values |= {name: temperature(keys[name], -100, 100) for name in _TEMPERATURES if name in keys}
    gathered.values |= {name: keys[name].flag() for name in _FLAGS if name in keys}
    if "heat_capacity" in keys:
        gathered.fill("heat_capacity", _heat_capacity(keys["heat_capacity"]))
    gathered.read(keys, "vapour_resistance", (0, 1e6), tables.VAPOUR_RESISTANCES, _sheets(edition))
    gathered.read(keys, "moisture_gain", (0.5, 100), tables.MOISTURE_GAINS, _gains(edition))
    gathered.read(keys, "air_resistance", (0, 1e9), tables.AIR_RESISTANCES, _air(edition))
    gathered.read(keys, "air_permeability", (1e-12, 100), tables.AIR_PERMEABILITIES, _air(edition))
    if "gap" in keys and keys["gap"].value is not False:
        gathered.fill("gap", "closed" if keys["gap"].value is True else choice(keys["gap"], _GAPS, _GAPS))
    row = _material(keys["material"], gathered.values.get("density")) if "material" in keys else None
    if row:
        _fill_from(gathered, row, keys, edition, conditions)
    unnamed = (
        _("air gap") if "gap" in gathered.values else _("layer {place}").format(place=int(entry.key[-1]) + 1)
    )
    gathered.fill("name", translated(keys, "name") or (row.name if row else unnamed))
    _fill_moisture_gain(gathered, row, keys, edition)
    _check(entry, keys, gathered)
    if "inclusion" in keys:
        if "conductivity" not in gathered.values or "resistance" in gathered.values:
            raise keys["inclusion"].error(_("only a layer with a conductivity can have an inclusion."))
        gathered.fill("inclusion", _inclusion(keys["inclusion"], gathered.values["thickness"], conditions))
    return Layer(**gathered.fields())


def _sheets(edition: Edition) -> Origin:
    return edition.table(_("vapour resistances of sheets"))


def _gains(edition: Edition) -> Origin:
    return edition.table(_("allowed gains of moisture"), of="Δw")


def _air(edition: Edition) -> Origin:
    return edition.table(_("air resistances of materials"))


def _heat_capacity(entry: Entry) -> float:
    if entry.positive() < 20:
        cause = _("heat capacity is in J/(kg·K): if that is kJ, write {value}.")
        raise entry.error(cause.format(value=f"{1000 * entry.number():g}"))
    return entry.number(20, 1e5)


def _material(entry: Entry, density: float | None = None) -> MaterialRow:
    name = entry.text()
    try:
        return find_material(name, density)
    except InputError as error:
        if re.search(r"\b(air|gap|cavity)\b|возду[хш]|прослойк", name.casefold().replace("_", " ")):
            raise entry.error(_("air is not a material. Write gap = true in place of this line.")) from None
        raise entry.error(str(error)) from None


def _fill_from(
    gathered: Gathered, row: MaterialRow, keys: Mapping[str, Entry], edition: Edition, conditions: str
) -> None:
    if "moisture" in keys and "conductivity" not in keys:
        gathered.fill("wetting", _wetting(keys["moisture"], row))
    # The tabulated s belongs to the tabulated figures: with any of them changed, it is worked out afresh.
    written = ("conductivity", "resistance", "density", "heat_capacity", "moisture", "mean_temperature")
    corrected = gathered.values.get("slow_drying") or gathered.values.get("pore_diameter")
    if keys.keys().isdisjoint(written) and not corrected:
        gathered.fill("absorptivity", row.absorptivity[conditions], row.origin("absorptivity", conditions))
    for name in ("conductivity", "moisture"):
        gathered.fill(name, getattr(row, name)[conditions], row.origin(name, conditions))
    for name in ("density", "heat_capacity", "vapour_permeability"):
        gathered.fill(name, getattr(row, name), row.origin(name))
    if row.own:
        return
    if row.id.startswith("roofing_felt"):
        felt = tables.VAPOUR_RESISTANCES["roofing-felt"]
        gathered.fill("vapour_permeability", (felt.thickness or 0) / felt.value, _sheets(edition))
    found = next((name for pattern, name in _AIR_RESISTANCES if re.match(pattern, row.id)), None)
    if found and "air_permeability" not in keys:
        half = found == "solid-brick" and gathered.values["thickness"] < 0.25
        gathered.fill_row(
            "air_resistance", tables.AIR_RESISTANCES, "solid-half-brick" if half else found, _air(edition)
        )


def _wetting(entry: Entry, row: MaterialRow) -> tuple[tuple[float, float], ...]:
    points = ((0.0, row.conductivity["dry"]), *((row.moisture[c], row.conductivity[c]) for c in "AB"))
    known = tuple({w: value for w, value in points if w is not None and value is not None}.items())
    if not known or not known[0][0] <= entry.number() <= known[-1][0]:
        cause = _("the catalogue has no conductivity for that moisture. Write the conductivity too.")
        raise entry.error(cause)
    return known


def _fill_moisture_gain(
    gathered: Gathered, row: MaterialRow | None, keys: Mapping[str, Entry], edition: Edition
) -> None:
    """The norm's rows are kinds of material, told by the id or the name. The working says which."""
    names = " ".join(keys[key].text() for key in ("name", "name_ru") if key in keys)
    words = " ".join([row.id, *row.names]) if row and row.own else row.id if row else names
    found = next((name for pattern, name in _MOISTURE_GAINS if re.search(pattern, words.casefold())), "")
    if found:
        source = _gains(edition)
        text = source.text if row else _("{source}, by the layer's name").format(source=source.text)
        # Only the 2024 edition has been seen to give extruded polystyrene a row of its own.
        unseen = found == "extruded-polystyrene" and not edition.id.endswith("2024")
        gathered.fill_row(
            "moisture_gain", tables.MOISTURE_GAINS, found, Origin(text, source.recalled or unseen)
        )


def _check(entry: Entry, keys: Mapping[str, Entry], gathered: Gathered) -> None:
    values = gathered.values
    if gap := values.get("gap"):
        if clash := next((name for name in ("conductivity", "material") if name in keys), None):
            raise keys[clash].error(
                _("a gap has neither a material nor a conductivity. Give its resistance, or nothing.")
            )
        if (
            gap != "ventilated"
            and "resistance" not in keys
            and not 0.01 <= values["thickness"] <= GAP_THICKNESSES[-1]
        ):
            raise keys["thickness"].error(
                _("the norm's table has gaps of 0.01 to 0.3 m. For another, give its resistance.")
            )
        return
    if values.get("foil"):
        raise keys["foil"].error(
            _("foil counts only in a gap. For a vapour barrier, write vapour_permeability = 0.")
        )
    barrier = "vapour_resistance" in keys or values.get("vapour_permeability") == 0
    conductivity = values.get("conductivity")
    # No insulant, metal or film comes a metre thick, and a millimetre of each is common.
    slight = conductivity is None or not 0.1 < conductivity < 10 or barrier
    thickness(keys["thickness"], 1 if slight else THICKEST)
    if conductivity is None and "resistance" not in values:
        if not barrier or values["thickness"] > THICKEST_FILM:
            cause = _("this key is missing. Give it, or a material, or a resistance, or gap = true.")
            raise KeyedError(entry.source, (*entry.key, "conductivity"), cause)
        gathered.fill("resistance", 0.0)


def _inclusion(entry: Entry, whole: float, conditions: str) -> Inclusion:
    ranges = {
        "conductivity": _CONDUCTIVITY,
        "resistance": (1e-4, 100),
        "fraction": (1e-6, 0.999),
        "spacing": (0.001, 20),
    }
    keys = entry.table(("name", "name_ru", "material", "void", "thickness", "diameter", "width", *ranges))
    gathered = Gathered(numbers(keys, ranges))
    gathered.values |= {name: thickness(keys[name]) for name in ("thickness", "diameter") if name in keys}
    row = _material(keys["material"]) if "material" in keys else None
    if row:
        gathered.fill("conductivity", row.conductivity[conditions], row.origin("conductivity", conditions))
    if "void" in keys and keys["void"].flag():
        gathered.fill("resistance", tables.SLAB_VOID, Origin(_("air in the voids of a slab")))
    if "resistance" not in gathered.values and "conductivity" not in gathered.values:
        entry.required("conductivity")
    for name in ("thickness", "diameter"):
        if gathered.values.get(name, 0) > whole:
            raise keys[name].error(_("the inclusion is thicker than its layer."))
    if across := next((name for name in ("diameter", "width") if name in keys), None):
        share = keys[across].positive() / entry.required("spacing").number()
        if share >= 1:
            raise keys[across].error(_("must be less than the spacing. Both are in metres."))
        gathered.fill("fraction", share)
    elif "fraction" not in keys:
        raise entry.error(_("give its fraction of the area, or its width or diameter and its spacing."))
    return Inclusion(
        translated(keys, "name") or (row.name if row else _("inclusion in the layer")), **gathered.fields()
    )
