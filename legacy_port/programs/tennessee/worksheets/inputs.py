"""The worksheets' input tables. Each may be left out, and then so are the worksheets that need it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from legacy_port import limits
from legacy_port.cardio.age_rows import rows_by_age
from legacy_port.cardio.diagnostics import printable, refusal
from legacy_port.cardio.layout import Field
from legacy_port.cardio.rows import TEXT_COLUMNS
from legacy_port.cardio.tables import Contents, Row, Table, Workbook
from legacy_port.cardio.totals import names_a_total, sum_of_the_others
from legacy_port.programs.tennessee.common.variables import AGES, COHORTS, OCCUPATIONS, SEXES, WORKING_AGES
from legacy_port.programs.tennessee.worksheets.arithmetic import ZERO, rounded, total
from legacy_port.programs.tennessee.worksheets.employment import COVERED_YEARS, Censuses, Jobs, Sectors
from legacy_port.programs.tennessee.worksheets.industry import AGRICULTURE, BOTH, Counts, Occupations
from legacy_port.programs.tennessee.worksheets.population import County, People

SECTORS = ("agricultural", "non-agricultural")
PARTS = ("I-IV", "V-VII")
TOTAL = "total"
LARGEST = 10**12
PLACES = 6  # an input is rounded to so many decimals, which keeps the fractions short
MOST_INDUSTRIES = 1_000
_YEARS = (1950, 1960)

_SEX = Field("sex", "male or female")
_SECTOR = Field("sector", "agricultural (with forestry and fisheries) or non-agricultural")
_EMPLOYED = Field("employed", "at the census", "persons", low=0, labels=("employed_1950", "employed_1960"))
_SHARED = Field("employed", "at the census", "persons or percent", labels=_EMPLOYED.labels)
_LIVING = Field("population", "at the census", "persons", low=0, labels=("population_1950", "population_1960"))
_SURVIVAL = Field(
    "survival_ratio",
    "the share alive ten years on, by the life table; at 65 it is for all of 65 and over, and 70 and 75 are empty",
    "a fraction, as .978",
    low=0,
    high=1,
)
_FACTORS = {
    "male": Field("projection_factor", "multiplies men's participation rate", "a ratio, as .972", low=0.3, high=2),
    "female": Field("projection_factor", "is added to women's rate", "a fraction, as .078", low=-0.5, high=0.5),
}
_WORKERS = Field(
    "occupations",
    "workers in each occupation; not_reported may be empty",
    "persons or percent",
    labels=OCCUPATIONS,
)


def _table(name: str, title: str, keys: int, *fields: Field) -> Table:
    return Table(name, title, fields, keys, optional=True)


AREAS = _table(
    "areas",
    "the names that head the worksheets",
    1,
    Field("worksheets", "I-IV or V-VII"),
    Field("area", "any text"),
)
EMPLOYMENT = _table("employment", "Worksheet I: jobs in the two sectors", 1, _SECTOR, _EMPLOYED)
COVERED = _table(
    "covered_employment",
    "Worksheet I, method 3: jobs covered by unemployment insurance",
    1,
    Field("year", "1956 to 1964"),
    Field("employed", "the year's average", "persons", low=0),
)
POPULATION = _table(
    "population",
    "Worksheets II and IV: the two censuses and the life table",
    2,
    _SEX,
    Field("age", "first age of the group: 0, 5 ... 75", "years"),
    _LIVING,
    _SURVIVAL,
)
LABOUR_FORCE = _table(
    "labour_force",
    "Worksheet III: participation in 1960, and its trend",
    2,
    _SEX,
    Field("age", "first age of the group: 14, 18, 25, 35, 45, 65", "years"),
    Field("population_1960", "at the census", "persons", low=0),
    Field("labour_force_1960", "at the census", "persons", low=0),
    Field("projection_factor", "the ten-year trend of the rate: a multiplier for men, an amount added for women"),
)
PROJECTED = _table(
    "projected_employment",
    "Worksheets V and VII: the jobs to share out, where they are not Worksheet I's",
    1,
    _SECTOR,
    Field("employed_1970", "as projected", "persons"),
)
INDUSTRIES = _table(
    "industries", "Worksheet V: jobs by industry", 1, Field("industry", "any name, but not agriculture"), _SHARED
)
BY_OCCUPATION = _table(
    "occupations",
    "Worksheet VI and the ratio cards: each industry's jobs by occupation",
    3,
    Field("sex", "male, female or both"),
    Field("industry", "agriculture, and the names in the table of industries or on the ratio cards"),
    Field("year", "1950 or 1960"),
    _WORKERS,
)
TABLES = (AREAS, EMPLOYMENT, COVERED, POPULATION, LABOUR_FORCE, PROJECTED, INDUSTRIES, BY_OCCUPATION)
_NEEDS = {
    COVERED: (EMPLOYMENT,),
    POPULATION: (EMPLOYMENT, LABOUR_FORCE),
    LABOUR_FORCE: (POPULATION,),
}


@dataclass(frozen=True)
class Inputs:
    """All the tables. What was left out is None or empty."""

    areas: dict[str, str]
    jobs: Jobs | None
    county: County
    projected: Sectors | None
    industries: dict[str, Censuses]
    occupations: Occupations

    @property
    def title_ends(self) -> list[str]:
        """For each of ``PARTS``, its area's name as it ends a title, or nothing if it has none."""
        names = [self.areas.get(part) for part in PARTS]
        return [f", {name}" if name else "" for name in names]


