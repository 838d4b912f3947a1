"""Take up the calibrations in force for one sitting at the bench."""

from collections.abc import Collection

from lab.analogy.bench.rig import Mode, Rig
from lab.analogy.calibrated.corrections import Corrections, look_up
from lab.analogy.calibrated.kept import keep, kept_paper
from lab.calibrations import Kind
from lab.records.practical import Record


def take_up(
    record: Record, sitting: int, rig: Rig, mode: Mode, meter: str, perfect: Collection[Kind] = ()
) -> Corrections:
    """`perfect` are the parts of a virtual rig that have no error, and so miss no calibration."""
    uses = [use for use in look_up(rig, mode, meter) if use.entry or use.subject.kind not in perfect]
    if paper := kept_paper(record):
        uses = [*(use for use in uses if use.subject.kind is not Kind.PAPER), paper]
    keep(record, sitting, uses)
    return Corrections(tuple(uses))
