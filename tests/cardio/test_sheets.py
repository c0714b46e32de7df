"""Grids of cells from CSV files and workbooks: delimiters, quotes, limits, and what is merged or hidden."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest

from legacy_port import InputError, limits
from legacy_port.cardio.cells import Merged, csv_cell
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.sheets import column_letters, parse_csv, read_sheet, read_tab
from legacy_port.cardio.xlsx import UNCALCULATED, ExcelFile, xlsx_bytes


def test_column_letters():
    assert [column_letters(n) for n in (0, 25, 26, 27, 52, 702)] == ["A", "Z", "AA", "AB", "BA", "AAA"]


@pytest.mark.parametrize(
    ("lines", "delimiter"),
    [(["a,b;c"], ";"), (["a,b;c", "d,e"], ","), (['"a;b",c'], ","), (["a"], ","), (['"sep=:"', "a,b"], ":")],
)
def test_the_delimiter(lines, delimiter):
    assert parse_csv(lines, "f").delimiter == delimiter


def test_rows_keep_their_numbers_and_their_typed_widths():
    sheet = parse_csv(["sep=,", "a, 'b ,'=1", ",,", 'c, "d,e",,'], "f")
    assert sheet.rows == [(2, ["a", "'b", "=1"]), (4, ["c", "d,e"])]
    assert sheet.typed_widths == {3: 3, 4: 4}
    assert parse_csv([], "f").rows == []


@pytest.mark.parametrize(
    ("cell", "swallows"), [("x\n1,2,3", True), ("x\n1,2", False), ("x\ny,z,w", False), ("1,2,3", False)]
)
def test_a_cell_of_several_lines_may_not_hold_a_row_of_figures(cell, swallows):
    lines = f'a,b,c\n"1,2,3,4",b,c\n1,2,"{cell}"'.split("\n")
    if swallows:
        with pytest.raises(InputError, match="f, line 3: a quote"):
            parse_csv(lines, "f")
    else:
        assert parse_csv(lines, "f").rows[2][1] == ["1", "2", cell]


def test_the_limits_of_a_table(monkeypatch):
    assert len(parse_csv([",".join("x" * 1000)], "f").rows[0][1]) == 1000
    with pytest.raises(InputError, match="f: columns: 1,001 is over the limit"):
        parse_csv([",".join("x" * 1001)], "f")
    with pytest.raises(InputError, match="f, line 2: cannot be read as CSV"):
        parse_csv(["a", '"' + "x" * 200_000], "f")
    monkeypatch.setattr(limits, "TABLE_ROWS", 1)
    with pytest.raises(InputError, match="f: rows: 2 is over the limit"):
        parse_csv(["a", "b"], "f")


def test_cells_as_they_are_written():
    assert [csv_cell(cell) for cell in (None, 2.0, "a;b", "-1", "a\tb")] == ["", "2", '"a;b"', "'-1", "a?b"]


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in (["a", "b", "c"], [1, 2, 3], [4]):
        book.active.append(row)
    return book


def saved(book, *replacements):
    """A workbook's bytes, with its XML changed as other programs would have written it."""
    data, changed = io.BytesIO(), io.BytesIO()
    book.save(data)
    with zipfile.ZipFile(data) as before, zipfile.ZipFile(changed, "w") as after:
        for name in before.namelist():
            text = before.read(name).decode()
            for old, new in replacements:
                text = text.replace(old, new)
            after.writestr(name, text)
    return changed.getvalue()


def first_sheet(data):
    file, log = ExcelFile(data, "f"), Log()
    return dict(read_tab(file, file.tabs[0], log).rows), " ".join(log.texts("warning"))


def test_a_merged_block_covers_just_its_own_cells_within_the_table(book):
    book.active["A4"], book.active["A6"] = 5, 6
    book.active.merge_cells("B2:D3")
    book.active.merge_cells("B4:C4")  # with nothing in it
    book.active.merge_cells("A5:A6")
    rows, _ = first_sheet(saved(book))
    merged = {
        f"{column_letters(at)}{number}": (cell.value, cell.from_above)
        for number, cells in rows.items()
        for at, cell in enumerate(cells)
        if isinstance(cell, Merged)
    }
    assert merged == {"C2": (2, False), "B3": (2, True), "C3": (2, False)}
    assert [len(cells) for cells in rows.values()] == [3, 3, 3, 1]


def test_rows_and_columns_of_no_size_are_hidden_and_empty_ones_do_not_matter(book):
    book.active.row_dimensions[2].height = 77
    book.active.row_dimensions[3].height = 20
    book.active.row_dimensions[9].hidden = True
    book.active.column_dimensions["A"].width = 77
    book.active.column_dimensions["B"].width = 20
    book.active.column_dimensions["F"].hidden = True
    _, said = first_sheet(saved(book, ('"77"', '"0"')))
    assert "rows are read like the rest (2);" in said
    assert "columns are read like the rest (A);" in said


@pytest.mark.parametrize(("count", "listed"), [(8, "7, 8)"), (9, "7, 8 and 1 more)")])
def test_many_hidden_rows_are_counted(book, count, listed):
    for number in range(1, count + 1):
        book.active.cell(number, 1, "x")
        book.active.row_dimensions[number].hidden = True
    assert listed in first_sheet(saved(book))[1]


def test_a_formula_that_gives_empty_text_is_empty_and_one_with_no_value_is_not(book):
    book.active["A3"], book.active["B3"] = "=1", "=2"
    calculated = (' fullCalcOnLoad="1"', ""), ('<c r="B3">', '<c r="B3" t="str">')
    assert first_sheet(saved(book, *calculated))[0][3] == [UNCALCULATED]


def test_a_workbook_that_is_too_wide_or_too_large(book, monkeypatch):
    book.active.cell(1, 1001, "x")
    with pytest.raises(InputError, match="columns: 1,001 is over the limit"):
        first_sheet(saved(book))
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    with pytest.raises(InputError, match=r"^f: bytes when unpacked"):
        first_sheet(saved(book))


def test_a_binary_workbook_and_other_formats_are_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "f", "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    with pytest.raises(InputError, match=r"f: is a binary \(.xlsb\) workbook"):
        read_sheet(tmp_path / "f", Log())
    (tmp_path / "f").write_text("%PDF-1.4")
    with pytest.raises(InputError, match="f: is a PDF file"):
        read_sheet(tmp_path / "f", Log())


def test_which_sheet_is_read(tmp_path):
    path, log = tmp_path / "Second.xlsx", Log()
    path.write_bytes(xlsx_bytes({"empty": [], "first": [[1]], "second": [[2]], "README": [["words"]]}))
    assert read_sheet(path, log).rows == [(1, [2])]
    assert log.texts("warning") == (f"{path}: only the sheet 'second' is read, and not 'first'",)
    assert read_sheet(path, log, title="first").rows == [(1, [1])]
    assert read_sheet(path, log, title="x", fits=lambda sheet: sheet.rows == [(1, [1])]).name.endswith("first")
    path.write_bytes(xlsx_bytes({"empty": [], "also empty": []}))
    with pytest.raises(InputError, match="has no visible sheet with anything in it"):
        read_sheet(path, log)


def test_an_exported_workbook_has_just_its_sheets_with_columns_wide_enough():
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"t": [["x" * 20, "y" * 99, "a\0"], [np.int64(3)]]})))
    assert book.sheetnames == ["t"]
    assert [book["t"].column_dimensions[letter].width for letter in "AB"] == [22, 60]
    assert [book["t"][cell].value for cell in ("C1", "A2")] == ["a?", 3]
