"""Which file or sheet holds each table of a folder or a workbook."""

from collections.abc import Iterable
from functools import cached_property, partial
from pathlib import Path

from legacy_port.cardio.cells import plain_name
from legacy_port.cardio.diagnostics import Log, Place, refusal, suggestion
from legacy_port.cardio.files import FilePath, display_name
from legacy_port.cardio.headers import has_header
from legacy_port.cardio.rows import OTHER_SPREADSHEETS, TABLE_SUFFIXES, Table
from legacy_port.cardio.sheets import Sheet, count_rows_of_figures, open_workbook, read_sheet, read_tab
from legacy_port.cardio.text import without_look_alikes
from legacy_port.cardio.xlsx import SAVE_AS, ExcelFile, Tab

_OTHER_DATA = (".txt", ".tab", ".dat", ".prn", ".json", ".xml", ".parquet", ".dta", ".sav", ".dbf", ".gz", ".zip", "")
"""A file with one of these endings is taken for a table only if it has a table's name."""


class Sources:
    """The files of a folder, or the sheets of a workbook, under the names of the tables that they may hold."""

    def __init__(self, path: Path, log: Log, encoding: str | None) -> None:
        self.path = path
        self.log = log
        self._encoding = encoding

    def has(self, table: Table) -> bool:
        """Whether any has a table's name."""
        return plain_name(table.name) in self._by_name

    def place(self, table: Table) -> Place:
        """Where a table lies, or would lie."""
        return self._place_of(self._by_name.get(plain_name(table.name), [self.path])[0])

    def read(self, table: Table) -> Sheet:
        """A table's cells."""
        source = self._only_source(table)
        if isinstance(source, Tab):
            return read_tab(self._excel_file, source, self.log)
        return sheet_for(table, source, self.log, self._encoding)

    def count_rows_of_figures(self, table: Table) -> int:
        """A quick count, which may fall short."""
        source = self._only_source(table)
        if isinstance(source, Tab):
            return self._excel_file.count_rows_of_figures(source)
        return count_rows_of_figures(source)

    def expect(self, tables: Iterable[Table]) -> None:
        """Warn of each that is none of these tables."""
        known = list(dict.fromkeys(plain_name(table.name) for table in tables))
        for name, sources in self._by_name.items():
            for source in sources:
                may_be_anything = isinstance(source, Path) and source.suffix.lower() in _OTHER_DATA
                if name not in (*known, "readme") and not may_be_anything:
                    cause = f"is not one of the tables, and is not read{suggestion(name, known)}"
                    self.log.warn(cause, self._place_of(source))
        if self.path.is_dir():
            for file, name in self._files.items():
                if name in known and name not in self._by_name:
                    self.log.warn(
                        f"has a table's name, but is not read; if it is that table, {SAVE_AS}", Place(str(file))
                    )

    @cached_property
    def _excel_file(self) -> ExcelFile:
        return open_workbook(self.path)

    @cached_property
    def _by_name(self) -> dict[str, list[Path | Tab]]:
        """The sheets or files that may hold each table, under its plain name. Files that can be read come first."""
        sources: dict[str, list[Path | Tab]] = {}
        if not self.path.is_dir():
            for tab in self._excel_file.tabs:
                sources.setdefault(_table_name(tab.title), []).append(tab)
            return sources
        for suffix in (*TABLE_SUFFIXES, *OTHER_SPREADSHEETS, *_OTHER_DATA):
            for file, name in self._files.items():
                if file.suffix.lower() == suffix:
                    sources.setdefault(name, []).append(file)
        return sources

    @cached_property
    def _files(self) -> dict[Path, str]:
        """The folder's files with their plain names, less those that spreadsheets and systems keep for themselves."""
        try:
            files = [file for file in self.path.iterdir() if not file.name.startswith(("~$", "."))]
        except OSError as error:
            raise refusal(f"cannot be read: {error.strerror}", Place(display_name(self.path))) from None
        return {file: _table_name(file.stem).removesuffix(".csv") for file in sorted(files) if not file.is_dir()}

    def _place_of(self, source: Path | Tab) -> Place:
        if isinstance(source, Tab):
            return Place(f"{self._excel_file.name}, sheet {source.title}")
        return Place(str(source))

    def _only_source(self, table: Table) -> Path | Tab:
        """The one sheet or file that holds a table. Of two, neither is taken for the other's copy."""
        source, *others = self._by_name[plain_name(table.name)]
        if isinstance(source, Path) and source.suffix.lower() not in (*TABLE_SUFFIXES, ".txt", ".tab"):
            raise refusal(
                f"is in a format ({source.suffix or 'unnamed'}) that is not read; {SAVE_AS}", Place(str(source))
            )
        for other in others:
            if isinstance(source, Tab) and isinstance(other, Tab):
                cause = f"the sheets {source.title!r} and {other.title!r} both hold the table {table.name}; keep one"
                raise refusal(cause, Place(self._excel_file.name))
            if isinstance(other, Path) and other.suffix.lower() in TABLE_SUFFIXES:
                raise refusal(f"{source} and {other} both hold the table {table.name}; keep one")
            self.log.warn(f"is not read: the table {table.name} is taken from {source}", self._place_of(other))
        return source


def _table_name(title: str) -> str:
    """The table that a file or a sheet is named for. Americans write ``labor_force``."""
    return plain_name(without_look_alikes(title)).replace("labor_force", "labour_force")


def sheet_for(table: Table, path: FilePath, log: Log, encoding: str | None) -> Sheet:
    """The cells of a table that is in a file of its own."""
    return read_sheet(path, log, encoding, title=table.name, fits=partial(has_header, table))
