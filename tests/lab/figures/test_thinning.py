import numpy as np

from lab.figures.thinning import thinned


def test_thinning_keeps_a_lone_peak_a_lone_gap_and_both_ends():
    x, y = np.arange(100_001.0), np.zeros(100_001)
    y[[31_007, 50_003, 77_777]] = 9, np.nan, -4
    before, after = thinned(x, y, 200)
    assert len(before[0]) + len(after[0]) < 700
    assert (before[0][0], before[1].max(), after[1].min(), after[0][-1]) == (0, 9, -4, 100_000)
    assert before[0][-1] < 50_003 < after[0][0]
