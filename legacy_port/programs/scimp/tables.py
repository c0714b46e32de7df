"""SCIMP's inputs as tables."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.cardio.diagnostics import refusal
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Row, Table, Workbook
from legacy_port.errors import InputError
from legacy_port.programs.core.cohorts import AGE, AGE_NAMES, AGES, GROUP_COLUMNS, RACES, SEXES, read_population
from legacy_port.programs.scimp.inputs import Inputs
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, LAGGED, NAMES, XMISS, YEAR

_PEOPLE = Field("BPOP", "civilians in year 0", "persons", low=0, labels=GROUP_COLUMNS)

POPULATION = Table("population", "the starting population", (AGE, _PEOPLE), keys=1)
SERIES = Table(
    "series",
    "jobs and revenue, a row for each year from 0; the last row sets the horizon",
    (Field("year", "0 is the year of the starting population"), *(FIELDS[name] for name in EXOGENOUS)),
    keys=1,
)
STARTING = Table(
    "starting_values",
    "anything else in year 0; unless it is given here, BPOPP is the population's sum and the project has no people",
    (
        Field("variable", "a name from the glossary"),
        AGE,
        Field("sex", "male or female; empty, like age and race, for a single number"),
        Field("race", "non-native or native"),
        Field("value", "in the variable's unit"),
    ),
    keys=4,
    optional=True,
)
AREA = Table(
    "area",
    "one row, which dates year 0; only 'calibrate' reads the rest, which may be empty",
    (
        Field("year", "the calendar year of the starting population"),
        Field("employed", "residents in work", "persons", low=0),
        Field("labour_force", "residents in work or looking for it", "persons", low=0),
        Field("name", "the area's name"),
    ),
    optional=True,
)
TABLES = (POPULATION, SERIES, STARTING, AREA)


class Area(NamedTuple):
    """The place and date that some tables are for."""

    year: int
    employed: float | None
    labour_force: float | None
    name: str


def read_area(book: Workbook) -> Area | None:
    """The row of the table ``area``, if there is one."""
    rows = book.rows(AREA)
    if not rows:
        return None
    if len(rows) > 1:
        raise refusal("this table has one row, since SCIMP projects one area from one year", rows[1].place())
    row = rows[0]
    if not 1000 <= row.integer("year") <= 9999:
        raise refusal("the year is a calendar year, of four digits", row.place("year"))
    employed, labour_force = (None if row.blank(name) else row.real(name) for name in ("employed", "labour_force"))
    return Area(row.integer("year"), employed, labour_force, row.text("name"))


def _usual_start(inputs: Inputs) -> Inputs:
    """Year 0 as it is when ``starting_values`` is empty."""
    usual = Inputs.blank(0, inputs.source)
    for name in LAGGED:
        YEAR.view(usual.words, name)[...] = 0
    for name in ("BPOP", *EXOGENOUS):
        YEAR.view(usual.words[0], name)[...] = YEAR.view(inputs.words[0], name)
    people = YEAR.view(usual.words[0], "BPOP")
    YEAR.view(usual.words[0], "BPOPP")[...] = people[people != XMISS].sum()
    return usual


def _year(row: Row) -> int:
    year = row.integer("year")
    if not 0 <= year <= limits.YEARS:
        row.log.error(f"years count from 0, the start, to at most {limits.YEARS}", row.place("year"))
        return 0
    return year


def from_tables(book: Workbook) -> Inputs:
    """Read the tables."""
    years = {_year(row): row for row in book.rows(SERIES)}
    inputs = Inputs.blank(max([1, *years]), book.place(SERIES))
    for year, row in years.items():
        for name in EXOGENOUS:
            if year > 0 or not row.blank(name):  # year 0 is not simulated, and may be left empty
                YEAR.view(inputs.words, name)[year] = row.real(name)

    YEAR.view(inputs.words[0], "BPOP")[...] = read_population(book, POPULATION)
    inputs.last_cards["BPOP"] = book.place(POPULATION)
    inputs.words[0] = _usual_start(inputs).words[0]
    for row in book.rows(STARTING):
        name = NAMES[row.choice("variable", NAMES)]
        target = YEAR.view(inputs.words[0], name)
        if name == "BPOP":
            book.log.warn("this replaces the value in the table population", row.place("value"))
        elif name in EXOGENOUS and target != XMISS:
            book.log.warn("this replaces the value in the table series", row.place("value"))
        if target.ndim:
            age = row.choice("age", AGE_NAMES[: len(target)])
            target[age, row.choice("sex", SEXES), row.choice("race", RACES)] = row.real("value")
        elif all(map(row.blank, ("age", "sex", "race"))):
            target[...] = row.real("value")
        else:
            book.log.error(f"{name} is a single number, so its age, sex and race must be empty", row.place())
        inputs.last_cards[name] = row.place("value")
    if area := read_area(book):
        inputs.base_year = area.year
    return inputs


def to_tables(inputs: Inputs) -> Contents:
    """Make the tables."""
    if inputs.saved_fixes is not None:
        raise InputError(f"{inputs.source}: is a saved history and no deck; run it with --csv")

    people = YEAR.view(inputs.words[0], "BPOP")
    population = [[age, _cells(people[i].T.flat)] for i, age in enumerate(AGES)]
    series = []
    for year, words in enumerate(inputs.words):
        series.append([year, _cells(words[YEAR.spans[name].start] for name in EXOGENOUS)])
    tables = {POPULATION: population, SERIES: series, STARTING: _unusual_starting_values(inputs)}
    if inputs.base_year is not None:
        tables[AREA] = [[inputs.base_year, None, None, None]]
    return tables


def _cells(values: Iterable[float]) -> list[float | None]:
    """Numbers for a table, in which one that is unset is an empty cell."""
    return [None if value == XMISS else float(value) for value in values]


def _unusual_starting_values(inputs: Inputs) -> list[list[Any]]:
    usual = _usual_start(inputs)
    rows: list[list[Any]] = []
    for name in NAMES:
        values = YEAR.view(inputs.words[0], name)
        unusual = (values != XMISS) & (values != YEAR.view(usual.words[0], name))
        if values.ndim:
            for age, sex, race in np.argwhere(unusual):
                rows.append([name, AGES[age], SEXES[sex], RACES[race], float(values[age, sex, race])])
        elif unusual:
            rows.append([name, None, None, None, float(values)])
    return rows
