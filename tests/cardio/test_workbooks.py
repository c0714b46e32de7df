"""What a workbook or a folder can hold that a reader of values alone would miss."""

import datetime
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from legacy_port import InputError
from legacy_port.cardio import xlsx
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.tables import Table, Workbook, read_table

PEOPLE = Field("people", unit="persons", labels=("age_0", "age_5"))
TOWNS = Table("towns", "", (Field("county"), Field("sex"), PEOPLE), keys=2, optional=True)
GRID = [["county", "sex", "0-4", "5+"], [1, "male", 10, 20], [1, "female", 30, 40]]
EXPECTED = [(1, 10, 20), (1, 30, 40)]
CSV = "county,sex,0-4,5+\n1,male,10,20\n1,female,30,40\n"


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    book.active.title = "towns"
    for row in GRID:
        book.active.append(row)
    return book


@pytest.fixture
def path(tmp_path):
    return tmp_path / "towns.xlsx"


def rewrite(path, *replacements):
    """Change a workbook's XML, as other programs would have written it."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in replacements:
        assert any(old in text for text in members.values())
        members = {name: text.replace(old, new) for name, text in members.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)


def read(path, log=None):
    tables = Workbook(path, log or Log())
    tables.expect([TOWNS])
    return [(row.integer("county"), *row.reals(PEOPLE)) for row in tables.rows(TOWNS)]


def warnings_of(path):
    log = Log()
    assert read(path, log) == EXPECTED
    return " ".join(log.texts("warning"))


def test_text_is_cleaned_as_in_csv(book, path):
    book.active["C1"], book.active["D2"], book.active["B2"] = "0\u20134\u00a0", "\uff12\uff10", "\u200bmale"
    book.save(path)
    assert warnings_of(path) == ""


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("C2", "=5+5", "never calculated"),
        ("C2", "#DIV/0!", r"row 2 \(column 0-4\): the cell is the error #DIV/0!"),
        ("C2", CellRichText("200", TextBlock(InlineFont(vertAlign="superscript"), "1")), r"'200\^1' is not a number"),
        ("C2", True, "'True' is not a number"),
        ("C2", None, "the cell is empty"),
        ("D2", None, "the cell is empty"),
        ("D1", datetime.date(2021, 5, 9), "into a date"),
    ],
)
def test_cells_that_hold_no_number(book, path, cell, value, message):
    book.active[cell] = value
    book.save(path)
    with pytest.raises(InputError, match=message):
        read(path)


def test_an_error_is_no_name(book, path):
    book.active["B2"] = "#REF!"
    book.save(path)
    with pytest.raises(InputError, match="the error #REF!"):
        Workbook(path, Log()).rows(TOWNS)[0].text("sex")


def test_a_formulas_stored_value_is_believed_only_if_it_was_calculated(book, path):
    book.active["C2"] = "=5+5"
    book.save(path)
    rewrite(path, ("<v />", "<v>0</v>"))
    with pytest.raises(InputError, match="never calculated"):
        read(path)
    rewrite(path, ('<v>0</v></c><c r="D2"', '<v>10</v></c><c r="D2"'))
    assert "may be out of date" in warnings_of(path)
    rewrite(path, (' fullCalcOnLoad="1"', ""))
    assert warnings_of(path) == ""
    rewrite(path, ("<calcPr ", '<calcPr calcMode="manual" '))
    assert "may be out of date" in warnings_of(path)
    rewrite(path, ("</f><v>10</v>", "</f><v>0</v>"))
    assert read(path)[0] == (1, 0, 20)


def test_a_merged_label_applies_to_each_row(book, path):
    book.active.merge_cells("A2:A3")
    book.save(path)
    assert warnings_of(path) == ""


@pytest.mark.parametrize("cells", ["C2:D2", "C2:C3"])
def test_merged_people_are_not_counted_twice(book, path, cells):
    book.active.merge_cells(cells)
    book.save(path)
    with pytest.raises(InputError, match="merged with C2"):
        read(path)


def test_a_label_merged_sideways_does_not_fill_the_next_column(book, path):
    book.active.merge_cells("A2:B2")
    book.save(path)
    with pytest.raises(InputError, match="merged with A2"):
        Workbook(path, Log()).rows(TOWNS)[0].text("sex")


def test_a_merged_title_and_footnote_are_no_part_of_the_table(book, path):
    book.active.insert_rows(1)
    book.active["A1"], book.active["A5"] = "Towns", "Source: invented"
    book.active.merge_cells("A1:D1")
    book.active.merge_cells("A5:D5")
    book.save(path)
    assert "row 5: the notes" in warnings_of(path)


def test_what_is_hidden_is_read_and_named(book, path):
    book.active.row_dimensions[3].hidden = True
    book.active.column_dimensions.group("C", "D", hidden=True)
    book.active.sheet_state = "hidden"
    book.active = book.create_sheet("README")
    book.save(path)
    said = warnings_of(path)
    assert "rows are read like the rest (3)" in said
    assert "columns are read like the rest (C, D)" in said
    assert "this sheet is hidden" in said


def test_two_sheets_of_one_name_are_refused(book, path):
    book.copy_worksheet(book.active).title = "Towns "
    book.save(path)
    with pytest.raises(InputError, match="the sheets 'towns' and 'Towns ' both"):
        read(path)


def test_a_file_of_one_table_gives_the_sheet_that_is_meant(book, path):
    current = book.active
    old = book.copy_worksheet(current)
    old["C2"] = 999
    book.move_sheet(old, -1)
    book.save(path)
    assert "only the sheet 'towns' is read" in warnings_of(path.parent)

    current.title, old.title = "2020", "2010"
    book.save(path)
    with pytest.raises(InputError, match="any of the sheets '2010', '2020' may be meant"):
        read(path.parent)

    old.sheet_state = "hidden"
    book.active = current
    book.create_sheet("Notes", 0).append(["about these figures"])
    book.save(path)
    assert "and not 'Notes', '2010'" in warnings_of(path.parent)


def test_strict_open_xml_is_read(book, path):
    book.save(path)
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    rewrite(
        path,
        (usual + "spreadsheetml/2006/main", strict + "spreadsheetml/main"),
        (usual + "officeDocument/2006/relationships", strict + "officeDocument/relationships"),
    )
    assert warnings_of(path) == ""


@pytest.mark.parametrize("name", ["towns.xlsm", "towns.csv"])
def test_a_workbook_is_known_by_its_content(book, tmp_path, name):
    book.save(tmp_path / name)
    assert warnings_of(tmp_path) == ""


@pytest.mark.parametrize("name", ["towns.txt", "towns.csv.txt", "towns.csv.csv", "towns.tsv"])
def test_text_under_other_names_is_read(tmp_path, name):
    (tmp_path / name).write_text(CSV)
    assert warnings_of(tmp_path) == ""


@pytest.mark.parametrize("name", ["towns.xls", "towns.ods", "towns.numbers", "towns.csv.gz", "towns"])
def test_a_table_in_another_format_is_named(tmp_path, name):
    (tmp_path / name).write_text("anything")
    with pytest.raises(InputError, match=f"{name}: is in a format .* not read"):
        read(tmp_path)
    (tmp_path / "towns.csv").write_text(CSV)
    assert f"{name}: is not read: the table towns is taken from" in warnings_of(tmp_path)


def test_any_other_file_with_a_missing_tables_name_is_named(tmp_path):
    (tmp_path / "towns.html").write_text("anything")
    log = Log()
    assert read(tmp_path, log) == []
    assert "towns.html: has a table's name, but is not read" in log.texts("warning")[0]


def test_other_formats_are_known_by_their_content(path):
    path.write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
    with pytest.raises(InputError, match="old Excel"):
        read(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(InputError, match="OpenDocument"):
        read_table(path, TOWNS, Log(), None, None)


def test_a_table_twice_is_refused(book, path):
    book.save(path)
    path.with_suffix(".csv").write_text(CSV)
    with pytest.raises(InputError, match="both hold the table towns"):
        read(path.parent)


def test_cells_that_have_only_a_format_are_not_parsed(book, path):
    for row in book.active["A1:Z40"]:
        for cell in row:
            cell.number_format = "0.0"
    book.save(path)
    assert warnings_of(path) == ""
    with zipfile.ZipFile(path) as archive:
        trimmed = xlsx._without_empty_cells(archive.read("xl/worksheets/sheet1.xml"))
    assert trimmed.count(b"<c ") == 12
    assert trimmed.count(b"<row ") == 3


def test_an_empty_cell_keeps_its_place_where_cells_are_not_numbered():
    xml = b'<row r="1"><c r="A1" s="1"/><c><v>1</v></c></row>'
    assert xlsx._without_empty_cells(xml) == xml
