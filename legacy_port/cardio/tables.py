"""A program's inputs as labelled tables: a folder of CSV files, or one .xlsx workbook."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeAlias

from legacy_port.cardio.ages import DATE_HINT, age_group, looks_like_a_date
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.files import Content, FilePath, locate
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import decimal_marks, readings, spell
from legacy_port.cardio.sheets import Cell, Sheet, csv_lines, read_sheet, read_xlsx, xlsx_bytes
from legacy_port.cardio.writer import flatten

_HEADER_WITHIN = 50


def _plain(name: Cell) -> str:
    """A heading or label, whatever its case, spacing and hyphens."""
    return re.sub(r"[\s_-]+", "_", (name if isinstance(name, str) else spell(name)).strip().casefold())


def _heading(cell: Cell, wanted: Collection[str]) -> str:
    """A heading, or ours for one that a census table has: ``age_5`` for ``5-9``, and ``county`` for ``fips``."""
    plain = _plain(cell)
    if plain in wanted:
        return plain
    group = age_group(cell) if isinstance(cell, str) else None
    if group and (group.open or group.last is not None):
        return f"age_{group.first}"
    return "county" if plain == "fips" and "county" in wanted else plain


@dataclass(frozen=True, eq=False)
class Table:
    """A kind of table. A field with labels takes one column for each label."""

    name: str
    title: str
    fields: tuple[Field, ...]
    keys: int = 0
    """How many leading columns tell one row from another. A row that repeats them is refused."""
    optional: bool = False
    """Whether the table may be left out."""
    extras: tuple[Field, ...] = ()
    """Columns that are read if they are there, are blank if not, and are never exported."""

    @cached_property
    def columns(self) -> dict[str, Field]:
        """Each column's heading, and the field that it belongs to."""
        return {heading: field for field in self.fields for heading in field.labels or (field.name,)}

    @cached_property
    def readable(self) -> dict[str, Field]:
        """``columns``, and the extras."""
        return self.columns | Table(self.name, self.title, self.extras).columns


Contents: TypeAlias = Mapping[Table, Iterable[Sequence[Any]]]
"""The rows of each table. Lists and arrays within a row give their items in turn; None is an empty cell."""


@dataclass(frozen=True)
class Row:
    """One row. A cell that is not what is asked for is an error of the log, and then zero."""

    table: Table
    cells: dict[str, Cell]
    file: str
    number: int
    marks: str
    """The decimal marks that the file may be using."""
    log: Log

    def place(self, column: str | None = None) -> Place:
        """Where the row, or one of its cells, lies."""
        return Place(self.file, self.number, field=column and f"column {column}", unit="row")

    def blank(self, column: str) -> bool:
        """Whether a cell is empty."""
        return self.cells[column] == ""

    def text(self, column: str) -> str:
        """A cell as text."""
        cell = self.cells[column]
        return cell if isinstance(cell, str) else spell(cell)

    def choice(self, column: str, choices: Sequence[str]) -> int:
        """Which of ``choices`` a cell names, whatever its case."""
        given = _plain(self.cells[column])
        for index, choice in enumerate(choices):
            if _plain(choice) == given:
                return index
        text = self.text(column)
        self.log.error(f"{text!r} is not known{suggestion(text, choices)}", self.place(column))
        return 0

    def real(self, column: str, default: float | None = None) -> float:
        """A cell as a number. An empty cell is ``default``, or an error if there is none."""
        cell = self.cells[column]
        if cell == "" and default is not None:
            return default
        value = self._parse(cell, column) if isinstance(cell, str) else cell
        self.table.readable[column].check(value, self.log, partial(self.place, column))
        return value

    def integer(self, column: str, default: int | None = None) -> int:
        """A cell as a whole number."""
        value = self.real(column, default)
        if value != int(value) or abs(value) > 2**53:
            self.log.error(f"{self.text(column)} is not a whole number of 15 digits or fewer", self.place(column))
            return 0
        return int(value)

    def reals(self, field: Field, default: float | None = None) -> list[float]:
        """The numbers in a field's columns."""
        return [self.real(column, default) for column in field.labels]

    def _parse(self, text: str, column: str) -> float:
        found = readings(text, self.marks)
        if len(found) == 1:
            return found[0]
        if found:
            either = " or ".join(map(spell, found))
            cause = f"{text!r} may be {either}, and the tables do not settle it; give --decimal point or comma"
        elif not text:
            cause = "the cell is empty; type 0 if zero is meant"
        else:
            unit = self.table.readable[column].unit
            cause = f"{text[:60]!r} is not a number" + (f" (the unit is {unit})" if unit else "")
        self.log.error(cause, self.place(column))
        return 0.0


