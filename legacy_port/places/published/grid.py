"""A published sheet under its header: cells by their headings, and counts that are refused with their place."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from legacy_port.cardio.cells import CellValue, cell_text
from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.numerals import parse_number
from legacy_port.cardio.sheets import Sheet
from legacy_port.phrases import quoted

_NOT_AVAILABLE = frozenset(("N.A.", "NA", "N/A", "N", "X", "(X)", "(NA)", "(D)", "(L)", "(NM)", "(T)", "NULL", "-"))
_REVISION_MARK = re.compile(r" ?\(r\d+\)$")  # American FactFinder's: 25145561(r48514)
_MOST_PEOPLE = 1e10


class SheetLine(NamedTuple):
    """A row of a sheet, with its number."""

    number: int
    cells: list[CellValue]


def is_missing(cell: CellValue) -> bool:
    """Whether a cell is a publisher's mark for a figure that is withheld or not available."""
    return isinstance(cell, str) and cell.replace(" ", "").upper() in _NOT_AVAILABLE


def count(cell: CellValue, place: Place) -> float:
    """The number in a cell, as American publishers write it. It cannot be negative."""
    value = cell if isinstance(cell, float) else parse_number(_REVISION_MARK.sub("", cell_text(cell)), ".")
    if value is None and (cell == "" or is_missing(cell)):
        raise refusal(f"the figure is not available ({cell or 'empty'}); leave this area out with --area", place)
    if value is None or not 0 <= value < _MOST_PEOPLE:
        raise refusal(f"{quoted(cell_text(cell))} is not a count", place)
    return value


def year_in(cell: CellValue, place: Place) -> int:
    """The calendar year in a cell."""
    text = cell_text(cell).removesuffix(".0")  # as pandas writes a column that has had a gap
    if not re.fullmatch(r"[12][0-9]{3}", text):
        raise refusal(f"{quoted(text)} is not a year of four digits", place)
    return int(text)


class Grid:
    """The lines of a sheet from position ``start`` on, under some headings."""

    def __init__(self, sheet: Sheet, headings: Sequence[str], start: int) -> None:
        self.file = sheet.name
        self.headings = list(headings)
        self._sheet = sheet
        self._start = start
        self._positions = {heading: position for position, heading in enumerate(headings)}

    def has(self, *headings: str) -> bool:
        """Whether all these columns are there."""
        return all(heading in self._positions for heading in headings)

    def lines(self) -> Iterator[SheetLine]:
        """Each line, as it stands."""
        return map(SheetLine._make, self._sheet.rows[self._start :])

    def whole(self, line: SheetLine) -> SheetLine:
        """A line with a cell for each heading. One too few or too many would shift its neighbours, and is refused."""
        width, found = len(self.headings), len(line.cells)
        if found == width:
            return line
        is_short = self._sheet.delimiter and self._sheet.typed_widths.get(line.number, found) < width
        if found > width or is_short:
            raise refusal(f"the row has {found} cells under {width} headings; is the file cut short?", self.place(line))
        return SheetLine(line.number, line.cells + [""] * (width - found))

    def place(self, line: SheetLine, heading: str | None = None) -> Place:
        """Where a line, or one of its cells, lies."""
        return Place(self.file, line.number, field=heading and f"column {heading}", unit="row")

    def cell(self, line: SheetLine, heading: str) -> CellValue:
        """A cell of a whole line."""
        return line.cells[self._positions[heading]]

    def text(self, line: SheetLine, heading: str) -> str:
        """A cell as text."""
        return cell_text(self.cell(line, heading))

    def count(self, line: SheetLine, heading: str) -> float:
        """A cell as a count."""
        cell = self.cell(line, heading)
        if isinstance(cell, str) and cell.isascii() and cell.isdigit() and len(cell) < 10:  # nearly all are
            return float(cell)
        return count(cell, self.place(line, heading))

    def code(self, line: SheetLine, heading: str) -> int:
        """A cell as a whole number."""
        value = self.count(line, heading)
        if not value.is_integer():
            raise refusal(f"{value:g} is not a whole number", self.place(line, heading))
        return int(value)
