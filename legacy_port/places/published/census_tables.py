"""Tables from data.census.gov and American FactFinder: B01001, S0101, P12 and DP-1, and B23001 for the labour force.

They come with a row for each area under two header rows, or with "grouped" labels down the side and areas across.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from legacy_port.cardio.cells import CellValue, cell_text
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.sheets import Sheet, column_letters
from legacy_port.places.published import advice
from legacy_port.places.published.areas import area_code
from legacy_port.places.published.census_labels import (
    ARMED_FORCES,
    EMPLOYED,
    IN_LABOUR_FORCE,
    UNEMPLOYED,
    Whom,
    in_succession,
    read_grouped,
    read_label,
)
from legacy_port.places.published.figures import (
    ALL,
    SEXES,
    Basis,
    Cells,
    Dated,
    Download,
    Hints,
    Measure,
    Measured,
    persons_in,
)
from legacy_port.places.published.grid import Grid, count

_TABLES = ("B01001", "S0101", "P12", "PCT12", "DP1", "B23001")
"""Others have the same labels for only some of the people, as B01001A has for whites."""
_TABLE_IN_A_CODE = re.compile(r"([BCS]\d{4,5}[A-I]?|DP\d+|P(?:CT)?\d+[A-Z]?)_.*|(P(?:CT)?\d{3}[A-Z]?)\d{3}")
_TABLE_IN_A_NAME = re.compile(r"(?<![A-Z0-9])(?:DP(?=DP))?([BCS]\d{4,5}[A-I]?|DP\d+|P(?:CT)?\d+[A-Z]?)(?![A-Z0-9])")
_SURVEY_IN_A_NAME = re.compile(r"ACS[A-Z]{2,3}(?P<span>[135])Y(?P<year>\d{4})|ACS_(?P<yy>\d\d)_(?P<span_>[135])YR")
_CENSUS_IN_A_NAME = re.compile(r"DECENNIAL[A-Z0-9]*?(?P<year>20[0-9]0)(?![0-9])|DEC_(?P<yy>[01]0)_")
_YOUNGEST_WORKERS = 16
_ROUNDED_PERCENTAGES = 1.0
"""Eighteen percentages, each rounded to a tenth, add up to within this of 100."""


class _Cell(NamedTuple):
    value: CellValue
    row: int
    column: str


@dataclass
class _Area:
    """One area's cells, the first under each label."""

    file: str
    name: str
    cells: dict[Whom, _Cell]

    def place(self, label: Whom) -> Place:
        return Place(self.file, self.cells[label].row, field=f"column {self.cells[label].column}", unit="row")

    def count(self, label: Whom) -> float:
        if label not in self.cells:
            raise refusal(f"{self.name} has no figure for {', '.join(filter(None, label))}", Place(self.file))
        return count(cell_text(self.cells[label].value).removesuffix("%"), self.place(label))

    def ages(self, sex: str, first: int) -> list[str]:
        return in_succession([label.age for label in self.cells if label.sex == sex and not label.status], first)


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if it is one of these."""
    header = [cell_text(cell) for cell in sheet.rows[0][1]]
    second = []
    if len(sheet.rows) > 1:
        second = [cell_text(cell).lower() for cell in sheet.rows[1][1]]
    is_coded = {"GEO_ID", "GEO.id"} & set(header)
    if header[0].lower() in ("label (grouping)", "label"):
        areas = dict(_areas_across(sheet, header))
    elif is_coded and {"id", "geography"} & set(second):
        areas = dict(_areas_down(sheet, header))
    elif is_coded and any(
        re.fullmatch(r"H[DC]\d+_.*|D\d{3}", code) or _TABLE_IN_A_CODE.fullmatch(code) for code in header
    ):
        cause = "has the codes of a Census Bureau table, without the row of labels under them"
        raise refusal(f"{cause}; download it from data.census.gov as ZIP, and give its -Data.csv", Place(sheet.name))
    else:
        return None

    table = _table_of(sheet.name, header)
    sample = next(iter(areas.values()), _Area(sheet.name, "", {}))
    is_labour = any(label.status for label in sample.cells)
    has_ages = all(sample.ages(sex, _YOUNGEST_WORKERS if is_labour else 0) for sex in SEXES)
    _refuse_other_tables(sheet.name, header, table, hints.log, has_ages=has_ages)
    date = _date_of(sheet.name, hints, is_census=table in ("P12", "PCT12", "DP1"))
    download = Download(sheet.name, f"Census Bureau table {table or 'of sex by age'}")
    for code, area in areas.items():
        download.names[code] = area.name
        if is_labour:
            read_labour = partial(_labour, area, download)
            download.figures += [
                Measured(Measure.LABOUR_BY_AGE, code, date, read_labour),
                Measured(Measure.LABOUR_FORCE, code, date, partial(_with_status, area, EMPLOYED, UNEMPLOYED)),
                Measured(Measure.EMPLOYED, code, date, partial(_with_status, area, EMPLOYED)),
            ]
        else:
            download.figures.append(Measured(Measure.PEOPLE, code, date, partial(_people, area, download, hints.log)))
    return download


def _areas_down(sheet: Sheet, codes: Sequence[str]) -> Iterator[tuple[str, _Area]]:
    """Each row is an area, under a row of codes and a row of labels."""
    grid = Grid(sheet, codes, 2)
    labels = [read_label(cell_text(cell)) for cell in sheet.rows[1][1]]
    code_column = "GEO_ID" if grid.has("GEO_ID") else "GEO.id"
    name_column = next(filter(grid.has, ("NAME", "GEO.display-label", code_column)))
    seen: dict[str, int] = {}
    for line in map(grid.whole, grid.lines()):
        for column in filter(grid.has, ("POPGROUP", "POPGROUP.id")):
            if grid.text(line, column).lstrip("0") != "1":
                raise refusal("is for one population group, and not for everyone (001)", grid.place(line, column))
        code = area_code(grid.text(line, code_column))
        if seen.setdefault(code, line.number) != line.number:
            raise refusal(f"is for the same area as row {seen[code]}", grid.place(line))
        area = _Area(sheet.name, grid.text(line, name_column), {})
        for label, column, cell in zip(labels, codes, line.cells, strict=False):
            if label:
                area.cells.setdefault(label, _Cell(cell, line.number, column))
        yield code, area


def _areas_across(sheet: Sheet, header: Sequence[str]) -> Iterator[tuple[str, _Area]]:
    """Each column is headed by an area's name, and then perhaps by a sex and by Estimate or Margin of Error."""
    grid = Grid(sheet, header, 1)
    lines = [line if len(line.cells) == 1 else grid.whole(line) for line in grid.lines()]
    labels = list(read_grouped([cell_text(line.cells[0]) for line in lines]))
    areas: dict[str, _Area] = {}
    seen = set()
    for position, heading in enumerate(header[1:], 1):
        name, _, rest = heading.partition("!!")
        of_column = read_label(rest)
        if of_column is None:
            continue
        if (name, of_column) in seen:
            raise refusal(f"two columns are headed {heading!r}", Place(sheet.name))
        seen.add((name, of_column))
        area = areas.setdefault(name, _Area(sheet.name, name, {}))
        for label, line in zip(labels, lines, strict=True):
            if label and len(line.cells) > 1:
                whose = label if of_column.sex == ALL else label._replace(sex=of_column.sex)
                area.cells.setdefault(whose, _Cell(line.cells[position], line.number, column_letters(position)))
    yield from areas.items()


