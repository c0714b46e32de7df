"""Tables with a row for each county and year. Their years are the user's own, and label the results."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Log, refusal
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Table, Workbook
from legacy_port.cardio.totals import names_a_total, state_among_counties, sum_of_the_others
from legacy_port.phrases import in_words
from legacy_port.programs.tennessee.common.study import Employed, Study
from legacy_port.programs.tennessee.common.variables import SEXES, YEARS

LONGEST_NAME = 200
"""Every name is printed as wide as the longest."""

COUNTY = Field("county", "any whole number, such as a FIPS code")
YEAR = Field("year", "the calendar year")
SEX = Field("sex", "male or female")
NAME = Field("name", "the county's name, as it is to be printed")
BY_SEX = {"sex": SEXES}

COUNTIES = Table(
    "counties",
    "county names, which may instead be a name column in the main table",
    (COUNTY, NAME),
    keys=1,
    optional=True,
)
EMPLOYMENT = Table(
    "employment",
    "total employment at the two censuses and, if already projected, ten and twenty years after the second",
    (COUNTY, YEAR, Field("employed", "residents in work", "persons", low=0)),
    keys=2,
    extras=(NAME,),
)
REGION = Table("region", "the counties to add up, if not all", (COUNTY,), keys=1, optional=True)


class Gathered(NamedTuple):
    """A table's figures by county, year and its other keys, and which of those rows it has."""

    values: Floats
    given: Flags


def begin(book: Workbook, table: Table, years: Sequence[int]) -> Study:
    """A study of the counties in ``table``, whose earliest year stands for the first of ``years``."""
    rows = book.rows(table)
    numbers = list(dict.fromkeys(row.integer("county") for row in rows))
    first = min(row.integer("year") for row in rows) - years[0] + YEARS[0]
    if not 1000 <= first <= 9960:
        raise refusal("years must have four digits", book.place(table))
    named = [*(rows if NAME in table.extras else ()), *book.rows(COUNTIES)]
    names = {row.integer("county"): row.text("name") for row in named if not row.blank("name")}
    limits.enforce(max(map(len, names.values()), default=0), LONGEST_NAME, f"{book.path}: letters in a county's name")
    return Study(book.place(table), numbers, [names.get(number, "") for number in numbers], first_year=first)


def gather(
    book: Workbook,
    table: Table,
    study: Study,
    years: Sequence[int],
    axes: Mapping[str, Sequence[str]] | None = None,
    *,
    required: bool = True,
) -> Gathered:
    """Read a table whose columns are county, year, ``axes`` and then one field of figures.

    A row for a year that is not among ``years`` is an error. So is a missing row, if ``required``.
    """
    axes = axes or {}
    figures = table.fields[-1]
    counties = {number: index for index, number in enumerate(study.numbers)}
    dates = [study.year(year) for year in years]
    given = np.zeros((len(counties), len(dates), *map(len, axes.values())), dtype=bool)
    values = np.zeros((*given.shape, figures.size))
    for row in book.rows(table):
        county, year = row.integer("county"), row.integer("year")
        if county not in counties:
            cause = f"county {county} is not in {study.source}, so its rows are not read"
            book.log.warn(cause, book.place(table), kind="other county")
        elif year not in dates:
            wanted = f"{dates[0]} to {dates[-1]}" if len(dates) > 4 else in_words(list(map(str, dates)))
            cause = f"the year is {year}, but this table holds {wanted} only"
            if (year - dates[0]) % 10 == 0:
                cause += ". 'job tennessee' reads more decades, and its --export writes the tables of each step"
            book.log.error(cause, row.place("year"))
        else:
            index = (counties[county], dates.index(year), *(row.choice(*axis) for axis in axes.items()))
            if given[index]:
                book.log.error("an earlier row is for the same county, year and group", row.place())
            values[index] = row.reals(figures) if figures.labels else row.real(figures.name)
            given[index] = True
    if required:
        require(book, table, study, given, years, axes)
    if book.place(table) == study.source:
        _check_for_a_total(study, values, book.log, added_up=table is not EMPLOYMENT)
    return Gathered(values, given)


