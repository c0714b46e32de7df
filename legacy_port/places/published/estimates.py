"""The Census Bureau's county estimates since 2000: cc-est alldata, agesex and syasex, and co-est00int."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from legacy_port.cardio.cells import cell_text
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.sheets import Sheet
from legacy_port.places.published import advice
from legacy_port.places.published.figures import (
    ALL,
    FIVE_YEAR_LABELS,
    SEXES,
    Basis,
    Cells,
    Dated,
    Download,
    Hints,
    Measure,
    Measured,
)
from legacy_port.places.published.grid import Grid, SheetLine, is_missing
from legacy_port.places.published.vintages import vintage_named, vintage_of

_INTERCENSAL = vintage_named("00int")
_AGE_CODES = {0: ALL} | dict(enumerate(FIVE_YEAR_LABELS, 1))
_INTERCENSAL_AGE_CODES = _AGE_CODES | {0: "0-0", 1: "1-4", 99: ALL}
"""co-est00int-alldata alone sets infants apart."""
_SINGLE_YEARS = {age: f"{age}-{age}" for age in range(85)} | {85: "85+"}
_AGE_COLUMNS = {label: "AGE" + label.replace("-", "").replace("+", "PLUS") for label in FIVE_YEAR_LABELS}

_RACES = {"WA": "white", "BA": "black", "IA": "native", "AA": "other", "NA": "other", "TOM": "other"}
"""Each race alone, and two or more. Hispanics are among them, and are not a race."""
_SEX_CODES = {0: ALL, 1: "male", 2: "female"}
_YEAR_COLUMN = re.compile(r"(ESTIMATESBASE|POPESTIMATE|CENSUS)(\d{4})(?:POP)?")
_BASIS_OF_COLUMN = {"ESTIMATESBASE": Basis.BASE, "POPESTIMATE": Basis.JULY, "CENSUS": Basis.CENSUS}


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if it is one of these."""
    grid = Grid(sheet, [cell_text(cell).upper() for cell in sheet.rows[0][1]], 1)
    if not grid.has("STATE", "COUNTY", "CTYNAME"):
        return None
    if grid.has("YEAR", "AGEGRP", "TOT_MALE", "TOT_FEMALE"):
        return _by_year_code(grid, hints, "alldata", _alldata)
    if grid.has("YEAR", "AGE", "TOT_MALE", "TOT_FEMALE"):
        return _by_year_code(grid, hints, "syasex", _single_years)
    by_sex = [f"{column}_{sex}" for column in ("POPEST", *_AGE_COLUMNS.values()) for sex in ("MALE", "FEM")]
    if grid.has("YEAR", *by_sex):
        return _by_year_code(grid, hints, "agesex", _agesex)
    if grid.has("SEX", "AGEGRP", "POPESTIMATE2000"):
        return _by_year_column(grid)
    if grid.has("SUMLEV") and not {"age", "agegrp"} & {heading.lower() for heading in grid.headings}:
        cause = "is a Census Bureau file of county estimates, but has no five-year ages by sex"
        raise refusal(f"{cause}; download {advice.PEOPLE}", Place(sheet.name))
    return None


def _areas(grid: Grid, names: dict[str, str]) -> Iterator[tuple[str, SheetLine]]:
    """Each line with its area's code. The areas' ``names`` are filled in."""
    for line in map(grid.whole, grid.lines()):
        state, county = grid.code(line, "STATE"), grid.code(line, "COUNTY")
        if county >= 1000 and county // 1000 != state:  # someone may have put the state's code before the county's
            raise refusal(f"county {county} is not in state {state}", grid.place(line, "COUNTY"))
        area = f"{state:02}{county % 1000:03}"
        names.setdefault(area, grid.text(line, "CTYNAME"))
        yield area, line


def _by_year_code(
    grid: Grid, hints: Hints, series: str, cells: Callable[[Grid, Download, Sequence[SheetLine]], Cells]
) -> Download:
    """A file whose rows are each for one YEAR code."""
    names: dict[str, str] = {}
    blocks: dict[tuple[str, int], list[SheetLine]] = {}
    has_total_99 = False
    for area, line in _areas(grid, names):
        blocks.setdefault((area, grid.code(line, "YEAR")), []).append(line)
        has_total_99 = has_total_99 or (series == "alldata" and grid.code(line, "AGEGRP") == 99)
    codes = {code for _, code in blocks}
    if not codes:
        raise refusal("there are no rows under the header", Place(grid.file))

    if min(codes) >= 1900:  # someone has put calendar years in place of the codes
        download = Download(grid.file, f"Census Bureau county estimates ({series}), with calendar years")
        dates = {year: Dated(year, Basis.OWN) for year in codes}
    else:
        vintage = vintage_of(grid.file, codes, hints.vintage, has_total_99=has_total_99)
        download = Download(grid.file, f"Census Bureau county estimates ({series}), vintage {vintage.name}")
        download.vintage = vintage.rank
        dates = vintage.dates
    download.names = names
    men = "POPEST_MALE" if series == "agesex" else "TOT_MALE"
    for (area, code), lines in blocks.items():
        if not is_missing(grid.cell(lines[0], men)):  # X marks the census of a county that was formed after it
            download.figures.append(Measured(Measure.PEOPLE, area, dates[code], partial(cells, grid, download, lines)))
    return download


