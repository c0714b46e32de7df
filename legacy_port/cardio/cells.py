"""One cell of a table: what it may hold, and its text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from legacy_port.cardio.diagnostics import printable
from legacy_port.cardio.numerals import spell

CellValue: TypeAlias = str | float
"""Text, or a number that a workbook holds as one."""

_FORMULA = re.compile(r"'*\s*[-=+@]")


class Unreadable(str):
    """A cell that holds no usable value. Its text, in angle brackets, says why, and can be taken for no number."""

    __slots__ = ()


class Merged(Unreadable):
    """A cell that is merged into one above it or to its left, whose ``value`` it shows."""

    value: CellValue
    from_above: bool


def plain_name(cell: CellValue) -> str:
    """A heading or label, whatever its case, spacing and hyphens."""
    return re.sub(r"[\s_-]+", "_", cell_text(cell).strip().casefold())


def cell_text(cell: CellValue) -> str:
    """A cell as text."""
    return cell if isinstance(cell, str) else spell(cell)


def unguarded(text: str) -> str:
    """Text without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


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
