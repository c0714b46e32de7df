"""A tidy CSV of results, read some thousands of rows at a time into a side of a comparison."""

import contextlib
import csv
import re
from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.numerals import Kind, read_numeral
from legacy_port.cardio.sheets import parse_csv
from legacy_port.errors import InputError
from legacy_port.verification.figures import VARIABLE, Column, ColumnBuilder, Flaw, Kinds, Side, exact_side
from legacy_port.verification.tidy import HEADER_WITHIN, TidyHeader, decimal_mark, find_header, plain_number

_AT_A_TIME = 10_000
_MORE_THAN_PLAIN_NUMBERS = re.compile(r"[^-+.0-9eE]")
_GUARDED = re.compile(r"^'(?='*\s*[-=+@])")
"""The apostrophe that keeps a spreadsheet from taking a label for a formula."""


def read_table(lines: Sequence[str], name: str) -> Side | None:
    """The figures of a tidy table, or None if the lines have no header with ``variable`` and ``value``."""
    for count, line in enumerate(lines[:HEADER_WITHIN], 1):
        if VARIABLE not in line.casefold():
            continue
        # The header alone shows the delimiter, whatever a title above it or a spoilt row below it holds.
        try:
            sheet = parse_csv([*[""] * (count - 1), line], name)
        except InputError:
            continue
        if header := find_header(sheet):
            return read_rows(lines, count, header, sheet.delimiter, name)
    return None


def read_rows(lines: Sequence[str], start: int, header: TidyHeader, delimiter: str, name: str) -> Side:
    """The figures in the lines that follow the first ``start``. A line that is no row is kept as a flaw."""
    wanted = {VARIABLE: header.variable, **header.labels}
    builders = {dim: ColumnBuilder() for dim in wanted}
    flaws: list[Flaw] = []
    text_parts, line_parts = [np.array([], "T")], [np.zeros(0, np.int32)]
    for first in range(start, len(lines), _AT_A_TIME):
        numbers, columns = _split(lines[first : first + _AT_A_TIME], first + 1, header, delimiter, flaws)
        for dim, builder in builders.items():
            builder.extend(builder.codes(columns[wanted[dim]]))
        text_parts.append(np.strings.strip(np.array(columns[header.value], "T")))
        line_parts.append(np.array(numbers, np.int32))

    texts = np.concatenate(text_parts)
    del text_parts
    mark = decimal_mark(texts, delimiter, name)
    values, kinds = np.zeros(len(texts)), np.zeros(len(texts), np.int8)
    for first in range(0, len(texts), _AT_A_TIME):
        part = slice(first, first + _AT_A_TIME)
        values[part], kinds[part] = _numbers(texts[part].tolist(), mark)

    labels = {dim: _unguarded(builder.finish()) for dim, builder in builders.items()}
    side = exact_side(name, labels, values, kinds, np.concatenate(line_parts), texts)
    side.flaws = flaws
    return side


def _split(
    lines: Sequence[str], first: int, header: TidyHeader, delimiter: str, flaws: list[Flaw]
) -> tuple[Sequence[int], Sequence[Sequence[str]]]:
    """The number of each line that is a row, and the rows' cells column by column."""
    # As a rule every line is a whole row with no quotes, and all can be split at once.
    joined = delimiter.join(lines)
    width = header.width
    if '"' not in joined and {line.count(delimiter) for line in lines} == {width - 1}:
        cells = joined.split(delimiter)
        if all(cells[header.variable :: width]):
            return range(first, first + len(lines)), [cells[column::width] for column in range(width)]

    numbers, rows = [], []
    last_needed = max(header.variable, header.value, *header.labels.values())
    for number, line in enumerate(lines, first):
        try:
            row = next(csv.reader([line.rstrip(" ")], delimiter=delimiter, skipinitialspace=True, strict=True), [])
        except csv.Error:
            flaws.append(Flaw(number, line, "has a quote that does not close its cell"))
            continue
        if not "".join(row).strip():
            continue
        if "".join(row[width:]).strip():
            flaws.append(Flaw(number, line, f"has {len(row)} cells under {width} headings; is a comma in a number?"))
        elif len(row) <= last_needed:
            flaws.append(Flaw(number, line, f"has only {len(row)} of {width} cells"))
        else:
            numbers.append(number)
            rows.append(row)
    return numbers, [[row[column] for row in rows] for column in range(last_needed + 1)]


def _numbers(texts: list[str], mark: str) -> tuple[Floats, Kinds]:
    """The value and kind of each text."""
    # Python reads the plainest numbers as `read_numeral` does, and ten times as fast.
    if mark == "." and not _MORE_THAN_PLAIN_NUMBERS.search("".join(texts)):
        with contextlib.suppress(ValueError):
            values = np.fromiter(map(float, texts), float, len(texts))
            if np.isfinite(values).all():
                return values, np.full(len(texts), Kind.NUMBER, np.int8)
    numerals = [read_numeral(plain_number(text, mark)) for text in texts]
    return np.array([one.value for one in numerals]), np.array([one.kind for one in numerals], np.int8)


def _unguarded(column: Column) -> Column:
    return Column([_GUARDED.sub("", label) for label in column.spellings], column.codes)
