"""A wall's record as a CSV table, which `insitu` and any spreadsheet can read."""

from collections.abc import Iterator
from gettext import gettext as _
from pathlib import Path

from lab.calibrations.wording import unit_label
from lab.files.outputs import write_csv
from lab.records.wall import WallRecord
from lab.rigs.sensor_values import value_unit
from lab.wall_log.notes import cause_label, fault_label
from lab.wall_log.readout import Readout
from solver.progress import Progress, silent


def _remark(gap: str | None, faults: dict[str, str]) -> str:
    after = [_("after a gap: {cause}").format(cause=cause_label(gap))] if gap else []
    return "; ".join([*after, *(f"#{channel}: {fault_label(status)}" for channel, status in faults.items())])


def export_csv(record: WallRecord, folder: Path | None = None, progress: Progress = silent) -> Path:
    """Corrected values, then the raw ones by channel. A gap is named in the row that follows it."""
    readout, last = Readout(record), record.last()
    sensors, stamp = readout.rig.sensors, f" ({_('virtual wall')})" if record.virtual else ""
    header = [
        _("Date and time"),
        *(
            f"{name}, {unit_label(value_unit(each).name)}"
            for name, each in zip(readout.names, sensors, strict=True)
        ),
        *(f"#{each.channel}, {unit_label(each.raw_unit)}" for each in sensors),
        _("Remarks on the sample") + stamp,
    ]
    precision = "seconds" if record.plan.interval.is_integer() else "milliseconds"

    def rows() -> Iterator[list[str | float | None]]:
        for block in readout.blocks():
            progress(
                _("Writing the table"), readout.last_slot, max(readout.last_slot, last[0] if last else 0)
            )
            remarks = {slot: _remark(gap, faults) for slot, gap, faults in block.remarks}
            columns = (
                block.slots.astype(int).tolist(),
                block.values.T.round(9).tolist(),
                block.raw.T.tolist(),
            )
            for slot, values, raw in zip(*columns, strict=True):
                yield [readout.moment(slot).isoformat(" ", precision), *values, *raw, remarks.get(slot)]

    return write_csv((folder or record.path.parent) / f"{record.path.stem}.csv", header, rows())
