"""Plain tables, such as a planner keeps: a row for each area and year, and perhaps for each race, sex and age."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from pathlib import Path

from legacy_port.cardio.ages import DATE_HINT, age_group, looks_like_a_date
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.cells import cell_text
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import parse_number
from legacy_port.cardio.rows import Row, Table, label_value, plain_heading
from legacy_port.cardio.sheets import Sheet
from legacy_port.cardio.totals import agrees, names_a_total
from legacy_port.phrases import quoted
from legacy_port.places.published import advice
from legacy_port.places.published.areas import STATES, UNNAMED, area_code, digits_of, state_named, without_state
from legacy_port.places.published.figures import ALL, SEXES, Basis, Cells, Dated, Download, Hints, Measure, Measured
from legacy_port.places.published.grid import is_missing, year_in

_KEYS = {
    "county": ("fips", "fips_code", "county_fips", "area_fips", "geoid", "geo_id", "county_code", "county", "area"),
    "name": ("name", "county_name", "area_name", "county", "area"),
    "state": ("state_fips", "statefp", "state"),
    "year": ("year",),
    "race": ("race",),
    "sex": ("sex", "gender"),
    "age": ("age", "age_group", "ages", "age_range"),
}
"""Each key's headings, the best first."""
_MEASURES = {
    **dict.fromkeys(("population", "pop", "people", "persons", "residents", "count", "value"), Measure.PEOPLE),
    **dict.fromkeys(("labour_force", "labor_force", "workers"), Measure.LABOUR_FORCE),
    **dict.fromkeys(("employed", "employment"), Measure.EMPLOYED),
    "jobs": Measure.JOBS,
    **dict.fromkeys(("farm_jobs", "farm_employment"), Measure.FARM_JOBS),
}
_RACES = {
    **{race: race for race in (ALL, "white", "nonwhite", "black", "native", "other")},
    **dict.fromkeys(("american_indian", "alaska_native", "aian"), "native"),
    **dict.fromkeys(("other_races", "asian", "pacific_islander", "two_or_more", "two_or_more_races"), "other"),
    "non_native": "non-native",
}
_HEADER_WITHIN = 20


@dataclass(frozen=True)
class _Column:
    """A column of figures, and what its heading says of them."""

    heading: str
    measure: Measure
    sex: str | None = None
    age: str | None = None


