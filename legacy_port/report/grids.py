"""A table's cells, put back into the shape in which they were published."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from legacy_port.verify.findings import Cell, Table

_Key = tuple[str, ...]


@dataclass
class Grid:
    """Rows and columns of cells. A heading is a tuple, with one part for each dimension."""

    title: str
    row_dims: list[str]
    columns: dict[_Key, None] = field(default_factory=dict)
    rows: dict[_Key, dict[_Key, list[Cell]]] = field(default_factory=dict)
    """A place holds several cells if the report prints the same number more than once."""

    @property
    def mismatches(self) -> list[Cell]:
        """Its cells that are not exact."""
        every = (cell for row in self.rows.values() for cells in row.values() for cell in cells)
        return [cell for cell in every if cell.status != "exact"]


def _named(dim: str, label: str) -> str:
    """A label that reads well alone: ``male``, but ``year 5``."""
    return f"{dim} {label}" if label.isdecimal() and len(label) < 4 else label


def _default_rows(cells: Sequence[Cell]) -> list[str]:
    dims = dict.fromkeys(dim for cell in cells for dim in cell.labels)
    return ["variable", *dims]


def grids(table: Table) -> list[Grid]:
    """The grids of a table, in the order of its cells.

    Cells that lack a row dimension (a total under a table by age, say) go into grids of their own, in which
    the dimensions that would have split the table run down the page instead.
    """
    rows = list(table.rows) or _default_rows(table.cells)
    found: dict[tuple[str, ...], Grid] = {}
    for cell in table.cells:
        labels = {"variable": cell.variable, **cell.labels}
        down, split = [dim for dim in rows if dim in labels], [dim for dim in table.panels if dim in labels]
        if not down and split:
            down, split = split[-1:], split[:-1]
        title = ", ".join(_named(dim, labels[dim]) for dim in split)
        grid = found.setdefault((title, *down) if table.panels else (), Grid(title, down if table.panels else rows))
        column = tuple(_named(dim, label) for dim, label in labels.items() if dim not in down + split)
        grid.columns[column] = None
        row = tuple(labels.get(dim, "") for dim in grid.row_dims)
        grid.rows.setdefault(row, {}).setdefault(column, []).append(cell)
    return list(found.values())
