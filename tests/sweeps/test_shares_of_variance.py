"""The share of variance where bins are uneven, empty or very few, and the bounds of what is reported."""

import numpy as np
import pytest

from legacy_port.sweeps import statistics


def influence(draws, outcome, random):
    return statistics.influence("", np.array(draws, float), np.array(outcome, float), random=random)


def test_each_point_of_a_grid_is_a_bin_of_its_own():
    # Means 1, 7 and 1 about 3: between, 2 x (4 + 16 + 4) = 48. Within, 6 x 1. Two bins would hide the peak.
    found = influence([1, 1, 2, 2, 3, 3], [0, 2, 6, 8, 0, 2], random=False)
    assert found.share == pytest.approx(48 / 54)
    assert found.correlation == pytest.approx(0)


def test_a_draw_on_the_edge_of_two_bins_goes_into_the_lower():
    # The median is 3, so the bins hold 0, 1, 2 and 10, 12. Within, 2 + 2 on 3 degrees; in all, 249 - 125 on 4.
    found = influence([1, 2, 3, 4, 5], [0, 1, 2, 10, 12], random=True)
    assert found.share == pytest.approx(1 - (4 / 3) / (124 / 4))


def test_a_bin_that_tied_draws_leave_empty_costs_no_degree_of_freedom():
    # 36 draws make three bins, with edges at 0 and 0: 30 runs are in the first, and 6 in the last.
    # Within, 36 x 1 on 34 degrees. Between, 30 x 1 + 6 x 25 about the mean of 1. In all, 216 on 35.
    found = influence([0] * 30 + [1] * 6, [-1, 1] * 15 + [5, 7] * 3, random=True)
    assert found.share == pytest.approx(1 - (36 / 34) / (216 / 35))


def test_three_runs_leave_one_degree_of_freedom():
    # The bins hold 0, 2 and 10. Within, 2 on 1 degree; in all, 16 + 4 + 36 on 2.
    assert influence([1, 2, 3], [0, 2, 10], random=True).share == pytest.approx(1 - 2 / (56 / 2))


@pytest.mark.parametrize("slope", [0.7, -0.7])
def test_rounding_never_takes_a_share_or_a_correlation_past_one(slope):
    for draws in np.random.default_rng(1).uniform(size=(40, 7)):
        found = influence(draws, slope * draws + 3, random=False)
        assert 1 - 1e-12 < found.share <= 1
        assert 1 - 1e-12 < found.correlation * np.sign(slope) <= 1
