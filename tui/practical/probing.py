"""The state of the measuring step, and its dealings with the bench. No widgets here."""

import asyncio
import math
from collections.abc import Awaitable, Callable
from gettext import gettext as _

from lab.analogy.bench.measuring import Live, Session
from lab.analogy.bench.rig import AUTOMATIC
from lab.analogy.bench.survey import Survey
from lab.analogy.bench.typed_place import parse_place
from lab.analogy.diagnosis.next_probe import most_telling_point
from lab.analogy.paper.preparation import Preparation
from lab.records.practical import Position
from solver.errors import InputError
from tui.practical.run import Run

BETWEEN_LOOKS = 0.12


class Probing:
    """`target` is the grid point to read next. While `isotherm` (°C) is set, that is traced instead.

    Positions are model metres.
    """

    def __init__(self, run: Run, preparation: Preparation) -> None:
        self.run = run
        self.preparation = preparation
        self.automatic = run.mode in AUTOMATIC
        self.virtual = run.rig is None
        self.active = False
        self.target = self.survey.next_point
        self.isotherm: float | None = None
        self.live: Live | None = None
        self._hand: Position | None = None
        self._touched: int | None = None

    @property
    def survey(self) -> Survey:
        assert self.run.survey is not None
        return self.run.survey

    @property
    def under_way(self) -> bool:
        """Whether quitting now would cut a measurement short."""
        if self.target is not None:
            return self.active or self.run.session is not None
        return self.active and self.isotherm is not None

    def most_telling(self) -> int | None:
        """The point that would help the diagnosis most, where a hand chooses the next one."""
        return None if self.automatic else most_telling_point(self.preparation, self.survey)

    async def work(self, before_connecting: Callable[[], Awaitable[None]]) -> None:
        """Scan, or watch the hand probe, until the run is interrupted."""
        try:
            await before_connecting()
            session = await self.run.call(self.run.make_ready)
            if self.automatic:
                await self.run.call(lambda: session.scan(self.run.progress, lambda entry: self._advance()))
            else:
                await self._watch(session)
        finally:
            self.active, self.live = False, None

    async def _watch(self, session: Session) -> None:
        session.place_probe(self._hand)
        while self._may_use(session):
            if self.virtual or self.run.mode == "hand":
                self.live = await self.run.call(lambda: self._look(session))
            await asyncio.sleep(BETWEEN_LOOKS)

    def _may_use(self, session: Session) -> bool:
        return self.run.session is session and not self.run.interrupted.is_set()

    def _look(self, session: Session) -> Live | None:
        if not self._may_use(session):
            return None
        # On a real sheet only the student knows where the probe is; on the virtual one it must be in place.
        in_place = not self.virtual or self._touched == self.target
        taking = self.run.mode == "hand" and self.isotherm is None and in_place
        live = session.poll(self.target if taking else None)
        if live.entry:
            self._advance()
        return live

    def _advance(self) -> None:
        """On to the next pending point; those that were passed over come last."""
        self.run.take_stock()
        pending, self._touched = self.survey.pending, None
        self.target = next(
            (point for point in pending if point >= (self.target or 0)), self.survey.next_point
        )

    def move_hand(self, at: Position, reach: float) -> None:
        """Move the virtual probe. Cells are coarse, so within `reach` of the target it lands on it."""
        points, target = self.survey.record.points, self.target
        near = self.isotherm is None and target is not None and math.dist(at, points[target]) <= reach
        self._hand = points[target] if near and target is not None else at
        if self.run.session and not self.automatic:
            self.run.session.place_probe(None)  # lifted first, so that the same place can be read again
            self.run.session.place_probe(self._hand)
        self._touched, self.live = target if near else None, None

    def nearest(self, at: Position) -> int:
        points = self.survey.record.points
        return min(range(len(points)), key=lambda point: math.dist(at, points[point]))

    def read_again(self, point: int) -> None:
        session = self.run.make_ready()
        session.read_point(point)
        self._advance()
        self.run.disconnect()

    def type_volts(self, text: str) -> None:
        if self.target is None:
            raise InputError(_("Every point has a reading. R chooses one to measure again."))
        self.run.make_ready().type_point(self.target, text)
        self._advance()

    def trace(self, cursor: Position, text: str) -> None:
        """Mark the isotherm at the typed "x y" in millimetres, or with nothing typed at the cursor."""
        refusal = _("Type x and y in millimetres with a space between, or leave the field empty.")
        at = parse_place(text, refusal) if text.strip() else cursor
        assert self.isotherm is not None
        session = self.run.make_ready()
        session.place_probe(at)
        # A real handheld meter has to be taken on trust; the virtual one can be looked at.
        shown = session.poll().volts if self.virtual else None
        typed = self.run.mode == "typed" and shown is not None
        session.trace(self.isotherm, at, f"{shown:.4f}" if typed else None)
        self.run.take_stock()

    def undo(self) -> bool:
        """Needs no bench, so it also works after a stop."""
        if last := self.survey.last_reading:
            self.survey.record.undo(last)
            self.run.take_stock()
            self._touched = None
            self.target = self.survey.next_point if last.point not in self.survey.pending else last.point
        return last is not None
