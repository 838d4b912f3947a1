"""The blank table of readings, which `compare` reads once it is filled in."""

import tempfile
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from lab.analogy.readings.headings import form_headings
from lab.files.outputs import write_csv
from lab.files.units import MILLIMETRES
from lab.records.practical import Position


def write_readings_form(points: Sequence[Position], path: Path) -> Path:
    """`points` are in model metres. A file that differs may hold readings, so the form takes another name."""
    rows = [
        (serial, *(round(value * MILLIMETRES, 2) + 0.0 for value in at), None)
        for serial, at in enumerate(points, start=1)
    ]
    with tempfile.TemporaryDirectory(prefix="teplolab-") as folder:
        blank = write_csv(Path(folder) / "form.csv", form_headings(), rows).read_bytes()
    names = (path if serial == 1 else path.with_stem(f"{path.stem}-{serial}") for serial in count(1))
    return write_csv(next(name for name in names if _is_free(name, blank)), form_headings(), rows)


def _is_free(path: Path, blank: bytes) -> bool:
    try:
        return path.read_bytes() == blank
    except OSError:
        return not path.exists()
