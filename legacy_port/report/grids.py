"""A table's cells, put back into the shape in which they were published."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from legacy_port.verification.findings import Cell, CheckedTable

_Key = tuple[str, ...]


@dataclass
class Grid:
    """Rows and columns of cells. A heading is a tuple, with one part for each dimension."""

    title: str
    row_dims: list[str]
    columns: dict[_Key, None] = field(default_factory=dict)
    rows: dict[_Key, dict[_Key, list[Cell]]] = field(default_factory=dict)
    """A place holds several cells if the report prints the same number more than once."""

    def differs(self, row: _Key) -> bool:
        """Whether a row has a cell that is not exact."""
        return any(cell.status != "exact" for cells in self.rows[row].values() for cell in cells)

    @property
    def clean(self) -> bool:
        """Whether every cell is exact."""
        return not any(map(self.differs, self.rows))

    @property
    def remarked(self) -> dict[tuple[str, str, str], list[Cell]]:
        """The cells that have a cause, or a failure to explain, grouped by status, cause and note."""
        groups: dict[tuple[str, str, str], list[Cell]] = {}
        for row in self.rows.values():
            for cell in chain.from_iterable(row.values()):
                if cell.cause or (cell.status == "failed" and cell.note):
                    groups.setdefault((cell.status, cell.cause, cell.note), []).append(cell)
        return groups


def _named(dim: str, label: str) -> str:
    """A label that reads well alone: ``male``, but ``year 5``."""
    return f"{dim} {label}" if label.isdecimal() and len(label) < 4 else label


def _default_rows(cells: Sequence[Cell]) -> list[str]:
    dims = dict.fromkeys(dim for cell in cells for dim in cell.labels)
    return ["variable", *dims]


def grids(table: CheckedTable) -> list[Grid]:
    """The grids of a table, in the order of its cells.

    Cells that lack a row dimension (a total under a table by age, say) go into grids of their own, in which
    the dimensions that would have split the table run down the page instead.
    """
    rows = list(table.rows) or _default_rows(table.cells)
    found: dict[tuple[str, ...], Grid] = {}
    order: dict[_Key, int] = {}
    for cell in table.cells:
        labels = {"variable": cell.variable, **cell.labels}
        down = [dim for dim in rows if dim in labels]  # the dimensions that run down the page
        split = [dim for dim in table.panels if dim in labels]  # those that have a grid for each label
        if not down and split:
            down.append(split.pop())
        title = ", ".join(_named(dim, labels[dim]) for dim in split)
        if table.panels:
            grid = found.setdefault((title, *down), Grid(title, down))
        else:
            grid = found.setdefault((), Grid(title, rows))
        column = tuple(_named(dim, label) for dim, label in labels.items() if dim not in down + split)
        grid.columns[column] = None
        order.setdefault(column, len(order))
        row = tuple(labels.get(dim, "") for dim in grid.row_dims)
        grid.rows.setdefault(row, {}).setdefault(column, []).append(cell)
    for grid in found.values():  # a grid with gaps would otherwise meet its columns out of order
        grid.columns = dict.fromkeys(sorted(grid.columns, key=order.__getitem__))
    return list(found.values())
