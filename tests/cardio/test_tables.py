"""Tables as spreadsheets save them, and the rows and columns that are refused."""

import contextlib

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from legacy_port import InputError
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.cells import csv_lines
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.files import write_files
from legacy_port.cardio.layout import Field
from legacy_port.cardio.sheets import parse_csv
from legacy_port.cardio.tables import Table, Workbook, table_files
from legacy_port.cardio.text import decode, split_lines

TOWNS = Table("towns", "some towns", (Field("name"), Field("head_count", unit="persons", low=0), Field("rate")), keys=1)
EXPECTED = [("Nome", 12345, 0.5), ("Teller", 7, -1.25)]


def values(rows):
    return [(row.text("name"), row.real("head_count"), row.real("rate")) for row in rows]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **how):
        (tmp_path / "Towns.CSV").write_bytes(text.encode(encoding))
        return values(Workbook(tmp_path, how.pop("log", Log()), **how).rows(TOWNS))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "name,head_count,rate\nNome,12345,0.5\nTeller,7,-1.25",
        'name,head_count,rate\r\n"Nome","12,345",.5\r\nTeller,7,\u22121.25\r\n',
        "name;head_count;rate\nNome;12.345;0,5\nTeller;7;-1,25\n",
        "name;head_count;rate\nNome;12\u202f345;0,5\nTeller;7;(1,25)\n",
        "sep=;\nname;head_count;rate\nNome;12'345;0.5\nTeller;7;-1.25\n",
        "name\thead_count\trate\nNome\t12,345\t5E-01\nTeller\t7\t-1.25\n",
        'name,head_count,rate\nNome,12345,"0,5"\nTeller,7,"-1,25"\n',
        "Towns, 2020;;\n;;\nRate; NAME ;Head Count;;\n0,5;Nome;12345;;\n\n;;\n-1,25;Teller;7\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_what_spreadsheets_save(read, text, encoding):
    assert read(text, encoding) == EXPECTED


def test_an_ambiguous_mark_is_refused_until_it_is_given(read):
    text = "name;head_count;rate\nNome;1.234;1\n"
    with pytest.raises(InputError, match=r"row 2 \(column head_count\).*1.234 or 1234.*--decimal"):
        read(text)
    assert read(text, decimal=",")[0][1] == 1234


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("Nome,12,345,0.5", "row 2: 4 cells under 3 headings"),
        ("Nome,,1", "row 2 .column head_count.: the cell is empty"),
        ("Nome,1_0,1", "'1_0' is not a number .the unit is persons"),
        ("Nome,nan,1", "'nan' is not a number"),
        ("Nome,1,1\nnome,2,2", "row 3: repeats row 2"),
        ("", "no rows"),
    ],
)
def test_bad_rows(read, body, message):
    with pytest.raises(InputError, match=message):
        read(f"name,head_count,rate\n{body}\n")


def test_missing_and_unread_columns(read):
    with pytest.raises(InputError, match="the header lacks rate"):
        read("name,head_count\nNome,1\n")
    log = Log()
    read("name,head_count,rate,colour\nNome,-1,1,red\n", log=log)
    assert ["not read: colour" in log.texts("warning")[0], "persons" in log.texts("warning")[1]] == [True, True]


@pytest.mark.parametrize("where", ["folder", "book.xlsx"])
def test_text_stays_text_in_a_spreadsheet(tmp_path, where):
    rows = [("=1+1", 1.0, -2.0), ("@SUM(A1)", 2.0, 0.1 + 0.7), ('a "b", c', 3.0, 1e-9)]
    write_files(table_files(tmp_path / where, {TOWNS: rows}, "Towns"))
    assert values(Workbook(tmp_path / where, Log()).rows(TOWNS)) == rows
    if where == "folder":
        assert (tmp_path / "folder/towns.csv").read_text().splitlines()[1] == "'=1+1,1,-2"
    else:
        assert openpyxl.load_workbook(tmp_path / where)["towns"]["A2"].data_type == "s"


