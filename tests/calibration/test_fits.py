from dataclasses import replace

import GTC
import numpy as np
import pytest
from scipy.optimize import curve_fit

from calibration import (
    Budget,
    CalibrationError,
    Correction,
    Model,
    Paper,
    Rule,
    Thermistor,
    Tolerance,
    find_thermometer,
    fit_curve,
    match_thermometers,
)

# JCGM 100:2008, table H.6.
READINGS = np.array([21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511])
CORRECTIONS = -np.array([171, 169, 166, 159, 164, 165, 156, 157, 159, 161, 160]) / 1000


def test_gum_h3():
    curve = fit_curve(READINGS - 20, CORRECTIONS)
    assert curve.coefficients == pytest.approx([-0.171204, 0.0021827], abs=5e-7)
    assert curve.uncertainties == pytest.approx([0.002878, 0.0006679], abs=5e-7)
    assert (round(curve.correlation[0, 1], 2), round(curve.residual_sd, 6), curve.dof) == (-0.93, 0.003498, 9)
    at_30 = Correction(curve).correct(10).only("curve")
    assert (float(at_30), at_30.uncertainty) == pytest.approx((-0.149377, 0.004139), abs=5e-7)


def test_values_their_mean_and_their_difference_agree_with_gtc():
    budget = Budget(0.01, 0.0005, resolution=0.01, others=(("bath", 0.004),))
    ours = Correction(fit_curve(READINGS, READINGS + CORRECTIONS), budget).correct([22, np.nan, 26])
    line = GTC.type_a.line_fit(READINGS, READINGS + CORRECTIONS)
    shift, gain = GTC.ureal(0, 0.01) + GTC.ureal(0, 0.004), GTC.ureal(1, 0.0005)
    theirs = [line.y_from_x(x + GTC.ureal(0, 0.01 / 12**0.5)) * gain + shift for x in (22, 26)]
    pairs = [
        (ours[0], theirs[0]),
        (ours.mean(), (theirs[0] + theirs[1]) / 2),
        (ours[2] - ours[0], theirs[1] - theirs[0]),
        (ours[2] / ours[0], theirs[1] / theirs[0]),
    ]
    for mine, expected in pairs:
        assert (float(mine), mine.uncertainty, mine.dof) == pytest.approx(
            (expected.x, expected.u, expected.df)
        )
    assert ours[::2].covariance()[0, 1] == pytest.approx(GTC.get_covariance(*theirs))
    assert np.isnan(ours.uncertainty[1])


def test_readings_far_from_zero_keep_their_digits():
    steps = np.arange(12.0)
    curve = fit_curve(1e8 + steps, 3 + steps - 0.1 * steps**3, degree=3)
    assert curve(1e8 + 5.5) == pytest.approx(8.5 - 0.1 * 5.5**3, abs=1e-10)


def test_callendar_van_dusen_agrees_with_a_nonlinear_fit():
    celsius = np.linspace(-120, 300, 15)
    ohms = [find_thermometer("100P").resistance(t) for t in celsius] + np.random.default_rng(1).normal(
        0, 0.002, 15
    )
    scales = np.array([1, 1e-3, 1e-7, 1e-12])

    def law(t, *scaled):
        r0, a, b, c = scaled * scales
        return r0 * (1 + a * t + b * t**2 + c * (t - 100) * t**3 * (t < 0))

    expected, covariance = curve_fit(law, celsius, ohms, [100, 4, -6, -4])
    curve = fit_curve(ohms, celsius, Model.CALLENDAR_VAN_DUSEN)
    assert curve.coefficients / scales == pytest.approx(expected, rel=1e-5)
    assert curve.uncertainties / scales == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-2)
    assert curve([59.639, 139.106]) == pytest.approx([-100, 100], abs=0.01)
    assert fit_curve(ohms[4:], celsius[4:], Model.CALLENDAR_VAN_DUSEN).names == ("R0", "A", "B")


def test_steinhart_hart_recovers_its_constants():
    celsius = np.linspace(-20, 60, 7)
    curve = fit_curve([Thermistor().resistance(t) for t in celsius], celsius, Model.STEINHART_HART)
    assert curve.coefficients / [1.129241e-3, 2.341077e-4, 8.775468e-8] == pytest.approx([1, 1, 1], rel=1e-5)


