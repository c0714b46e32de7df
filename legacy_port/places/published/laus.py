"""The Bureau of Labor Statistics' Local Area Unemployment Statistics: a year's county averages, as text or xlsx."""

import re
from collections.abc import Sequence

from legacy_port.cardio.cells import CellValue, cell_text
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.sheets import Sheet
from legacy_port.places.published.figures import Basis, Dated, Download, Hints, Measure
from legacy_port.places.published.grid import count, is_missing, year_in

_SERIES = re.compile(r"(?:CN|PA|PS)[0-9]{6,13}")
_TEXT_LINE = re.compile(r"\s*(\S+)\s+(\d\d)\s+(\d{3})\s+(.+?)\s+(\d{4})\s+(\S+)\s+(\S+)\s+(\S+)\s+(\S+)\s*", re.ASCII)
_COLUMNS = ("code", "state", "county", "name", "year", "labor force", "employed", "unemployed", "rate")
_HEADER_WITHIN = 12
_ROUNDING = 1


def as_sheet(lines: Sequence[str], file: str) -> Sheet | None:
    """The text file's lines as cells, if it is one of these."""
    if not any(_SERIES.match(line.strip()) and _TEXT_LINE.fullmatch(line) for line in lines[:_HEADER_WITHIN]):
        return None
    rows: list[tuple[int, list[CellValue]]] = []
    for number, line in enumerate(lines, 1):
        if found := _TEXT_LINE.fullmatch(line):
            rows.append((number, list(found.groups())))
        elif line.strip():
            rows.append((number, [line.strip()]))
    return Sheet(file, rows)


def read(sheet: Sheet, hints: Hints) -> Download | None:
    """The file, if it is one of these."""
    starts = [at for at, (_, cells) in enumerate(sheet.rows[:_HEADER_WITHIN]) if _SERIES.match(cell_text(cells[0]))]
    if not starts:
        return None
    download = Download(sheet.name, "Bureau of Labor Statistics, LAUS county annual averages")
    for number, row in sheet.rows[starts[0] :]:
        cells = [cell for cell in row if cell != ""]  # the workbook has an empty column, for footnote marks
        place = Place(sheet.name, number, unit="row")
        if len(cells) == len(_COLUMNS):
            _read_county(download, dict(zip(_COLUMNS, cells, strict=True)), place)
        elif _SERIES.match(cell_text(cells[0])) or any(isinstance(cell, float) for cell in cells):
            raise refusal(f"a county's row should have these: {', '.join(_COLUMNS)}", place)
    return download


def _read_county(download: Download, cells: dict[str, CellValue], place: Place) -> None:
    def figure(column: str) -> float:
        return count(cells[column], Place(place.file, place.number, field=column, unit="row"))

    area = f"{figure('state'):02.0f}{figure('county'):03.0f}"
    download.names[area] = cell_text(cells["name"])
    if is_missing(cells["labor force"]):
        return
    date = Dated(year_in(cells["year"], place), Basis.ANNUAL)
    parts = figure("employed") + figure("unemployed")
    download.check_sum("the employed and the unemployed", parts, figure("labor force"), place, _ROUNDING)
    download.add_total(Measure.LABOUR_FORCE, area, date, figure("labor force"))
    download.add_total(Measure.EMPLOYED, area, date, figure("employed"))
