"""A virtual GRBL 1.1h on a stage. It starts with the probe 3 mm above the paper.

As in the real one, "ok" means queued, CR LF earns two, and the work offset is reported only now and then.
Left out: acceleration and jogging. Unlike most real boards, it keeps its position on connecting.
"""

import math
import re
import threading
import time

from firmware_iface.virtual.carriage import Carriage
from firmware_iface.virtual.server import Device

BANNER = "\r\nGrbl 1.1h ['$' for help]\r\n"

_UNLOCK = "[MSG:'$H'|'$X' to unlock]\r\n"
_STEPS_PER_MM, _TOP_FEED, _PULL_OFF = 250, 3000, 1.0
_SETTINGS = (
    *("$10=1", "$13=0", "$20=0", "$21=1", "$22={homing:d}", "$24=100.000"),
    *(f"$25={_TOP_FEED}.000", "$26=25", f"$27={_PULL_OFF:.3f}", "$30=1000", "$32=0"),
    *(f"${100 + axis}={_STEPS_PER_MM}.000" for axis in range(3)),
    *(f"${110 + axis}={_TOP_FEED}.000" for axis in range(3)),
    *("$130=420.000", "$131=300.000", "$132=10.000"),
)
_WORD = re.compile(r"([A-Z])([+-]?(?:\d+\.?\d*|\.\d+))?")
_LINE_END = re.compile(r"[\r\n]")
_RECEIVE_BUFFER, _LINE_LENGTH, _PLANNER_BLOCKS, _REPORTS_PER_OFFSET = 128, 80, 15, 10


class _Refusal(Exception):
    """Carries GRBL's error number."""


