"""The population programs' inputs as tables. What a planner is unlikely to have may be left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Row, Table, Workbook
from legacy_port.programs.tennessee.common import tables
from legacy_port.programs.tennessee.common.hopper import open_bundled
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.tables import BY_SEX, COUNTY, NAME, SEX, YEAR
from legacy_port.programs.tennessee.common.variables import AGES, COHORTS, RACES, SEXES, WORKING_AGES
from legacy_port.programs.tennessee.population import kernel
from legacy_port.programs.tennessee.population.cards import FPF, RM, SPRM, XMAXM, XMPF, read_header_1970
from legacy_port.programs.tennessee.population.inputs import Counts, Header, Projected

LOUDON = "tennessee/loudon/population_1970.deck"


def _by_age(field: Field, ages: Sequence[int]) -> Field:
    return replace(field, labels=tuple(f"age_{age}" for age in ages))


def _working(name: str, title: str, field: Field, *, optional: bool = False) -> Table:
    return Table(name, title, (COUNTY, YEAR, SEX, _by_age(field, WORKING_AGES)), keys=3, optional=optional)


_PEOPLE = Field("people", "residents, by the first age of the group; the last is open", "persons", low=0)
_WORKERS = Field("workers", "the labour force, by the first age of the group", "persons", low=0)
_BY_GROUP = {"race": RACES, "sex": SEXES}
_GIVEN_GROUPS = {"race": ("white", "all", "nonwhite", "black", "other"), "sex": SEXES}
_SPRAGUE_AGES = {"age": ("14", "18", "19")}

POPULATION = Table(
    "population",
    "the population by age, in years that are ten apart",
    (
        COUNTY,
        YEAR,
        Field("race", "white and nonwhite (or black and other, which are added); or all, which is kept as white"),
        SEX,
        _by_age(_PEOPLE, AGES),
    ),
    keys=4,
    extras=(NAME,),
)
LABOUR_FORCE = _working(
    "labour_force",
    "the labour force by age, from the second census on; for 1970, labour_force_totals may stand in",
    _WORKERS,
)
LABOUR_TOTALS = Table(
    "labour_force_totals",
    "in place of labour_force: its total at the second census, to be spread by Loudon County's rates of 1960",
    (COUNTY, YEAR, Field("sex", "male and female, or all"), Field("workers", "the labour force", "persons", low=0)),
    keys=3,
    optional=True,
)
WORKING_POPULATION = _working(
    "working_ages",
    "the population at the second census in the ages of the labour force; without it, regrouped from population",
    _PEOPLE,
    optional=True,
)
PARTICIPATION = _working(
    "participation",
    "participation rates at the second census and ten years on",
    Field("rate", "the labour force over the population", "a fraction of 1", low=0, high=1.5),
)
EMPLOYMENT_RATE = Table(
    "employment_rate",
    "the rate accepted ten years after the second census, which is only printed",
    (COUNTY, YEAR, Field("rate", "employment over the labour force", "a fraction of 1", low=0, high=1.5)),
    keys=2,
    optional=True,
)
SURVIVAL = Table(
    "survival",
    "ten-year survival ratios; without it, the report's for whites serve for everyone",
    (Field("race", "white or nonwhite"), SEX, _by_age(RM, COHORTS)),
    keys=2,
    optional=True,
)
CHANGE = Table(
    "participation_change",
    "XMPF and FPF; without it, Tennessee's of 1950-60",
    (
        SEX,
        _by_age(Field("change", "ten years' change", "a ratio for men, a difference for women", -0.5, 2), WORKING_AGES),
    ),
    keys=1,
    optional=True,
)
DATED = {table: replace(table, fields=(YEAR, *table.fields), keys=table.keys + 1) for table in (SURVIVAL, CHANGE)}
"""Either may have a column for the year in which its figures were known, and then a set of rows for each year."""
CAP = Table("cap", "XMAXM; without it, the report's .98", (XMAXM,), optional=True)
SPRAGUE = Table(
    "sprague",
    "Sprague multipliers; without it, the usual ones",
    (Field("age", "14, 18 or 19"), replace(SPRM, labels=tuple(f"multiplier_{n}" for n in range(1, 6)))),
    keys=1,
    optional=True,
)


def read_people(book: Workbook, years: Sequence[int]) -> tuple[Study, Floats]:
    """Begin a study. Gives its people too, by county, year, race, sex and age."""
    study = tables.begin(book, POPULATION, years)
    values, given = tables.gather(book, POPULATION, study, years, _GIVEN_GROUPS, required=False)
    # For each county, whether it has any row of a race, in the order of _GIVEN_GROUPS.
    white, everyone, nonwhite_together, black, other = np.asarray(given.any(axis=(1, 3))).T
    nonwhite = nonwhite_together | black | other
    for county in np.flatnonzero(everyone & (white | nonwhite)):
        book.log.error(f"{study.subject(county)} has rows for all races and for single races", study.source)
    for county in np.flatnonzero(nonwhite_together & (black | other)):
        book.log.error(f"{study.subject(county)} has rows for nonwhite and for black or other", study.source)
    needed = given.any(axis=(1, 3), keepdims=True)  # a race that a county has at all must be there in full
    tables.require(book, POPULATION, study, given | ~needed, years, _GIVEN_GROUPS)
    for county in np.flatnonzero(white & ~nonwhite & nonwhite.any()):
        cause = f"{study.subject(county)} has no nonwhite rows, though others have; it is taken to have no such people"
        book.log.warn(cause, study.source, kind="absent race")
    # A county that gives all races together is carried as whites.
    return study, np.stack([values[:, :, :2].sum(axis=2), values[:, :, 2:].sum(axis=2)], axis=2)


def known_at(book: Workbook, table: Table, year: int) -> list[Row]:
    """The rows of SURVIVAL or CHANGE that hold in a year: those of the latest date not after it, or all if undated."""
    if not book.fits(DATED[table]):
        return book.rows(table)
    rows = book.rows(DATED[table])
    latest = max((row.integer("year") for row in rows if row.integer("year") <= year), default=None)
    return [row for row in rows if row.integer("year") == latest]


def _as_of(book: Workbook, table: Table, year: int) -> Workbook:
    """The tables, with only those rows of a dated one that hold in a year."""
    if not book.fits(DATED[table]):
        return book
    rows = known_at(book, table, year)
    if rows:
        book.log.note(f"The {table.name} table's rows of {rows[0].integer('year')} are used.")
    else:
        book.log.note(f"The {table.name} table is set aside: all its rows are of later years than {year}.")
    return book.keeping({table: rows})


def read_header(book: Workbook, year: int) -> Header:
    """The header's constants as known at the second census, with the report's for any table that is absent."""
    header, _ = read_header_1970(open_bundled(LOUDON))
    book = _as_of(book, SURVIVAL, year)
    if book.has(SURVIVAL):
        header.RM = tables.read_grid(book, SURVIVAL, _BY_GROUP)
    else:
        book.log.note(
            "There is no survival table: the report's ratios for Tennessee whites in the 1950s are used for everyone."
        )
    if book.has(CAP):
        header.XMAXM = tables.read_grid(book, CAP, {}).reshape(())
    if book.has(SPRAGUE):
        header.SPRM = tables.read_grid(book, SPRAGUE, _SPRAGUE_AGES).ravel()
    return header


def read_change(book: Workbook, year: int) -> Floats:
    """XMPF and FPF as known at the second census, or the report's if the table is absent."""
    book = _as_of(book, CHANGE, year)
    if not book.has(CHANGE):
        book.log.note(
            "There is no participation_change table: participation is taken to change as in Tennessee in the 1950s."
        )
        return read_header_1970(open_bundled(LOUDON))[1]
    change = tables.read_grid(book, CHANGE, BY_SEX)
    for field, values in zip((XMPF, FPF), change, strict=True):  # the table's own range has to allow both
        for value in values:
            field.check(value, book.log, lambda: book.place(CHANGE))
    return change