def _table_of(file: str, header: Sequence[str]) -> str:
    """The table's number, from the codes of its columns or else from the file's name."""
    in_codes = [found[1] or found[2] for found in map(_TABLE_IN_A_CODE.fullmatch, header) if found]
    numbers = in_codes or _TABLE_IN_A_NAME.findall(Path(file).name.upper())
    tables = list(dict.fromkeys(re.sub(r"^(P|PCT)0+", r"\1", number) for number in numbers))
    return " and ".join(tables)


def _refuse_other_tables(file: str, header: Sequence[str], table: str, log: Log, *, has_ages: bool) -> None:
    """Refuse a table that does not count everyone by age and sex, or is transposed."""
    what = f"the Census Bureau's table {table}" if table else "a Census Bureau table"
    if header[0].lower().startswith("label") and len(header) > 1 and header[1].startswith("Total"):
        cause = "is transposed, with its areas down the side; download it again without Transpose, or as ZIP"
        raise refusal(cause, Place(file))
    if not has_ages:
        raise refusal(f"is {what}, which has no five-year ages by sex; download {advice.PEOPLE}", Place(file))
    if not table:
        cause = "nothing says which table this is; it is taken to count everyone, and not one race as B01001A does"
        log.warn(cause, Place(file))
    elif table not in _TABLES:
        raise refusal(f"is {what}, which does not count everyone; download {advice.PEOPLE}", Place(file))


