"""The mechanics of a virtual stage: a queue of straight moves that take time. Millimetres and seconds."""

import math
from collections import deque
from dataclasses import dataclass, field

Position = tuple[float, ...]

PAPER_Z = -3.0


@dataclass
class _Move:
    target: Position
    seconds: float


@dataclass
class Carriage:
    position: Position = (0.0, 0.0, 0.0)
    dragged: float = 0.0  # how far the probe has scraped over the paper
    _moves: deque[_Move] = field(default_factory=deque)

    @property
    def target(self) -> Position:
        return self._moves[-1].target if self._moves else self.position

    @property
    def seconds_left(self) -> float:
        return sum(move.seconds for move in self._moves)

    @property
    def queued(self) -> int:
        return len(self._moves)

    @property
    def moving(self) -> bool:
        return bool(self._moves) and self._moves[0].target != self.position

    @property
    def probe_down(self) -> bool:
        return self.position[2] <= PAPER_Z

    def go(self, target: Position, speed: float) -> None:
        if target != self.target:
            self._moves.append(_Move(target, math.dist(self.target, target) / speed))

    def wait(self, seconds: float) -> None:
        self._moves.append(_Move(self.target, seconds))

    def stop(self) -> None:
        self._moves.clear()

    def advance(self, seconds: float) -> None:
        while self._moves and seconds >= self._moves[0].seconds:
            move = self._moves.popleft()
            seconds -= move.seconds
            self._reach(move.target)
        if self._moves:
            move = self._moves[0]
            share = seconds / move.seconds
            self._reach(tuple(a + share * (b - a) for a, b in zip(self.position, move.target, strict=True)))
            move.seconds -= seconds

    def _reach(self, position: Position) -> None:
        if self.probe_down:
            self.dragged += math.dist(self.position[:2], position[:2])
        self.position = position
