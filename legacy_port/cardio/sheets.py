"""Grids of cells, from CSV files and workbooks as spreadsheets save them."""

import csv
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from legacy_port import limits
from legacy_port.cardio.cells import CellValue, Merged, Unreadable, plain_name, unguarded
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.cardio.text import decode, split_lines, without_look_alikes
from legacy_port.cardio.xlsx import SAVE_AS, ExcelFile, Tab, Worksheet
from legacy_port.phrases import some_of

_DELIMITERS = ",;\t|"
_FIGURE_TO_END_OF_LINE = re.compile(rb'[,;\t|]"?[0-9][^\r\n]*')
_END_OF_FILE = "\ue000"
_ZIP = b"PK\3\4"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel (.xls) file or a workbook with a password",
    b"\x1f\x8b": "a compressed (.gz) file",
    b"%PDF": "a PDF file",
    b"<?xml": "an XML file",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
}


@dataclass(frozen=True)
class Sheet:
    """The rows of a file or worksheet that are not empty, each with its number and without its last empty cells."""

    name: str
    rows: list[tuple[int, list[CellValue]]]
    delimiter: str = ""
    typed_widths: Mapping[int, int] = field(default_factory=dict)
    """For each row of a CSV file that ends in empty cells, how many cells it has with them."""


def column_letters(position: int) -> str:
    """What a spreadsheet calls a column, counted from 0: A, B ... AA."""
    before, last = divmod(position, 26)
    letter = chr(ord("A") + last)
    return column_letters(before - 1) + letter if before else letter


def _delimiter(lines: list[str]) -> str:
    """The one that most lines have. On a tie the comma loses, since it also stands in numbers and titles."""
    sample = [re.sub(r'"[^"]*"', "", line[:10_000]) for line in lines[:200]]
    delimiter = max(_DELIMITERS[1:] + ",", key=lambda candidate: sum(candidate in line for line in sample))
    return delimiter if any(delimiter in line for line in sample) else ","


