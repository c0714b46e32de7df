"""The outcome of a back-test."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.cells import csv_lines
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Table, read_table
from legacy_port.places.backtest.methods import SIMPLE_METHODS, totals
from legacy_port.places.backtest.scores import CELLS, SIZES, TOTALS, Score, score
from legacy_port.places.outlook.assumptions import Assumption

TENNESSEE = "tennessee"
HINDSIGHT = "tennessee-hindsight"
"""The method's name when it is given the employment that came about, and so is no forecast."""
METHODS = (TENNESSEE, HINDSIGHT, *SIMPLE_METHODS)

_SCORES = Table(
    "backtest",
    "what backtest --csv writes",
    (
        Field("method", "the method"),
        Field("year", "the year that is scored"),
        Field("of", "totals or cells"),
        Field("median_ape", "the median absolute error", "percent", low=0),
        Field("mean_ape", "the mean absolute error", "percent", low=0),
        Field("bias", "the mean error", "percent"),
    ),
    keys=3,
)
_SCORED = (TOTALS, CELLS)


class SizeClass(NamedTuple):
    """The scores of the counties of one size."""

    size: str
    counties: int
    scores: list[Score]


@dataclass(frozen=True)
class Scored:
    """One later year. Its arrays are by county, sex and age, and every method has the same counties."""

    year: int
    counties: Sequence[int]
    at_launch: Floats
    counted: Floats
    forecasts: Mapping[str, Floats]
    """By method. The Tennessee method is first."""
    left_out: Mapping[int, str]
    """Every other county of the tables, with the reason."""

    @property
    def scores(self) -> list[Score]:
        """Over all the counties."""
        return list(score(self.year, self.forecasts, self.counted))

    @property
    def by_size(self) -> list[SizeClass]:
        """Over each class of county that has any."""
        people = totals(self.at_launch)
        classes = []
        for size, (fewest, too_many) in SIZES.items():
            chosen = (people >= fewest) & (people < too_many)
            if chosen.any():
                forecasts = {method: forecast[chosen] for method, forecast in self.forecasts.items()}
                scores = list(score(self.year, forecasts, self.counted[chosen]))
                classes.append(SizeClass(size, int(chosen.sum()), scores))
        return classes

    @property
    def empty_cells(self) -> int:
        """How many cells were counted as nobody, and so are not scored."""
        return int(np.count_nonzero(self.counted <= 0))

    def county_errors(self, method: str) -> dict[int, float]:
        """The percent error of each county's total."""
        errors = 100 * (totals(self.forecasts[method]) / totals(self.counted) - 1)
        return dict(zip(self.counties, errors.tolist(), strict=True))


@dataclass(frozen=True)
class BacktestRecord:
    """A back-test from one launch year."""

    launch: int
    method: str
    """TENNESSEE or HINDSIGHT."""
    years: Sequence[Scored]
    names: Mapping[int, str]
    assumptions: Sequence[Assumption]
    county_warnings: Sequence[str]
    """The projection's own, on single counties."""
    log: Log
    inputs: Sequence[FilePath]

    @property
    def scores(self) -> list[Score]:
        """Of every year."""
        return [one for year in self.years for one in year.scores]

    def csv(self) -> Iterator[str]:
        """The text of ``--csv``."""
        return csv_lines([Score._fields, *self.scores])

    def sizes_csv(self) -> Iterator[str]:
        """The text of ``--sizes``."""
        rows = []
        for year in self.years:
            for size, counties, scores in year.by_size:
                rows += [(size, counties, *one) for one in scores]
        return csv_lines([("size", "counties", *Score._fields), *rows])


def read_scores(path: FilePath, log: Log) -> list[Score]:
    """The scores in a file that ``backtest --csv`` wrote."""
    scores = []
    for row in read_table(path, _SCORES, log, None, None):
        method = METHODS[row.choice("method", METHODS)]
        of = _SCORED[row.choice("of", _SCORED)]
        scores.append(
            Score(method, row.integer("year"), of, row.real("median_ape"), row.real("mean_ape"), row.real("bias"))
        )
    for method, year in {(one.method, one.year) for one in scores}:
        if sum((one.method, one.year) == (method, year) for one in scores) != 2:
            raise refusal(f"{method} needs a row for {TOTALS} and one for {CELLS} in {year}", Place(str(path)))
    return scores
