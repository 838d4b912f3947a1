"""What a record was begun with, and the unfinished one that a new run on paper goes on in."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.rig import MODES, Rig
from lab.analogy.faults import FAULTS
from lab.analogy.making import Choices, NoPaperModel, choices_from_settings
from lab.analogy.paper.design import design_model
from lab.analogy.virtual.hidden_errors import hidden_errors_of, next_hidden_errors
from lab.joints.file import JointFile, parse_joint
from lab.records.file import damaged
from lab.records.practical import Record, open_record, record_paths
from solver.errors import InputError


def is_network(record: Record) -> bool:
    return "network" in record.settings


def joint_of(record: Record) -> JointFile:
    return JointFile(record.joint_name, record.joint_text, parse_joint(record.joint_text, str(record.path)))


def open_practical(path: Path) -> Record:
    record = open_record(path)
    settings = record.settings
    if is_network(record):
        message = _("{path} is the record of a resistor network. Use teplolab network or teplolab report.")
        raise InputError(message.format(path=record.path))
    scale = settings.get("length_scale")
    if not (
        settings.get("mode") in MODES
        and isinstance(scale, int | float)
        and scale > 0
        and isinstance(settings.get("rig_text"), str)
        and (isinstance(settings.get("seed"), int) or not record.virtual)
        and isinstance(faults := settings.get("faults", []), list)
        and all(name in FAULTS for name in faults)
    ):
        raise damaged(record.path, "run.settings")
    return record


def choices_of(record: Record) -> Choices:
    """How its model was made."""
    return choices_from_settings(record.settings, str(record.path))


def faults_of(record: Record) -> tuple[str, ...]:
    """The faults that its virtual rig was given."""
    return tuple(record.settings.get("faults", ()))


def last_sitting(record: Record) -> tuple[str, str]:
    """The mode and the rig file's text that were last used, or else those that it was begun with."""
    return (record.sittings() or [(record.settings["mode"], record.settings["rig_text"])])[-1]


def unfinished_record(
    folder: Path,
    joint_file: JointFile,
    rig: Rig | None,
    seed: int | None,
    faults: tuple[str, ...],
    hidden: Sequence[str],
    scale: float | None,
    choices: Choices | None,
) -> Record | None:
    """Readings from another sheet must never join a record, so more than the joint has to agree."""
    for path in record_paths(folder):
        try:
            record = open_practical(path)
        except InputError:
            if path.is_file() and path.stat().st_size == 0:  # killed before its first commit
                continue
            raise
        if (
            not record.finished
            and record.virtual == (rig is None)
            and joint_of(record).joint == joint_file.joint
            and (_within_reach(record, rig) if rig else _same_virtual_rig(record, seed, faults, hidden))
            and scale in (None, record.settings["length_scale"])
            and _made_so(record, joint_file, choices)
        ):
            return record
    return None


def _within_reach(record: Record, rig: Rig) -> bool:
    if record.settings["mode"] == "pins":
        return tuple(pin.at for pin in rig.pins) == record.points
    return "stage" in rig.modes


def _same_virtual_rig(
    record: Record, seed: int | None, faults: tuple[str, ...], hidden: Sequence[str]
) -> bool:
    """What is not asked for agrees with anything."""
    return (
        seed in (None, record.settings["seed"])
        and faults in ((), faults_of(record))
        and (not hidden or next_hidden_errors(hidden) == hidden_errors_of(record.settings))
    )


def _made_so(record: Record, joint_file: JointFile, choices: Choices | None) -> bool:
    if choices is None:
        return True
    scale, kept = record.settings["length_scale"], choices_of(record)
    try:
        asked, made = (design_model(joint_file.joint, length_scale=scale, choices=c) for c in (choices, kept))
    except NoPaperModel:
        return False
    return asked.choices.settings() == made.choices.settings()
