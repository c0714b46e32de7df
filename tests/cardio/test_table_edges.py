"""Headers, rows, cells and decimal marks: each rule on both sides of its threshold, and the place that it names."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.cells import Unreadable
from legacy_port.cardio.decimal_marks import MarkedCell, choose_marks
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.headers import has_header
from legacy_port.cardio.layout import Field
from legacy_port.cardio.numerals import marks_shown, parse_number, read_numeral, readings
from legacy_port.cardio.rows import Origin, Row, Table, label_value, plain_heading, plain_numbers
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.cardio.tables import Workbook, table_files

PEOPLE = Field("people", "residents", "persons", labels=("male", "female"))
COUNTS = Table("counts", "by sex", (Field("year"), PEOPLE), keys=1, extras=(Field("note", "a remark"),))
NAMED = Table("t", "", (Field("county"),), extras=(Field("name"),))
AGED = Table("t", "", (Field("county"), Field("people", unit="persons", labels=("age_0", "age_5"))))
RATES = Table("t", "", (Field("county"), Field("rate", labels=("age_15", "age_20"))), oldest=24)


def read(text, table=COUNTS):
    """The cells of each row that is kept, and every message. A slash ends a line."""
    log = Log("collect")
    rows = read_rows(parse_csv(text.split("/"), "f"), table, log)
    return [[row.cells[column] for column in table.columns] for row in rows], list(map(str, log.messages))


@pytest.mark.parametrize(
    ("text", "kept", "message"),
    [
        ("year,male,female/1,2,3/* rounded,down/Note: two", 1, "f, row 3: the notes from here on"),
        ("year,male,female/1,2,3/Note,7", 1, "f, row 3: the row is short"),
        ("year,male,female/1,2,3/Note,a,b", 2, None),
        ("year,male,female/1,2,3/Table 9", 1, "f, row 3: the row is short"),
        ("year,male,female,note/1,2,3,/2,2,3,/3,2,3,7", 3, None),
        ("year,male,female,note/1,2,3,/2,2,3,/3,2,3,a,", 3, None),
        ("year,male,female,note/1,2,3,7,/2,2,3,7,/3,2,3,7,", 3, None),
        ("year,male,female/1,2,3/2,2,3/3,2,3,", 3, None),
        ("year,male,female/1,2,3/2,2,3,4,5", 1, "f, row 3: 5 cells under 3 headings"),
        ("year,male,female,note/1,2,3,a/2,2,3", 2, None),
        ("year,male,female/,2,3/,2,3", 1, "f, row 3: repeats row 2 (which has no label either)"),
        ("year,male,female,total/1,2,3,5/2,2,3,/3,2,x,9", 3, None),
        ("year;male;female;total/1;2;3;1,234", 1, None),  # an ambiguous total is not held against its row
        ("year,male,female,total/1,2,3,7", 1, "f, row 2 (column total): the total is 7, but the figures that are"),
        ("year,male,female,total,sum/1,2,3,5,9", 1, "f, row 1: these columns are not read: sum"),
        ("year,,male,female/1,,2,3", 1, None),
        ("Table,7/year,male,female/1,2,3", 1, None),
        ("a title/" * 49 + "year,male,female/1,2,3", 1, None),
        ("year,male,female/total,a,b/1,2,3", 2, None),
        ("year,male,female/1,a,b/2,2,3", 2, None),
        ("year,male,female/x,,/1,2,3", 2, None),
        ("year,male,female/x,y,5/1,2,3", 2, None),
        ("year,male,female/a,b,c/d,e,f", 2, None),
    ],
)
def test_which_rows_are_kept_and_what_is_said(text, kept, message):
    rows, messages = read(text)
    assert len(rows) == kept
    assert [text[: len(message or "")] for text in messages] == ([message] if message else [])


def test_words_under_a_note_are_not_taken_for_notes():
    _, messages = read("year,male,female/1,2,3/Source: us/see,also")
    assert [message[:26] for message in messages] == ["f, row 3: the row is short", "f, row 4: the row is short"]


def test_a_table_of_one_column_has_no_notes():
    assert read("name/Source", Table("t", "", (Field("name"),))) == ([["Source"]], [])


@pytest.mark.parametrize(
    ("text", "table", "message"),
    [
        ("", COUNTS, "f: is empty; its header should be year,male,female"),
        ("a title/" * 50 + "year,male,female/1,2,3", COUNTS, "f, row 1: the header lacks year, male, female"),
        ("year,male,female/,Estimate/1,2,3", COUNTS, "f, row 2: this looks like a second header row"),
        ("year,male,female/a,b,/1,2,3", COUNTS, "f, row 2: this looks like a second header row"),
        ("county,0-4,5-9,AGE999/1,2,3,4", AGED, "f, row 1: 'AGE999' is not an age group"),
    ],
)
def test_a_header_that_is_refused(text, table, message):
    with pytest.raises(InputError) as refused:
        read(text, table)
    assert str(refused.value).startswith(message)


def test_a_repeated_key_is_explained():
    assert read("year,male,female/1,2,3/1,4,5") == ([["1", "2", "3"]], ["f, row 3: repeats row 2 (1)"])
    assert read("year,male,female,state/1,2,3,a/1,4,5,b")[1][1].endswith("keep only the rows for one area and year")
    by_age = Table("t", "", (Field("age"), Field("n")), keys=1)
    assert read("age,n/5,1/5-9,1", by_age)[1] == ["f, row 3: the age group '5-9' overlaps or repeats row 2 (5)"]
    assert read("age,n/5,1/5,1", by_age)[1] == ["f, row 3: repeats row 2 (5)"]
    assert len(read("county/1/1", NAMED)[0]) == 2


@pytest.mark.parametrize(
    ("text", "county", "unread"),
    [
        ("county,fips/53,47105", "53", "fips"),
        ("county,fips,name/Loudon,47105,x", "47105", "county"),
        ("fips,county/47105,Loudon/47107,McMinn", "47105", None),
        ("county,fips,geoid/Loudon,47105,47105", "Loudon", "fips, geoid"),
    ],
)
def test_which_column_is_the_county(text, county, unread):
    rows, messages = read(text, NAMED)
    assert rows[0] == [county]
    assert messages == ([f"f, row 1: these columns are not read: {unread}"] if unread else [])


def test_narrower_columns():
    assert read("county,0,1-4,5+/1,0,2,3/2,,,3/3,1.5,0,3", AGED) == (
        [["1", 2, "3"], ["2", "", "3"], ["3", 1.5, "3"]],
        [],
    )
    assert read("county,0,1-4,5+/1,-1,3,3", AGED) == (
        [["1", 2, "3"]],
        ["f, row 2 (column 0): -1 people is fewer than none"],
    )
    log = Log()
    read_rows(Sheet("f", [(1, ["county", "0", "1-4", "5+"]), (2, [1.0, -1.0, 3.0, 3.0])]), AGED, log)
    assert "fewer than none" in log.texts("warning")[0]


def test_rates_outside_a_tables_ages_and_a_total_of_rates_are_only_unread():
    rows, messages = read("county,15-19,20-24,25-29,total/1,.1,.2,.3,.6", RATES)
    assert rows == [["1", ".1", ".2"]]
    assert messages == ["f, row 1: these columns are not read: 25_29, total"]


def test_a_header_needs_every_column_but_the_extras():
    found = [has_header(COUNTS, parse_csv([text], "f")) for text in ("year,male,female", "year,male,note", "")]
    assert found == [True, False, False]


@pytest.mark.parametrize(
    ("cells", "delimiter", "marks", "message"),
    [
        ("", ",", ".", ""),
        ("1,234", ";", ".,", ""),
        ("1.2.3", ",", ".", ""),
        ("0,5", ";", ",", ""),
        ("0.5", "", ".", ""),
        ("0,5", "", ",", "'0,5' is out of step with the other cells: it would make the decimal mark a comma; correct"),
        ("0,5 0,5", ",", ",", ""),
        ("0.5" + " 1,234" * 9, ",", ".", ""),
        ("0,5 0,5" + " 1,234" * 8, ";", ",", ""),
        (
            "0,5 0,5" + " 1,234" * 9,
            ";",
            ",",
            "a comma, and '1,234' would be 1.234; correct it, or give --decimal comma",
        ),
        ("0,5 1,234 2,345", ";", ",", "row 1 (column a): '0,5' is out of step"),
        ("0,5 1,5 2.5 3,5 4.5", ";", ".,", "row 3 (column a): '2.5' needs a decimal point, but '0,5' in row 1 a comma"),
        ("1,234 1.234 2.345", ",", ".", "row 2 (column a): '1.234' is read as 1.234 people"),
    ],
)
def test_the_decimal_mark(cells, delimiter, marks, message):
    log = Log("collect")
    figures = [MarkedCell(text, row, "a", counts_people=True) for row, text in enumerate(cells.split(), 1)]
    assert choose_marks(figures, delimiter, "f", log) == marks
    assert len(log.messages) == bool(message)
    assert message in "".join(map(str, log.messages))


def test_one_witness_settles_one_cell_of_another_column_and_rates_may_have_three_decimals():
    log = Log()
    assert choose_marks([MarkedCell("0,5", 1, "a"), MarkedCell("1.234", 1, "b")], ";", "f", log) == ","
    assert choose_marks([MarkedCell("1.234", 1, "b")], ",", "f", log) == "."
    assert not log.messages


def test_numbers_as_spreadsheets_write_them():
    texts = ("(12)", "(12", "12)", "1,234,567.5", "1,234 567", "1e999", "12,34")
    assert [parse_number(text, ".") for text in texts] == [-12, None, None, 1234567.5, None, None, None]
    assert [marks_shown([text]) for text in ("0,5", "0.5", "1,234", "12", "a,b")] == [{","}, {"."}, *[set()] * 3]
    assert readings("1,234", ".,") == [1.234, 1234]


def test_the_digits_that_a_numeral_shows():
    assert [read_numeral(text).scientific for text in ("1.5", "1.5E2", "1.5+102")] == [False, True, True]
    assert [read_numeral(text).decimals for text in ("0.0", "0.0E+00", "1.0E-400", "1.25E-323")] == [1, 323, 323, 323]
    assert [read_numeral("0" * count).kind.name for count in (400, 401)] == ["NUMBER", "UNREADABLE"]
    assert [read_numeral(text).value for text in ("-inf", "inf")] == [-float("inf"), float("inf")]


@pytest.mark.parametrize(
    ("cell", "column", "value"),
    [
        (3.0, "area", "3"),
        (3.0, "year", 3),
        ("3.0", "area", "3.0"),
        ("5-9", "year", "5_9"),
        ("Both sexes", "sex", "all"),
        ("Non-White", "race", "nonwhite"),
        ("Total", "area", "total"),
        ("M", "area", "m"),
    ],
)
def test_what_a_label_means(cell, column, value):
    assert label_value(cell, column) == value


def test_a_lone_letter_in_a_heading_is_no_sex():
    assert [plain_heading(text) for text in ("Native Men", "F")] == ["native_male", "f"]


def row_of(cell, column="x", marks="."):
    table = Table("t", "", (Field(column, high=1e17),))
    return Row(table, {column: cell}, 7, Origin("f", {}, marks, Log("collect")))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("x", "'x' is not a number"),
        ("9" * 309, f"'{'9' * 60}' is not a number"),
        (Unreadable("<merged>"), "the cell is merged"),
        ("1.5", "1.5 is not a whole number of 15 digits or fewer"),
        ("-1e16", "-1e16 is not a whole number of 15 digits or fewer"),
    ],
)
def test_a_bad_cell_is_reported_and_is_then_zero(cell, cause):
    row = row_of(cell)
    assert row.integer("x") == 0
    assert row.log.texts("error") == (f"f, row 7 (column x): {cause}",)


def test_whole_numbers_defaults_and_choices():
    assert row_of("999999999999999").integer("x") == 999_999_999_999_999
    assert [row_of(cell).integer("x", 4) for cell in ("", "0")] == [4, 0]
    assert [row_of(cell, "age").choice("age", ("0", "5", "10")) for cell in ("5", "10+", "5+", "10-14")] == [1, 2, 0, 0]
    merged = row_of(Unreadable("<merged>"))
    merged.text("x")
    assert merged.log.texts("error") == ("f, row 7 (column x): the cell is merged",)
    assert [plain_numbers(cells) for cells in (["1", 2.5], [2.5], ["1", ""], ["1", "-1"])] == [
        [1, 2.5],
        [2.5],
        None,
        None,
    ]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "counts.csv").write_text("year,male,female\n1,2,3\n2,4,5\n")
    return tmp_path


def test_tables_narrowed_to_some_rows(folder):
    book = Workbook(folder, Log())
    assert book.is_unread(COUNTS)
    _, second = book.rows(COUNTS)
    assert not book.is_unread(COUNTS)
    assert not book.is_unread(NAMED)
    assert book.keeping({COUNTS: [second]}).rows(COUNTS) == [second]
    emptied = book.keeping({COUNTS: []})
    assert not emptied.has(COUNTS)
    assert len(emptied.whole().rows(COUNTS)) == 2
    with pytest.raises(InputError, match=r"counts\.csv: there are no rows for the years"):
        emptied.rows(COUNTS)
    optional = Table("counts", "", COUNTS.fields, optional=True)
    assert book.keeping({optional: []}).rows(optional) == []


def test_only_what_may_be_a_misspelt_table_is_named(folder):
    for name in ("cuonts.csv", "README.csv", "notes.txt", "~$counts.csv", ".hidden.csv", "counts.html", "other.html"):
        (folder / name).touch()
    (folder / "folder.csv").mkdir()
    book = Workbook(folder, Log())
    book.expect([COUNTS])
    cause = "is not one of the tables, and is not read; choose from counts"
    assert book.log.texts("warning") == (f"{folder / 'cuonts.csv'}: {cause}",)
    with pytest.raises(InputError, match=r"there is no t\.csv"):
        book.rows(NAMED)


def test_the_guide_to_exported_tables(tmp_path):
    files = table_files(tmp_path, {COUNTS: [[1, [2, None]]]}, "Heading")
    assert list(files[tmp_path / "counts.csv"]) == ["year,male,female\n", "1,2,\n"]
    assert files[tmp_path / "README.txt"].splitlines() == [
        "Heading",
        "",
        "counts: by sex",
        "  year  ",
        "  male ... female  residents (persons)",
        "  note (may be added)  a remark",
    ]
    with pytest.raises(InputError, match="there are several tables"):
        table_files(tmp_path / "all.csv", {COUNTS: []}, "")