def _date_of(file: str, hints: Hints, *, is_census: bool) -> Dated:
    """The year, which is only in the name that the Bureau gives a file, unless the user says it."""
    name = Path(file).name.upper()
    if found := _SURVEY_IN_A_NAME.search(name):
        basis = Basis.FIVE_YEAR_SURVEY if "5" in (found["span"], found["span_"]) else Basis.SURVEY
        return Dated(int(found["year"] or "20" + found["yy"]), basis)
    if found := _CENSUS_IN_A_NAME.search(name):
        return Dated(int(found["year"] or "20" + found["yy"]), Basis.CENSUS)
    in_name = [int(year) for year in re.findall(r"(?<![0-9A-Z])(?:19|20)[0-9]{2}(?![0-9]|-[0-9]{2}-)", name)]
    years = [year for year in hints.years if year in in_name or not in_name]
    if len(years) != 1:
        raise refusal(
            "nothing in the file says what year it is for; give it its published name again, such as "
            "ACSDT5Y2020.B01001-Data.csv, or give --year, and with several years put this file's in its name",
            Place(file),
        )
    hints.log.note(f"{file} does not say what year it is for, and is taken to be for {years[0]}, as --year has it.")
    return Dated(years[0], Basis.CENSUS if is_census else Basis.SURVEY)


def _people(area: _Area, download: Download, log: Log) -> Cells:
    """One area's people by sex and age, checked against the table's own totals."""
    cells: Cells = {}
    for sex in SEXES:
        by_age = {age: area.count(Whom(sex, age)) for age in area.ages(sex, 0)}
        found = sum(by_age.values())
        stated = area.count(Whom(sex))
        has_fractions = not all(value.is_integer() for value in by_age.values())
        if has_fractions and abs(found - 100) <= _ROUNDED_PERCENTAGES:  # S0101 up to 2016
            cause = "its ages are percentages to one decimal, so the numbers of people are estimated from them"
            log.warn(f"{cause}; table B01001 has the counts", Place(area.file))
            by_age = {age: round(stated * share / found, 1) for age, share in by_age.items()}
            download.check_sum("the percentages", found, 100, area.place(Whom(sex)), _ROUNDED_PERCENTAGES)
        else:
            download.check_sum(f"the ages of {sex}s in {area.name}", found, stated, area.place(Whom(sex)))
        cells[ALL, sex] = by_age
    if Whom() in area.cells:
        found = sum(area.count(Whom(sex)) for sex in SEXES)
        download.check_sum(f"the sexes in {area.name}", found, area.count(Whom()), area.place(Whom()))
    return cells


def _by_status(area: _Area, *statuses: str) -> Cells:
    cells: Cells = {}
    for sex in SEXES:
        ages = area.ages(sex, _YOUNGEST_WORKERS)
        cells[ALL, sex] = {age: sum(area.count(Whom(sex, age, status)) for status in statuses) for age in ages}
    return cells


def _with_status(area: _Area, *statuses: str) -> Cells:
    return {(ALL, ALL): {ALL: persons_in(_by_status(area, *statuses))}}


def _labour(area: _Area, download: Download) -> Cells:
    """The civilian labour force, which is what LAUS counts too."""
    cells = _by_status(area, EMPLOYED, UNEMPLOYED)
    for (_, sex), by_age in cells.items():
        for age, civilians in by_age.items():
            whole = Whom(sex, age, IN_LABOUR_FORCE)
            soldiers = Whom(sex, age, ARMED_FORCES)
            found = civilians + (area.count(soldiers) if soldiers in area.cells else 0)
            download.check_sum("the parts of the labour force", found, area.count(whole), area.place(whole))
    return cells