def _number(row: Row, column: str, default: float | None = None, *, signed: bool = True) -> Fraction:
    """A cell as the exact decimal that was typed."""
    value = row.real(column, default)
    if abs(value) > LARGEST:
        raise refusal(f"{value:g} is over the limit of {LARGEST:,}", row.place(column))
    if value < 0 and not signed:
        raise refusal(f"{value:g} is negative (the unit is {row.table.columns[column].unit})", row.place(column))
    return rounded(Fraction(repr(float(value))), PLACES)


def _numbers(rows: Iterable[Row], column: str) -> list[Fraction]:
    return [_number(row, column) for row in rows]


def _censuses(row: Row, *, signed: bool = True) -> Censuses:
    return Censuses(*(_number(row, column, signed=signed) for column in _EMPLOYED.labels))


def _in_order(book: Workbook, table: Table, rows: Iterable[Row], key: str, labels: Sequence[object]) -> list[Row]:
    """One of ``rows`` for each label in the column ``key``."""
    names, rows = [str(label) for label in labels], list(rows)
    found = {row.choice(key, names): row for row in rows}
    if absent := [name for index, name in enumerate(names) if index not in found]:
        raise refusal(f"there is no row for {key} {', '.join(absent)}", book.place(table))
    return [found[index] for index in range(len(names))]


def _by_sex(book: Workbook, table: Table, sex: str, ages: Sequence[int]) -> list[Row]:
    rows = [row for row in book.rows(table) if SEXES[row.choice("sex", SEXES)] == sex]
    if not rows:
        raise refusal(f"there are no rows for the sex {sex}", book.place(table))
    return rows_by_age(rows, ages, f"{sex}s", alike=("survival_ratio", "projection_factor"))


def _sectors(book: Workbook, table: Table) -> list[Row]:
    return _in_order(book, table, book.rows(table), "sector", SECTORS)


def _jobs(book: Workbook) -> Jobs:
    sectors = []
    for row in _sectors(book, EMPLOYMENT):
        sectors.append(_censuses(row))
        if sectors[-1].in_1960 and not sectors[-1].in_1950:
            book.log.warn("no jobs in 1950 give no multiplier; the sector is held at its 1960 level", row.place())
    covered = []
    if book.rows(COVERED):
        years = _in_order(book, COVERED, book.rows(COVERED), "year", COVERED_YEARS)
        covered = _numbers(years, "employed")
        at_1960 = COVERED_YEARS.index(1960)
        if not covered[at_1960]:
            cause = "method 3 divides by covered employment in 1960, which is zero"
            raise refusal(cause, years[at_1960].place("employed"))
    return Jobs(sectors[0], sectors[1], covered)


def _people(book: Workbook, sex: str) -> People:
    """One sex's rows of the tables population and labour_force."""
    ages = _by_sex(book, POPULATION, sex, AGES)
    working = _by_sex(book, LABOUR_FORCE, sex, WORKING_AGES)
    people = People(
        in_1950=_numbers(ages, "population_1950"),
        in_1960=_numbers(ages, "population_1960"),
        survival=[rounded(ratio, 3) for ratio in _numbers(ages[: len(COHORTS)], "survival_ratio")],
        working_age=_numbers(working, "population_1960"),
        labour_force=_numbers(working, "labour_force_1960"),
        projection_factors=_numbers(working, "projection_factor"),
    )
    for row in ages[len(COHORTS) :]:
        if not row.blank("survival_ratio"):
            book.log.warn("is not used: the ratio at 65 is for all of 65 and over", row.place("survival_ratio"))
    for row, factor in zip(working, people.projection_factors, strict=True):
        if _FACTORS[sex].is_implausible(float(factor)):
            book.log.warn(_FACTORS[sex].implausible_warning(float(factor)), row.place("projection_factor"))
    # Both tables count the people of 25 and over.
    adults = total(people.in_1960[AGES.index(25) :])
    again = total(people.working_age[WORKING_AGES.index(25) :])
    if abs(adults - again) > abs(adults) / 10:
        cause = f"has {float(again):,.0f} {sex}s of 25 and over in 1960, and the population table {float(adults):,.0f}"
        book.log.warn(cause + "; are the two for one area?", book.place(LABOUR_FORCE))
    return people


