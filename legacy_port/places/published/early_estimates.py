"""The Census Bureau's county estimates for the 1970s (co-asr) and the 1980s (pe-02).

Both have a row for each year, county, race and sex, with 18 age groups and no totals. co-asr has no header, and
codes race and sex together from 1 to 6.
"""

import re
from collections.abc import Sequence
from functools import partial

from legacy_port.cardio.ages import age_group
from legacy_port.cardio.cells import CellValue, cell_text
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.sheets import Sheet
from legacy_port.places.published.areas import area_code
from legacy_port.places.published.figures import (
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
from legacy_port.places.published.grid import Grid, SheetLine, year_in

_HEADINGS = ("year", "FIPS", "race and sex", *FIVE_YEAR_LABELS)
_GROUPS = [(race, sex) for race in ("white", "black", "other") for sex in SEXES]
_SPELLINGS = {
    spelling: (race, sex)
    for code, (race, sex) in enumerate(_GROUPS, 1)
    for spelling in (str(code), f"{race} {sex}", f"{race} races {sex}")
}
_HEADER_WITHIN = 12
_RACE_AND_SEX = _HEADINGS.index("race and sex")
"""Its position. The ages come after it."""


def _is_figures(cells: Sequence[CellValue]) -> bool:
    return len(cells) > 1 and bool(re.fullmatch(r"19[78][0-9]", cell_text(cells[0])))


def _race_and_sex(cells: Sequence[CellValue]) -> str:
    """What a row has in that column, in small letters."""
    return cell_text(cells[_RACE_AND_SEX]).lower() if len(cells) > _RACE_AND_SEX else ""


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if it is one of these."""
    top = [cells for _, cells in sheet.rows[:_HEADER_WITHIN]]
    headers = [at for at, cells in enumerate(top) if "race/sex" in _race_and_sex(cells)]
    if headers:
        start = headers[0] + 1
        ages = top[headers[0]][_RACE_AND_SEX + 1 :]
        if [age_group(cell_text(cell)) for cell in ages] != list(map(age_group, FIVE_YEAR_LABELS)):
            place = Place(sheet.name, sheet.rows[headers[0]][0], unit="row")
            raise refusal("the headings are not the 18 age groups from 'Under 5 years' to '85 years and over'", place)
    elif len(top[0]) == len(_HEADINGS) and _is_figures(top[0]) and _race_and_sex(top[0]) in _SPELLINGS:
        start = 0
    else:
        return None

    grid = Grid(sheet, _HEADINGS, start)
    blocks: dict[tuple[str, int], list[SheetLine]] = {}
    for line in grid.lines():
        if len(line.cells) == 1 and not re.match(r"[0-9]", cell_text(line.cells[0])):  # a note
            continue
        line = grid.whole(line)
        year = year_in(grid.cell(line, "year"), grid.place(line, "year"))
        blocks.setdefault((area_code(str(grid.code(line, "FIPS"))), year), []).append(line)
    series = "pe-02" if any(year >= 1980 for _, year in blocks) else "co-asr"
    download = Download(sheet.name, f"Census Bureau county estimates ({series})")
    for (area, year), lines in blocks.items():
        download.figures.append(Measured(Measure.PEOPLE, area, Dated(year, Basis.JULY), partial(_cells, grid, lines)))
    return download


def _cells(grid: Grid, lines: Sequence[SheetLine]) -> Cells:
    cells: Cells = {}
    for line in lines:
        spelling = grid.text(line, "race and sex")
        group = _SPELLINGS.get(spelling.lower())
        if group is None:
            raise refusal(f"{spelling!r} is not a race and sex of this series", grid.place(line, "race and sex"))
        if group in cells:
            raise refusal("an earlier row is for the same year, county, race and sex", grid.place(line))
        cells[group] = {age: grid.count(line, age) for age in FIVE_YEAR_LABELS}
    for race, sex in _GROUPS:
        if (race, sex) not in cells:
            raise refusal(f"this county and year have no row for {race} {sex}s", grid.place(lines[0]))
    return cells