def read_working_population(book: Workbook, study: Study, people: Floats, SPRM: Floats, year: int) -> Floats:
    """A census's population by county, sex and age of the labour force. Without its table, ``people`` regrouped."""
    values, given = tables.gather(
        book, WORKING_POPULATION, study, [year], BY_SEX, required=book.has(WORKING_POPULATION)
    )
    working = values[:, 0]
    if given.any():
        return working
    for county, sex in np.ndindex(len(working), 2):
        both_races = people[county, :, sex].sum(axis=0)
        kernel.working_ages(both_races, SPRM, np.zeros(3), working[county, sex], floored=False, zero=0.0)
    return np.maximum(working, 0)


def read_labour_force(
    book: Workbook, study: Study, people: Floats, rates: Floats, year: int
) -> tuple[Floats, Flags | None]:
    """A census's labour force by county, sex and age. If it is spread from totals, ``Inputs1970.both_sexes`` too."""
    if book.has(LABOUR_TOTALS) and not book.has(LABOUR_FORCE):
        return _spread_labour_force(book, study, people, rates, year)
    if not book.has(LABOUR_FORCE):
        cause = (
            f"there is no labour_force or labour_force_totals table with rows for {study.year(year)}; "
            "the Bureau of Labor Statistics' county files (LAUS) give totals"
        )
        raise refusal(cause, Place(str(book.path)))
    workers = tables.gather(book, LABOUR_FORCE, study, [year], BY_SEX).values[:, 0]
    if book.has(LABOUR_TOTALS):
        book.log.warn("is not read, since labour_force gives the same by age", book.place(LABOUR_TOTALS))
    return workers, None


