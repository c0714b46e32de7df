"""The simple methods and the scores, against figures worked by hand."""

import numpy as np
import pytest

from legacy_port.places.backtest import methods
from legacy_port.places.backtest.record import Scored
from legacy_port.places.backtest.scores import score


def level(*sizes):
    return np.array(sizes, dtype=float)[:, None, None] * np.ones((2, 16))


def test_the_line_moves_totals_and_keeps_shares():
    second = level(10)
    second[0, 0, 0] = 90  # 400 people in all, after 320
    assert methods.linear(level(10), second, 1) == pytest.approx(second * 480 / 400)
    assert methods.linear(level(10), second, 2) == pytest.approx(second * 560 / 400)


def test_the_line_stops_at_nobody():
    assert not methods.linear(level(100), level(40), 1).any()
    assert not methods.hamilton_perry_controlled(level(100), level(40), 1).any()


def test_each_cohort_follows_the_one_before_it():
    first, second = level(100), level(100)
    first[0, 0, 4] = 50  # men aged 20-24 doubled on their way to 30-34
    second[0, 0, 4] = 70
    second[0, 0, 13:] = 120, 90, 60  # of 300 men over 65, 60 were left
    ten = methods.hamilton_perry(first, second, 1)[0, 0]
    assert ten[6] == pytest.approx(140)
    assert ten[4] == pytest.approx(70)
    assert ten[15] == pytest.approx(270 * 60 / 300)
    twenty = methods.hamilton_perry(first, second, 2)[0, 0]
    assert twenty[8] == pytest.approx(140)
    assert twenty[15] == pytest.approx((120 + 90 + 54) * 60 / 300)


@pytest.mark.parametrize(
    ("group", "under_5", "over_5"),
    [(2, 100, 100), (3, 110, 100), (4, 110, 110), (8, 110, 110), (9, 100, 110), (10, 100, 100)],
)
def test_children_follow_women_aged_15_to_44_and_20_to_49(group, under_5, over_5):
    first = level(100)
    first[0, 1, group - 2] = 100 / 1.6  # so this group of women will gain 60, a tenth of six groups
    later = methods.hamilton_perry(first, level(100), 1)
    assert later[0, :, :2] == pytest.approx(np.array([[under_5, over_5]] * 2))


def test_an_empty_cohort_shows_no_change():
    first = level(100)
    first[0, 0, 4] = 0
    assert methods.hamilton_perry(first, level(110), 1)[0, 0, 5:8] == pytest.approx([121, 110, 121])


def test_scores():
    totals, cells = score(2010, {"m": level(110, 196, 240)}, level(100, 200, 400))
    assert totals[:3] == ("m", 2010, "totals")
    assert totals[3:] == pytest.approx((10, 52 / 3, -32 / 3))
    assert cells[3:] == pytest.approx(totals[3:])


def test_cells_do_not_cancel_and_an_empty_count_is_not_scored():
    forecast, counted = level(100), level(100)
    forecast[0, 0, :2] = 131, 69
    counted[0, 1, 15] = 0
    totals, cells = score(2010, {"m": forecast}, counted)
    assert totals.mean_ape == pytest.approx(100 / 31)
    assert cells[3:] == pytest.approx((0, 62 / 31, 0))
    assert Scored(2010, [1], counted, counted, {"m": forecast}, {}).empty_cells == 1


def test_sizes_go_by_the_launch_year_and_an_edge_is_in_the_larger_class():
    at_launch = level(9_999, 10_000, 24_999, 25_000, 99_999, 100_000) / 32
    forecast = level(101, 102, 104, 108, 116, 132)
    classes = Scored(2010, range(6), at_launch, level(*[100] * 6), {"m": forecast}, {}).by_size
    assert [(one.size, one.counties) for one in classes] == [
        ("under 10k", 1),
        ("10k-25k", 2),
        ("25k-100k", 2),
        ("100k+", 1),
    ]
    assert [one.scores[0].mean_ape for one in classes] == pytest.approx([1, 3, 12, 32])
