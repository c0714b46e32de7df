"""The inputs as tables, with a row for each group."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.cardio.layout import Field
from legacy_port.cardio.rows import label_value
from legacy_port.cardio.tables import Contents, Row, Table, Workbook
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.cards import or_blank
from legacy_port.programs.lbl_migration.inputs import (
    EVERY_YEAR,
    SIZE,
    Entry,
    Given,
    Group,
    Inputs,
    assemble,
    enforce_size,
)
from legacy_port.programs.lbl_migration.kernel import FEMALE, SLOPES
from legacy_port.programs.lbl_migration.series import BIRTHS, CONTROL, FR, M67, OBS, PATTERN, SERIES, TOTP, P, Series
from legacy_port.programs.lbl_migration.variables import AGES, SEXES, STEP, YOUNGER

if TYPE_CHECKING:  # a run from a deck does not load it
    from legacy_port.cardio.bulk_tables import Columns

_AREA = Field("area", "any name")
_RACE = Field("race", "any name, such as white or nonwhite")
_SEX = Field("sex", "male or female")
_YEAR = Field("year", "the end of the interval, such as 1975")
_COUNTED = ("area", "race", "year")


def _oldest(cohorts: range) -> int | None:
    """The age at which some cohorts end, or None if they take in the open one."""
    if cohorts.stop == len(AGES):
        return None
    return STEP * cohorts.stop - 1


def _key_fields(series: Series) -> list[Field]:
    """The columns that say whose a row of a series is."""
    area, year = _AREA, _YEAR
    if series.shared:
        area = replace(_AREA, meaning="any name; empty for every area")
        year = replace(_YEAR, meaning=f"{_YEAR.meaning}; empty for every interval")
    if series is OBS:
        year = replace(_YEAR, meaning=f"{_YEAR.meaning}, or the base year")
    keys = [area, _RACE]
    if series is not FR:
        keys.append(_SEX)
    if series.dated:
        keys.append(year)
    return keys


def _table(series: Series) -> Table:
    keys = _key_fields(series)
    return Table(
        series.table,
        f"{series.name}: {series.field.meaning}",
        (*keys, series.field),
        len(keys),
        optional=series is not M67,
        oldest=_oldest(series.cohorts),
    )


_KEYS = (_AREA, _RACE, _SEX, _YEAR)
TARGETS = Table(
    "targets", "TOTP and P, a row for each group and interval", (*_KEYS, replace(TOTP, labels=("total",)), P), keys=4
)
BORN = Table("births", f"BIRTHS: {BIRTHS.meaning}", (*_KEYS, replace(BIRTHS, labels=("births",))), 4, optional=True)
CONTROLS = Table(
    "control_totals",
    "CONTROL: what all the cohorts of an area are forced to sum to",
    (
        _AREA,
        Field("year", "the end of an interval, or up to four years after the last"),
        replace(CONTROL, labels=("total",)),
    ),
    keys=2,
    optional=True,
)
MILITARY = Table("military_areas", "areas with a large military population", (_AREA,), keys=1, optional=True)
PATTERNS = Table(
    "patterns",
    "PATTERN: Table 1; an empty cell keeps our reading or estimate",
    (Field("slope", ".09, .12 or .15"), Field("pattern", "CS, CT ... LX"), PATTERN),
    keys=2,
    optional=True,
    oldest=_oldest(YOUNGER),
)
_OF_SERIES = {series: _table(series) for series in SERIES.values()}
TABLES = (TARGETS, *_OF_SERIES.values(), BORN, CONTROLS, MILITARY, PATTERNS)


def _group(row: Row, given: Given, *, shared: bool = False) -> Group | None:
    """Whose a row is. One that is ``shared`` may leave its area empty."""
    for column in ("area", "race"):
        if row.blank(column) and not (shared and column == "area"):
            row.log.error(f"the cell is empty; every row needs its {column}", row.place(column))
            return None
    sex = FEMALE
    if "sex" in row.cells:
        sex = row.choice("sex", SEXES)
    return given.group(row.text("area"), row.text("race"), sex)


def _refuse_if_too_large(book: Workbook, columns: "Columns | None", given: Given) -> None:
    """Count the areas, races, sexes and years that have targets, from the rows' text alone."""
    if columns:
        areas, races, years = ({text.casefold() for text in set(columns.cells[key])} for key in _COUNTED)
        last_of_each_sex = {text: index for index, text in enumerate(columns.cells["sex"])}
        one_for_each_sex = [columns.row(index) for index in last_of_each_sex.values()]
    else:
        targets = book.rows(TARGETS)
        areas, races, years = ({row.text(key).casefold() for row in targets} for key in _COUNTED)
        one_for_each_sex = list({row.text("sex"): row for row in targets}.values())
    sexes = 1 + max((row.choice("sex", SEXES) for row in one_for_each_sex), default=0)
    enforce_size(len(areas), len(races), sexes, len(years), given.source)


class _PlainRow(NamedTuple):
    """A row of a large table that, taken by itself, gives nothing to report."""

    group: Group
    year: int
    entry: Entry