def are_tables(path: FilePath) -> bool:
    """Whether a path names tables rather than a deck."""
    return locate(path).is_dir() or Path(path).suffix.lower() == ".xlsx"


class Workbook:
    """The tables in a folder (NAME.csv or NAME.xlsx each) or in one workbook (a sheet each).

    ``decimal`` is the decimal mark, for files whose own numbers do not show it.
    """

    def __init__(self, path: FilePath, log: Log, decimal: str | None = None, encoding: str | None = None) -> None:
        self.path = locate(path)
        self.log = log
        self._decimal = decimal
        self._encoding = encoding
        self._rows: dict[Table, list[Row]] = {}

    def has(self, table: Table) -> bool:
        """Whether a table is there."""
        return _plain(table.name) in self._sources

    def expect(self, tables: Iterable[Table]) -> None:
        """Warn of any file or sheet that is none of these tables: it may be an optional one, misspelt."""
        known = list(dict.fromkeys(_plain(table.name) for table in tables))
        for name, (source, *_) in self._sources.items():
            if name not in (*known, "readme") and not name.startswith(("~$", ".")):
                where = Place(source.name if isinstance(source, Sheet) else str(source))
                self.log.warn(f"is not one of the tables, and is not read{suggestion(name, known)}", where)

    def place(self, table: Table) -> Place:
        """Where a table lies, for a problem that belongs to no one row."""
        source = self._sources.get(_plain(table.name), [self.path])[0]
        return Place(source.name if isinstance(source, Sheet) else str(source))

    def rows(self, table: Table) -> list[Row]:
        """The rows under a table's header. An optional table that is absent has none."""
        if table not in self._rows:
            self._rows[table] = self._read(table)
        return self._rows[table]

    @cached_property
    def _sources(self) -> dict[str, list[Path | Sheet]]:
        sources: dict[str, list[Path | Sheet]] = {}
        if not self.path.is_dir():
            return {_plain(title): [sheet] for title, sheet in read_xlsx(self.path).items()}
        for file in sorted(self.path.iterdir()):
            if file.suffix.lower() in (".csv", ".tsv", ".xlsx"):
                sources.setdefault(_plain(file.stem), []).append(file)
        return sources

    def _sheet(self, table: Table) -> Sheet:
        source, *others = self._sources[_plain(table.name)]
        if isinstance(source, Sheet):
            return source
        if others:
            raise refusal(f"{source} and {others[0]} both hold the table {table.name}; keep one")
        return read_sheet(source, self.log, self._encoding)

    def _read(self, table: Table) -> list[Row]:
        if not self.has(table):
            if table.optional:
                return []
            name = f"{table.name}.csv" if self.path.is_dir() else f"sheet {table.name}"
            raise refusal(f"there is no {name} ({table.title})", Place(str(self.path)))
        return self.rows_in(self._sheet(table), table)

    def rows_in(self, sheet: Sheet, table: Table) -> list[Row]:
        """The rows of any sheet, read as a table of this kind."""
        start, positions = self._header(table, sheet)
        header, body = sheet.rows[start][1], sheet.rows[start + 1 :]
        marks = self._decimal or decimal_marks(
            (c for _, cells in body for c in cells if isinstance(c, str)), sheet.delimiter
        )
        rows: list[Row] = []
        blanks: dict[str, Cell] = dict.fromkeys(table.readable, "")
        keys = list(table.columns)[: table.keys]
        narrow = "; keep only the rows for one area and year" * (len(positions) < len(header))
        seen: dict[tuple[str, ...], int] = {}
        for number, cells in body:
            named = blanks | {name: cells[at] for name, at in positions.items() if at < len(cells)}
            row = Row(table, named, sheet.name, number, marks, self.log)
            key = tuple(_plain(named[name]) for name in keys)
            if len(cells) > len(header):
                cause = f"{len(cells)} cells under {len(header)} headings; is there a comma in a number?"
                self.log.error(cause, row.place())
            elif key and seen.setdefault(key, number) != number:
                self.log.error(f"repeats row {seen[key]} ({', '.join(filter(None, key))}){narrow}", row.place())
            else:
                rows.append(row)
        if not (rows or table.optional):
            raise refusal("there are no rows under the header", Place(sheet.name))
        return rows

    def fits(self, table: Table) -> bool:
        """Whether a table is there with all its columns. Two kinds of table may share a name."""
        found = _find_header(table, self._sheet(table))[1] if self.has(table) else []
        return all(_plain(name) in found for name in table.columns)

    def _header(self, table: Table, sheet: Sheet) -> tuple[int, dict[str, int]]:
        """Which row is the header, and where each column is."""
        if not sheet.rows:
            raise refusal(f"is empty; its header should be {','.join(table.columns)}", Place(sheet.name))
        wanted, (start, found) = {_plain(name): name for name in table.readable}, _find_header(table, sheet)
        place = Place(sheet.name, sheet.rows[start][0], unit="row")
        if missing := [name for plain, name in wanted.items() if plain not in found and name in table.columns]:
            dated = missing[0].startswith("age_") and any(looks_like_a_date(str(c)) for c in sheet.rows[start][1])
            raise refusal(f"the header lacks {', '.join(missing)}" + f"; {DATE_HINT}, as in age_5" * dated, place)
        if twice := [name for plain, name in wanted.items() if found.count(plain) > 1]:
            raise refusal(f"the header has {', '.join(twice)} more than once", place)
        extra = [name for name in found if name and name not in wanted]
        people = [name for name, field in table.readable.items() if name.startswith("age_") and field.unit == "persons"]
        if people and (ages := [name for name in extra if re.fullmatch(r"age_\d+", name)]):
            groups = ", ".join(name.removeprefix("age_") for name in people)
            self.log.error(
                f"the people in {', '.join(ages)} would be lost; add them to the groups from {groups}", place
            )
        elif extra:
            self.log.warn(f"these columns are not read: {', '.join(extra)}", place)
        return start, {name: found.index(plain) for plain, name in wanted.items() if plain in found}