@pytest.mark.parametrize(
    ("readings", "references", "settings", "cause"),
    [
        ([1, 2], [1, 2], {}, "Too few points"),
        ([], [], {}, "Too few points"),
        ([1, 1, 1], [1, 2, 3], {}, "different levels"),
        ([1, 2, 3], [5, 5, 5], {}, "different levels"),
        ([1, 1, 2, 2], [1, 1.1, 2, 2.1], {"degree": 2}, "different levels"),
        ([0, 1e-13, 1, 1], [0, 0.1, 1, 1.1], {"degree": 2}, "too close"),
        ([0, 0], [1, 2], {"model": Model.PROPORTIONAL}, "too close"),
        ([1, 2, 9.9e37], [1, 2, 3], {}, "overload"),
        ([1, 2, 3], [1, 2, 3], {"degree": -1}, "degree"),
        ([0, 10, 20, 30], [100, 104, 108, 112], {"model": Model.CALLENDAR_VAN_DUSEN}, "ohms"),
        ([9e3, 5e3, 3e3, 2e3], [10, 20, 30, 40], {"model": Model.CALLENDAR_VAN_DUSEN}, "platinum"),
        ([100, 104, 108, 112], [0, 10, 20, 30], {"model": Model.STEINHART_HART}, "NTC"),
    ],
)
def test_refusals(readings, references, settings, cause):
    with pytest.raises(CalibrationError, match=cause):
        fit_curve(readings, references, **settings)


@pytest.mark.parametrize(
    ("model", "law", "noise"),
    [
        (Model.POLYNOMIAL, lambda t: 1.02 * t - 0.3, 0.02),
        (Model.CALLENDAR_VAN_DUSEN, find_thermometer("Pt100").resistance, 0.008),
        (Model.STEINHART_HART, Thermistor().resistance, None),
    ],
    ids=["line", "platinum", "thermistor"],
)
def test_the_intervals_hold_the_truth_95_times_in_100(model, law, noise):
    """400 trials give 95 ± 1.1 %; a coverage factor of 2, or no covariance, falls outside the limits."""
    random, trials = np.random.default_rng(8), 400
    levels, later = np.linspace(0, 60, 7), np.repeat([12.0, 47.0], 5)
    exact = np.array([law(t) for t in (*levels, *later)])
    held = np.zeros(3)
    for _trial in range(trials):
        readings = exact + random.normal(0, 1, len(exact)) * (noise or 0.0008 * exact)
        curve = fit_curve(readings[:7], levels + random.normal(0, 0.003), model)
        values = Correction(curve, Budget(reference=0.003)).correct(readings[7:])
        cold, warm = values[:5].mean(), values[5:].mean()
        results = ((values[0], 12), (warm, 47), (warm - cold, 35))
        held += [abs(float(result) - truth) <= result.expanded for result, truth in results]
    assert held / trials == pytest.approx([0.95] * 3, abs=0.033)


def test_decision_rules():
    simple = Tolerance(0.05, 0.0025)
    guarded = replace(simple, rule=Rule.GUARD_BAND)
    errors = (0.07, -0.09, 20.1 - 20, 0.11, -0.13)
    assert [simple.decide(error, 0.02, 20) for error in errors] == ["pass"] * 3 + ["fail"] * 2
    assert [guarded.decide(error, 0.02, 20) for error in errors] == ["pass", *["undecided"] * 3, "fail"]


def test_the_ohmmeter_cancels_in_the_anisotropy():
    """The strips scatter by 1 % about each mean, so each mean of three is good to 1/√3 %."""
    paper = Paper((4950, 5000, 5050), (5445, 5500, 5555), meter=0.02)
    assert (float(paper.anisotropy), paper.anisotropy.dof) == pytest.approx((1.1, 4))
    assert paper.anisotropy.uncertainty == pytest.approx(1.1 * 0.01 * (2 / 3) ** 0.5)
    mean = (5000 * 5500) ** 0.5
    assert paper.sheet_resistance.uncertainty == pytest.approx(mean * np.hypot(0.02, 0.01 / 6**0.5))


def test_matching_finds_hidden_errors_and_rejects_each_kind_of_fault():
    random = np.random.default_rng(3)
    errors = {"standard": (0, 1), "a": (0.4, 1.01), "b": (-0.6, 0.995), "c": (0.1, 1)}
    runs = []
    for level in (5, 45):
        bath = level + np.linspace(0, 0.5, 100)
        run = {
            name: shift + gain * bath + random.normal(0, 0.01, 100) for name, (shift, gain) in errors.items()
        }
        run["a"][30:50] += 8  # held in a hand
        run["open"] = np.where(np.arange(100) % 2, np.nan, bath)
        runs.append(run | {"stuck": np.full(100, 5.2), "loose": bath + random.normal(0, 1, 100)})
    matching = match_thermometers(runs, "standard", Budget(reference=0.5))
    assert set(matching.rejected) == {"open", "stuck", "loose"}
    a, b = (
        matching.matched[n].correction.correct(errors[n][0] + errors[n][1] * 25).systematic() for n in "ab"
    )
    assert (float(a), float(b)) == pytest.approx((25, 25), abs=0.005)
    assert a.uncertainty > 0.5 and (a - b).uncertainty < 0.005
    assert match_thermometers(runs[:1]).matched["a"].correction.curve.model is Model.OFFSET
    with pytest.raises(CalibrationError, match="reference"):
        match_thermometers(runs, "open")