def _rows(
    book: Workbook, table: Table, columns: "Columns | None", given: Given, needed: Sequence[str]
) -> Iterator[Row | _PlainRow]:
    """Each row of a table of groups, ready read if it is plain. A plain row has a figure in each ``needed`` column."""
    if columns is None:
        yield from book.rows(table)
        return
    cells = columns.cells
    headings = list(table.columns)[table.keys :]
    values, plain = columns.numbers(headings)
    plain &= ~np.isnan(values[:, np.isin(headings, needed)]).any(axis=1)
    years = np.full(len(values), float(EVERY_YEAR))
    if "year" in cells:
        numbers, is_number = columns.numbers(["year"])
        years = numbers[:, 0]
        plain &= is_number & np.isin(years, range(10_000))
    sex_of = {text: label_value(text, "sex") for text in set(cells.get("sex", ["female"]))}
    sexes = cells.get("sex", ["female"] * len(values))
    for index, (area, race, sex) in enumerate(zip(cells["area"], cells["race"], sexes, strict=True)):
        if plain[index] and area and race and sex_of[sex] in SEXES:
            group = given.group(area, race, SEXES.index(sex_of[sex]))
            yield _PlainRow(group, int(years[index]), Entry(values[index].tolist(), columns.place(index)))
        else:
            yield columns.row(index)


def _read_targets(book: Workbook, given: Given) -> None:
    book.limit_rows(TARGETS, limits.GROUP_INTERVALS, SIZE)
    columns = book.columns(TARGETS)
    _refuse_if_too_large(book, columns, given)
    for row in _rows(book, TARGETS, columns, given, needed=["total"]):
        if isinstance(row, _PlainRow):
            row.entry.values.append(math.nan)  # BIRTHS has a table of its own
            given.add_target(row.group, row.year, row.entry, book.log)
        elif group := _group(row, given):
            values = [row.real("total"), *row.reals(P, math.nan), math.nan]
            given.add_target(group, row.integer("year"), Entry(values, row.place()), book.log)


def _read_series(book: Workbook, series: Series, given: Given) -> None:
    table = _OF_SERIES[series]
    log = book.log
    needed: Sequence[str] = ()
    if series.sparse:
        needed = series.field.labels
    for row in _rows(book, table, book.columns(table), given, needed):
        if isinstance(row, _PlainRow):
            given.add(series, row.group, row.year, series.cohorts.start, row.entry, log)
        elif group := _group(row, given, shared=series.shared):
            year = row.integer("year", EVERY_YEAR) if series.dated else EVERY_YEAR
            entry = Entry(row.reals(series.field, math.nan), row.place())
            if series.sparse and (empty := list(filter(row.blank, series.field.labels))):
                log.warn("the row's empty cells are taken as 0", row.place(empty[0]), kind="empty cells")
            given.add(series, group, year, series.cohorts.start, entry, log)


def read_patterns(rows: list[Row], given: Given) -> None:
    """Replace the cells of Table 1 that these rows of ``PATTERNS`` give."""
    for row in rows:
        if (slope := row.real("slope")) in SLOPES:
            given.add_pattern(SLOPES.index(slope), row.choice("pattern", patterns.NAMES), row.reals(PATTERN, math.nan))
        else:
            row.log.error(f"the slope is .09, .12 or .15, not {slope:g}", row.place("slope"))


def from_tables(book: Workbook) -> Inputs:
    """Read the targets, and whichever other tables are there."""
    given = Given(book.place(TARGETS))
    log = book.log
    _read_targets(book, given)
    for row in book.rows(BORN):
        if group := _group(row, given):
            if target := given.targets.get((group, row.integer("year"))):
                target.values[-1] = row.real("births")
            else:
                log.error(f"{group} have no target for this year; is a name misspelled?", row.place())
    for series in SERIES.values():
        _read_series(book, series, given)
    for row in book.rows(CONTROLS):
        given.add_control(
            given.area(row.text("area")), row.integer("year"), Entry([row.real("total")], row.place()), log
        )
    given.military = {given.area(row.text("area")): row.place() for row in book.rows(MILITARY)}
    read_patterns(book.rows(PATTERNS), given)
    return assemble(given, log)


def _figures(series: Series, entry: Entry) -> Sequence[float | None]:
    """An entry's cells. What is not given is empty, or 0 where that is what it means."""
    values = entry.values[series.cohorts.start : series.cohorts.stop]
    if series.sparse:
        return [0.0 if math.isnan(value) else value for value in values]
    return or_blank(values)


def _series_rows(series: Series, given: Given) -> list[list[object]]:
    rows: list[list[object]] = []
    for (group, year), entry in given.series[series].items():
        keys = {"area": group.area or None, "race": group.race, "sex": SEXES[group.sex], "year": year or None}
        rows.append([*(keys[column] for column in _OF_SERIES[series].key_columns), _figures(series, entry)])
    return rows


def to_tables(inputs: Inputs) -> Contents:
    """Every table, the unused ones as a bare header. Table 1 has an empty cell wherever the scan is damaged."""
    given = inputs.given
    contents: dict[Table, list[list[object]]] = {table: [] for table in TABLES}
    for (group, year), entry in given.targets.items():
        keys = [group.area, group.race, SEXES[group.sex], year]
        *people, births = or_blank(entry.values)
        contents[TARGETS].append([keys, people])
        if births is not None:
            contents[BORN].append([keys, births])
    for series, table in _OF_SERIES.items():
        contents[table] = _series_rows(series, given)
    contents[CONTROLS] = [[area, year, entry.values] for (area, year), entry in given.controls.items()]
    contents[MILITARY] = [[area] for area in given.military]
    for slope, rows in zip(SLOPES, given.patterns.tolist(), strict=True):
        for name, row in zip(patterns.NAMES, rows, strict=True):
            contents[PATTERNS].append([slope, name, or_blank(row)])
    return contents
