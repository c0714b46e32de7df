"""A large CSV table a column at a time, for the tables of a whole nation.

Only plain cells are converted here. A row that has any other is left to ``Row``, and a table with anything amiss in
its shape is left to ``read_rows``. Those give the same values for what is plain, and know what to say about the rest.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from legacy_port.arrays import Flags, Floats
from legacy_port.cardio.body import Lines, lines_of_figures, marks_of, origin_of
from legacy_port.cardio.cells import CellValue
from legacy_port.cardio.decimal_marks import SHOWS_A_POINT
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.headers import Header, read_header
from legacy_port.cardio.rows import TEXT_COLUMNS, Origin, Row, Table, label_value
from legacy_port.cardio.sheets import Sheet

_MANY_ROWS = 200
"""Fewer than this are read sooner one by one."""
# Plain or empty cells, each with a line end: where the decimal mark is a point, and where it may not be.
_DECIMALS = re.compile(r"(?:(?:-?(?:[0-9]{1,99}+(?:\.[0-9]*+)?|\.[0-9]++))?\n)*+")
_WHOLE_NUMBERS = re.compile(r"(?:(?:-?[0-9]{1,99}+)?\n)*+")


@dataclass(frozen=True)
class Columns:
    """The cells of a table by column, and the number of each row in its file. Rows are counted from 0."""

    table: Table
    cells: dict[str, Sequence[str]]
    row_numbers: Sequence[int]
    origin: Origin

    def row(self, index: int) -> Row:
        """One row, as ``read_rows`` would give it."""
        cells: dict[str, CellValue] = dict.fromkeys(self.table.readable, "")
        cells |= {column: texts[index] for column, texts in self.cells.items()}
        return Row(self.table, cells, self.row_numbers[index], self.origin)

    def place(self, index: int) -> Place:
        """Where a row lies."""
        return Place(self.origin.file, self.row_numbers[index], unit="row")

    def numbers(self, columns: Sequence[str]) -> tuple[Floats, Flags]:
        """The numbers (row, column) in some columns, with NaN for an empty cell, and whether each row is plain.

        The numbers of a row that is not plain mean nothing.
        """
        values = np.empty((len(self.row_numbers), len(columns)))
        plain = np.ones(len(values), dtype=np.bool_)
        for position, column in enumerate(columns):
            texts = self.cells[column]
            if not self._are_plain(texts):
                is_plain = [self._are_plain([text]) for text in texts]
                texts = [text if good else "" for text, good in zip(texts, is_plain, strict=True)]
                plain &= is_plain
            values[:, position] = [float(text) if text else math.nan for text in texts]
            field = self.table.readable[column]
            if field.low is not None:
                plain &= ~(values[:, position] < field.low)
            if field.high is not None:
                plain &= ~(values[:, position] > field.high)
        return values, plain

    def _are_plain(self, texts: Sequence[str]) -> bool:
        lines = "\n".join(texts) + "\n"
        pattern = _DECIMALS if self.origin.marks == "." else _WHOLE_NUMBERS
        return lines.count("\n") == len(texts) and bool(pattern.fullmatch(lines))


def read_columns(sheet: Sheet, table: Table, log: Log, decimal: str | None) -> Columns | None:
    """A large CSV table by column. None, with nothing reported, for any table that ``read_rows`` must take."""
    if not sheet.delimiter or len(sheet.rows) < _MANY_ROWS:
        return None
    trial = Log("collect")
    header = read_header(table, sheet, trial)
    lines = lines_of_figures(sheet, header, trial)
    if trial.messages or header.parts or header.total is not None or not lines:
        return None
    cells = _by_column(lines, header)
    if decimal:
        marks = decimal
    elif sheet.delimiter == "," and _shows_only_points(cells):
        marks = "."
    else:
        marks = marks_of(lines, header, table, sheet, trial)
    if trial.messages or _may_repeat(table, cells, marks):
        return None
    return Columns(table, cells, [number for number, _ in lines], origin_of(sheet, header, marks, log))


def _by_column(lines: Lines, header: Header) -> dict[str, Sequence[str]]:
    """Every cell of a CSV file is text."""
    width = len(header.headings)
    columns = list(zip(*(cells + [""] * (width - len(cells)) for _, cells in lines), strict=True))
    return {column: cast(Sequence[str], columns[position]) for column, position in header.positions.items()}


def _shows_only_points(cells: dict[str, Sequence[str]]) -> bool:
    """Whether no figure has a comma, and either some figure shows a decimal point or none has a point."""
    figures = [texts for column, texts in cells.items() if column not in TEXT_COLUMNS]
    all_text = "".join(map("".join, figures))
    if "," in all_text:
        return False
    return "." not in all_text or any(any(map(SHOWS_A_POINT.fullmatch, texts)) for texts in figures)


def _may_repeat(table: Table, cells: dict[str, Sequence[str]], marks: str) -> bool:
    """Whether two rows may have the same keys, however those are spelt."""
    keys = []
    for column in table.key_columns:
        meanings = {text: label_value(text, column) for text in set(cells[column])}
        if marks != "." and column not in TEXT_COLUMNS and not "".join(meanings).isdigit():
            return True
        keys.append([meanings[text] for text in cells[column]])
    return bool(keys) and len(set(zip(*keys, strict=True))) < len(keys[0])
