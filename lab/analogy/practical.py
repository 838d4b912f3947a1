"""The practical from joint to report: whole in `run_practical`, or step by step.

    preparation = prepare(joint_file)                      # slow; .model .field .twin .scales()
    record = begin(preparation, folder, mode="hand")       # or: preparation, record = reopen(path)
    with connect(preparation, record) as session:          # slow; see lab.analogy.bench.measuring.Session
        session.check()                                    # supply on; sheet, electrodes, current
        session.scan(progress)                             # or poll(), read_point(), type_point(), trace()
    comparison = compare_record(preparation, record)       # at any time, also in mid-scan
    outcome = conclude(preparation, record)                # writes the report, marks the record finished

`lab.analogy.bench.survey.survey(record)` tells what has been measured so far and what is left.
Every step raises InputError or InstrumentError with a message for the user.
"""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from lab.analogy.bench.instruments import open_bench
from lab.analogy.bench.measuring import Session
from lab.analogy.bench.rig import AUTOMATIC, Mode, Rig
from lab.analogy.bench.rig_fit import check_fit
from lab.analogy.bench.survey import survey
from lab.analogy.calibrated.effect import compare_calibrated
from lab.analogy.comparing.comparison import Comparison
from lab.analogy.faults import known_faults
from lab.analogy.making import Choices
from lab.analogy.paper.preparation import Preparation, prepare
from lab.analogy.readings.bare_file import write_bare_readings
from lab.analogy.report.csv_files import READINGS_CSV
from lab.analogy.report.record_facts import record_facts
from lab.analogy.resuming import (
    choices_of,
    faults_of,
    joint_of,
    last_sitting,
    open_practical,
    unfinished_record,
)
from lab.analogy.virtual.hidden_errors import hidden_errors_of, next_hidden_errors
from lab.analogy.virtual.rig import VirtualRig, pin_points
from lab.files.outputs import spare_readings
from lab.joints.file import JointFile
from lab.norms.joint_norms import with_norms
from lab.records.file import held
from lab.records.practical import Record, create_record
from lab.rigs.file import parse_rig
from solver.errors import InputError
from solver.progress import Progress, silent

if TYPE_CHECKING:
    from lab.analogy.network.preparation import NetworkPreparation

Prepared = TypeVar("Prepared", Preparation, "NetworkPreparation")

__all__ = [
    "Outcome",
    "Preparation",
    "begin",
    "compare_record",
    "conclude",
    "connect",
    "faults_of",
    "prepare",
    "reopen",
    "run_practical",
]


@dataclass(frozen=True)
class Outcome:
    """`record` and `report` are absolute paths; `resumed` counts the points that an earlier run had read."""

    comparison: Comparison
    record: Path
    report: Path
    virtual: bool
    resumed: int = 0
    faults: tuple[str, ...] = ()
    """Those that the virtual rig was given."""


def begin(
    preparation: Preparation,
    folder: Path,
    *,
    mode: Mode | None = None,
    rig: Rig | None = None,
    seed: int = 0,
    faults: Sequence[str] = (),
    hidden: Sequence[str] = (),
) -> Record:
    """Start a new record in the folder, beside any that are there.

    `rig=None` is the virtual rig, which has every mode. `Rig()` is a real handheld meter with no rig file.
    `mode` is one of `rig.modes`, by default the first. `seed` and `faults` make the virtual sheet.
    It takes the virtual equipment that has been calibrated, and the parts of it named in `hidden`.
    """
    mode = mode or (rig.modes[0] if rig else "stage")
    points = preparation.points
    if mode == "pins":
        points = tuple(pin.at for pin in rig.pins) if rig else pin_points(preparation)
    if rig:
        check_fit(preparation, rig, mode, points)
    return create_record(
        folder,
        virtual=rig is None,
        joint_name=preparation.joint_file.name,
        joint_text=preparation.joint_file.text,
        settings={
            "mode": mode,
            "length_scale": preparation.model.length_scale,
            "seed": None if rig else seed,
            "faults": [] if rig else list(known_faults(faults)),
            "rig_text": rig.text if rig else "",
            "backend": preparation.backend,
            "making": preparation.model.choices.settings(),
            **({} if rig else next_hidden_errors(hidden).settings()),
        },
        points=points,
    )


def reopen(path: Path, *, backend: str = "auto", progress: Progress = silent) -> tuple[Preparation, Record]:
    """Open a record, to go on measuring or to make its report again. It needs no other file."""
    record = open_practical(path)
    preparation = prepare(
        joint_of(record),
        length_scale=record.settings["length_scale"],
        choices=choices_of(record),
        backend=backend,
        progress=progress,
    )
    return preparation, record