@dataclass
class _Block:
    """One measure of one area in one year: the row and the column of each race, sex and age."""

    cells: dict[tuple[str, str, str], tuple[Row, str]] = field(default_factory=dict)


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if some row near its top is a header that we know."""
    top = [[cell_text(cell) for cell in cells] for _, cells in sheet.rows[:_HEADER_WITHIN]]
    start = next((at for at, headings in enumerate(top) if len(headings) > 1 and _keys_among(headings)), None)
    if start is None:
        return None
    headings = top[start]
    keys = _keys_among(headings)
    place = Place(sheet.name, sheet.rows[start][0], unit="row")
    if dates := list(filter(looks_like_a_date, headings)):
        raise refusal(f"the heading {dates[0]!r} is not an age group; {DATE_HINT}, as in age_5", place)
    columns = _columns_among(headings, keys, sheet.name)
    has_ages = "age" in keys or any(column.age for column in columns)
    has_sexes = "sex" in keys or any(column.sex for column in columns)
    if not (has_ages and has_sexes):
        columns = [column for column in columns if column.measure is not Measure.PEOPLE]
    if not columns:
        cause = f"has neither people by age and sex nor employment (its columns are {', '.join(headings[:5])} ...)"
        raise refusal(f"{cause}; for people download {advice.PEOPLE}", place)

    rows = _rows(sheet, start, headings, keys, columns, hints)
    download = Download(sheet.name, "plain table")
    blocks: dict[tuple[Measure, str, int], _Block] = {}
    only_year = None if "year" in keys else _only_year(sheet.name, hints)
    for row in rows:
        area = _area(row, keys, download)
        year = only_year or year_in(row.cells["year"], row.place("year"))
        for position, column in enumerate(columns):
            name = _figure_name(position)
            if column.measure is Measure.PEOPLE or not (row.blank(name) or is_missing(row.cells[name])):
                block = blocks.setdefault((column.measure, area, year), _Block())
                if block.cells.setdefault(_whom(row, keys, column), (row, name)) != (row, name):
                    cause = "an earlier row or column is for the same area, year, race, sex and age"
                    raise refusal(f"{cause}; does a column that is not read tell them apart?", row.place(name))
    for (measure, area, year), block in blocks.items():
        date = Dated(year, Basis.OWN)
        cells_of_block = partial(_cells, block, download)
        download.figures.append(Measured(measure, area, date, cells_of_block))
        if measure is Measure.LABOUR_FORCE and has_ages and has_sexes:
            download.figures.append(Measured(Measure.LABOUR_BY_AGE, area, date, cells_of_block))
    _say_what_employment_is(columns, sheet.name, hints.log)
    return download


def _keys_among(headings: Sequence[str]) -> dict[str, str]:
    """The heading of each key that is there."""
    left = {plain_heading(heading): heading for heading in headings}
    keys = {}
    for key, spellings in _KEYS.items():
        if found := [spelling for spelling in spellings if spelling in left]:
            keys[key] = left.pop(found[0])
    return keys


def _columns_among(headings: Sequence[str], keys: dict[str, str], file: str) -> list[_Column]:
    """The columns of figures. Those headed by an age or a sex count people, unless the file is named otherwise."""
    plain = {heading: plain_heading(heading) for heading in headings if heading not in keys.values()}
    unsaid = Measure.LABOUR_FORCE if re.search(r"labou?r|workers", Path(file).name.lower()) else Measure.PEOPLE
    is_split = any(name in SEXES or age_group(heading) for heading, name in plain.items())
    columns = []
    for heading, name in plain.items():
        if name in SEXES:
            columns.append(_Column(heading, unsaid, sex=name))
        elif age_group(heading) and "age" not in keys:
            columns.append(_Column(heading, unsaid, age=heading))
        elif is_split and (names_a_total(heading) or _MEASURES.get(name) is unsaid):
            by_sex = any(other in SEXES for other in plain.values())
            columns.append(_Column(heading, unsaid, sex=ALL) if by_sex else _Column(heading, unsaid, age=ALL))
        elif name == "employment" and "establishments" in plain.values():  # the QCEW, which counts by place of work
            columns.append(_Column(heading, Measure.JOBS))
        elif name in ("count", "value"):
            columns.append(_Column(heading, unsaid))
        elif name in _MEASURES:
            columns.append(_Column(heading, _MEASURES[name]))
    return columns


def _figure_name(position: int) -> str:
    return f"figure_{position}"


def _rows(
    sheet: Sheet, start: int, headings: list[str], keys: dict[str, str], columns: Sequence[_Column], hints: Hints
) -> list[Row]:
    """The rows by the rules for every table, under our names for the columns. Messages keep the file's own."""
    if twice := [heading for heading in headings if heading and headings.count(heading) > 1]:
        raise refusal(f"the header has {twice[0]} more than once", Place(sheet.name))
    ours = {heading: "area" if key == "county" else key for key, heading in keys.items()}
    fields = [Field(name, "") for name in ours.values()]
    for position, column in enumerate(columns):
        ours[column.heading] = _figure_name(position)
        fields.append(Field(_figure_name(position), "", "persons"))
    renamed = list(sheet.rows)
    renamed[start] = (sheet.rows[start][0], [ours.get(heading, heading) for heading in headings])
    table = Table("plain table", "", tuple(fields))
    rows = read_rows(Sheet(sheet.name, renamed, sheet.delimiter, sheet.typed_widths), table, hints.log, hints.decimal)
    origin = replace(rows[0].origin, headings={name: heading for heading, name in ours.items()})
    for row in rows:
        row.origin = origin
    return rows


def _only_year(file: str, hints: Hints) -> int:
    if len(hints.years) != 1:
        raise refusal("has no column called year; add one, or give the one year that it is for as --year", Place(file))
    return hints.years[0]


def _area(row: Row, keys: dict[str, str], download: Download) -> str:
    """The code of a row's area, from whichever of its code, its name and its state the table has."""
    if "county" not in keys and "name" not in keys:
        return _state(row) + "000" if "state" in keys else UNNAMED
    column = "area" if "county" in keys else "name"
    if row.blank(column):
        raise refusal("the cell is empty; every row needs its area", row.place(column))
    area = area_code(_code_or_name(row, column, keys))
    if "state" in keys and re.fullmatch("00[0-9]{3}", area):  # a county's three digits
        area = _state(row) + area[2:]
    elif "state" in keys and not digits_of(area) and state_named(area) != _state(row) + "000":
        area = f"{without_state(area)[0]}, {STATES[_state(row)][0]}"
    if "name" in keys and not row.blank("name"):
        download.names.setdefault(area, row.text("name"))
    return area


