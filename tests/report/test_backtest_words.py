"""What a back-test says of its own scores, on counties of a single cell."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.places.backtest.record import TENNESSEE, Scored
from legacy_port.report import backtest

RECORD = SimpleNamespace(launch=2000, method=TENNESSEE)


def scored(counted, ours, left_out=None):
    """The simple method is always 50% too high."""
    counted, ours = (np.array(people, dtype=float).reshape(-1, 1, 1) for people in (counted, ours))
    forecasts = {TENNESSEE: ours, "linear": 1.5 * counted}
    return Scored(2010, range(1, len(counted) + 1), counted, counted, forecasts, left_out or {})


@pytest.mark.parametrize(
    ("counties", "verdict"),
    [
        (9, "The Tennessee method missed a county's count by at most 9.0%."),
        (10, "The Tennessee method came within 6.0% of the count for half of the counties, and 10.0% for nine in ten."),
    ],
)
def test_shares_of_counties_are_given_only_for_ten_or_more(counties, verdict):
    misses = range(1, counties + 1)  # in percent; of ten, the quantiles are taken at the higher of two neighbours
    said = backtest.verdict(RECORD, scored([100] * counties, [100 - miss for miss in misses]))
    assert said.startswith(verdict)
    assert "against 50.0% for the best simple method (linear)." in said


def test_what_is_not_scored_is_counted():
    assert backtest.coverage(RECORD, scored([100], [100])) == "2010, 10 years on: 1 county."
    said = backtest.coverage(RECORD, scored([100, 0], [100, 1], left_out={7: "no count"}))
    assert "2 counties, without 1 more" in said
    assert said.endswith("not scored: there are 1.")


def tables(one_year):
    record = SimpleNamespace(**vars(RECORD), years=[one_year], assumptions=[])
    return [part for part in backtest.parts(record) if not isinstance(part, str)]


def test_errors_are_given_by_size_only_if_there_are_several_sizes():
    assert len(tables(scored([100, 200], [90, 220]))) == 1
    errors, sizes = tables(scored([100, 20_000], [90, 24_000]))  # 10% too low, and 20% too high
    assert errors.rows[1] == [TENNESSEE, "15.0", "15.0", "+5.0", "15.0", "15.0", "+5.0"]
    assert sizes.rows[0] == ["counties", "1", "1"]
    assert sizes.rows[1] == [TENNESSEE, "10.0 / 10.0", "20.0 / 20.0"]
