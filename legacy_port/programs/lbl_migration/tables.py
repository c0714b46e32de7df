"""The inputs as tables, with a row for each group."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Contents, Row, Table, Workbook
from legacy_port.cardio.totals import names_a_total, sum_of_the_others
from legacy_port.programs.lbl_migration import patterns
from legacy_port.programs.lbl_migration.cards import or_blank
from legacy_port.programs.lbl_migration.inputs import EVERY_YEAR, Entry, Given, Group, Inputs, assemble
from legacy_port.programs.lbl_migration.kernel import FEMALE, SLOPES
from legacy_port.programs.lbl_migration.series import BIRTHS, FR, M67, OBS, PATTERN, SERIES, TOTP, P, Series
from legacy_port.programs.lbl_migration.variables import AGES, SEXES, STEP, YOUNGER

_AREA = Field("area", "any name")
_RACE = Field("race", "any name, such as white or nonwhite")
_SEX = Field("sex", "male or female")
_YEAR = Field("year", "the end of the interval, such as 1975")


def _oldest(cohorts: range) -> int | None:
    """The age at which some cohorts end, or None if they take in the open one."""
    if cohorts.stop == len(AGES):
        return None
    return STEP * cohorts.stop - 1


def _table(series: Series) -> Table:
    keys = [replace(_AREA, meaning="any name; empty for every area") if series.shared else _AREA, _RACE]
    keys += [_SEX] * (series is not FR)
    more = "; empty for every interval" if series.shared else ", or the base year" if series is OBS else ""
    keys += [replace(_YEAR, meaning=_YEAR.meaning + more)] * series.dated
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
TABLES = (TARGETS, *_OF_SERIES.values(), BORN, MILITARY, PATTERNS)


def _group(row: Row, given: Given, *, shared: bool = False) -> Group | None:
    for column in ("race",) if shared else ("area", "race"):
        if row.blank(column):
            row.log.error(f"the cell is empty; every row needs its {column}", row.place(column))
            return None
    return given.group(row.text("area"), row.text("race"), row.choice("sex", SEXES) if "sex" in row.cells else FEMALE)


def read_patterns(rows: list[Row], given: Given) -> None:
    """Replace the cells of Table 1 that these rows of ``PATTERNS`` give."""
    for row in rows:
        if (slope := row.real("slope")) in SLOPES:
            given.add_pattern(SLOPES.index(slope), row.choice("pattern", patterns.NAMES), row.reals(PATTERN, math.nan))
        else:
            row.log.error(f"the slope is .09, .12 or .15, not {slope:g}", row.place("slope"))


def from_tables(book: Workbook) -> Inputs:
    """Read the targets, and whichever other tables are there."""
    given, log = Given(book.place(TARGETS)), book.log
    for row in book.rows(TARGETS):
        if group := _group(row, given):
            values = [row.real("total"), *row.reals(P, math.nan), math.nan]
            given.add_target(group, row.integer("year"), Entry(values, row.place()), log)
    for row in book.rows(BORN):
        if group := _group(row, given):
            if target := given.targets.get((group, row.integer("year"))):
                target.values[-1] = row.real("births")
            else:
                log.error(f"{group} have no target for this year; is a name misspelled?", row.place())
    for series, table in _OF_SERIES.items():
        for row in book.rows(table):
            if group := _group(row, given, shared=series.shared):
                year = row.integer("year", EVERY_YEAR) if series.dated else EVERY_YEAR
                entry = Entry(row.reals(series.field, math.nan), row.place())
                if series.sparse and (empty := list(filter(row.blank, series.field.labels))):
                    log.warn("the row's empty cells are taken as 0", row.place(empty[0]), kind="empty cells")
                given.add(series, group, year, series.cohorts.start, entry, log)
    given.military = {given.area(row.text("area")): row.place() for row in book.rows(MILITARY)}
    read_patterns(book.rows(PATTERNS), given)
    inputs = assemble(given, log)
    _warn_of_totals(inputs, book)
    return inputs


def _warn_of_totals(inputs: Inputs, book: Workbook) -> None:
    """Warn of an area or a race that holds the others. It is projected like any other, and so is counted twice."""
    targets = inputs.arrays["TOTP"]
    for kind, names, figures in (("area", inputs.areas, targets), ("race", inputs.races, np.swapaxes(targets, 0, 1))):
        totals = [name for name in names if names_a_total(name) and len(names) > 1]
        if (index := sum_of_the_others(figures)) is not None:
            totals = [names[index]]
        for name in totals:
            cause = f"the {kind} {name} seems to be the sum of the others; any sum over {kind}s counts its people twice"
            book.log.warn(cause, book.place(TARGETS))


def _figures(series: Series, entry: Entry) -> Sequence[float | None]:
    """An entry's cells. What is not given is empty, or 0 where that is what it means."""
    values = entry.values[series.cohorts.start : series.cohorts.stop]
    if series.sparse:
        return [0.0 if math.isnan(value) else value for value in values]
    return or_blank(values)


def to_tables(inputs: Inputs) -> Contents:
    """Every table, the unused ones as a bare header. Table 1 has an empty cell wherever the scan is damaged."""
    given = inputs.given
    targets = [([g.area, g.race, SEXES[g.sex], year], or_blank(e.values)) for (g, year), e in given.targets.items()]
    contents: dict[Table, list[list[object]]] = {TARGETS: [[keys, values[:-1]] for keys, values in targets]}
    for series, table in _OF_SERIES.items():
        contents[table] = [
            [
                [group.area or None, group.race],
                [SEXES[group.sex]] * (series is not FR),
                [year or None] * series.dated,
                _figures(series, entry),
            ]
            for (group, year), entry in given.series[series].items()
        ]
    contents[BORN] = [[keys, values[-1]] for keys, values in targets if values[-1] is not None]
    contents[MILITARY] = [[area] for area in given.military]
    contents[PATTERNS] = [
        [slope, name, or_blank(row)]
        for slope, rows in zip(SLOPES, given.patterns.tolist(), strict=True)
        for name, row in zip(patterns.NAMES, rows, strict=True)
    ]
    return contents
