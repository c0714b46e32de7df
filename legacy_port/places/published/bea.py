"""The Bureau of Economic Analysis' county tables that count jobs: CAEMP25N, CAEMP25S, CAINC4 and CAINC30.

Line codes differ between the tables, so a line is known by its description.
"""

import re

from legacy_port.cardio.cells import cell_text
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.sheets import Sheet
from legacy_port.places.published import advice
from legacy_port.places.published.areas import area_code
from legacy_port.places.published.figures import Basis, Dated, Download, Hints, Measure
from legacy_port.places.published.grid import Grid, SheetLine, is_missing

_TOTAL, _FARM = "total employment", "farm employment"
_MEASURES = {_TOTAL: Measure.JOBS, _FARM: Measure.FARM_JOBS}
_PARTS_OF_THE_TOTAL = (("wage and salary employment", "proprietors employment"), (_FARM, "nonfarm employment"))
_LINES = {_TOTAL, *(part for parts in _PARTS_OF_THE_TOTAL for part in parts)}
_TRIMMINGS = re.compile(r"\(number of jobs\)|\d+/|'|full-time and part-time ")
_HEADER_WITHIN = 10


def _described(text: str) -> str:
    return " ".join(_TRIMMINGS.sub("", text.lower()).split())


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if it is one of these."""
    starts = [
        at for at, (_, cells) in enumerate(sheet.rows[:_HEADER_WITHIN]) if cell_text(cells[0]).lower() == "geofips"
    ]
    if not starts:
        return None
    grid = Grid(sheet, [cell_text(cell).lower() for cell in sheet.rows[starts[0]][1]], starts[0] + 1)
    years = [heading for heading in grid.headings if re.fullmatch(r"[12][0-9]{3}", heading)]
    # A download of one line has no column of descriptions, but has that line's among its titles.
    titles = [_described(cell_text(cells[0]).rpartition(": ")[2]) for _, cells in sheet.rows[: starts[0]]]
    only_line = next((title for title in titles if title in _LINES), "")

    download = Download(sheet.name, "Bureau of Economic Analysis, county employment")
    areas: dict[str, dict[str, SheetLine]] = {}
    for line in grid.lines():
        if len(line.cells) == 1 or not cell_text(line.cells[0]).strip('" ').isdigit():  # a note at the foot
            continue
        if grid.has("description", "geoname") and len(line.cells) == grid.headings.index("description") + 1:
            continue  # a heading among the lines, such as "By industry"
        line = grid.whole(line)
        what = _described(grid.text(line, "description")) if grid.has("description") else only_line
        if what in _LINES:
            area = area_code(grid.text(line, "geofips"))
            if areas.setdefault(area, {}).setdefault(what, line) is not line:
                raise refusal(f"repeats row {areas[area][what].number}", grid.place(line))
            if grid.has("geoname"):
                download.names[area] = grid.text(line, "geoname")
    if not (grid.has("description") or only_line):
        cause = "is one line of a BEA table, and its titles do not say that it is total employment"
        raise refusal(f"{cause}; download it with a second line, such as farm employment", Place(sheet.name))
    if not years or not any(_TOTAL in lines for lines in areas.values()):
        cause = "is a BEA table with no line of total employment (CAINC1 has only income and total population)"
        raise refusal(f"{cause}; for employment download {advice.EMPLOYMENT}", Place(sheet.name))
    for area, lines in areas.items():
        for year in years:
            _read_year(grid, download, area, lines, year)
    return download


def _read_year(grid: Grid, download: Download, area: str, lines: dict[str, SheetLine], year: str) -> None:
    jobs = {what: grid.count(line, year) for what, line in lines.items() if not is_missing(grid.cell(line, year))}
    if not jobs.get(_TOTAL):  # older releases have 0 for a county that did not yet exist
        return
    for first, second in _PARTS_OF_THE_TOTAL:
        if first in jobs and second in jobs:
            place = grid.place(lines[_TOTAL], year)
            download.check_sum(f"{first} and {second}", jobs[first] + jobs[second], jobs[_TOTAL], place)
    for what, measure in _MEASURES.items():
        if what in jobs:
            download.add_total(measure, area, Dated(int(year), Basis.ANNUAL), jobs[what])
