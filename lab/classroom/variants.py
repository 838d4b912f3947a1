"""Deal the variants. Each depends only on the seed and on its number, so a class can grow at its end."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass
from gettext import gettext as _
from typing import TypeVar

from lab.analogy.making import NoPaperModel
from lab.analogy.paper.accuracy import assess
from lab.analogy.paper.preparation import Preparation, prepare
from lab.catalogue import find_city, find_material
from lab.classroom.class_file import MOST_STUDENTS
from lab.classroom.shapes import INSIDE, KINDS, OUTSIDE, WALL, Shape, shapes
from lab.joints.file import JointFile
from lab.norms.element_file import parse_element
from solver.errors import InputError
from solver.norms.element import Element, check_element
from solver.working import Calculation, Formula, Part

Item = TypeVar("Item")

NORM = "sp-50.13330.2012"
INNER_H, OUTER_H = 8.7, 23
PLASTER, RENDER = "mortar_lime_sand_1600", "mortar_cement_sand_1800"
# Named one by one, so that a catalogue that grows does not change the class of a seed.
CITIES = (
    *("moscow_2020", "penza_2020", "saint_petersburg_2020", "perm_2020", "magadan_2020", "kazan_2020"),
    *("yekaterinburg_2020", "krasnoyarsk_2020", "irkutsk_2020", "yakutsk_2020", "murmansk_2020"),
    *("krasnodar_2020", "arkhangelsk_2025", "astrakhan_2025", "volgograd_2025", "voronezh_2025"),
    *("barnaul_1999", "blagoveshchensk_1999", "kurgan_1999", "kursk_1999", "yoshkar_ola_1999"),
    *("saransk_1999", "nizhny_novgorod_1999", "veliky_novgorod_1999", "novosibirsk_1999", "omsk_1999"),
    *("orenburg_1999", "oryol_1999", "vladivostok_1999", "naryan_mar_1999"),
)
MASONRY = (
    *("brick_clay_1800", "brick_clay_slag_mortar_1700", "brick_clay_perlite_mortar_1600"),
    *("brick_silicate_1800", "brick_silicate_11void_1500", "brick_silicate_14void_1400"),
    *("brick_hollow_1600", "brick_slag_1500"),
)
INSULANTS = ("eps_40", "eps_100", "stone_wool_100", "stone_wool_180", "mineral_wool_slab_100", "xps_35")
_WORKED = (
    *("dew_point", "degree_days", "resistance", "reduced_resistance", "inner_surface_temperature"),
    *("temperature_drop", "base_required_resistance", "required_resistance", "insulation_thickness"),
)
CODE_LETTERS = "DFGHJKLNRSUWZ"


@dataclass(frozen=True)
class Draw:
    """What chance gave a student. `insulation` is in millimetres."""

    number: int
    shape: Shape
    city: str
    masonry: str
    insulant: str
    insulation: int
    uniformity: float
    indoor: int
    humidity: int

    @property
    def code(self) -> str:
        """The letters tell this variant from the one of the same number in another class."""
        digest = hashlib.sha256(repr(astuple(self)).encode()).digest()
        return f"V{self.number:02}-" + "".join(CODE_LETTERS[byte % len(CODE_LETTERS)] for byte in digest[:4])

    @property
    def condition(self) -> str:
        return "A" if find_city(self.city).humidity_zone == "dry" else "B"


@dataclass(frozen=True)
class Variant:
    draw: Draw
    preparation: Preparation
    wall_text: str
    wall: Element
    calculation: Calculation

    @property
    def working(self) -> tuple[Formula, ...]:
        """The steps of the wall's check that the questions rest on."""
        formulas = (line for line in self.calculation.lines() if isinstance(line, Formula))
        return tuple(formula for formula in formulas if formula.key in _WORKED)

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        """The recalled values and formulas behind the task and its answers."""
        given = [(self.wall.climate, "design_temperature")] + [(x, "conductivity") for x in self.wall.layers]
        origins = (origin for row, name in given if (origin := row.origins.get(name)) and origin.recalled)
        worked = Calculation("", (Part("", self.working),)).unconfirmed
        return tuple(dict.fromkeys([*(origin.text for origin in origins), *worked]))


