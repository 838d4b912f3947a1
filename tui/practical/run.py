"""One pass through the practical: what the steps share, and the one thread that talks to the bench."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from gettext import gettext as _
from pathlib import Path
from typing import TypeVar

import numpy as np

from lab.analogy import practical
from lab.analogy.bench.instruments import after_emergency_stop
from lab.analogy.bench.measuring import Session
from lab.analogy.bench.rig import MODES, Mode, Rig
from lab.analogy.bench.survey import Survey, survey
from lab.analogy.making import Choices
from lab.analogy.paper.preparation import Preparation
from lab.analogy.resuming import last_sitting
from lab.analogy.virtual.hidden_errors import hidden_errors_of
from lab.files.outputs import fresh_folder
from lab.joints.file import JointFile
from lab.records.practical import Record, record_paths
from lab.rigs.file import parse_rig
from solver.progress import Cancelled
from tui.recent import remember
from tui.widgets.picture import Picture

T = TypeVar("T")


class Run:
    """Methods that block are given to `call`. `rig` is None for the virtual rig.

    `astray` is set when the stage is not known to have gone back to its zero.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.joint_file: JointFile | None = None
        self.length_scale: float | None = None
        self.choices = Choices()
        self.preparation: Preparation | None = None
        self.rig: Rig | None = None
        self.mode: Mode = "stage"
        self.seed = 0
        self.faults: tuple[str, ...] = ()
        self.hidden: tuple[str, ...] = ()
        self.session: Session | None = None
        self.survey: Survey | None = None
        self.checked = False
        self.measuring = False
        self.astray = False
        self.stage = ""
        self.interrupted = threading.Event()
        # One thread, so that calls reach the instruments one at a time and in the order asked.
        self._lane = ThreadPoolExecutor(1, "bench")

    @property
    def record(self) -> Record | None:
        return self.survey.record if self.survey else None

    async def call(self, job: Callable[[], T]) -> T:
        return await asyncio.wrap_future(self._lane.submit(job))

    def progress(self, stage: str, done: int, total: int) -> None:
        if self.interrupted.is_set():
            raise Cancelled
        self.stage = stage

    def choose(self, joint_file: JointFile) -> None:
        if self.joint_file is None or joint_file.text != self.joint_file.text:
            self.rescale(None)
            self.choices = Choices(self.choices.stock, self.choices.films)
        self.joint_file = joint_file

    def rescale(self, length_scale: float | None) -> None:
        """Another model: the readings so far stay in their record, and the next go into a new one."""
        self.length_scale, self.preparation, self.survey = length_scale, None, None

    def prepare(self, backend: str) -> Preparation:
        joint_file, scale, choices = self.joint_file, self.length_scale, self.choices
        assert joint_file is not None
        made = self.preparation or practical.prepare(
            joint_file, length_scale=scale, choices=choices, backend=backend, progress=self.progress
        )
        # The student may have gone back and chosen otherwise in the meantime.
        if self.joint_file is joint_file and self.length_scale == scale and self.choices is choices:
            self.preparation = made
        return made

    def reopen(self, path: Path, backend: str) -> None:
        path = next(iter(record_paths(path)), path) if path.is_dir() else path
        self.preparation, record = practical.reopen(path, backend=backend, progress=self.progress)
        self.joint_file, self.length_scale = self.preparation.joint_file, record.settings["length_scale"]
        self.choices = self.preparation.model.choices
        mode, rig_text = last_sitting(record)
        self.rig = None if record.virtual else parse_rig(rig_text, str(path))
        self.mode = next((known for known in MODES if known == mode), "typed")
        self.seed, self.faults = record.settings.get("seed") or 0, practical.faults_of(record)
        self.hidden = hidden_errors_of(record.settings).parts
        self.survey = survey(record)
        self.astray = any(earlier == "stage" for earlier, text in record.sittings())
        remember(record.path)

    def connect(self, rig: Rig | None, mode: Mode, backend: str) -> None:
        """Go on in the same record if this rig can add to it; otherwise begin a new one."""
        self.disconnect()
        if rig and rig.length_scale and rig.length_scale != self.prepare(backend).model.length_scale:
            self.rescale(rig.length_scale)
        preparation = self.prepare(backend)
        if not self._can_add(rig, mode):
            folder = fresh_folder(preparation.joint_file.name, self.folder)
            record = practical.begin(
                preparation,
                folder,
                mode=mode,
                rig=rig,
                seed=self.seed,
                faults=self.faults,
                hidden=self.hidden,
            )
            self.survey = survey(record)
            remember(record.path)
        self.rig, self.mode = rig, mode
        self.make_ready()

    def _can_add(self, rig: Rig | None, mode: Mode) -> bool:
        record = self.record
        if record is None or record.virtual != (rig is None):
            return False
        same_points = (record.settings["mode"] == "pins") == (mode == "pins")
        same_sheet = (record.settings.get("seed"), practical.faults_of(record)) == (self.seed, self.faults)
        return same_points and (rig is not None or same_sheet)

    def make_ready(self) -> Session:
        """Connect and check the rig, unless that still holds."""
        assert self.preparation is not None and self.record is not None
        if self.session is None:
            self.session = practical.connect(
                self.preparation, self.record, rig=self.rig, mode=self.mode, progress=self.progress
            )
        if not self.checked:
            self.progress(_("Checking the rig"), 0, 1)
            self.survey = self.session.check(self.progress)
            if self.interrupted.is_set():  # the check switches on, and may have overtaken a stop
                self.session.emergency_stop()
                raise Cancelled
            self.checked = True
        return self.session

    def take_stock(self) -> None:
        if self.record:
            self.survey = survey(self.record)

    def disconnect(self) -> None:
        session, self.session, self.checked = self.session, None, False
        if session:
            try:
                session.close()
            finally:
                self.astray |= session.astray and self.rig is not None

    def halt(self) -> None:
        """The part of an emergency stop that takes no time: no further work starts."""
        self.interrupted.set()
        self.checked = False

    def emergency_stop(self) -> str:
        """Does not wait for the bench's thread. Returns what was done, in words."""
        session = self.session
        if session is None:
            return ""
        session.emergency_stop()
        return after_emergency_stop(session.identities)

    def close(self) -> None:
        self.halt()
        try:
            self._lane.submit(self.disconnect).result()
        finally:
            self._lane.shutdown()

    def picture(self, target: int | None = None) -> Picture:
        preparation, state = self.preparation, self.survey
        assert preparation is not None and state is not None
        scales, readings = state.scales(preparation), state.readings()
        return Picture(
            preparation.field,
            scales,
            readings.positions * scales.length,
            scales.celsius(readings.volts),
            None if target is None else tuple(np.multiply(state.record.points[target], scales.length)),
            state.record.simulated,
        )