def _find_header(table: Table, sheet: Sheet) -> tuple[int, list[str]]:
    """The row that has most of a table's headings, there being perhaps a title above it, and its headings."""
    wanted = set(map(_plain, table.readable))
    rows = ([_heading(cell, wanted) for cell in cells] for _, cells in sheet.rows[:_HEADER_WITHIN])
    return max(enumerate(rows), key=lambda row: len(wanted.intersection(row[1])), default=(0, []))


def read_table(path: FilePath, table: Table, log: Log, decimal: str | None, encoding: str | None) -> list[Row]:
    """The rows of one table that is in a file of its own, under any name."""
    return Workbook(path, log, decimal, encoding).rows_in(read_sheet(path, log, encoding), table)


def table_files(path: FilePath, contents: Contents, heading: str) -> dict[FilePath, Content]:
    """The files that hold some tables at ``path``, with a guide to their columns under ``heading``."""
    grids = {t.name: [list(t.columns), *(flatten(row) for row in rows)] for t, rows in contents.items()}
    guide = [[heading]]
    for table in contents:
        guide += [[], [f"{table.name}: {table.title}"]]
        for field in (*table.fields, *table.extras):
            names = f"{field.labels[0]} ... {field.labels[-1]}" if field.labels else field.name
            guide.append(
                [
                    "",
                    names + " (may be added)" * (field in table.extras),
                    field.meaning + (f" ({field.unit})" if field.unit else ""),
                ]
            )
    if Path(path).suffix.lower() == ".xlsx":
        return {path: xlsx_bytes(grids | {"README": guide})}
    if Path(path).suffix.lower() in (".csv", ".xls", ".ods"):
        raise refusal("there are several tables; name a folder, or an .xlsx workbook", Place(str(path)))
    files: dict[FilePath, Content] = {Path(path, f"{name}.csv"): csv_lines(rows) for name, rows in grids.items()}
    return files | {Path(path, "README.txt"): "".join("  ".join(line) + "\n" for line in guide)}
