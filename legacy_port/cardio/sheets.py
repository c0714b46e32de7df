"""Grids of cells, to and from CSV and .xlsx, as spreadsheets save and open them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from legacy_port import limits
from legacy_port.cardio.diagnostics import Log, Place, printable, refusal
from legacy_port.cardio.files import FilePath, display_name, read_bytes
from legacy_port.cardio.numerals import spell
from legacy_port.cardio.text import read_lines
from legacy_port.errors import InputError

Cell: TypeAlias = str | float
"""Text, or a number that a workbook holds as one."""

_FORMULA = re.compile(r"'*\s*[-=+@]")
_UNCOMPUTED = "<a formula with no value: recalculate and save the workbook>"
_DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Sheet:
    """The rows of a file or worksheet that are not empty, each with its number."""

    name: str
    rows: list[tuple[int, list[Cell]]]
    delimiter: str = ""


def _cleaned(cell: Any) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = "" if cell is None else str(cell).strip()
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _sheet(name: str, rows: Iterable[Sequence[Any]], delimiter: str = "") -> Sheet:
    kept = []
    for number, row in enumerate(rows, 1):
        limits.enforce(number, limits.TABLE_ROWS, f"{name}: rows")
        cells = [_cleaned(cell) for cell in row]
        while cells and cells[-1] == "":
            cells.pop()
        limits.enforce(len(cells), limits.TABLE_COLUMNS, f"{name}: columns")
        if cells:
            kept.append((number, cells))
    return Sheet(name, kept, delimiter)


def parse_csv(lines: list[str], name: str) -> Sheet:
    """Split lines into cells. The delimiter is Excel's ``sep=`` line, or the one that most lines have."""
    if lines and re.fullmatch(r'"?sep=."?', lines[0], re.IGNORECASE):
        delimiter, lines = lines[0].strip('"')[-1], ["", *lines[1:]]
    else:
        sample = [re.sub(r'"[^"]*"', "", line[:10_000]) for line in lines[:200]]
        # On a tie the comma loses, since it also stands in numbers and titles.
        delimiter = max(_DELIMITERS[1:] + ",", key=lambda d: sum(d in line for line in sample))
        if not any(delimiter in line for line in sample):
            delimiter = ","
    try:
        rows = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
        return _sheet(name, rows, delimiter)
    except InputError:
        raise
    except (csv.Error, ValueError, TypeError) as error:
        raise refusal(f"cannot be read as CSV: {error}", Place(name)) from None


def read_csv(path: FilePath, log: Log, encoding: str | None = None) -> Sheet:
    """Read a CSV file in any common dialect and encoding."""
    return parse_csv(read_lines(path, log, encoding), display_name(path))


def _computed_rows(page: Any, typed: Any) -> Iterator[list[Any]]:
    """A worksheet's values. ``typed`` is the same sheet with its formulas, to tell one that has none from a blank."""
    page.reset_dimensions()  # some programs save a wrong size
    typed.reset_dimensions()
    for cells, formulas in zip(page.iter_rows(), typed.iter_rows(), strict=True):
        yield [
            _UNCOMPUTED if cell.value is None and cell.data_type == "n" and formula.data_type == "f" else cell.value
            for cell, formula in zip(cells, formulas, strict=True)
        ]


def read_xlsx(path: FilePath) -> dict[str, Sheet]:
    """Read every worksheet of a workbook. A formula gives the value that was last computed for it."""
    import openpyxl

    name, data = display_name(path), io.BytesIO(read_bytes(path))
    try:
        with zipfile.ZipFile(data) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.enforce(unpacked, limits.FILE_BYTES, f"{name}: bytes when unpacked")
        with warnings.catch_warnings(action="ignore"):
            sheets = {}
            books = (openpyxl.load_workbook(data, read_only=True, data_only=only) for only in (True, False))
            for page, typed in zip(*(book.worksheets for book in books), strict=True):
                sheets[page.title] = _sheet(f"{name}, sheet {page.title}", _computed_rows(page, typed))
            return sheets
    except InputError:
        raise
    except Exception as error:  # a damaged file raises anything that zipfile, XML or openpyxl can
        raise refusal(f"cannot be read as an .xlsx workbook: {error}", Place(name)) from None


def read_sheet(path: FilePath, log: Log, encoding: str | None = None) -> Sheet:
    """Read a CSV file, or the first worksheet of an .xlsx."""
    if str(path).lower().endswith(".xlsx"):
        return next(iter(read_xlsx(path).values()), Sheet(str(path), []))
    return read_csv(path, log, encoding)


def csv_cell(value: Any) -> str:
    """One cell of a CSV. Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    if not isinstance(value, str):
        return "" if value is None else spell(value)
    text = printable("'" + value if _FORMULA.match(value) else value)
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text


def csv_lines(rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    """Rows as lines of CSV, with numbers at full precision."""
    for row in rows:
        yield ",".join(map(csv_cell, row)) + "\n"


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """A workbook with one worksheet for each entry. Text stays text, even if it starts with ``=``."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                plain = value.item() if isinstance(value, np.generic) else value
                cell = page.cell(number, column, printable(plain) if isinstance(plain, str) else plain)
                if isinstance(plain, str):
                    cell.data_type = "s"
                    size = page.column_dimensions[cell.column_letter]
                    size.width = min(max(size.width, len(plain) + 2), 60)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
