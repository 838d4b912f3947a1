"""The order of the steps, and the ways into them from the home screen."""

from __future__ import annotations

import asyncio
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING

from lab.analogy.resuming import is_network, joint_of
from lab.records.practical import open_record
from solver.errors import InputError
from solver.progress import Cancelled
from tui.practical.compare_step import CompareStep
from tui.practical.joint_step import JointStep, SolveChoice
from tui.practical.measure_step import MeasureStep
from tui.practical.model_step import ModelStep
from tui.practical.network_screen import NetworkScreen
from tui.practical.report_step import ReportStep
from tui.practical.rig_step import RigStep
from tui.practical.run import Run
from tui.practical.step import Step

if TYPE_CHECKING:
    from tui.app import TeplolabApp

STEPS: tuple[type[Step], ...] = (JointStep, ModelStep, RigStep, MeasureStep, CompareStep, ReportStep)


async def enter(app: TeplolabApp, record: Path | None, only_solve: bool) -> None:
    """A finished record opens at its comparison, and an unfinished one at the rig, to be connected again."""
    earlier, run = app.practical, Run(app.folder)
    app.practical = run
    if earlier:
        await asyncio.to_thread(earlier.close)
    if record is None:
        app.push_screen(SolveChoice(run) if only_solve else JointStep(run))
        return
    try:
        if record.is_file() and is_network(opened := await asyncio.to_thread(open_record, record)):
            app.push_screen(NetworkScreen(joint_of(opened), app.folder, app.backend, opened))
            return
        await run.call(lambda: run.reopen(record, app.backend))
    except InputError as error:
        app.tell(_("This cannot be done"), error)
    except Cancelled:
        return
    else:
        app.push_screen(CompareStep(run) if run.record and run.record.finished else RigStep(run))