def connect(
    preparation: Preparation,
    record: Record,
    *,
    rig: Rig | None = None,
    mode: Mode | None = None,
    progress: Progress = silent,
) -> Session:
    """Open the instruments, with the supply off. Close the session, or use it in a `with`.

    A virtual record always gets its own seeded sheet back. A real one gets `rig`, by default the last used.
    `mode` changes the way of measuring for this sitting.
    """
    mode = mode or record.settings["mode"]
    with contextlib.ExitStack() as resources:
        resources.enter_context(held(record.path))  # first: the instruments may be the other program's too
        virtual = None
        if record.virtual:
            pins = record.points if mode == "pins" else ()
            seed, faults = record.settings["seed"], faults_of(record)
            hidden = hidden_errors_of(record.settings)
            virtual = resources.enter_context(
                VirtualRig(preparation, seed, mode, pins, progress, faults, hidden)
            )
            rig = virtual.rig
        elif rig is None:
            rig = parse_rig(last_sitting(record)[1], str(record.path))
        check_fit(preparation, rig, mode, record.points)
        bench = resources.enter_context(open_bench(rig, with_stage=mode == "stage"))
        sitting = record.begin_sitting(mode, rig.text, bench.identities)
        return Session(preparation, record, sitting, mode, bench, virtual, resources.pop_all())


def checked_for(preparation: Prepared, norms: Mapping[str, str]) -> Prepared:
    """The same practical, with these keys in its joint's [norms] table."""
    joint_file = with_norms(preparation.joint_file, norms)
    field = replace(preparation.field, joint=replace(preparation.field.joint, norms=joint_file.joint.norms))
    return replace(preparation, joint_file=joint_file, field=field)


def compare_record(preparation: Preparation, record: Record) -> Comparison:
    """Raises InputError while the record lacks the electrode voltages or enough readings."""
    return compare_calibrated(preparation, survey(record))


def conclude(
    preparation: Preparation,
    record: Record,
    folder: Path | None = None,
    formats: Sequence[str] = ("html",),
    *,
    finish: bool = True,
) -> Outcome:
    """Write the report, by default beside the record, and mark the record finished."""
    from lab.analogy.report.whole import write_report  # matplotlib is slow to load

    comparison = compare_record(preparation, record)
    folder = folder or report_folder(record)
    report = write_report(comparison, folder, facts=record_facts(record), formats=formats)
    if faults_of(record):
        write_bare_readings(record, folder)
    if finish and not record.finished:
        record.finish()
    return Outcome(comparison, record.path, report.absolute(), record.simulated, faults=faults_of(record))


def report_folder(record: Record) -> Path:
    """A later record's report has a folder of its own, so that the first one's stays."""
    path = record.path
    return path.parent if path.stem == "record" else path.with_name(f"{path.stem}-report")


def run_practical(
    joint_file: JointFile,
    folder: Path,
    *,
    rig: Rig | None = None,
    seed: int | None = None,
    backend: str = "auto",
    progress: Progress = silent,
    attend: Callable[[Session], object] | None = None,
    choices: Choices | None = None,
    length_scale: float | None = None,
    announce: Callable[[Preparation], object] | None = None,
    faults: Sequence[str] = (),
    formats: Sequence[str] = ("html",),
    hidden: Sequence[str] = (),
) -> Outcome:
    """Scan and report, going on from an unfinished record in the folder if one fits.

    With a supply that has no link, `attend` has the user switch it on, checks the session, and types in
    what is missing. `announce` is shown the model before any instrument is opened.
    """
    if rig and (rig.modes[0] not in AUTOMATIC or not (rig.reads_electrodes or attend)):
        raise InputError(
            _(
                "This rig cannot measure by itself: that takes a stage or pins, and a supply or a channel "
                "on the hot electrode. To measure by hand, start teplolab with no arguments."
            )
        )
    if (faults := known_faults(faults)) and rig:
        raise InputError(_("Only the virtual rig can be given a fault. Leave out --fault or --rig."))
    if hidden and rig:
        raise InputError(_("Only the virtual rig has hidden errors. Leave out --hidden-errors or --rig."))
    scale = rig.length_scale if rig and rig.length_scale else length_scale
    if length_scale not in (None, scale):
        raise InputError(
            _("The rig file gives another length scale. Change it, or leave out --length-scale.")
        )
    spare_readings(folder / READINGS_CSV)  # now, and not after an hour of measuring
    record = unfinished_record(folder, joint_file, rig, seed, faults, hidden, scale, choices)
    if record:
        scale, choices = record.settings["length_scale"], choices_of(record)
    preparation = prepare(joint_file, length_scale=scale, choices=choices, backend=backend, progress=progress)
    if announce:
        announce(preparation)
    record = record or begin(preparation, folder, rig=rig, seed=seed or 0, faults=faults, hidden=hidden)
    resumed = survey(record).points_read
    mode: Mode = "pins" if record.settings["mode"] == "pins" else "stage"
    with connect(preparation, record, rig=rig, mode=mode, progress=progress) as session:
        if attend and not session.rig.supply:
            attend(session)
        else:
            session.check()
        session.scan(progress)
    progress(_("Writing the report"), 0, 1)
    return replace(conclude(preparation, record, formats=formats), resumed=resumed)