def test_a_damaged_workbook_is_named(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(b"PK\3\4 and no more")
    with pytest.raises(InputError, match=r"book.xlsx: cannot be read as an .xlsx"):
        Workbook(tmp_path / "book.xlsx", Log()).rows(TOWNS)


@given(text=st.text("ab =+-@',;\"1", min_size=1).map(str.strip).filter(bool), value=st.floats(-1e300, 1e300))
def test_cells_round_trip(text, value):
    lines = "".join(csv_lines([["x", "y"], [text, value]])).splitlines()
    found, number = parse_csv(lines, "file").rows[1][1]
    assert found == text
    assert float(number) == value


@given(
    data=st.binary(max_size=200)
    | st.text('1.,;"\n\t -e(', max_size=60).map(lambda t: b"name,head_count,rate\n" + t.encode())
)
def test_any_bytes_give_rows_or_a_clear_error(data):
    numbers = []
    with contextlib.suppress(InputError):
        sheet = parse_csv(split_lines(decode(data, "file", Log())), "file")
        numbers = [row[1] for row in values(read_rows(sheet, TOWNS, Log()))]
    assert all(abs(number) < float("inf") for number in numbers)


def test_an_extra_column_may_be_left_out():
    table = Table("t", "", (Field("name"),), extras=(Field("rate"),))
    for lines, rate in ((["name", "Nome"], 9), (["name,rate", "Nome,2"], 2)):
        (row,) = read_rows(parse_csv(lines, "file"), table, Log())
        assert row.real("rate", 9) == rate


COUNTS = Table("t", "", (Field("year"), Field("people", unit="persons", labels=("male", "female"))), keys=1)


def counts(*lines, log=None, decimal=None):
    rows = read_rows(parse_csv(list(lines), "file"), COUNTS, log or Log(), decimal)
    return [row.reals(COUNTS.fields[1]) for row in rows]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["year,male,female", "1,10"], "row 2: the row is short"),
        (["year,male,female,margin", "1,10,20,3", "2,20,3"], "row 3: the row is short.*margin"),
        (["year,male,female,note", "1,10,20", "2,1,200,20"], "row 2: the row is short"),
        (["year,male,female,note", "1,10,20,", "2,10,20,", "3,1,200,20,"], "row 4: 5 cells under 4 headings"),
        (["year,male,female", "3,1,1", "3.0,1,1"], "row 3: repeats row 2"),
        (["year,male,female", "3,1,1", "03,1,1"], "row 3: repeats row 2"),
        (["year;male;female", "3;0,5;0,5", "3,0;1;1"], "row 3: repeats row 2"),
        (["year,male,female,note", '1,1,1,"draft', "2,1,1,"], "line 2: a quote"),
        (["year,male,female,note", '1,1,1,"draft'], "line 2: a quote"),
        (["year,male,female,note", '1,1,1,"draft', "2,1,1,", '3,1,1,6" pipe', "4,1,1,"], "line 2: a quote"),
        (
            ["year,male,female", '1,"1,200","1,300"', '2,"1,20","1,300"'],
            r"row 3 \(column male\): '1,20' is out of step",
        ),
        (["year,male,female", "1,900,900", '2,"1,20",900'], "'1,20' is out of step"),
        (["year;male;female", "1;1.200;1.300", "2;1.20;900"], "'1.20' is out of step"),
        (["year;male;female", "1;1.200;900", "2;1.20;900"], "'1.20' is out of step"),
        (["year;male;female", *(f"{n};1,200;1,300" for n in range(5)), "5;1,20;1,30"], "'1,20' is out of step"),
        (["year;male;female", "1;0.5;0.25", "2;1,20;1"], "'1,20' needs a decimal comma"),
        (["year,male,,female,", ",Estimate,Margin,Estimate,Margin", "1,10,2,10,2"], "row 2: .*second header row"),
        (["year,male,female", "years,persons,persons", "1,10,10"], "row 2: .*second header row"),
        (["year,male,Males,female", "1,1,1,1"], "male more than once"),
        (["year,male,female", "1,1,\u0663"], "is not a number"),
    ],
)
def test_nothing_is_shifted_doubled_or_swallowed(lines, message):
    with pytest.raises(InputError, match=message):
        counts(*lines)


@pytest.mark.parametrize(
    "lines",
    [
        ["year,male,female,footnotes", '1,"1,200","1,300","1,2"'],
        ["Year,Males,Women", "1,1200,1300"],
        ["year,male,female,note", "1,1200,1300"],
        ["year,male,female,note", '1,1200,1300,"two', 'lines, of words"'],
        ["year,male,female", "1,1200,1300,,"],
        ["year,male,female", "1,1200,1300", "Source: the census of 2020", "Table P12"],
    ],
)
def test_harmless_oddities_are_read(lines):
    assert counts(*lines) == [[1200, 1300]]


def test_two_cells_that_show_the_mark_settle_eight():
    lines = ["year;male;female", "0;0,5;0,25", *(f"{year};1,200;1,300" for year in range(1, 5))]
    assert counts(*lines)[-1] == [1.2, 1.3]


def test_the_users_decimal_mark_settles_an_odd_cell():
    assert counts("year,male,female", '1,"1,200","1,20"', decimal=",") == [[1.2, 1.2]]


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        (["Population (in thousands)", "year,male,female", "1,1,1"], "the title says 'thousands'"),
        (["0,5,5", "year,male,female", "1,1,1"], "row 1: this row has figures"),
        (["year,,male,female", "1,7,1,1"], "B (which has no heading)"),
        (["year,male,female", "1,1.200,950"], "'1.200' is read as 1.2 people"),
        (["year,Both sexes,male,female", "1,30,10,10"], "the total is 30, but the figures that are read add up to 20"),
        (["year,male,female", "1,1,1", "Note: rounded"], "row 3: the notes from here on are not read"),
    ],
)
def test_what_is_not_read_or_is_doubtful_is_named(lines, warning):
    log = Log()
    counts(*lines, log=log)
    assert warning in log.texts("warning")[0]


def test_a_choice_goes_by_its_meaning():
    table = Table("t", "", (Field("sex"), Field("age"), Field("decade")))
    first, second = read_rows(parse_csv(["gender,age,decade", "F,5 to 9,2.0", "Men,5-14,1"], "file"), table, Log())
    assert [row.choice("sex", ("male", "female")) for row in (first, second)] == [1, 0]
    assert first.choice("decade", ("1", "2")) == 1
    assert first.choice("age", ("0", "5", "10")) == 1
    with pytest.raises(InputError, match="'5-14' is not known"):
        second.choice("age", ("0", "5", "10"))


def test_a_countys_code_goes_before_its_name():
    table = Table("t", "", (Field("county"),), extras=(Field("name"),))
    (row,) = read_rows(parse_csv(["County,FIPS", "Loudon,47105"], "file"), table, Log())
    assert row.integer("county") == 47105
    assert row.text("name") == "Loudon"