def _check_for_a_total(study: Study, values: Floats, log: Log, *, added_up: bool) -> None:
    """Report a state among the counties. It is an error if the program adds them up and it can be no coincidence."""
    state = state_among_counties(study.numbers, values)
    whole = sum_of_the_others(values)
    named = [index for index, name in enumerate(study.names) if name and names_a_total(name)]
    if whole is not None:
        # One small county may happen to equal two others. A total has more parts than that, or is marked as one.
        marked = whole == state or whole in named or study.numbers[whole] % 1000 in (0, 999)
        index = whole
        what = "is the sum of the other counties"
        certain = marked or len(study.numbers) > 3
    elif state is not None:
        index = state
        what = "has the code and the size of a whole state"
        certain = True
    elif named and len(study.numbers) > 1:
        index = named[0]
        what = "is named as a total"
        certain = False
    else:
        return
    cause = f"{study.subject(index)} {what}; leave out its rows, or sums over the counties will count them twice"
    if certain and added_up:
        log.error(cause, study.source)
    else:
        log.warn(cause, study.source)


def require(
    book: Workbook,
    table: Table,
    study: Study,
    given: Flags,
    years: Sequence[int],
    axes: Mapping[str, Sequence[str]] | None = None,
    advice: str = "",
) -> None:
    """Report the first missing row of each county."""
    for county in np.flatnonzero(~given.reshape(len(given), -1).all(axis=1)):
        year, *rest = np.argwhere(~given[county])[0]
        keys = [str(study.year(years[year])), *(x[i] for x, i in zip((axes or {}).values(), rest, strict=True))]
        book.log.error(f"there is no row for {study.subject(county)}, {', '.join(keys)}{advice}", book.place(table))


def spread(
    study: Study, values: Floats, years: Sequence[int], axes: Mapping[str, Sequence[str]] | None = None
) -> Iterator[list[Any]]:
    """The rows that ``gather`` reads back as ``values``."""
    keys = list(product(study.numbers, map(study.year, years), *(axes or {}).values()))
    for key, figures in zip(keys, values.reshape(len(keys), -1) if keys else (), strict=True):
        yield [*key, figures]


def read_employment(book: Workbook, study: Study, years: Sequence[int]) -> Floats:
    """Each county's employment in all four years. It must be there for ``years``, and is otherwise zero."""
    values, given = gather(book, EMPLOYMENT, study, YEARS, required=False)
    projected = given[:, YEARS.index(1970) :].any()
    advice = ""
    if not projected and max(years) >= 1970:
        advice = "; 'legacy-port job tennessee' projects employment first"
    require(book, EMPLOYMENT, study, given[:, [YEARS.index(year) for year in years]], years, advice=advice)
    return values[..., 0]


def county_tables(study: Study) -> Contents:
    """The counties' names."""
    return {COUNTIES: list(zip(study.numbers, study.names, strict=True))}


def employment_table(inputs: Employed, years: Sequence[int]) -> Contents:
    """The counties' employment in some years."""
    chosen = inputs.employment[:, [YEARS.index(year) for year in years]]
    return {EMPLOYMENT: list(spread(inputs.study, chosen, years))}


def read_region(book: Workbook, study: Study) -> None:
    """Set the study's region, which is every county unless a table lists some."""
    study.region = list(dict.fromkeys(row.integer("county") for row in book.rows(REGION))) or list(study.numbers)
    check_region(study.region, study, book.log)


def check_region(region: Sequence[int], study: Study, log: Log) -> None:
    """Report the counties of a region that a study does not have."""
    present = set(study.numbers)
    for number in region:
        if number not in present:
            log.error(f"county {number} is in the region, but has no figures here", study.source)


def region_table(study: Study) -> Contents:
    """The table that lists the study's region."""
    return {REGION: [[study.numbers[index]] for index in study.members()]}


def read_grid(book: Workbook, table: Table, axes: Mapping[str, Sequence[str]]) -> Floats:
    """Read a table of constants, which has a row for every combination of ``axes``."""
    columns = list(table.columns)[len(axes) :]
    values = np.full((*map(len, axes.values()), len(columns)), np.nan)
    for row in book.rows(table):
        values[tuple(row.choice(*axis) for axis in axes.items())] = [row.real(column) for column in columns]
    absent = np.argwhere(np.isnan(values[..., 0]))
    if len(absent):
        keys = ", ".join(labels[i] for labels, i in zip(axes.values(), absent[0], strict=True))
        book.log.error(f"there is no row for {keys or 'its value'}", book.place(table))
    return np.where(np.isnan(values), 0.0, values)


def grid_rows(values: Floats, axes: Mapping[str, Sequence[str]]) -> list[list[Any]]:
    """The rows that ``read_grid`` reads back as ``values``."""
    keys = list(product(*axes.values()))
    return [[*key, figures] for key, figures in zip(keys, values.reshape(len(keys), -1), strict=True)]
