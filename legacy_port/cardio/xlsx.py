"""Excel workbooks, through openpyxl: each cell's value, and what a reader of values alone would miss."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from legacy_port import limits
from legacy_port.cardio.cells import Unreadable
from legacy_port.cardio.diagnostics import Place, printable, refusal
from legacy_port.errors import InputError

SAVE_AS = "save it as .xlsx (Excel Workbook) or as CSV"

_STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
_EMPTY_CELLS = re.compile(rb'<c r="[^>/]*(?:/>|></c>)')
_EMPTY_ROWS = re.compile(rb'<row r="[^>/]*(?:/>|></row>)')
_UNNUMBERED = re.compile(rb'<(?:c|row)(?:[/>]| (?!r="))')
_FIGURE_TO_END_OF_ROW = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")?><v>[-0-9].*?</row>', re.DOTALL)
_SUPERSCRIPT = re.compile(rb'<vertAlign val="superscript" ?/>(?:\s*<[^t][^>]*>){1,12}?\s*<t(?: [^>]*)?>')
_YES = ("1", "true")


UNCALCULATED = Unreadable("<a formula that was never calculated: open the workbook, recalculate and save it>")


class MergedRange(NamedTuple):
    """Cells that show as one. Rows and columns count from 1, and the value is in the top left cell."""

    left: int
    top: int
    right: int
    bottom: int


@dataclass
class Worksheet:
    """What one worksheet holds. Rows and columns count from 1."""

    rows: dict[int, dict[int, Any]] = field(default_factory=dict)
    merged: list[MergedRange] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    stale: bool = False
    """Whether it has formulas whose stored values may be out of date."""


class Tab(NamedTuple):
    """A worksheet as the workbook lists it. ``member`` is its file within the archive."""

    title: str
    hidden: bool
    member: str


@contextlib.contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged file raises anything that zipfile, XML or openpyxl can
        raise refusal(f"cannot be read as an .xlsx workbook: {error}", Place(name)) from None


class ExcelFile:
    """An .xlsx or .xlsm file, strict or not. A worksheet is parsed only when it is asked for."""

    def __init__(self, data: bytes, name: str) -> None:
        from openpyxl.reader.excel import ExcelReader
        from openpyxl.reader.strings import read_string_table
        from openpyxl.styles.stylesheet import apply_stylesheet
        from openpyxl.xml.constants import SHARED_STRINGS

        self.name = name
        with _explained(name):
            reader: Any = ExcelReader(self._usual_archive(data), read_only=True, data_only=True, keep_links=False)
            reader.read_manifest()
            if strings := reader.package.find(SHARED_STRINGS):
                xml = _with_footnotes_marked(reader.archive.read(strings.PartName.lstrip("/")))
                reader.shared_strings = read_string_table(io.BytesIO(xml))
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            self.tabs = [
                Tab(sheet.name, sheet.state != "visible", link.target)
                for sheet, link in reader.parser.find_sheets()
                if link.Type.endswith("/worksheet")
            ]
            # openpyxl reports fullCalcOnLoad as set when the file does not mention it, so look at the file.
            settings = reader.archive.read(reader.parser.workbook_part_name)
        self._reader = reader
        self._awaits_calculation = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", settings))
        self._calculated_by_hand = bool(re.search(rb"""calcMode=["']manual""", settings))

    def _usual_archive(self, data: bytes) -> io.BytesIO:
        """The archive, with the names of strict Open XML changed to the usual ones, which openpyxl knows."""
        import zipfile

        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.namelist()
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.enforce(unpacked, limits.FILE_BYTES, f"{self.name}: bytes when unpacked")
            if "content.xml" in members:
                raise refusal(f"is an OpenDocument (.ods) file, which is not read; {SAVE_AS}", Place(self.name))
            if "xl/workbook.bin" in members:
                raise refusal(f"is a binary (.xlsb) workbook, which is not read; {SAVE_AS}", Place(self.name))
            if "xl/workbook.xml" not in members or b"purl.oclc.org/ooxml" not in archive.read("xl/workbook.xml"):
                return io.BytesIO(data)
            usual = io.BytesIO()
            with zipfile.ZipFile(usual, "w") as copy:
                for member in members:
                    content = archive.read(member)
                    for strict, transitional in _STRICT_NAMESPACES.items():
                        content = content.replace(strict, transitional)
                    copy.writestr(member, content)
            return usual

    def read(self, tab: Tab) -> Worksheet:
        """One worksheet. A formula gives the value that was last calculated for it."""
        from openpyxl.worksheet._reader import WorkSheetParser

        sheet = Worksheet()
        book = self._reader.wb
        with _explained(f"{self.name}, sheet {tab.title}"):
            xml = _without_empty_cells(self._reader.archive.read(tab.member))
            source = io.BytesIO(_with_footnotes_marked(xml))
            parser: Any = WorkSheetParser(source, self._reader.shared_strings, True, book.epoch, book._date_formats)
            parse_cell = parser.parse_cell
            parser.parse_cell = lambda element: self._judged(parse_cell(element), element, sheet)
            for number, cells in parser.parse():
                values = {cell["column"]: cell["value"] for cell in cells if cell["value"] is not None}
                sheet.rows.setdefault(number, {}).update(values)
            _read_appearance(parser, sheet)
        return sheet

    def count_rows_of_figures(self, tab: Tab) -> int:
        """How many rows of a worksheet have a number, without parsing it. The count may fall short."""
        with _explained(f"{self.name}, sheet {tab.title}"):
            return sum(1 for _ in _FIGURE_TO_END_OF_ROW.finditer(self._reader.archive.read(tab.member)))

    def _judged(self, cell: dict[str, Any], element: Any, sheet: Worksheet) -> dict[str, Any]:
        """A parsed cell, whose value is ``Unreadable`` if it is an error or only stands in for a formula's."""
        if cell["data_type"] == "e":
            cell["value"] = Unreadable(f"<the error {cell['value']}: mend the formula, or type the value>")
        elif len(element) and element[0].tag.endswith("}f"):
            # Programs that write formulas without working them out store nothing or 0, and ask Excel to calculate.
            no_value = cell["value"] is None and element.get("t") != "str"
            placeholder = self._awaits_calculation and not cell["value"]
            if no_value or placeholder:
                cell["value"] = UNCALCULATED
            elif self._awaits_calculation or self._calculated_by_hand:
                sheet.stale = True
        return cell


