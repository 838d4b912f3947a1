"""The readings of a faulty virtual bench as a meter shows them, for students to find the fault in."""

from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.survey import CURRENT, circuit_labels, survey
from lab.analogy.readings.headings import form_headings
from lab.files.outputs import write_csv
from lab.files.units import MILLIMETRES
from lab.records.practical import Record

BARE_CSV = "readings-to-hand-out.csv"


def write_bare_readings(record: Record, folder: Path) -> Path:
    """In the order of reading and uncorrected, since the supply's drift may be the very fault to find."""
    state = survey(record)
    circuit = {**state.latest, CURRENT: state.current}
    rows: list[list[str | float | None]] = []
    for quantity, label in circuit_labels().items():
        if (value := circuit.get(quantity)) is not None:
            rows.append([label, float(f"{value:.5g}")])
    rows += [[], [*form_headings()]]
    numbered = zip(state.numbers, state.standing, strict=True)
    for serial, entry in sorted(numbered, key=lambda pair: pair[1].id):
        x, y = (round(MILLIMETRES * (at or 0.0), 2) for at in (entry.x, entry.y))
        volts = None if entry.value is None else round(entry.value, 4)
        rows.append([serial, x, y, volts])
    title = _("Simulated readings of the virtual rig. The electrodes and the current are as at the end.")
    return write_csv(folder / BARE_CSV, [title], rows)


def bare_line(folder: Path) -> str:
    return _("Bare readings to hand out: {path}").format(path=folder / BARE_CSV)
