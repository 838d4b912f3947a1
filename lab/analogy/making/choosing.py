"""Choose the base material, and for each material the way that costs least in accuracy and in work.

Each material is tried as the base on each stack, and the others take their cheapest way beside it. The few
drafts with the best estimates are then judged by whole fields.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from gettext import gettext as _

import numpy as np
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.choices import Choices
from lab.analogy.making.judge import Judge
from lab.analogy.making.parts import joined, stacks
from lab.analogy.making.perforation import Punching
from lab.analogy.making.scissors import CUT, HAIR, NoPaperModel, thin_place, whereabouts
from lab.analogy.making.ways import Way, Wish, parse_wish
from lab.files.toml_file import suggestion
from lab.language import number
from solver.errors import InputError
from solver.joint import Joint

# Work is priced in the judge's units: one more sheet is worth taking if it gains 0.2 % in accuracy.
PER_SHEET, PER_GRADE, PER_HOLE, PER_FOIL = 0.002, 0.002, 2e-5, 0.005
PUNCHING_DOUBT = 0.04
"""How far the conductance of a few real rows may be from the formula's, beside what they leave bare."""
OUT_OF_REACH = 1.25
"""Foil or a cut-out is considered when paper misses the conductivity by more than this factor."""
DEAREST_MERGE = 0.05
"""A part too thin to cut is made like its neighbour only if that costs less than this."""
SHORTLIST, PITCHES = 4, 24


@dataclass(frozen=True)
class _Option:
    way: Way
    siemens: float
    work: float
    doubt: float = 0.0


@dataclass(frozen=True)
class Plan:
    base: str
    ways: Mapping[str, Way]


@dataclass(frozen=True)
class _Draft:
    base: str
    options: Mapping[str, _Option]

    @property
    def plan(self) -> Plan:
        grade = self.options[self.base].way.grade
        ways = {name: option.way for name, option in self.options.items()}
        return Plan(self.base, {n: w if w.is_paper else replace(w, grade=grade) for n, w in ways.items()})


def choose_plan(
    joint: Joint, areas: Mapping[str, BaseGeometry], scale: float, choices: Choices, judge: Judge
) -> Plan:
    """`areas` are the materials in model metres."""
    for name in (*choices.ways, *filter(None, [choices.base])):
        if name not in areas:
            message = _("The joint has no material “{name}”.").format(name=name)
            raise InputError(f"{message} {suggestion(name, areas)}")
    if not choices.ways and len({joint.materials[name].conductivity for name in areas}) == 1:
        sheet = Way("sheets", choices.stock.grades[0])
        return Plan(choices.base or next(iter(areas)), dict.fromkeys(areas, sheet))
    return _Chooser(joint, areas, scale, choices, judge).best()