def _by_code(grid: Grid, lines: Sequence[SheetLine], column: str, labels: Mapping[int, str]) -> dict[str, SheetLine]:
    """One area's and year's lines by what their code in ``column`` stands for. Each must be there once."""
    found: dict[str, SheetLine] = {}
    for line in lines:
        code = grid.code(line, column)
        if code not in labels:
            raise refusal(f"{code} is not one of this series' codes", grid.place(line, column))
        if labels[code] in found:
            raise refusal(f"repeats row {found[labels[code]].number}", grid.place(line))
        found[labels[code]] = line
    for code, label in labels.items():
        if label not in found and label != ALL:
            cause = f"this area and year have no row with {column} {code} ({label})"
            raise refusal(f"{cause}; give the file with all its ages", grid.place(lines[0]))
    return found


def _alldata(grid: Grid, download: Download, lines: Sequence[SheetLine]) -> Cells:
    """One area's people in one year, by race, sex and age, checked against the file's own totals."""
    is_intercensal = any(grid.code(line, "AGEGRP") == 99 for line in lines) or download.vintage == _INTERCENSAL.rank
    by_age = _by_code(grid, lines, "AGEGRP", _INTERCENSAL_AGE_CODES if is_intercensal else _AGE_CODES)
    all_ages = by_age.pop(ALL, None)
    cells: Cells = {}
    for sex in SEXES:
        total = f"TOT_{sex.upper()}"
        races = {f"{code}_{sex.upper()}": race for code, race in _RACES.items()}
        if not grid.has("TOM_MALE"):  # the five-race files have nobody of two races
            del races[f"TOM_{sex.upper()}"]
        if not grid.has(*races):
            races = {total: ALL}
        for age, line in by_age.items():
            counts = {column: grid.count(line, column) for column in races}
            for column, race in races.items():
                group = cells.setdefault((race, sex), {})
                group[age] = group.get(age, 0) + counts[column]
            if total not in races:
                download.check_sum("the races", sum(counts.values()), grid.count(line, total), grid.place(line, total))
        if all_ages:
            for column in races:
                found = sum(grid.count(line, column) for line in by_age.values())
                download.check_sum("the ages", found, grid.count(all_ages, column), grid.place(all_ages, column))
    for line in lines:
        _check_sexes(grid, download, line, "TOT_MALE", "TOT_FEMALE", "TOT_POP")
    return cells


def _check_sexes(grid: Grid, download: Download, line: SheetLine, men: str, women: str, both: str) -> None:
    if grid.has(both):
        found = grid.count(line, men) + grid.count(line, women)
        download.check_sum("the sexes", found, grid.count(line, both), grid.place(line, both))


def _single_years(grid: Grid, download: Download, lines: Sequence[SheetLine]) -> Cells:
    by_age = _by_code(grid, lines, "AGE", _SINGLE_YEARS)
    for line in lines:
        _check_sexes(grid, download, line, "TOT_MALE", "TOT_FEMALE", "TOT_POP")
    return {(ALL, sex): {age: grid.count(line, f"TOT_{sex.upper()}") for age, line in by_age.items()} for sex in SEXES}


def _agesex(grid: Grid, download: Download, lines: Sequence[SheetLine]) -> Cells:
    line, *others = lines
    if others:
        raise refusal(f"repeats row {line.number}", grid.place(others[0]))
    cells: Cells = {}
    for sex, suffix in zip(SEXES, ("MALE", "FEM"), strict=True):
        cells[ALL, sex] = {age: grid.count(line, f"{column}_{suffix}") for age, column in _AGE_COLUMNS.items()}
        total = f"POPEST_{suffix}"
        download.check_sum("the ages", sum(cells[ALL, sex].values()), grid.count(line, total), grid.place(line, total))
    _check_sexes(grid, download, line, "POPEST_MALE", "POPEST_FEM", "POPESTIMATE")
    return cells


def _by_year_column(grid: Grid) -> Download:
    """co-est00int-agesex-5yr, which has a column for each date."""
    download = Download(grid.file, "Census Bureau county estimates (agesex-5yr), vintage 00int")
    download.vintage = _INTERCENSAL.rank
    blocks: dict[str, list[SheetLine]] = {}
    for area, line in _areas(grid, download.names):
        blocks.setdefault(area, []).append(line)
    for column in grid.headings:
        if found := _YEAR_COLUMN.fullmatch(column):
            date = Dated(int(found[2]), _BASIS_OF_COLUMN[found[1]])
            for area, lines in blocks.items():
                download.figures.append(
                    Measured(Measure.PEOPLE, area, date, partial(_column, grid, download, lines, column))
                )
    return download


def _column(grid: Grid, download: Download, lines: Sequence[SheetLine], column: str) -> Cells:
    """One area's people at the date of one column, checked against the file's own totals."""
    by_sex: dict[str, list[SheetLine]] = {}
    for line in lines:
        if grid.code(line, "SEX") not in _SEX_CODES:
            raise refusal("the code is not 0, 1 or 2", grid.place(line, "SEX"))
        by_sex.setdefault(_SEX_CODES[grid.code(line, "SEX")], []).append(line)
    cells: Cells = {}
    for sex in SEXES:
        if sex not in by_sex:
            raise refusal(f"this area has no rows for {sex}s", grid.place(lines[0]))
        by_age = _by_code(grid, by_sex[sex], "AGEGRP", _AGE_CODES)
        all_ages = by_age.pop(ALL, None)
        cells[ALL, sex] = {age: grid.count(line, column) for age, line in by_age.items()}
        if all_ages:
            stated = grid.count(all_ages, column)
            download.check_sum("the ages", sum(cells[ALL, sex].values()), stated, grid.place(all_ages, column))
    if ALL in by_sex:
        for age, line in _by_code(grid, by_sex[ALL], "AGEGRP", _AGE_CODES).items():
            if age != ALL:
                found = cells[ALL, "male"][age] + cells[ALL, "female"][age]
                download.check_sum("the sexes", found, grid.count(line, column), grid.place(line, column))
    return cells
