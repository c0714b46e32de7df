"""What a back-test reads for itself: each census's people, and which counties lack something."""

from collections.abc import Iterable, Mapping, Sequence

from legacy_port.arrays import Floats
from legacy_port.cardio.tables import Table, Workbook
from legacy_port.programs.tennessee.common.tables import EMPLOYMENT
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.population.tables import LABOUR_FORCE, LABOUR_TOTALS, POPULATION, read_people

_NOT_AVAILABLE = ("", "NA", "N.A.", "N/A", "(NA)", "(D)")
"""How publishers mark a figure that they do not have."""


class Counts:
    """The people of some censuses."""

    def __init__(self, book: Workbook, years: Iterable[int]) -> None:
        self.people: dict[int, dict[int, Floats]] = {}
        """By year and county, each an array by sex and age. A county with nobody in it is not there."""
        self.names: dict[int, str] = {}
        """Of every county that any of these censuses has."""
        dated = [(row.integer("year"), row) for row in book.rows(POPULATION)]
        for year in years:
            one_census = book.keeping({POPULATION: [row for date, row in dated if date == year]})
            study, people = read_people(one_census, YEARS[:1])
            all_races = people[:, 0].sum(axis=1)
            self.people[year] = {n: cells for n, cells in zip(study.numbers, all_races, strict=True) if cells.any()}
            for number, name in zip(study.numbers, study.names, strict=True):
                self.names[number] = self.names.get(number) or name


def counties_with(book: Workbook, table: Table, year: int) -> set[int]:
    """The counties that have a figure for a year in a table of workers."""
    if not book.has(table):
        return set()
    figures = table.fields[-1]
    given, lacking = set(), set()
    for row in book.rows(table):
        if row.integer("year") == year:
            given.add(row.integer("county"))
            if any(str(row.cells[column]).upper() in _NOT_AVAILABLE for column in figures.labels or [figures.name]):
                lacking.add(row.integer("county"))
    return given - lacking


def needs(book: Workbook, employment_years: Sequence[int], labour_years: Sequence[int]) -> dict[str, set[int]]:
    """What the Tennessee method needs besides people, in words, each with the counties that have it."""
    having = {f"employment in {year}": counties_with(book, EMPLOYMENT, year) for year in employment_years}
    for year in labour_years:
        by_age = counties_with(book, LABOUR_FORCE, year)
        having[f"labour force in {year}"] = by_age or counties_with(book, LABOUR_TOTALS, year)
    return having


def lacks(counties: Iterable[int], having: Mapping[str, set[int]]) -> dict[int, str]:
    """For each county that lacks anything, what that is."""
    reasons = {}
    for county in counties:
        if absent := [what for what, have_it in having.items() if county not in have_it]:
            reasons[county] = f"the tables give no {' and no '.join(absent)}"
    return reasons
