"""How a method would have done: ``legacy_port.backtest``."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from legacy_port.api.requests import Namelists, Settings, issue_warnings, make_request
from legacy_port.arguments import PATH, checked, require
from legacy_port.cardio.files import FilePath, guard, write_files
from legacy_port.cardio.layout import Field
from legacy_port.errors import InputError
from legacy_port.places.backtest.record import BacktestRecord
from legacy_port.places.backtest.run import open_book, run_backtest
from legacy_port.places.backtest.scores import CELLS, SIZES, TOTALS
from legacy_port.programs.core.display import as_html
from legacy_port.programs.core.labelled import Label, LabelledArray
from legacy_port.programs.tennessee.common.variables import AGES, SEXES
from legacy_port.report.backtest import as_text, parts

_MEASURES = ("median_ape", "mean_ape", "bias")


class Backtest:
    """Each method's errors. ``legacy_port.backtest`` makes one, and printing it gives the command's text.

    Attributes
    ----------
    errors
        A ``LabelledArray`` in percent, by ``method``, ``year``, ``of`` and ``measure``, as ``--csv`` has them.
    by_size
        The same with an axis for ``size`` first. It is NaN for a size that no county has.
    forecasts, counts
        People by ``county``, ``year``, ``sex`` and ``age``, and for forecasts by ``method`` first. They are NaN where
        a county is left out.
    left_out
        By year, each county that no method is scored on, with the reason.
    notes, warnings
        As for a ``Result``.

    Examples
    --------
    >>> record = legacy_port.backtest("tennessee", population="cards:tennessee/three_censuses", launch=2010)
    >>> record.errors.dims
    ('method', 'year', 'of', 'measure')
    """

    def __init__(self, record: BacktestRecord, reading_warnings: Sequence[str] = ()) -> None:
        self._record = record
        self.errors, self.by_size = _errors(record)
        self.forecasts, self.counts = _people(record)
        self.left_out = {scored.year: dict(scored.left_out) for scored in record.years}
        self.notes = record.log.texts("note")
        self.warnings = (*reading_warnings, *record.log.texts("warning"))

    def __repr__(self) -> str:
        years = " and ".join(str(scored.year) for scored in self._record.years)
        return f"<Backtest from {self._record.launch}, scored in {years}>"

    def __str__(self) -> str:
        return as_text(self._record).rstrip()

    def _repr_html_(self) -> str:
        return as_html(repr(self).strip("<>"), parts(self._record))

    @checked
    def to_csv(self, path: FilePath, *, by_size: bool = False) -> None:
        """Write the errors, as ``--csv`` does.

        Parameters
        ----------
        path
            A file, or ``"-"`` for standard output.
        by_size
            Write them by size of county, as ``--sizes`` does.

        Examples
        --------
        >>> record = legacy_port.backtest("tennessee", population="cards:tennessee/three_censuses", launch=2010)
        >>> record.to_csv("errors.csv")
        """
        guard([path], self._record.inputs)
        write_files({path: self._record.sizes_csv() if by_size else self._record.csv()})

    @checked
    def to_html(self, path: FilePath) -> None:
        """Write the page that ``--html`` writes.

        Parameters
        ----------
        path
            A file.

        Examples
        --------
        >>> record = legacy_port.backtest("tennessee", population="cards:tennessee/three_censuses", launch=2010)
        >>> record.to_html("errors.html")
        """
        from legacy_port.report.outlook import backtest_page

        guard([path], self._record.inputs)
        write_files({path: backtest_page(self._record)})


@checked
def backtest(
    name: str,
    *,
    population: FilePath,
    launch: int,
    actual_employment: bool = False,
    set: Settings = None,
    params: Namelists = None,
    fix: str | Iterable[str] = "all",
    jit: bool = False,
    keep_going: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    **options: Any,
) -> Backtest:
    """Project from an earlier year and score the result against later counts, as ``legacy-port backtest`` does.

    Parameters
    ----------
    name
        ``"tennessee"``, the only method.
    population
        A folder or workbook of tables, with three censuses or more.
    launch
        The census to project from. Nothing later reaches a forecast.
    actual_employment
        Give the method the employment that came about. It is then called ``tennessee-hindsight``.
    fix
        The faults of the original to mend. ``"none"`` runs it as it ran.
    set, params, jit, keep_going, encoding, decimal
        As for ``run``.
    options
        ``employment_rule``, ``employment_band``, ``participation`` and ``factor``, as for ``job``.

    Returns
    -------
    Backtest
        The errors of the Tennessee method and of four simple ones, all on the same counties.

    Examples
    --------
    >>> record = legacy_port.backtest("tennessee", population="cards:tennessee/three_censuses", launch=2010)
    >>> record.errors.coords["method"]
    ('tennessee', 'no-change', 'linear', 'hamilton-perry', 'hamilton-perry-controlled')
    """
    if name != "tennessee":
        raise InputError(f"there is no back-test of {name!r}; the only one is of 'tennessee'")
    require("population", population, PATH)
    how = {"jit": jit, "keep_going": keep_going, "encoding": encoding, "decimal": decimal}
    request = make_request(None, set, params, fix or "none", options=options, **how)
    book = open_book(population, request, request.new_log())
    record = run_backtest(book, int(launch), request, actual_employment=actual_employment)
    outcome = Backtest(record, book.log.texts("warning"))
    issue_warnings(outcome.warnings)
    return outcome


def _errors(record: BacktestRecord) -> tuple[LabelledArray, LabelledArray]:
    """The scores as arrays: over all counties, and by size of county."""
    methods = list(record.years[0].forecasts)
    coords: dict[str, Sequence[Label]] = {
        "method": methods,
        "year": [scored.year for scored in record.years],
        "of": (TOTALS, CELLS),
        "measure": _MEASURES,
    }
    overall = np.full([len(labels) for labels in coords.values()], np.nan)
    by_size = np.full((len(SIZES), *overall.shape), np.nan)
    for position, scored in enumerate(record.years):
        tables = [(overall, scored.scores)]
        tables += [(by_size[list(SIZES).index(one.size)], one.scores) for one in scored.by_size]
        for values, scores in tables:
            for one in scores:
                measures = [getattr(one, name) for name in _MEASURES]
                values[methods.index(one.method), position, coords["of"].index(one.of)] = measures
    about = Field("errors", "how far forecasts were from the counts", "percent")
    sized = LabelledArray(by_size, {"size": list(SIZES), **coords}, about, ~np.isnan(by_size))
    return LabelledArray(overall, coords, about), sized


def _people(record: BacktestRecord) -> tuple[LabelledArray, LabelledArray]:
    """Each method's forecasts, and the counts, as arrays. A county that is not scored in a year is absent."""
    methods = list(record.years[0].forecasts)
    counties = list(dict.fromkeys(number for scored in record.years for number in scored.counties))
    places = {number: place for place, number in enumerate(counties)}
    years = [scored.year for scored in record.years]
    coords: dict[str, Sequence[Label]] = {"county": counties, "year": years, "sex": SEXES, "age": AGES}
    counts = np.full([len(labels) for labels in coords.values()], np.nan)
    forecasts = np.full((len(methods), *counts.shape), np.nan)
    for position, scored in enumerate(record.years):
        rows = [places[number] for number in scored.counties]
        counts[rows, position] = scored.counted
        forecasts[:, rows, position] = list(scored.forecasts.values())
    forecast = Field("forecasts", "each method's forecast", "persons")
    counted = Field("counts", "the later counts", "persons")
    return (
        LabelledArray(forecasts, {"method": methods, **coords}, forecast, ~np.isnan(forecasts)),
        LabelledArray(counts, coords, counted, ~np.isnan(counts)),
    )
