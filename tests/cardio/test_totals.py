"""A row that is the sum of the others."""

import numpy as np
import pytest

from legacy_port.cardio.totals import agrees, names_a_total, state_among_counties, sum_of_the_others


@pytest.mark.parametrize(
    ("figures", "total"),
    [
        ([[1000, 2000], [4000, 7000], [3000, 5000]], 1),
        ([[4001, 6999], [1000, 2000], [3000, 5000]], 0),  # rounded separately
        ([[4000, 7000, np.nan], [1000, 2000, np.nan], [3000, 5000, np.nan]], 0),
        ([[4040, 7000], [1000, 2000], [3000, 5000]], None),
        ([[7000, 4000], [1000, 2000], [3000, 5000]], None),  # as large as the others, but not their sum
        ([[2, 2], [1, 1], [2, 1]], None),  # too small for rounding to excuse
        ([[1000, 2000], [1000, 2000]], None),
        ([[1000, 2000], [1000, 2000], [0, 0]], None),
    ],
)
def test_sum_of_the_others(figures, total):
    assert sum_of_the_others(np.array(figures, dtype=float)) == total


@pytest.mark.parametrize(
    ("numbers", "sizes", "state"),
    [
        ([47001, 47000], [10, 500], 1),
        ([47, 47001, 47003], [30, 10, 20], 0),
        ([1001, 1003, 47000, 47001], [900, 900, 10, 10], 2),
        ([1000, 1001, 1002], [15, 10, 10], None),
        ([47000, 1001], [500, 10], None),
        ([1, 2, 3], [500, 10, 10], None),
    ],
)
def test_a_state_is_known_by_its_code_when_only_some_counties_are_there(numbers, sizes, state):
    assert state_among_counties(numbers, np.array(sizes, dtype=float)) == state


def test_rounding_excuses_half_a_person_for_each_part():
    assert agrees(4002, [1000] * 4)
    assert not agrees(4003, [1000] * 4)
    assert not agrees(20, [1] * 16)


def test_names_of_totals():
    assert all(map(names_a_total, ["Total", "TOTAL:", "All ages", "Both sexes", "Total population", "TOT_POP"]))
    assert not any(map(names_a_total, ["Allen", "Summit", "total_male", 5.0]))