class _Chooser:
    def __init__(
        self, joint: Joint, areas: Mapping[str, BaseGeometry], scale: float, choices: Choices, judge: Judge
    ) -> None:
        self.areas, self.scale, self.choices, self.judge = areas, scale, choices, judge
        self.stock = choices.stock
        self.conductivity = {name: joint.materials[name].conductivity for name in areas}
        self.edges = joined(areas.values()).boundary
        self.options = {name: self._options(name) for name in areas}
        self.thin = [name for name in areas if thin_place(areas[name], self.stock.narrowest) is not None]
        self.slivers = [n for n in self.thin if 2 * areas[n].area < self.stock.narrowest * areas[n].length]
        self._thin_places: dict[tuple[tuple[str, ...], float], BaseGeometry | None] = {}

    def best(self) -> Plan:
        drafts = list(self._drafts())
        if not drafts:
            raise InputError(_("The base material must be made of paper, not of foil or as a cut-out."))
        if len(drafts) > 1:
            drafts.sort(key=self._estimate)
        sound = [draft for draft in drafts if not self._refusal(draft)][:SHORTLIST]
        if not sound:
            raise NoPaperModel(self._refusal(drafts[0]))
        if len(drafts) == 1:
            return sound[0].plan
        best = min(sound, key=self._cost)
        # Leaving out a thin part that carries the heat would make a model of some other joint.
        if (refusal := self._refusal(drafts[0])) and self._cost(best) > self._cost(drafts[0]) + DEAREST_MERGE:
            raise NoPaperModel(refusal)
        factors = self._factors(best)
        for name in (name for name in self.slivers if name not in self.choices.ways):
            if self.judge.cost(factors) > self.judge.cost({**factors, name: 1}) + DEAREST_MERGE:
                raise NoPaperModel(self._too_thin(name, self.areas[name], self.stock.narrowest))
        return best.plan

    def _options(self, name: str) -> list[_Option]:
        stock, text = self.stock, self.choices.ways.get(name)
        wish = Wish() if text is None else parse_wish(name, text, stock)
        options = []
        if wish.kind == "foil" or (wish.kind is None and stock.foil):
            options.append(_Option(Way("foil", stock.grades[0]), math.inf, PER_FOIL))
        if wish.kind in (None, "cut-out"):
            options.append(_Option(Way("cut-out", stock.grades[0]), 0.0, 0.0))
        finishes = [(0.0, 0.0, 1.0, 0, 0.0)] if wish.kind in (None, "sheets") else []
        if wish.kind in (None, "perforated"):
            finishes += self._punchings(name, wish)
        for grade in [wish.grade] if wish.grade else stock.grades:
            for layers in [wish.layers] if wish.layers else range(1, stock.most_layers + 1):
                work = PER_SHEET * (layers - 1) + PER_GRADE * (grade != stock.grades[0])
                for hole, pitch, share, count, doubt in finishes:
                    way = Way("perforated" if hole else "sheets", grade, layers, hole, pitch)
                    punching = PER_SHEET + PER_HOLE * count if hole else 0
                    options.append(_Option(way, layers * share / grade.ohms, work + punching, doubt))
        if not options:
            raise NoPaperModel(
                _(
                    "At 1:{scale} “{name}” has no room for a row of holes. Take a smaller punch, a larger "
                    "sheet or another way."
                ).format(scale=number(self.scale, "g"), name=name)
            )
        return options

    def _punchings(self, name: str, wish: Wish) -> Iterator[tuple[float, float, float, int, float]]:
        punching = Punching(self.areas[name], self.edges, self.stock.narrowest)
        for hole in [wish.hole] if wish.hole else self.stock.punches:
            closest = hole + self.stock.narrowest
            steps = np.ceil(1e4 * closest * np.geomspace(1, 2.5, PITCHES) - 1e-6)
            for pitch in [wish.pitch] if wish.pitch else [float(step / 10 / 1000) for step in steps]:
                if pitch >= closest - 1e-9 and len((rows := punching.rows(hole, pitch)).centres):
                    doubt = (PUNCHING_DOUBT + rows.bare / 2) * (1 - rows.share)
                    yield hole, pitch, rows.share, len(rows.centres), doubt

    def _drafts(self) -> Iterator[_Draft]:
        wide = [name for name in self.areas if name not in self.slivers]
        for base in [self.choices.base] if self.choices.base else wide or self.areas:
            paper = [option for option in self.options[base] if option.way.is_paper]
            for anchor in [option for option in paper if not option.way.hole] or paper:
                unit = anchor.siemens / self.conductivity[base]
                picks = {name: anchor if name == base else self._pick(name, unit) for name in self.areas}
                yield _Draft(base, picks)
                if loose := [name for name in self.thin if name != base and name not in self.choices.ways]:
                    merged = {name: self._like_neighbour(name, picks, anchor) for name in loose}
                    yield _Draft(base, picks | merged)

    def _pick(self, name: str, unit: float) -> _Option:
        options, wanted = self.options[name], unit * self.conductivity[name]
        if len(options) == 1:
            return options[0]
        paper = [option.siemens for option in options if option.way.is_paper]
        within = [
            option
            for option in options
            if option.way.is_paper
            or (option.siemens > wanted > OUT_OF_REACH * max(paper))
            or (option.siemens < wanted < min(paper) / OUT_OF_REACH)
        ]
        return min(
            within, key=lambda o: self.judge.estimate(name, o.siemens / wanted) + self._extras(name, o)
        )

    def _like_neighbour(self, name: str, picks: Mapping[str, _Option], anchor: _Option) -> _Option:
        near = self.areas[name].buffer(10 * HAIR)
        shared = {other: (near & self.areas[other]).area for other in picks if other not in self.thin}
        neighbour = picks[max(shared, key=shared.__getitem__)] if any(shared.values()) else anchor
        if not neighbour.way.hole:
            return neighbour
        way = Way("sheets", neighbour.way.grade, neighbour.way.layers)
        return _Option(way, way.layers / way.grade.ohms, 0.0)

    def _extras(self, name: str, option: _Option) -> float:
        return option.work + (self.judge.estimate(name, 1 + option.doubt) if option.doubt else 0.0)

    def _factors(self, draft: _Draft) -> dict[str, float]:
        unit = draft.options[draft.base].siemens / self.conductivity[draft.base]
        return {name: o.siemens / (unit * self.conductivity[name]) for name, o in draft.options.items()}

    def _estimate(self, draft: _Draft) -> float:
        return sum(
            self.judge.estimate(name, factor) + self._extras(name, draft.options[name])
            for name, factor in self._factors(draft).items()
        )

    def _cost(self, draft: _Draft) -> float:
        return self.judge.cost(self._factors(draft)) + sum(self._extras(*o) for o in draft.options.items())

    def _refusal(self, draft: _Draft) -> str:
        """Why scissors cannot make it; nothing if they can. A thin part may pass as the rim of a wide one."""
        ways, least = draft.plan.ways, self.stock.narrowest
        pieces = [(names, least) for grade, level, names in stacks(ways)]
        for kind, width in (("foil", least), ("cut-out", CUT)):
            pieces.append((tuple(name for name in ways if ways[name].kind == kind), width))
        for names, width in pieces:
            if names and (names, width) not in self._thin_places:
                self._thin_places[names, width] = thin_place(joined(self.areas[n] for n in names), width)
            if (part := self._thin_places.get((names, width))) is not None:
                culprit = min(names, key=lambda name: self.areas[name].distance(part.representative_point()))
                return self._too_thin(culprit, part, width)
        return ""

    def _too_thin(self, name: str, part: BaseGeometry, width: float) -> str:
        return _(
            "At 1:{scale} “{name}” near x = {x} m, y = {y} m would be narrower than {least} mm, "
            "which scissors cannot make. Model a smaller part of the joint, take a larger sheet, or "
            "draw that part thicker with its conductivity changed to match."
        ).format(name=name, **whereabouts(part, self.scale, width))
