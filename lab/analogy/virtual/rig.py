"""An imperfect sheet of paper behind virtual instruments, which the real drivers reach on loopback."""

import contextlib
import math
from collections.abc import Callable, Sequence

import numpy as np

from firmware_iface.virtual.bench import BenchState, VirtualBench
from lab.analogy.bench.rig import Channels, Device, Limits, Mode, Pin, Rig
from lab.analogy.paper.design import PaperModel, surface_points
from lab.analogy.paper.preparation import Preparation, coldest_point
from lab.analogy.paper.twin import solve_twin
from lab.analogy.virtual.faults import draw_defects, source_squares
from lab.analogy.virtual.hidden_errors import HiddenErrors, serial
from lab.records.practical import Position
from solver.arrays import FloatArray
from solver.progress import Progress, silent

WIRING = Channels(probe=101, hot=102, cold=103, shunt=103, strip=104)
PIN_CHANNELS = (*range(201, 221), *range(301, 321))
SURFACE_PINS = 8
SHUNT_OHMS, LEAD_OHMS, STRIP_SQUARES = 10.0, 0.5, 10.0
SHEET_OHMS = (1500.0, 2500.0)
WAVES, WAVE_HEIGHT = 12, 0.012
STRIP_MISMATCH = 0.008
MARGIN, TIP_RADIUS = 0.01, 2e-5


def unevenness(model: PaperModel, seed: int) -> Callable[[FloatArray, FloatArray], FloatArray]:
    """Relative sheet conductance: ripples of about 3 % rms, as the coating of real paper has.

    They are short against the model, so they bend the isotherms but average out of the current.
    """
    random = np.random.default_rng([seed, 1])
    left, bottom, right, top = model.body.bounds
    numbers = 2 * np.pi / (max(right - left, top - bottom) * random.uniform(0.08, 0.3, WAVES))
    angles, phases = random.uniform(0, 2 * np.pi, (2, WAVES))

    def conductance(x: FloatArray, y: FloatArray) -> FloatArray:
        total = np.ones(np.broadcast_shapes(np.shape(x), np.shape(y)))
        for wave_number, angle, phase in zip(numbers, angles, phases, strict=True):
            total += WAVE_HEIGHT * np.cos(wave_number * (x * np.cos(angle) + y * np.sin(angle)) + phase)
        return total

    return conductance


