"""The curves of a zone, thinned so that a million rows draw as quickly as a thousand."""

from gettext import gettext as _

import numpy as np

from lab.figures.thinning import thinned
from solver.arrays import FloatArray
from solver.insitu import Series, ZoneResult
from solver.insitu.conventions import resistance_unit
from solver.insitu.live import convergence
from solver.insitu.series import DAY, HOUR, gaps_in
from solver.insitu.sums import channel_labels
from solver.working import Chart, Curve

COLUMNS = 700
MOST_BREAKS = 300


def curve(label: str, x: FloatArray, y: FloatArray) -> Curve:
    points = [(np.append(xs, np.nan), np.append(ys, np.nan)) for xs, ys in thinned(x, y, COLUMNS)]  # type: ignore[arg-type]
    xs, ys = (
        (np.concatenate(part)[:-1].tolist() for part in zip(*points, strict=True)) if points else ([], [])
    )
    return Curve(label, tuple(xs), tuple(ys))


def _time_axis(seconds: FloatArray) -> tuple[str, float]:
    return (_("Days from the start"), DAY) if seconds[-1] > 10 * DAY else (_("Hours from the start"), HOUR)


def series_charts(series: Series) -> tuple[Chart, Chart]:
    """Temperatures and fluxes. No line crosses a gap in time."""
    labels, (x_label, unit) = channel_labels(), _time_axis(series.seconds)
    gaps = sorted(gaps_in(series.seconds), key=lambda gap: gap[0] - gap[1])[:MOST_BREAKS]
    breaks = np.searchsorted(series.seconds, sorted(after for before, after in gaps))
    x = np.insert(series.seconds / unit, breaks, np.nan)

    def curves(*named: tuple[str, FloatArray | None]) -> tuple[Curve, ...]:
        return tuple(
            curve(label, x, np.insert(values, breaks, np.nan))
            for label, values in named
            if values is not None
        )

    temperatures = curves(
        (labels["inside_air" if series.inside_is_air else "inside"], series.inside),
        (labels["outside_air" if series.outside_is_air else "outside"], series.outside),
        (labels["inside_air"], series.inside_air),
        (labels["outside_air"], series.outside_air),
    )
    fluxes = curves((labels["flux"], series.flux), (labels["outer_flux"], series.outer_flux))
    return (
        Chart("temperatures", _("The temperatures as logged."), x_label, "°C", temperatures),
        Chart("fluxes", _("The heat flux as logged."), x_label, _("W/m²"), fluxes),
    )


def zone_charts(result: ZoneResult) -> tuple[Chart, ...]:
    """Convergence first, then the readings, then the fit."""
    sums, labels = result.sums, channel_labels()
    x_label, unit = _time_axis(result.series.seconds)
    curves = []
    for name in ("flux", "outer_flux"):
        if name in sums.integrals:
            hours, values = convergence(sums, name)
            curves.append(curve(labels[name], hours * HOUR / unit, values))
    # The levels are short, since in a terminal they would hide the curve.
    ends = ((sums.origin + 0.85 * sums.span) / unit, (sums.origin + sums.span) / unit)
    if result.dynamic:
        curves.append(Curve(_("Dynamic estimate"), ends, (result.dynamic.value,) * 2))
    low, high = 0.95 * result.average.value, 1.05 * result.average.value
    curves.append(Curve("R ± 5 %", (*ends, np.nan, *ends), (low, low, np.nan, high, high)))
    caption = _("Convergence: R by the average method, from the start to each moment.")
    charts = [
        Chart("convergence", caption, x_label, f"R, {resistance_unit()}", tuple(curves)),
        *series_charts(result.series),
    ]
    if fit := result.fit:
        x, half = (fit.seconds + sums.origin) / unit, fit.seconds[0]
        curves = []
        for name, model in zip(("flux", "outer_flux"), fit.fluxes, strict=False):
            measured = sums.means(name, np.append(0.0, fit.seconds + half))
            curves += [
                curve(labels[name], x, measured),
                curve(_("{flux}, fitted").format(flux=labels[name]), x, model),
            ]
        charts.append(
            Chart(
                "fit",
                _("The flux of the fitted chain beside the measured one."),
                x_label,
                _("W/m²"),
                tuple(curves),
            )
        )
    return tuple(charts)