def _without_empty_cells(xml: bytes) -> bytes:
    """A worksheet without the cells and rows that have only a format. There may be millions, and parsing is slow."""
    if _UNNUMBERED.search(xml):  # then a cell's place is known only by counting the ones before it
        return xml
    return _EMPTY_ROWS.sub(b"", _EMPTY_CELLS.sub(b"", xml))


def _with_footnotes_marked(xml: bytes) -> bytes:
    """Text with a ^ before each superscript, so that 200 with footnote 1 is not read as 2001."""
    return _SUPERSCRIPT.sub(rb"\g<0>^", xml)


def _read_appearance(parser: Any, sheet: Worksheet) -> None:
    if parser.merged_cells:
        sheet.merged = [MergedRange(*cells.bounds) for cells in parser.merged_cells.mergeCell]
    for number, row in parser.row_dimensions.items():
        if row.get("hidden") in _YES or row.get("ht") == "0":
            sheet.hidden_rows.add(int(number))
    for column in parser.column_dimensions.values():
        if column.get("hidden") in _YES or column.get("width") == "0":
            last = min(int(column["max"]), limits.TABLE_COLUMNS)
            sheet.hidden_columns.update(range(int(column["min"]), last + 1))


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """A workbook with one worksheet for each entry. Text stays text, even if it starts with ``=``."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                plain = value.item() if isinstance(value, np.generic) else value
                cell = page.cell(number, column, printable(plain) if isinstance(plain, str) else plain)
                if isinstance(plain, str):
                    cell.data_type = "s"
                    size = page.column_dimensions[cell.column_letter]
                    size.width = min(max(size.width, len(plain) + 2), 60)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