class VirtualGrbl(Device):
    """Its clock runs `speed_up` times fast. Limit switches stand `travel` mm each side of the origin.

    With `homing` it starts locked, and $H brings it to the origin, probe first. `carriage` is where it
    really is, whatever the controller's counters say.
    """

    def __init__(self, speed_up: float = 1000.0, travel: float = math.inf, *, homing: bool = False) -> None:
        self._homing = homing
        # Homing ends a pull-off short of machine zero, and the stored work offset puts the origin there.
        self._offset = -_PULL_OFF * homing
        self._speed_up, self._travel = speed_up, travel
        self._carriage = Carriage()
        self._lock = threading.RLock()
        self._clock = time.perf_counter()
        self._held = False
        self.power_cycle()

    def power_cycle(self) -> None:
        """The carriage stays where it is, and the counters start again from zero."""
        with self._lock:
            self._advance()
            self._restart()
            self._zero, self._alarm = self._carriage.position, self._homing

    @property
    def carriage(self) -> Carriage:
        with self._lock:
            self._advance()
            return self._carriage

    def connected(self) -> bytes:
        return self.receive(b"\x18")

    def receive(self, data: bytes) -> bytes:
        with self._lock:
            self._advance()
            said = self._work()
            for character in data.decode("latin-1"):
                said += self._hear(character)
            return said.encode("ascii")

    def busy_for(self) -> float | None:
        with self._lock:
            if self._held or not (self._ok_owed or self._carriage.queued):
                return None
            return self._carriage.seconds_left / self._speed_up

    def _restart(self) -> None:
        self._carriage.stop()
        self._input = ""
        self._held = self._deaf = self._ok_owed = self._relative = self._seeking = False
        self._rapid, self._unit, self._feed, self._reports = True, 1.0, 0.0, 0

    def _advance(self) -> None:
        before, self._clock = self._clock, time.perf_counter()
        if not self._held:
            self._carriage.advance((self._clock - before) * self._speed_up)

    def _hear(self, character: str) -> str:
        if character == "\x18":
            lost = self._carriage.moving and not self._held
            self._alarm |= lost
            self._restart()
            return "ALARM:3\r\n" * lost + BANNER + _UNLOCK * self._alarm
        if self._deaf or character > "\x7f":
            return ""
        if character == "?":
            return "" if self._seeking else self._status()
        if character in "!~":
            self._held = character == "!" and not (self._alarm or self._seeking)
        elif len(self._input) < _RECEIVE_BUFFER:
            self._input += character
        return self._work()

    def _status(self) -> str:
        state = "Alarm" if self._alarm else "Hold:0" if self._held else "Idle"
        if state == "Idle" and self._carriage.moving:
            state = "Run"
        position = ",".join(f"{a - b:.3f}" for a, b in zip(self._carriage.position, self._zero, strict=True))
        stored = ",".join([f"{self._offset or 0:.3f}"] * 3)
        offset = "" if self._reports % _REPORTS_PER_OFFSET else f"|WCO:{stored}"
        self._reports += 1
        return f"<{state}|MPos:{position}|FS:{self._feed if state == 'Run' else 0:.0f},0{offset}>\r\n"

    def _work(self) -> str:
        """Answer as many waiting lines as the motion allows. CR and LF each end a line."""
        said = ""
        while not self._held and self._carriage.queued < (1 if self._ok_owed else _PLANNER_BLOCKS):
            if self._ok_owed:
                said, self._ok_owed = said + "ok\r\n", False
            if self._seeking:
                self._zero, self._alarm, self._seeking = (_PULL_OFF,) * 3, False, False
            if not _LINE_END.search(self._input):
                break
            line, self._input = _LINE_END.split(self._input, maxsplit=1)
            try:
                said += self._execute(re.sub(r"\(.*?\)|;.*|[\x00- ]", "", line).upper())
            except _Refusal as refusal:
                said += f"error:{refusal}\r\n"
        return said

    def _execute(self, line: str) -> str:
        if len(line) >= _LINE_LENGTH:
            raise _Refusal(11)
        if line == "$H" and self._homing and not self._carriage.moving:
            for target in ((*self._carriage.position[:2], 0.0), (0.0, 0.0, 0.0)):
                self._carriage.go(target, _TOP_FEED / 60)
            self._seeking = self._ok_owed = True
            return ""
        if line.startswith("$"):
            return "".join(f"{text}\r\n" for text in (*self._system(line), "ok"))
        if line and self._alarm:
            raise _Refusal(9)
        return self._block(_words(line))

    def _system(self, line: str) -> tuple[str, ...]:
        if line == "$X":
            was_locked, self._alarm = self._alarm, False
            return ("[MSG:Caution: Unlocked]",) * was_locked
        if line not in ("$$", "$I", "$H"):
            raise _Refusal(3)
        if self._carriage.moving:
            raise _Refusal(8)
        if line == "$H":
            raise _Refusal(5)
        if line == "$$":
            return tuple(setting.format(homing=self._homing) for setting in _SETTINGS)
        return ("[VER:1.1h.20190830:VIRTUAL]", "[OPT:V,15,128]")

    def _block(self, words: list[tuple[str, float]]) -> str:
        codes = {f"{letter}{value:g}" for letter, value in words if letter in "GM"}
        values = {letter: value for letter, value in words if letter not in "GM"}
        known = {"G0", "G1", "G4", "G17", "G20", "G21", "G54", "G90", "G91", "G94", "M3", "M5"}
        if codes - known or set(values) - set("FNPSXYZ"):
            raise _Refusal(20)
        if any(values.get(letter, 0) < 0 for letter in "FNPS"):
            raise _Refusal(4)
        if ("G4" in codes) != ("P" in values):
            raise _Refusal(28 if "G4" in codes else 36)
        unit = 25.4 if "G20" in codes else 1.0 if "G21" in codes else self._unit
        feed = values["F"] * unit if "F" in values else self._feed
        rapid = "G0" in codes or (self._rapid and "G1" not in codes)
        moves = any(axis in values for axis in "XYZ")
        if not rapid and not feed and (moves or "G1" in codes):
            raise _Refusal(22)
        self._unit, self._feed, self._rapid = unit, feed, rapid
        self._relative = "G91" in codes or (self._relative and "G90" not in codes)
        if "G4" in codes:
            self._carriage.wait(values["P"])
        if moves:
            # A dwell on the same line comes before the move, so this "ok" does not wait for the end.
            return self._move(values)
        self._ok_owed = "G4" in codes
        return "" if self._ok_owed else "ok\r\n"

    def _move(self, values: dict[str, float]) -> str:
        target = tuple(
            round(values[axis] * self._unit * _STEPS_PER_MM) / _STEPS_PER_MM
            + (now if self._relative else zero + self._offset)
            if axis in values
            else now
            for axis, now, zero in zip("XYZ", self._carriage.target, self._zero, strict=True)
        )
        if max(map(abs, target)) > self._travel:
            self._restart()
            self._alarm = self._deaf = True
            return "ok\r\nALARM:1\r\n[MSG:Reset to continue]\r\n"
        self._carriage.go(target, (_TOP_FEED if self._rapid else min(self._feed, _TOP_FEED)) / 60)
        return "ok\r\n"


def _words(line: str) -> list[tuple[str, float]]:
    words, start = [], 0
    while start < len(line):
        word = _WORD.match(line, start)
        if not word or not word[2]:
            raise _Refusal(2 if word else 1)
        words.append((word[1], float(word[2])))
        start = word.end()
    return words