def pin_points(preparation: Preparation) -> tuple[Position, ...]:
    """As many of the grid's points as there are channels, each as far as can be from those chosen before.

    Some are kept for the inner surface, where the verdict on condensation is made.
    """
    model, grid = preparation.model, preparation.points
    points = np.array(grid)
    surface = surface_points(model, model.joint.warmest)
    on_surface = (np.linalg.norm(points[:, None] - surface[None], axis=2) < 1e-9).any(axis=1)
    chosen = [int(np.linalg.norm(points - coldest_point(model, preparation.field), axis=1).argmin())]
    distance = np.linalg.norm(points - points[chosen[0]], axis=1)
    while len(chosen) < min(len(PIN_CHANNELS), len(points)):
        wanted = on_surface if len(chosen) < min(SURFACE_PINS, on_surface.sum()) else True
        chosen.append(int(np.where(wanted, distance, -1).argmax()))
        distance = np.minimum(distance, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return tuple(grid[index] for index in sorted(chosen))


class VirtualRig:
    """Inside `with`, `rig` holds the addresses. The same seed is the same sheet, so a run can be resumed.

    `hand` is where a hand holds the probe. `sheet_ohms` and `model_ohms` are the truth to be measured.
    Electrodes between the warmest and the coldest are held at their levels, as by a perfect second supply.
    `faults` are names from `lab.analogy.faults`, and `defects` are their sizes for this seed.
    `hidden` says which of the DAQ, the probe and the paper are those that the guided calibrations meet.
    """

    rig: Rig

    def __init__(
        self,
        preparation: Preparation,
        seed: int,
        mode: Mode = "stage",
        pins: Sequence[Position] = (),
        progress: Progress = silent,
        faults: Sequence[str] = (),
        hidden: HiddenErrors | None = None,
    ) -> None:
        model = preparation.model
        random = np.random.default_rng([seed, 2])
        self.hand: Position | None = None
        self.defects = defects = draw_defects(preparation, faults, seed, pins or preparation.points)
        self.hidden = hidden = hidden or HiddenErrors()
        anisotropy = defects.anisotropy / (hidden.roll.anisotropy if hidden.roll else 1.0)
        self.sheet = solve_twin(
            model,
            backend=preparation.backend,
            conductance=unevenness(model, seed),
            anisotropy=anisotropy,
            contacts=defects.contacts,
            levels=defects.levels,
            progress=progress,
        )
        self.sheet_ohms = float(random.uniform(*SHEET_OHMS))
        if hidden.roll:
            self.sheet_ohms = hidden.roll.sheet_resistance
        self.model_ohms = self.sheet_ohms / abs(self.sheet.shape_factor)
        self._strip_ohms = self.sheet_ohms * STRIP_SQUARES * (1 + STRIP_MISMATCH * random.uniform(-1, 1))
        self._strip_ohms *= math.sqrt(anisotropy)  # the strip is cut along x
        self._preparation = preparation
        self._touched: set[Position] = set()
        self._seed = seed
        self._mode = mode
        self._pins = dict(zip(PIN_CHANNELS, pins, strict=False))
        left, bottom = model.body.bounds[:2]
        self._origin = (MARGIN - left, MARGIN - bottom)
        self._resources = contextlib.ExitStack()

    def __enter__(self) -> "VirtualRig":
        load_ohms = self.model_ohms + SHUNT_OHMS + LEAD_OHMS
        hidden, name = self.hidden, serial(self.hidden.seed)
        bench = self._resources.enter_context(
            VirtualBench(
                self._read, self._ohms, load_ohms, self._seed, serial=name if hidden.daq else "VIRTUAL"
            )
        )
        meter, supply, stage = (
            Device(model, bench.addresses[model]) for model in ("keysight-34970a", "rigol-dp800", "grbl")
        )
        self.rig = Rig(
            meter,
            supply,
            stage,
            WIRING,
            tuple(Pin(channel, at) for channel, at in self._pins.items()),
            # A long wall between its electrodes is many squares side by side, and draws more.
            current_limit=max(Rig.current_limit, round(2 * Rig.volts / load_ohms, 2)),
            shunt_ohms=SHUNT_OHMS,
            strip_squares=STRIP_SQUARES,
            origin=self._origin,
            limits=Limits(watts=math.inf),
            probe_name=name if hidden.probe else "",
            roll=name if hidden.roll else "",
            roll_direction="x",
        )
        return self

    def __exit__(self, *exception: object) -> None:
        self._resources.close()

    def _ohms(self, channel: int) -> float | None:
        return self._strip_ohms if channel == WIRING.strip else None

    def _read(self, channel: int, state: BenchState) -> float | None:
        volts, daq = self._volts(channel, state), self.hidden.daq
        return daq.reads(channel, volts) if daq and volts is not None else volts

    def _volts(self, channel: int, state: BenchState) -> float | None:
        # The virtual stage takes no time, so the points that it has touched are the bench's clock.
        supply = self.defects.supply(len(self._touched) / len(self._pins or self._preparation.points))
        cold = supply * state.supply_amps * SHUNT_OHMS
        hot = supply * (state.supply_volts - state.supply_amps * LEAD_OHMS)
        if channel in (WIRING.hot, WIRING.cold):
            return hot if channel == WIRING.hot else cold
        at = self._pins.get(channel)
        if channel == WIRING.probe and self._mode != "stage":
            at = self.hand
        elif channel == WIRING.probe and state.probe_down:
            at = (state.x - self._origin[0], state.y - self._origin[1])
        if at is None:
            return None
        self._touched.add(at)
        landing = self.defects.landing(np.array(at))
        if (fraction := self._touch(landing)) is None:
            return None
        volts = cold + self.defects.spoilt(at, fraction) * (hot - cold)
        if math.isfinite(self.defects.meter_ohms):
            source_ohms = self.sheet_ohms * source_squares(self._preparation, landing)
            volts /= 1 + source_ohms / self.defects.meter_ohms
        probe = self.hidden.probe
        return probe.reads(volts, *at) if probe and channel == WIRING.probe else volts

    def _touch(self, at: FloatArray) -> float | None:
        """A tip has a width, so it finds the paper's edge although the stage rounds its coordinates."""
        offsets = TIP_RADIUS * np.array(
            [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)]
        )
        fractions = self.sheet.fraction(at + offsets)
        touched = fractions[np.isfinite(fractions)]
        return float(touched[0]) if len(touched) else None
