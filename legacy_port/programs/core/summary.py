"""A run in a screenful of plain words: what ``run --summary`` prints, and the parts that programs make it from."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from legacy_port.phrases import wrapped

WIDTH = 80


class Figures(NamedTuple):
    """A small table. A number in it is rounded for reading; text, such as a year, stands as it is given."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str | float]]
    labels: int = 1
    """How many of the first columns are set to the left. The others are set to the right."""


Part: TypeAlias = str | Figures
"""A paragraph, or a table."""


def amount(value: float) -> str:
    """A number for reading: whole from 100 up, and three digits below. ``12,345``, ``4.25``."""
    if not math.isfinite(value):
        return "no result"
    if abs(value) < 1e-6:  # rounding residue
        return "0"
    if abs(value) >= 1e15:
        return f"{value:.3g}"
    if abs(value) >= 100 or value == round(value):
        return f"{value:,.0f}"
    return f"{value:.3g}"


def change(first: float, last: float) -> str:
    """How a figure moved: ``up 12.3%``, ``down 4.0%`` or ``unchanged``. From 0 or less, by how much."""
    if not (math.isfinite(first) and math.isfinite(last)):
        return "no result"
    if first == last:
        return "unchanged"
    direction = "up" if last > first else "down"
    if first <= 0:
        return f"{direction} {amount(abs(last - first))}"
    return f"{direction} {abs(last - first) / first:,.1%}"


def milestones(count: int, most: int = 7) -> list[int]:
    """The places of at most ``most`` of ``count`` years, for a table: the first, the last and round steps between."""
    for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000):
        places = list(range(0, count - 1, step))
        if len(places) < most:
            return [*places, count - 1]
    return [0, count - 1]


def cell_text(cell: str | float) -> str:
    """A cell of a table, for reading."""
    if isinstance(cell, str):
        return cell
    return amount(cell)


def lay_out(parts: Iterable[Part], *, spaced: bool = True) -> str:
    """Paragraphs and tables as text, with an empty line between them if ``spaced``."""
    blocks = []
    for part in parts:
        if isinstance(part, Figures):
            blocks.append(_table(part) + "\n")
        else:
            blocks.append("\n".join(wrapped(part, WIDTH)) + "\n")
    between = "\n" if spaced else ""
    return between.join(blocks)


def _table(figures: Figures) -> str:
    rows = [list(map(cell_text, row)) for row in figures.rows]
    if any(figures.headings):
        rows.insert(0, list(figures.headings))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        line = ""
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            if column < figures.labels:
                line += "  " + cell.ljust(width)
            else:
                line += "  " + cell.rjust(width)
        lines.append(line.rstrip())
    return "\n".join(lines)