def _code_or_name(row: Row, column: str, keys: dict[str, str]) -> str:
    """An area's cell. A code is read by its value, so ``12003.0`` is 12003."""
    text = row.text(column)
    if digits_of(text):
        return text
    number = parse_number(text, ".")
    if number is not None and number.is_integer() and number >= 0:
        return f"{number:.0f}"
    if "US" not in text and plain_heading(keys.get("county", "")) not in ("county", "area", ""):
        row.log.warn(f"{quoted(text)} is not a FIPS code, and is taken for a name", row.place(column), kind="no code")
    return text


def _state(row: Row) -> str:
    """The two digits of a row's state, which it gives by its code, its letters or its name."""
    text = row.text("state")
    for code, words in STATES.items():
        if text.zfill(2) == code or text.casefold() in map(str.casefold, words):
            return code
    raise refusal(f"{text!r} is not a state", row.place("state"))


def _whom(row: Row, keys: dict[str, str], column: _Column) -> tuple[str, str, str]:
    """The race, sex and age that a cell counts. The race is as the file spells it, since several may be added up."""
    race = ALL
    sex = column.sex or ALL
    age = column.age or ALL
    if "race" in keys:
        race = str(label_value(row.cells["race"], "race"))
        if race not in _RACES:
            cause = f"{row.text('race')!r} is not one of white, black, native, other, nonwhite and all"
            raise refusal(cause, row.place("race"))
    if "sex" in keys and not column.sex:
        sex = str(label_value(row.cells["sex"], "sex"))
        if sex not in (*SEXES, ALL):
            raise refusal(f"{row.text('sex')!r} is not male, female or all", row.place("sex"))
    if "age" in keys and not names_a_total(row.cells["age"]):
        age = row.text("age")
    return race, sex, age


def _cells(block: _Block, download: Download) -> Cells:
    """A block's figures without the totals among them, each of which is checked against its parts."""
    figures = {}
    for whom, (row, name) in block.cells.items():
        figures[whom] = row.real(name)
        if figures[whom] < 0:
            raise refusal(f"{figures[whom]:g} people is fewer than none", row.place(name))
    # Each key is (race, sex, age). Along each axis in turn, a figure for ALL is checked and taken out.
    for axis, what in ((2, "the ages"), (1, "the sexes"), (0, "the races")):
        parts: dict[tuple[str, ...], list[float]] = {}
        for whom, persons in figures.items():
            if whom[axis] != ALL:
                parts.setdefault((*whom[:axis], ALL, *whom[axis + 1 :]), []).append(persons)
        for whom in [whom for whom in figures if whom in parts]:
            row, name = block.cells[whom]
            stated = figures.pop(whom)
            slack = math.inf if agrees(stated, parts[whom]) else 0
            download.check_sum(what, sum(parts[whom]), stated, row.place(name), slack)

    first_row, _ = next(iter(block.cells.values()))
    place = first_row.place()
    races, sexes, ages = ({whom[axis] for whom in figures} for axis in range(3))
    kinds = {_RACES[race] for race in races}
    within_nonwhite = "nonwhite" in kinds and kinds - {"nonwhite", "white"}
    within_non_native = "non-native" in kinds and kinds - {"non-native", "native"}
    overlaps = within_nonwhite or within_non_native
    if overlaps or any(ALL in labels and len(labels) > 1 for labels in (races, sexes, ages)):
        raise refusal("this area and year have groups that overlap, so people would be counted twice", place)
    cells: Cells = {}
    for race, sex, age in product(sorted(races), [ALL] if ALL in sexes else SEXES, sorted(ages)):
        if (race, sex, age) not in figures:
            raise refusal(f"this area and year have no figure for race {race}, sex {sex}, age {age}", place)
        group = cells.setdefault((_RACES[race], sex), {})
        group[age] = group.get(age, 0) + figures[race, sex, age]
    return cells


def _say_what_employment_is(columns: Sequence[_Column], file: str, log: Log) -> None:
    for column in columns:
        if plain_heading(column.heading) == "employment" and column.measure is Measure.EMPLOYED:
            log.note(
                f"The employment in {file} is taken as residents in work; if it is by place of work, head it jobs."
            )
