"""The methods against closed forms, and against the exact response of layered walls."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from solver.insitu import Series, Wall, analyse_series, running
from solver.insitu.series import DAY, HOUR


def steady(hours, step=1800.0):
    """R = 2 m²·K/W."""
    seconds = np.arange(0, hours * HOUR, step)
    return Series(seconds, *(np.full(len(seconds), value) for value in (10.0, 18.0, -2.0)), clock=12 * HOUR)


@pytest.mark.parametrize(
    ("hours", "conditions"),
    [(10, [False, None, None, None]), (71.5, [False, True, True, None]), (72, [True, True, True, None])],
)
def test_conditions_come_with_time_and_72_hours_are_enough(hours, conditions):
    result = running(steady(hours))
    assert (result.resistance, list(result.conditions.values())) == (pytest.approx(2), conditions)
    assert result.converged == (hours == 72)


def test_no_readings_yet():
    assert running(steady(0)).resistance is None


def test_a_changed_last_day_fails_both_comparisons():
    series = steady(72)
    result = running(replace(series, flux=np.where(series.seconds < 2 * DAY, 10.0, 13.0)))
    assert result.resistance == pytest.approx(20 / 11)
    assert (result.conditions["last_day"], result.conditions["two_thirds"]) == (False, False)


def test_uneven_steps_weigh_by_time_and_a_turned_plate_is_righted():
    seconds = np.concatenate([np.arange(0, DAY, 60), np.arange(DAY, 2 * DAY, 1800)])
    series = Series(seconds, np.where(seconds < DAY, -10.0, -30.0), 18 + 0 * seconds, -2 + 0 * seconds)
    assert running(series).resistance == pytest.approx(1)


def test_a_long_gap_is_not_counted_as_time_logged():
    series = steady(72)
    result = running(replace(series, flux=np.where(abs(series.seconds - 30 * HOUR) < 5 * HOUR, np.nan, 10)))
    assert (result.resistance, result.hours, result.converged) == (pytest.approx(2), 62.5, False)


def test_a_light_element_ignores_the_sunny_days():
    series = steady(72)
    sunny = replace(series, flux=np.where(series.seconds % DAY < 4 * HOUR, 1.0, 10.0))
    result = running(sunny, Wall(((2.0, 1e4),)))
    assert (result.resistance, result.conditions["nights"], result.converged) == (
        pytest.approx(2),
        True,
        True,
    )


def test_a_slab_warmed_steadily_from_inside():
    """Under a ramp the inner flux is ΔT/R + (C/3)·dT/dt; the correction spans 2 of the 3 days' rise."""
    series, rate, capacity = steady(72), 2 / DAY, 3e5
    inside = 18 + rate * series.seconds
    ramp = replace(series, inside=inside, flux=(inside + 2) / 2 + capacity / 3 * rate)
    result = analyse_series(ramp, Wall(((0.5, capacity / 4), (1.5, 3 * capacity / 4))))
    difference = inside.mean() + 2
    assert result.corrected.value == pytest.approx(difference / (difference / 2 + capacity / 9 * rate))
    assert result.conditions["stored_heat"] is False
    assert result.average.interval[0] < 2 < result.average.interval[1]


def test_intervals_hold_the_truth(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks")
    from insitu_coverage import trial

    walls = ("sandwich panel", "solid brick")
    runs = np.array([trial(wall, seed, ideal=seed < 2) for wall in walls for seed in (0, 1, 5)])
    errors, widths = runs[np.isfinite(runs[..., 0])].T
    assert np.mean(abs(errors) <= widths) >= 0.9
    assert np.median(widths) < 0.15