def draws(seed: int, number: int) -> Iterator[Draw]:
    """The first choice for this number, then its spares. Neighbours get different kinds of joint.

    Each number has its own places in the deck of shapes, so no shape comes twice in a class.
    """
    (turn, seat), salt = divmod(number - 1, len(KINDS)), (seed, number)
    deck = _shuffled(shapes(_shuffled(KINDS, seed)[seat]), seed)
    for shape in deck[turn :: MOST_STUDENTS // len(KINDS)]:
        yield Draw(
            number,
            shape,
            _shuffled(CITIES, seed)[(number - 1) % len(CITIES)],
            _shuffled(MASONRY, salt)[0],
            _shuffled(INSULANTS, salt)[0],
            _shuffled(range(80, 210, 10), salt)[0],
            _shuffled((0.8, 0.85, 0.9, 0.95), salt)[0],
            _shuffled((20, 21, 22), salt)[0],
            _shuffled((50, 55, 60), salt)[0],
        )


def deal(seed: int, number: int, backend: str = "auto") -> Variant:
    """The first of the draws whose model can be cut, and is a good one."""
    for draw in draws(seed, number):
        if preparation := _makeable(draw, backend):
            text = wall_text(draw)
            wall = parse_element(text, draw.code)
            return Variant(draw, preparation, text, wall, check_element(wall))
    raise InputError(
        _("Variant {number} has no model that can be cut. Take another seed.").format(number=number)
    )


def _shuffled(items: Iterable[Item], salt: object) -> list[Item]:
    """By a hash, since `random` does not promise the same order in every version of Python."""
    return sorted(items, key=lambda item: hashlib.sha256(f"{salt} {item}".encode()).digest())


def _makeable(draw: Draw, backend: str) -> Preparation | None:
    try:
        preparation = prepare(JointFile.of(f"joint-{draw.number:02}", joint_text(draw)), backend=backend)
    except NoPaperModel:
        return None
    model = preparation.model
    sound = model.is_one_sheet and model.narrowest >= model.choices.stock.narrowest
    return preparation if sound and not assess(preparation).is_poor else None


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _title(what: str, draw: Draw) -> str:
    title = _("{title}, variant {code}").format(title=what, code=draw.code)
    return f"title = {_quoted(title)}"


def joint_text(draw: Draw) -> str:
    names = {WALL: _quoted(_("masonry")), INSIDE: _quoted(_("indoors")), OUTSIDE: _quoted(_("outdoors"))}
    outdoor = find_city(draw.city).design_temperature
    lines = [
        _title(draw.shape.title, draw),
        f'condition = "{draw.condition}"',
        f'\n[materials]\n{names[WALL]} = "{draw.masonry}"',
        "\n[environments]",
        f"{names[INSIDE]} = {{ temperature = {draw.indoor}, h = {INNER_H}, humidity = {draw.humidity} }}",
        f"{names[OUTSIDE]} = {{ temperature = {outdoor:g}, h = {OUTER_H} }}",
        f'\n[norms]\nnorm = "{NORM}"\nbuilding = "residential"\nelement = "wall"\ncity = "{draw.city}"',
    ]
    for fill, *corners in draw.shape.boxes():
        left, bottom, right, top = (value / 1000 for value in corners)
        lines.append(f"\n[[regions]]\nfill = {names[fill]}\nbox = [[{left}, {bottom}], [{right}, {top}]]")
    return "\n".join(lines) + "\n"


def wall_text(draw: Draw) -> str:
    """The masonry of the joint, plastered and insulated."""
    lines = [
        _title(_("Insulated wall"), draw),
        f'norm = "{NORM}"\nbuilding = "residential"\nelement = "wall"',
        f'conditions = "{draw.condition}"\nuniformity = {draw.uniformity}',
        f"\n[indoor]\ntemperature = {draw.indoor}\nhumidity = {draw.humidity}",
        f'\n[climate]\ncity = "{draw.city}"',
    ]
    layers = (
        (PLASTER, 20),
        (draw.masonry, draw.shape.thickness),
        (draw.insulant, draw.insulation),
        (RENDER, 10),
    )
    for material, thickness in layers:
        lines.append(f'\n[[layers]]\nmaterial = "{material}"  # {find_material(material).label}')
        lines.append(f"thickness = {thickness / 1000}" + "\ninsulation = true" * (material == draw.insulant))
    return "\n".join(lines) + "\n"
