"""How far forecasts were from the counts, in percent of the counts."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.places.backtest.methods import totals

TOTALS, CELLS = "totals", "cells"
SIZES = {
    "under 10k": (0, 10_000),
    "10k-25k": (10_000, 25_000),
    "25k-100k": (25_000, 100_000),
    "100k+": (100_000, np.inf),
}
"""Classes of county, by their people in the launch year. A county on an edge is in the larger class."""


class Score(NamedTuple):
    """One method's errors in one year: a row of ``backtest --csv``."""

    method: str
    year: int
    of: str
    """``totals`` of counties, or ``cells`` of county, sex and age."""
    median_ape: float
    mean_ape: float
    """The median and the mean of the absolute percent errors."""
    bias: float
    """The mean of the errors with their signs. Above zero, the forecasts were too high."""


def percent_errors(forecast: Floats, counted: Floats) -> Floats:
    """The errors as one list. A count of nobody has no percent error, and is passed over."""
    somebody = counted > 0
    return 100 * (forecast[somebody] - counted[somebody]) / counted[somebody]


def score(year: int, forecasts: Mapping[str, Floats], counted: Floats) -> Iterator[Score]:
    """Each method's scores. The arrays are by county, sex and age."""
    for method, forecast in forecasts.items():
        for of, errors in (
            (TOTALS, percent_errors(totals(forecast), totals(counted))),
            (CELLS, percent_errors(forecast, counted)),
        ):
            sizes = np.abs(errors)
            yield Score(method, year, of, float(np.median(sizes)), float(sizes.mean()), float(errors.mean()))
