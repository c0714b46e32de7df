"""Names, dates, gaps and oversized numbers among a table's or a card's figures."""

import datetime

import openpyxl
import pytest

from legacy_port import Deck
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.formats import FormatError, plan
from legacy_port.cardio.headers import summed_columns
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.rows import Table, plain_numbers
from legacy_port.cardio.sheets import count_rows_of_figures, parse_csv, read_sheet
from legacy_port.machines.modern import Modern

PEOPLE = Field("people", "residents", "persons", low=1, high=100, labels=("male", "female"))
COUNTS = Table("counts", "", (Field("county"), PEOPLE), keys=1, extras=(Field("name"),))


def rows_of(text, table=COUNTS):
    """The rows, and their log. A slash ends a line."""
    log = Log("collect")
    return read_rows(parse_csv(text.split("/"), "f"), table, log), log


@pytest.mark.parametrize(("figures", "warned"), [("0,50", True), ("50,101", True), ("1,100", False)])
def test_either_end_of_a_run_of_figures_may_be_implausible(figures, warned):
    (row,), log = rows_of(f"county,male,female/1,{figures}")
    row.reals(PEOPLE)
    assert bool(log.texts("warning")) == warned


def test_digits_too_many_for_a_double_are_no_plain_number():
    assert plain_numbers(["9" * 400]) is None


def test_a_name_does_not_show_the_decimal_mark():
    (row,), _ = rows_of("county;name;male;female/1;2.5;7,5;8")
    assert row.real("male") == 7.5


def test_a_column_with_no_heading_is_named_even_if_only_a_later_row_reaches_it():
    table = Table("t", "", (Field("county"), Field("jobs")))
    _, log = rows_of("county,jobs,,other/1,2/3,4,5,6", table)
    assert "C (which has no heading)" in log.texts("warning")[0]


def test_beside_a_countys_name_its_fips_code_is_the_county():
    table = Table("t", "", (Field("county"), Field("jobs")))
    rows, _ = rows_of("county,fips,jobs/Loudon,105,2", table)
    assert rows[0].integer("county") == 105


def test_notes_are_left_off_a_table_of_two_columns():
    rows, log = rows_of("county,jobs/1,2/Source: a census", Table("t", "", (Field("county"), Field("jobs"))))
    assert len(rows) == 1
    assert "the notes from here on are not read" in log.texts("warning")[0]


def test_one_column_of_people_has_no_total():
    assert summed_columns(Table("t", "", (Field("people", unit="persons", labels=("all",)),))) == []
    assert summed_columns(COUNTS) == ["male", "female"]


def test_a_guarding_apostrophe_is_taken_off_even_if_every_line_has_one():
    assert parse_csv(["'=A,1", "'-B,2"], "f").rows == [(1, ["=A", "1"]), (2, ["-B", "2"])]


def test_a_cell_of_two_lines_swallows_no_row_though_its_neighbour_has_commas():
    sheet = parse_csv(['"two', 'lines","1,234"'], "f")
    assert sheet.rows == [(1, ["two\nlines", "1,234"])]


def test_what_is_no_plain_file_is_not_counted_ahead(tmp_path):
    assert count_rows_of_figures(tmp_path) == 0


def workbook_cells(tmp_path, *cells):
    book = openpyxl.Workbook()
    book.active.append(cells)
    book.save(tmp_path / "t.xlsx")
    log = Log()
    ((_, found),) = read_sheet(tmp_path / "t.xlsx", log).rows
    return found, log


def test_a_date_in_a_workbook_is_not_taken_for_its_serial_number(tmp_path):
    (date, number), log = workbook_cells(tmp_path, datetime.date(2020, 5, 9), 5)
    assert isinstance(date, str)
    assert number == 5
    assert log.texts("warning") == ()


def test_a_workbooks_number_at_the_end_of_the_doubles_is_no_figure(tmp_path):
    (large, too_large), _ = workbook_cells(tmp_path, 9e307, 1.5e308)
    assert large == 9e307
    assert isinstance(too_large, str)


def test_a_field_that_runs_on_to_another_card_is_blank_item_by_item():
    layout = Layout("run", "(F2.0)", (Field("X", count=3),))
    record = CardReader(Deck([" 1", "", " 3"]), Modern(), Log()).read(layout)
    assert not record.blank("X")
    assert [record.blank("X", index) for index in range(3)] == [False, True, False]


def test_a_blank_may_not_split_a_number_of_a_format():
    with pytest.raises(FormatError, match="a blank splits a number"):
        plan("(F1 0.2)", 1)
