"""Tidy CSV files of numbers: what their columns are, and the rows of a golden file."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from legacy_port.cardio.decimal_marks import MarkedCell, choose_marks
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.numerals import Kind, marks_shown, parse_number, read_numeral
from legacy_port.cardio.sheets import Sheet

HEADER_WITHIN = 50
"""How many rows may be searched for the header, which may stand under a title."""

_VALUE_COLUMNS = ("expected", "printed", "value")
_OWN_REMARKS = ("cause", "pinned", "note")
_OTHER_REMARKS = ("notes", "remark", "remarks", "comment", "comments", "source", "page", "description", "unit", "units")


class TidyHeader(NamedTuple):
    """A tidy table's columns, counted from 0."""

    row: int
    """Which of the sheet's rows it is."""
    width: int
    variable: int
    value: int
    labels: dict[str, int]
    remarks: dict[str, int]
    """The columns that are for people, and tell no cell from another."""


class TidyRow(NamedTuple):
    """One row. ``text`` is its number with a decimal point and no separators, or else just as it stands."""

    variable: str
    labels: dict[str, str]
    text: str
    remarks: dict[str, str]
    place: Place


def find_header(sheet: Sheet) -> TidyHeader | None:
    """The header of a tidy table, if the sheet has one."""
    for row, (number, cells) in enumerate(sheet.rows[:HEADER_WITHIN]):
        names = [str(cell).casefold() for cell in cells]
        values = [name for name in names if name in _VALUE_COLUMNS]
        if "variable" not in names or not values:
            continue
        place = Place(sheet.name, number, unit="row")
        for name in names:
            if name and names.count(name) > 1:
                raise refusal(f"the header has {name} more than once", place)
        if len(values) > 1:
            raise refusal(f"the columns {' and '.join(values)} each hold the numbers; keep one", place)
        labels, remarks = {}, {}
        for column, name in enumerate(names):
            if name in _OWN_REMARKS + _OTHER_REMARKS:
                remarks[name] = column
            elif name not in ("", "variable", *values):  # pandas writes its row numbers under no heading
                labels[name] = column
        return TidyHeader(row, len(names), names.index("variable"), names.index(values[0]), labels, remarks)
    return None


def decimal_mark(texts: Iterable[str], delimiter: str, name: str) -> str:
    """The decimal mark of a column of numbers. It is a comma only if some number shows that, and none a point."""
    comma_shown, doubtful = False, ""
    for text in texts:
        shown = marks_shown([text])
        if "." in shown:
            return "."
        if shown:
            comma_shown = True
        elif delimiter != "," and not doubtful and parse_number(text, ".") != parse_number(text, ","):
            doubtful = text
    if comma_shown:
        return ","
    if doubtful:
        raise refusal(f"{doubtful!r} may have a decimal mark or a thousands separator", Place(name))
    return "."


def plain_number(text: str, mark: str) -> str:
    """A spreadsheet's number as a program writes it: 1.234,50 is 1234.50. Any other text stays as it is."""
    if mark == "." and read_numeral(text).kind is Kind.NUMBER:
        return text
    if parse_number(text, mark) is None:
        return text
    without_separators = re.sub(rf"[^-+0-9eE({mark}]", "", text)
    return without_separators.replace("(", "-").replace(",", ".")


def entries(sheet: Sheet) -> Iterator[TidyRow]:
    """The rows of a sheet that has ``variable``, any labels, and ``value``, ``expected`` or ``printed``."""
    header = find_header(sheet)
    if header is None:
        raise refusal("has no header with the columns variable and value", Place(sheet.name))

    body = []
    figures = []
    for number, cells in sheet.rows[header.row + 1 :]:
        place = Place(sheet.name, number, unit="row")
        if len(cells) > header.width:
            raise refusal(f"{len(cells)} cells under {header.width} headings; is there a comma in a number?", place)
        if sheet.typed_widths.get(number, len(cells)) <= header.value:
            raise refusal(f"the row is short: it has {len(cells)} cells under {header.width} headings", place)
        row = [*map(str, cells), *[""] * (header.width - len(cells))]
        body.append((place, row))
        if "." in row[header.value] or "," in row[header.value]:
            figures.append(MarkedCell(row[header.value], number, "of values"))

    choose_marks(figures, sheet.delimiter, sheet.name, Log())  # refuses a cell that is out of step with the rest
    mark = decimal_mark((row[header.value] for _, row in body), sheet.delimiter, sheet.name)
    for place, row in body:
        labels = {dim: row[column] for dim, column in header.labels.items() if row[column]}
        remarks = dict.fromkeys(_OWN_REMARKS, "") | {name: row[column] for name, column in header.remarks.items()}
        yield TidyRow(row[header.variable], labels, plain_number(row[header.value], mark), remarks, place)
