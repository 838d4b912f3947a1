"""Read a thermal camera's frames: one table of °C each, in the order of the numbers in their names."""

import re
from collections import Counter
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.files.units import CELSIUS
from lab.insitu.columns import MOST_READINGS
from lab.insitu.screening import PLAUSIBLE
from lab.table_file import check_commas, parse_number, read_table
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.progress import Progress, silent

SUFFIXES = (".csv", ".txt", ".tsv", ".xlsx")
COLDEST, HOTTEST = PLAUSIBLE[CELSIUS]


def frame_paths(folder: Path, series: Path) -> list[Path]:
    try:
        files = [path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES]
    except OSError:
        raise InputError(_("{path} is not a folder that can be read.").format(path=folder)) from None
    # Excel keeps a ~$ file beside one that is open.
    files = [path for path in files if path.resolve() != series.resolve() and path.name[0] not in "~."]
    return sorted(files, key=lambda path: re.sub(r"\d+", lambda run: run[0].zfill(20), path.stem.casefold()))


def read_frames(paths: list[Path], progress: Progress = silent) -> FloatArray:
    """frames[frame, row, column], NaN where a pixel has no plausible reading."""
    frames: list[FloatArray] = []
    for path in paths:
        progress(_("Reading the frames"), len(frames), len(paths))
        frames.append(read_frame(path))
        if frames[-1].shape != frames[0].shape:
            text = _(
                "{path} has {size} pixels, and the first frame has {first}. All must show the same view."
            )
            size, first = (" × ".join(map(str, frames[place].shape[::-1])) for place in (-1, 0))
            raise InputError(text.format(path=path, size=size, first=first))
        if frames[0].size * len(paths) > MOST_READINGS:
            text = _("The frames hold more than {limit} million readings. Use fewer frames, or crop them.")
            raise InputError(text.format(limit=MOST_READINGS // 10**6))
    return np.array(frames)


def read_frame(path: Path) -> FloatArray:
    """Cameras put lines about themselves above the matrix, and labels or numbers along its edges."""
    table = read_table(path)
    rows = [[parse_number(cell) for cell in row.cells] for row in table.rows]
    counts = [len(row) - row.count(None) for row in rows]
    usual = Counter(count for count in counts if count > 1).most_common(1)
    if not usual:
        raise table.error(None, _("there is no matrix of temperatures."))
    full = [place for place, count in enumerate(counts) if count > max(1, usual[0][0] / 2)]
    check_commas(table, table.rows[full[0] : full[-1] + 1])
    rows = rows[full[0] : full[-1] + 1]
    width = max(map(len, rows))
    frame = np.array([row + [None] * (width - len(row)) for row in rows if row], dtype=float)
    frame = frame[:, int(np.isfinite(frame).any(axis=0).argmax()) :]
    frame = frame[int(_numbering(frame[0, 1:])) :, int(_numbering(frame[1:, 0])) :]
    frame[(frame < COLDEST) | (frame > HOTTEST)] = np.nan
    if np.isnan(frame).mean() > 0.5:
        raise table.error(None, _("most of the matrix is not temperatures in °C. Export it in °C."))
    return frame


def _numbering(edge: FloatArray) -> bool:
    return len(edge) > 1 and edge[0] in (0, 1, 2) and bool((np.diff(edge) == 1).all())
