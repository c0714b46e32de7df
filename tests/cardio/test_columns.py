"""When a large table may be read a column at a time."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.bulk_tables import read_columns
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.cardio.tables import Table, Workbook

PEOPLE = Field("people", unit="persons", low=0, high=9, labels=("age_0", "age_5"))
TABLE = Table("t", "", (Field("year"), PEOPLE), keys=1, extras=(Field("note"),))


def lines(last="199,0,9", header="year,0,5,note", count=198):
    """The header and 199 rows, whose cells are those of ``last``, but for its first two."""
    delimiter = header[4]
    rest = last.split(delimiter)[2:]
    return [header, *(delimiter.join([str(year), "1", *rest]) for year in range(count)), last]


@pytest.mark.parametrize(
    ("text", "decimal", "marks"),
    [
        (lines(), None, "."),
        (lines(), ",", ","),
        (lines(count=197), None, None),
        (lines("0.0,0,9"), None, None),  # it repeats the first row
        (lines("199,0.5,9"), None, "."),
        (lines("199,1.500,9"), None, None),  # which draws a warning
        (lines('199,"0,5",9'), None, None),
        (lines("199;0;9", "year;0;5"), None, ".,"),
        (lines("199;0,5;9", "year;0;5"), None, ","),
        (lines("199,0;0;9", "year;0;5"), None, None),
        (lines("199,1,1,2", "year,0,5,total"), None, None),
        (lines("199,1,1,2", "year,0,1,5"), None, None),
        (lines("199,1,1,2", "year,0,5,other"), None, None),
    ],
)
def test_only_a_large_table_with_nothing_to_say_of_it(text, decimal, marks):
    log = Log()
    columns = read_columns(parse_csv(text, "f"), TABLE, log, decimal)
    assert (columns and columns.origin.marks) == marks
    assert log.messages == []


def test_a_workbook_is_read_by_row():
    assert read_columns(Sheet("f", parse_csv(lines(), "f").rows), TABLE, Log(), None) is None


@pytest.mark.parametrize(("cell", "is_plain"), [("0", True), ("9", True), ("-1", False), ("10", False), ("x", False)])
def test_a_row_is_plain_if_its_numbers_are_within_their_range(cell, is_plain):
    columns = read_columns(parse_csv(lines(f"199,{cell},2"), "f"), TABLE, Log(), None)
    values, plain = columns.numbers(PEOPLE.labels)
    assert plain.tolist() == [True] * 198 + [is_plain]
    assert values[0].tolist() == [1, 2]
    assert columns.row(198).cells == {"year": "199", "age_0": cell, "age_5": "2", "note": ""}
    assert str(columns.place(198)) == str(columns.row(198).place()) == "f, row 200"


def test_rows_are_counted_before_they_are_parsed_with_fifty_to_spare_for_titles(tmp_path):
    book = Workbook(tmp_path, Log())
    book.limit_rows(TABLE, 0, "rows")
    assert book.columns(TABLE) is None
    (tmp_path / "t.csv").write_text("\n".join(lines(header="year,young,old")))
    Workbook(tmp_path, Log()).limit_rows(TABLE, 149, "rows")
    with pytest.raises(InputError, match=r"t\.csv: rows: 199 is over the limit of 148"):
        Workbook(tmp_path, Log()).limit_rows(TABLE, 148, "rows")
