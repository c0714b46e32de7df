"""Tidy CSV files of numbers: golden values, and the results of any implementation."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from legacy_port.cardio.diagnostics import Place, refusal
from legacy_port.cardio.numerals import marks_shown, parse_number
from legacy_port.cardio.sheets import Sheet

_VALUE_COLUMNS = ("expected", "printed", "value")
_REMARKS = ("cause", "pinned", "note")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


class Entry(NamedTuple):
    """One row. ``text`` is its number with a decimal point and no separators, or else just as it stands."""

    variable: str
    labels: dict[str, str]
    text: str
    remarks: dict[str, str]
    place: Place


def find_header(sheet: Sheet) -> int | None:
    """Which of a sheet's rows is the header of a tidy table, if any is."""
    for index, (_, cells) in enumerate(sheet.rows[:50]):
        names = {str(cell).casefold() for cell in cells}
        if "variable" in names and names & set(_VALUE_COLUMNS):
            return index
    return None


def _normal(text: str, mark: str) -> str:
    if (mark == "." and _PLAIN.fullmatch(text)) or parse_number(text, mark) is None:
        return text
    digits = re.sub(rf"[^-+0-9eE({mark}]", "", text)
    return digits.replace("(", "-").replace(",", ".")


def entries(sheet: Sheet) -> Iterator[Entry]:
    """The rows of a sheet that has ``variable``, any dimensions, and ``value``, ``expected`` or ``printed``."""
    start = find_header(sheet)
    if start is None:
        raise refusal("has no header with the columns variable and value", Place(sheet.name))
    header = [str(cell).casefold() for cell in sheet.rows[start][1]]
    column = next(name for name in _VALUE_COLUMNS if name in header)
    body = [
        (number, dict(zip(header, map(str, cells), strict=False)), len(cells))
        for number, cells in sheet.rows[start + 1 :]
    ]
    shown = marks_shown(row.get(column, "") for _, row, _ in body)
    mark = "," if shown == {","} else "."
    for number, row, width in body:
        place = Place(sheet.name, number, unit="row")
        variable, text = row.pop("variable", ""), row.pop(column, "")
        if width > len(header):
            raise refusal(f"{width} cells under {len(header)} headings; is there a comma in a number?", place)
        if sheet.delimiter != "," and not shown and parse_number(text, ".") != parse_number(text, ","):
            raise refusal(f"{text!r} may have a decimal mark or a thousands separator", place)
        remarks = {name: row.pop(name, "") for name in _REMARKS}
        labels = {dim: label for dim, label in row.items() if dim and label}
        yield Entry(variable, labels, _normal(text, mark), remarks, place)