def _industry(row: Row) -> str:
    """An industry's name, whatever its case, spacing and hyphens."""
    name = re.sub(r"[\s_-]+", "_", printable(row.text("industry")).casefold()).strip("_")
    if not name or names_a_total(name):
        raise refusal("each row needs an industry's name; leave out any row of totals", row.place("industry"))
    return name.replace("non_durable", "nondurable")


def _industries(book: Workbook) -> dict[str, Censuses]:
    """The jobs in each industry, in the order of the rows."""
    industries: dict[str, Censuses] = {}
    for row in book.rows(INDUSTRIES):
        name = _industry(row)
        if name == AGRICULTURE:
            raise refusal("Worksheet V leaves out agriculture, which Worksheet I projects", row.place("industry"))
        if name in industries:
            raise refusal(f"repeats {name}", row.place("industry"))
        industries[name] = _censuses(row, signed=False)
    for column, counts in zip(_SHARED.labels, zip(*industries.values(), strict=True), strict=False):
        if not any(counts):
            raise refusal(f"{column} is zero for every industry", book.place(INDUSTRIES))
    whole = sum_of_the_others(np.array(list(industries.values()), dtype=float))
    if whole is not None:
        cause = "this row is the sum of the others; if it is their total, leave it out, or its jobs are counted twice"
        book.log.warn(cause, book.rows(INDUSTRIES)[whole].place())
    return industries


def _occupations(book: Workbook) -> Occupations:
    """The workers in each occupation. Each sex and industry needs a row for each census."""
    sexes = (*SEXES, BOTH)
    years = [str(year) for year in _YEARS]
    *reported, unreported = _WORKERS.labels
    rows: dict[tuple[str, str, int], Row] = {}
    workers: dict[tuple[str, str, int], list[Fraction]] = {}
    for row in book.rows(BY_OCCUPATION):
        key = (sexes[row.choice("sex", sexes)], _industry(row), _YEARS[row.choice("year", years)])
        if key in rows:
            raise refusal(f"repeats row {rows[key].number}", row.place())
        rows[key] = row
        workers[key] = [_number(row, name, signed=False) for name in reported]
        workers[key].append(_number(row, unreported, default=0, signed=False))
    occupations = {}
    for sex, industry in dict.fromkeys((sex, industry) for sex, industry, _ in rows):
        for year in _YEARS:
            if (sex, industry, year) not in rows:
                raise refusal(f"there is no row for {sex}, {industry}, {year}", book.place(BY_OCCUPATION))
        counts = Counts(workers[sex, industry, 1950], workers[sex, industry, 1960])
        if total(counts.in_1960) == ZERO:
            cause = f"{sex}, {industry} has no workers in 1960, so any that it is given later get no occupation"
            book.log.warn(cause, rows[sex, industry, 1960].place(), kind="empty industry")
        occupations[sex, industry] = counts
    return occupations


def read_inputs(book: Workbook) -> Inputs:
    """Read whichever tables there are."""
    if not any(book.rows(table) for table in (EMPLOYMENT, POPULATION, INDUSTRIES, BY_OCCUPATION)):
        cause = "none of the tables employment, population, industries and occupations is here"
        raise refusal(f"{book.path}: {cause}; 'legacy-port worksheets --export FOLDER' writes a set to edit")
    for table, needs in _NEEDS.items():
        if book.rows(table) and (absent := [need.name for need in needs if not book.rows(need)]):
            raise refusal(f"cannot be used without the table {' and '.join(absent)}", book.place(table))
    for table, rows_each in ((INDUSTRIES, 1), (BY_OCCUPATION, 6)):  # male, female and both, at two censuses
        limits.enforce(len(book.rows(table)), MOST_INDUSTRIES * rows_each, f"{book.place(table)}: rows")
    projected = None
    if book.rows(PROJECTED):
        projected = Sectors(*(_number(row, "employed_1970", signed=False) for row in _sectors(book, PROJECTED)))
    return Inputs(
        areas={PARTS[row.choice("worksheets", PARTS)]: printable(row.text("area")) for row in book.rows(AREAS)},
        jobs=_jobs(book) if book.rows(EMPLOYMENT) else None,
        county={sex: _people(book, sex) for sex in SEXES} if book.rows(POPULATION) else {},
        projected=projected,
        industries=_industries(book),
        occupations=_occupations(book),
    )


def contents(book: Workbook) -> Contents:
    """Every table as it stands, with numbers as numbers. One that is absent is its header alone."""

    def cell(row: Row, column: str) -> str | float | None:
        if row.blank(column):
            return None
        if column in TEXT_COLUMNS or (column == "age" and not row.text(column).isdigit()):
            return row.text(column)
        return row.real(column)

    def cells(row: Row) -> list[str | float | None]:
        return [cell(row, column) for column in row.table.columns]

    return {table: [cells(row) for row in book.rows(table)] for table in TABLES}
