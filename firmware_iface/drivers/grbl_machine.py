"""What a GRBL controller's `$` settings say of its frame. Millimetres and seconds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

_INCHES, _LASER_MODE, _STEPS_PER_MM, _TOP_FEEDS, _TRAVELS = (
    13,
    32,
    (100, 101),
    (110, 111, 112),
    (130, 131, 132),
)
_LOCATE_FEED, _SEEK_FEED, _DEBOUNCE, _PULL_OFF = 24, 25, 26, 27
_SEARCH = 1.5  # GRBL seeks a switch over this many times the axis's travel, and then raises an alarm
_UNKNOWN_HOMING_SECONDS = 120.0


@dataclass(frozen=True)
class Machine:
    settings: Mapping[int, float] = field(default_factory=dict)

    @property
    def laser_mode(self) -> bool:
        return bool(self.settings.get(_LASER_MODE))

    @property
    def millimetres_per_reported_unit(self) -> float:
        return 25.4 if self.settings.get(_INCHES) else 1.0

    @property
    def step(self) -> float:
        return max(1 / (self.settings.get(key) or 10) for key in _STEPS_PER_MM)

    def speed(self, feed: float) -> float:
        """Over the sheet, when asked for `feed` mm/min."""
        return min(feed, *(self.settings.get(key) or math.inf for key in _TOP_FEEDS[:2])) / 60

    @property
    def homing_seconds(self) -> float:
        """The longest that a sound controller stays mute after `$H`, if it homes its axes one at a time."""
        given = self.settings
        if not all(given.get(key, 0) > 0 for key in (_LOCATE_FEED, _SEEK_FEED, *_TRAVELS[:2])):
            return _UNKNOWN_HOMING_SECONDS
        pull_off, seconds = abs(given.get(_PULL_OFF, 1.0)), 0.0
        for travel, top in zip(_TRAVELS, _TOP_FEEDS, strict=True):
            seek = min(given[_SEEK_FEED], given.get(top) or math.inf) / 60
            # It finds the switch, backs off, creeps onto it and backs off again, pausing after each.
            seconds += (_SEARCH * abs(given.get(travel, 0)) + 2 * pull_off) / seek
            seconds += _SEARCH * pull_off / (given[_LOCATE_FEED] / 60) + 4 * given.get(_DEBOUNCE, 250) / 1000
        return seconds
