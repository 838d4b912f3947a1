"""The names in the bundled examples, as they are shown. In files, flags and JSON they are keys, and stay."""

from lab.language import current_language

# Not in the catalogue of messages, where “inside” and “floor” have other senses.
RUSSIAN = {
    "brick": "кирпич",
    "concrete": "бетон",
    "insulation": "утеплитель",
    "loam": "суглинок",
    "mineral wool": "минеральная вата",
    "plaster": "штукатурка",
    "roofing": "кровля",
    "wax board": "плита с парафином",
    "inside": "внутри",
    "outside": "снаружи",
    "room": "комната",
    "stair": "лестница",
    "ceiling": "потолок",
    "core": "середина",
    "corner": "угол",
    "edge": "кромка",
    "floor": "пол",
    "frame": "рама",
    "inner": "внутренняя",
    "outer": "наружная",
    "junction": "стык",
    "middle": "середина",
    "plain": "гладь стены",
    "rib": "ребро",
    "room_corner": "угол комнаты",
    "stair_corner": "угол лестницы",
    "0.5 m": "0,5 м",
    "1.5 m": "1,5 м",
    "paper": "бумага",
}


def shown(name: str) -> str:
    """Any other name is the user's own, and is shown as it is."""
    return RUSSIAN.get(name, name) if current_language() == "ru" else name