def _swallows_a_row(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds a row's worth of cells, as it does between two stray quotes."""
    for cell in row:
        has_figures = re.search(re.escape(delimiter) + r"\s*\d", cell)
        if "\n" in cell and has_figures and cell.count(delimiter) >= len(row) - 1:
            return True
    return False


def _csv_rows(lines: list[str], delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number. A quote that does not close is refused, since it would swallow rows."""
    ended = (line + "\n" for part in (lines, [_END_OF_FILE]) for line in part)
    first_line = 1
    try:
        reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
        for number, row in enumerate(reader, 1):
            if first_line > len(lines):
                return
            if reader.line_num > first_line and (reader.line_num > len(lines) or _swallows_a_row(row, delimiter)):
                cause = 'a quote (") opens here and does not close in this row, so it swallows the rows that follow'
                raise refusal(cause, Place(name, first_line, unit="line"))
            yield number, row
            first_line = reader.line_num + 1
    except (csv.Error, TypeError) as error:
        cause = f"cannot be read as CSV: {error}; is a quote left open?"
        raise refusal(cause, Place(name, first_line, unit="line")) from None


def parse_csv(lines: list[str], name: str) -> Sheet:
    """Split lines into cells. The delimiter is Excel's ``sep=`` line, or the one that most lines have."""
    limits.enforce(len(lines), limits.TABLE_ROWS, f"{name}: rows")
    if lines and re.fullmatch(r'"?sep=[^"\r\n]"?', lines[0], re.IGNORECASE):
        delimiter = lines[0].strip('"')[-1]
        lines = ["", *lines[1:]]  # an empty line in its place keeps the numbers of the rows
    else:
        delimiter = _delimiter(lines)
    has_apostrophes = any("'" in line for line in lines)
    rows = []
    typed_widths = {}
    for number, row in _csv_rows(lines, delimiter, name):
        cells: list[Any] = list(map(str.strip, row))
        if has_apostrophes:
            cells = list(map(unguarded, cells))
        while cells and not cells[-1]:
            cells.pop()
            typed_widths[number] = len(row)
        if len(cells) > limits.TABLE_COLUMNS:
            limits.enforce(len(cells), limits.TABLE_COLUMNS, f"{name}: columns")
        if cells:
            rows.append((number, cells))
    return Sheet(name, rows, delimiter, typed_widths)


def _workbook_cell(value: Any) -> CellValue:
    """A workbook's value as CSV would give it, except that a number stays one."""
    if isinstance(value, Unreadable):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e308:
        return float(value)
    return unguarded(without_look_alikes(str(value)).strip())


def _mark_merged(rows: dict[int, list[CellValue]], page: Worksheet) -> None:
    """Put a ``Merged`` in each cell that a merged value covers, within the rows and columns that are in use."""
    numbers = list(rows)
    width = max(map(len, rows.values()), default=0)
    for left, top, right, bottom in page.merged:
        corner = rows.get(top, [])[left - 1 : left]
        value = corner[0] if corner else ""
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            cells = rows[number]
            for position in range(left - 1, min(right, width)):
                if value == "" or (number, position) == (top, left - 1):
                    continue
                merged = Merged(f"<merged with {column_letters(left - 1)}{top}: unmerge them, and fill in each>")
                merged.value = value
                merged.from_above = position == left - 1
                cells += [""] * (position + 1 - len(cells))
                cells[position] = merged


def read_tab(book: ExcelFile, tab: Tab, log: Log) -> Sheet:
    """One worksheet. What is hidden in it is read, with a warning, since the user may not know that it is there."""
    name = f"{book.name}, sheet {tab.title}"
    page = book.read(tab)
    rows: dict[int, list[CellValue]] = {}
    used_columns: set[int] = set()
    for number, values in sorted(page.rows.items()):
        cells = {column: _workbook_cell(value) for column, value in values.items()}
        filled = {column: cell for column, cell in cells.items() if cell != ""}
        if filled:
            limits.enforce(max(filled), limits.TABLE_COLUMNS, f"{name}: columns")
            rows[number] = [filled.get(column, "") for column in range(1, max(filled) + 1)]
            used_columns.update(filled)
    _mark_merged(rows, page)
    if tab.hidden:
        log.warn("this sheet is hidden, but is read; delete it if it is not meant", Place(name))
    if hidden := sorted(page.hidden_rows.intersection(rows)):
        log.warn(
            f"hidden or filtered rows are read like the rest ({some_of(hidden)}); delete any not meant", Place(name)
        )
    if letters := [column_letters(column - 1) for column in sorted(page.hidden_columns & used_columns)]:
        log.warn(f"hidden columns are read like the rest ({some_of(letters)}); delete any not meant", Place(name))
    if page.stale:
        log.warn("its formulas' stored values may be out of date; recalculate and save the workbook", Place(name))
    return Sheet(name, list(rows.items()))


def _refuse_other_formats(data: bytes, name: str) -> None:
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise refusal(f"is {kind}, which is not read; {SAVE_AS}", Place(name))


def open_workbook(path: FilePath) -> ExcelFile:
    """A workbook, or an error that says what else the file is."""
    data = read_bytes(path)
    _refuse_other_formats(data, display_name(path))
    return ExcelFile(data, display_name(path))


def _only_sheet(book: ExcelFile, log: Log, title: str, fits: Callable[[Sheet], bool] | None) -> Sheet:
    """The worksheet that is meant: the visible one, or the one with this title, or the one that ``fits``."""
    tabs = [tab for tab in book.tabs if not tab.hidden]
    if len(tabs) > 1:
        sheets = {tab: read_tab(book, tab, Log()) for tab in tabs}
        tabs = [tab for tab in tabs if sheets[tab].rows]
        tabs = [tab for tab in tabs if plain_name(tab.title) == plain_name(title)] or tabs
        tabs = [tab for tab in tabs if fits and fits(sheets[tab])] or tabs
    if not tabs:
        raise refusal("has no visible sheet with anything in it", Place(book.name))
    if len(tabs) > 1:
        titles = some_of([repr(tab.title) for tab in tabs])
        raise refusal(f"any of the sheets {titles} may be meant; keep one, or name it {title}", Place(book.name))
    others = [tab for tab in book.tabs if tab != tabs[0] and plain_name(tab.title) != "readme"]
    if unread := [repr(tab.title) for tab in others if read_tab(book, tab, Log()).rows]:
        log.warn(f"only the sheet {tabs[0].title!r} is read, and not {some_of(unread)}", Place(book.name))
    return read_tab(book, tabs[0], log)


def read_sheet(
    path: FilePath,
    log: Log,
    encoding: str | None = None,
    *,
    title: str | None = None,
    fits: Callable[[Sheet], bool] | None = None,
) -> Sheet:
    """Read a file that holds one table: CSV or a workbook, whatever its extension says.

    Among a workbook's visible sheets it is the one called ``title`` (or as the file is), or the one that ``fits``.
    """
    name = display_name(path)
    data = read_bytes(path)
    _refuse_other_formats(data, name)
    if data.startswith(_ZIP):
        return _only_sheet(ExcelFile(data, name), log, title or Path(path).stem, fits)
    return parse_csv(split_lines(decode(data, name, log, encoding)), name)


def count_rows_of_figures(path: Path) -> int:
    """How many rows of a file that holds one table have a number, without parsing it. The count may fall short."""
    if not path.is_file():  # a pipe can be read only once
        return 0
    name = display_name(path)
    data = read_bytes(path)
    _refuse_other_formats(data, name)
    if not data.startswith(_ZIP):
        return sum(1 for _ in _FIGURE_TO_END_OF_LINE.finditer(data))
    book = ExcelFile(data, name)
    return min((book.count_rows_of_figures(tab) for tab in book.tabs if not tab.hidden), default=0)
