"""A program's inputs as labelled tables: a folder of CSV files or workbooks, or one workbook.

Every program declares its tables, but few runs read any. So what reads them is imported where it is used.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from legacy_port import limits
from legacy_port.cardio.cells import csv_lines, plain_name
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.files import Content, FilePath, locate
from legacy_port.cardio.rows import OTHER_SPREADSHEETS, TABLE_SUFFIXES, WORKBOOK_SUFFIXES, Row, Table
from legacy_port.cardio.writer import flatten

if TYPE_CHECKING:
    from legacy_port.cardio.bulk_tables import Columns
    from legacy_port.cardio.sheets import Sheet

__all__ = ["Contents", "Row", "Table", "Workbook", "are_tables", "read_table", "table_files"]

Contents: TypeAlias = Mapping[Table, Iterable[Sequence[Any]]]
"""The rows of each table. Lists and arrays within a row give their items in turn; None is an empty cell."""


def are_tables(path: FilePath) -> bool:
    """Whether a path names tables rather than a deck."""
    return locate(path).is_dir() or Path(path).suffix.lower() in (*WORKBOOK_SUFFIXES, *OTHER_SPREADSHEETS)


class Workbook:
    """The tables in a folder (NAME.csv or NAME.xlsx each) or in one workbook (a sheet each).

    ``decimal`` is the decimal mark, for files whose own numbers do not show it.
    """

    def __init__(self, path: FilePath, log: Log, decimal: str | None = None, encoding: str | None = None) -> None:
        from legacy_port.cardio.sources import Sources

        self.path = locate(path)
        self.log = log
        self._decimal = decimal
        self._sources = Sources(self.path, log, encoding)
        self._sheets: dict[str, Sheet] = {}
        self._looked_at: set[str] = set()
        self._rows: dict[Table, list[Row]] = {}
        self._kept: Mapping[Table, list[Row]] = {}

    def keeping(self, rows: Mapping[Table, list[Row]]) -> "Workbook":
        """The same tables, with only these rows in some of them. One that is left with none counts as absent."""
        narrowed = copy(self)
        narrowed._kept = {**self._kept, **rows}
        return narrowed

    def whole(self) -> "Workbook":
        """The same tables, with every row that ``keeping`` has left out."""
        widened = copy(self)
        widened._kept = {}
        return widened

    def has(self, table: Table) -> bool:
        """Whether a table is there."""
        if table in self._kept:
            return bool(self._kept[table])
        return self._sources.has(table)

    def is_unread(self, table: Table) -> bool:
        """Whether a table is there, and has not been looked at so far."""
        return self.has(table) and plain_name(table.name) not in self._looked_at

    def fits(self, table: Table) -> bool:
        """Whether a table is there with all its columns. Two kinds of table may share a name."""
        from legacy_port.cardio.headers import has_header

        return self.has(table) and has_header(table, self._sheet(table))

    def expect(self, tables: Iterable[Table]) -> None:
        """Warn of any file or sheet that is none of these tables: it may be an optional one, misspelt."""
        self._sources.expect(tables)

    def place(self, table: Table) -> Place:
        """Where a table lies, for a problem that belongs to no one row."""
        return self._sources.place(table)

    def rows(self, table: Table) -> list[Row]:
        """The rows under a table's header. An optional table that is absent has none."""
        if table in self._kept:
            if not (self._kept[table] or table.optional):
                raise refusal("there are no rows for the years that are to be read", self.place(table))
            return self._kept[table]
        if table not in self._rows:
            self._rows[table] = self._read(table)
        return self._rows[table]

    def release(self) -> None:
        """Let go of the cells that have been read, which take much memory. A table is read again if it is asked for."""
        self._sheets.clear()
        self._rows.clear()

    def columns(self, table: Table) -> "Columns | None":
        """A large table by column, which is quicker. None for one that must be read by ``rows``."""
        from legacy_port.cardio.ages_down import long_form
        from legacy_port.cardio.bulk_tables import read_columns

        if not self.has(table) or long_form(table, self._sheet(table)):
            return None
        columns = read_columns(self._sheet(table), table, self.log, self._decimal)
        if columns:  # its millions of cells need not be kept while the next table is read
            del self._sheets[plain_name(table.name)]
        return columns

    def limit_rows(self, table: Table, limit: int, what: str) -> None:
        """Refuse a table that plainly has more than ``limit`` rows, from a quick count and before it is parsed."""
        from legacy_port.cardio.headers import HEADER_WITHIN

        if not self.has(table):
            return
        count = self._sources.count_rows_of_figures(table)
        if count > limit + HEADER_WITHIN:  # titles may hold figures too
            limits.enforce(count, limit, f"{self.place(table)}: {what}")

    def _read(self, table: Table) -> list[Row]:
        from legacy_port.cardio.ages_down import read_either_way

        if self.has(table):
            return read_either_way(self._sheet(table), table, self.log, self._decimal)
        if table.optional:
            return []
        name = f"{table.name}.csv" if self.path.is_dir() else f"sheet {table.name}"
        raise refusal(f"there is no {name} ({table.title})", Place(str(self.path)))

    def _sheet(self, table: Table) -> "Sheet":
        name = plain_name(table.name)
        self._looked_at.add(name)
        if name not in self._sheets:
            self._sheets[name] = self._sources.read(table)
        return self._sheets[name]


def read_table(path: FilePath, table: Table, log: Log, decimal: str | None, encoding: str | None) -> list[Row]:
    """The rows of one table that is in a file of its own, under any name."""
    from legacy_port.cardio.ages_down import read_either_way
    from legacy_port.cardio.sources import sheet_for

    return read_either_way(sheet_for(table, path, log, encoding), table, log, decimal)


def _guide(tables: Iterable[Table], heading: str) -> list[list[str]]:
    """What each table and column holds."""
    guide = [[heading]]
    for table in tables:
        guide += [[], [f"{table.name}: {table.title}"]]
        for field in (*table.fields, *table.extras):
            names, meaning = field.name, field.meaning
            if field.labels:
                names = f"{field.labels[0]} ... {field.labels[-1]}"
            if field in table.extras:
                names += " (may be added)"
            if field.unit:
                meaning += f" ({field.unit})"
            guide.append(["", names, meaning])
    return guide


def table_files(path: FilePath, contents: Contents, heading: str) -> dict[FilePath, Content]:
    """The files that hold some tables at ``path``, with a guide to their columns under ``heading``."""
    from legacy_port.cardio.xlsx import xlsx_bytes

    grids = {table.name: [list(table.columns), *map(flatten, rows)] for table, rows in contents.items()}
    guide = _guide(contents, heading)
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        return {path: xlsx_bytes(grids | {"README": guide})}
    if suffix in (*TABLE_SUFFIXES, *OTHER_SPREADSHEETS):
        raise refusal("there are several tables; name a folder, or an .xlsx workbook", Place(str(path)))
    files: dict[FilePath, Content] = {Path(path, f"{name}.csv"): csv_lines(rows) for name, rows in grids.items()}
    return files | {Path(path, "README.txt"): "".join("  ".join(line) + "\n" for line in guide)}
