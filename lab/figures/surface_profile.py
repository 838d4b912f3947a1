"""The temperature along the inner surface, against the dew point."""

from gettext import gettext as _

import numpy as np
from matplotlib.artist import Artist

from lab.figures import canvas
from lab.figures.canvas import COLD, INK, MEASURED
from lab.language import number
from solver.arrays import FloatArray
from solver.field import SurfaceProfile

TWIN = "#d98e04"


def draw_profile(
    profile: SurfaceProfile,
    dew_point: float | None,
    *,
    twin: FloatArray | None = None,
    measured: tuple[FloatArray, FloatArray] | None = None,
    stamp: str = "",
) -> bytes:
    """`twin` has a value at each point of the profile; `measured` is distances along it and temperatures."""
    figure = canvas.new_figure(3.8)
    axes = figure.add_subplot()
    # A surface in several pieces is drawn end to end, with no line from one piece to the next.
    breaks = list(profile.starts[1:])
    distance = np.insert(profile.distance, breaks, profile.distance[breaks])
    computed = np.insert(profile.temperature, breaks, np.nan)
    handles: list[Artist] = [*axes.plot(distance, computed, color=INK, lw=1.6, label=_("computed"))]
    if twin is not None:
        values = np.insert(twin, breaks, np.nan)
        handles += axes.plot(distance, values, color=TWIN, lw=1.2, label=_("twin of the sheet"))
    if measured is not None and len(measured[0]):
        handles += axes.plot(*measured, "o", ms=4.5, color=MEASURED, label=_("measured"))
    if dew_point is not None:
        label = _("dew point, {value} °C").format(value=number(dew_point, ".1f"))
        handles.append(axes.axhline(dew_point, color=COLD, lw=1.2, ls="--", label=label))
        wet = (computed < dew_point).tolist()
        axes.fill_between(distance, computed, dew_point, where=wet, interpolate=True, color=COLD, alpha=0.18)
    low, high = axes.get_ylim()
    if high - low < 1:
        # An even surface must look even, not show its round-off magnified.
        axes.set_ylim((low + high - 1) / 2, (low + high + 1) / 2)
    axes.margins(x=0.01)
    axes.grid(color="#e4e7ea", lw=0.6)
    canvas.label_axes(axes, (_("Distance along the inner surface, m"), _("Temperature, °C")))
    canvas.legend(figure, handles, columns=4)
    return canvas.png(figure, stamp)


def along_surface(profile: SurfaceProfile, points: FloatArray, within: float) -> FloatArray:
    """How far along the profile each point lies; NaN for a point farther than `within` from the surface."""
    steps = np.setdiff1d(np.arange(1, len(profile.points)), profile.starts) - 1
    found = np.full(len(points), np.nan)
    if not len(steps):
        return found
    start, run = profile.points[steps], np.diff(profile.points, axis=0)[steps]
    squares = np.maximum((run**2).sum(axis=1), np.finfo(float).tiny)
    for index, point in enumerate(points):
        share = (((point - start) * run).sum(axis=1) / squares).clip(0, 1)
        gaps = np.linalg.norm(start + share[:, None] * run - point, axis=1)
        nearest = gaps.argmin()
        if gaps[nearest] <= within:
            here, there = profile.distance[steps[nearest] : steps[nearest] + 2]
            found[index] = here + share[nearest] * (there - here)
    return found