def _spread_labour_force(
    book: Workbook, study: Study, people: Floats, rates: Floats, year: int
) -> tuple[Floats, Flags]:
    """Estimate the labour force by sex and age from its totals, in proportion to ``people`` times ``rates``."""
    axes = {"sex": (*SEXES, "all")}
    values, given = tables.gather(book, LABOUR_TOTALS, study, [year], axes, required=False)
    whole = given[:, :, 2:]
    tables.require(book, LABOUR_TOTALS, study, given[:, :, :2] | whole, [year], axes)
    for county in np.flatnonzero(whole.ravel() & given[:, 0, :2].any(axis=1)):
        book.log.error(f"{study.subject(county)} has rows for all and for one sex", book.place(LABOUR_TOTALS))
    usual = people * rates
    expected = np.where(whole, usual.sum(axis=(1, 2), keepdims=True), usual.sum(axis=2, keepdims=True))
    actual = np.where(whole, values[:, 0, 2:], values[:, 0, :2])
    book.log.note("The labour force by age is estimated: each total is spread by Loudon County's rates of 1960.")
    return np.asarray(usual * actual / np.where(expected == 0, np.inf, expected)), whole.ravel()


def people_tables(inputs: Projected | Counts, years: Sequence[int], labour_years: Sequence[int]) -> Contents:
    """The tables of people and of the labour force."""
    return {
        POPULATION: list(tables.spread(inputs.study, inputs.people, years, _BY_GROUP)),
        LABOUR_FORCE: list(tables.spread(inputs.study, inputs.labour, labour_years, BY_SEX)),
    }


def header_tables(header: Header) -> Contents:
    """The tables that ``read_header`` reads."""
    return {
        CAP: tables.grid_rows(header.XMAXM, {}),
        SPRAGUE: tables.grid_rows(header.SPRM, _SPRAGUE_AGES),
        SURVIVAL: tables.grid_rows(header.RM, _BY_GROUP),
    }
