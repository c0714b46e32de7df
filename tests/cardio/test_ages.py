"""Age groups, however they are spelt, in headings and in rows."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from legacy_port import InputError
from legacy_port.cardio.age_rows import rows_by_age
from legacy_port.cardio.ages import AgeMisfitError, Ages, age_group, tile
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.sheets import parse_csv
from legacy_port.cardio.tables import Table

FIRSTS = (0, 5, 10, 15)
LABOUR = Ages((14, 18, 25, 35, 45, 65))
COLUMNS = tuple(f"age_{age}" for age in FIRSTS)
PEOPLE = Table("people", "", (Field("county"), Field("people", unit="persons", labels=COLUMNS)))
RATES = Table("rates", "", (Field("county"), Field("rate", unit="share", labels=COLUMNS)))
BY_ROW = Table("people", "", (Field("age"), Field("people", unit="persons")), keys=1, extras=(Field("note"),))


def rows(table, *lines, log=None):
    return read_rows(parse_csv(list(lines), "file"), table, log or Log())


def in_headings(labels, counts, log=None):
    (row,) = rows(PEOPLE, ",".join(["fips", *labels]), ",".join(map(str, [1, *counts])), log=log)
    return row.reals(PEOPLE.fields[1])


def in_rows(labels, counts, log=None):
    lines = [f"{label},{count}" for label, count in zip(labels, counts, strict=True)]
    return [row.real("people") for row in rows_by_age(rows(BY_ROW, "Age group,people", *lines, log=log), FIRSTS)]


either_way = pytest.mark.parametrize("read", [in_headings, in_rows])

SPELLINGS = {
    (0, 4): "Under 5 years|<5|< 5 yrs|00-04|0 to 4 years|AGE0004|Age 0-4|under age 5|4 and under|≤4|Y_LT5|UNDER5_TOT"
    "|.Under 5 years|pop0_4|Less than 5 years old",
    (0, 0): "<1|Under 1 year|0 years|< 1 year",
    (5, 9): '5 to 9|5 - 9|05-09|age_5_9|Ages 5 through 9|5-9 years of age|Y5-9|\'5-9|="5-9"|5 years to 9 years|5to9',
    (18, 19): "18 and 19 years|18 & 19|AGE1819_TOT",
    (20, 20): "20 years|Age 20 years",
    (85, None): "85+|85 +|85+ years|85 years+|85 and over|85 years and over|85 or older|Age 85 plus|AGE85PLUS_TOT|85p"
    "|85 & up|>=85|≥ 85|over 84|Over 85|Y_GE85|85_and_over|85-years-and-over|85 years old or more|85-999",
}


@pytest.mark.parametrize(("span", "labels"), SPELLINGS.items())
def test_spellings(span, labels):
    for label in labels.split("|"):
        assert age_group(label) == (*span, span[1] is None), label


@pytest.mark.parametrize(
    "label", ["", "Total", "2010", "9-5", "5 and 9", "5-Sep", "median age", "7.5", "0-4 male", "-5"]
)
def test_what_is_no_age_group(label):
    assert age_group(label) is None


@either_way
@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["0", "5", "10", "15"], [1, 2, 4, 8]),
        (["15+", "10-14", "5-9", "0-4"], [8, 4, 2, 1]),
        (["<1", "1-4", "5-9", "10-14", "15+"], [3, 4, 8, 16]),
        (["0", "1", "5", "10", "15", "20"], [3, 4, 8, 48]),
        (["0", "1-4", "5-9", "10-12", "13 and 14 years", "15-19", "20+"], [3, 4, 24, 96]),
        (["AGE04_TOT", "AGE59_TOT", "AGE1014_TOT", "AGE15PLUS_TOT"], [1, 2, 4, 8]),
        ([*map(str, range(15)), "15+"], [31, 31 * 2**5, 31 * 2**10, 2**15]),
    ],
)
def test_narrower_groups_are_added_up(read, labels, expected):
    log = Log()
    assert read(labels, [2**n for n in range(len(labels))], log) == expected
    assert not log.messages


@either_way
@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["0-4", "5-9", "10-14", "15+", "25+"], r"'15\+' and '25\+' overlap"),
        (["0-2", "2-4", "5-9", "10-14", "15+"], "'0-2' and '2-4' overlap"),
        (["0-5", "5-10", "10-15", "15+"], "'0-5' straddles"),
        (["0-4", "5-9", "7-9", "10-14", "15+"], "'5-9' and '7-9' overlap"),
        (["0-4", "5-9", "10-14", "15-19", "25+"], "nothing covers 20-24"),
        (["0", "5", "10", "15", "25"], "nothing covers 20-24"),
        (["0", "10", "15"], "nothing covers 5-9"),
        (["1-4", "5-9", "10-14", "15+"], "nothing covers 0,"),
        (["0", "5", "10"], r"nothing covers 15\+"),
        ([*map(str, range(7)), *map(str, range(8, 16))], "age 6|covers 7,"),
        (["0-4", "5-14", "15+"], "'5-14' straddles"),
        (["0-4", "5-9", "10+"], r"'10\+' straddles"),
        (["0", "4-Jan", "5-9", "10-14", "15+"], "into a date"),
        (["0-4", "5-Sep", "10-14", "15+"], "into a date"),
        (["0-4", "5-9", "Oct-14", "15+"], "into a date"),
        (["0-4", "2021-05-09 00:00:00", "10-14", "15+"], "into a date"),
        (["0-4", "44325", "10-14", "15+"], "into a date"),
    ],
)
def test_groups_must_tile_the_ages(read, labels, message):
    with pytest.raises(InputError, match=message):
        read(labels, [1] * len(labels))


@either_way
def test_a_closed_last_group_draws_a_warning(read):
    log = Log()
    assert read(["0-4", "5-9", "10-14", "15-19", "20-24"], [1] * 5, log) == [1, 1, 1, 2]
    assert "nobody over 24" in log.texts("warning")[0]


@either_way
def test_a_lone_number_among_ranges_draws_a_warning(read):
    log = Log()
    read(["0", "5-9", "10-14", "15+"], [1] * 4, log)
    assert "the age 0 is taken as 0-4" in log.texts("warning")[0]


@either_way
def test_a_total_is_checked_and_not_counted(read):
    log = Log("collect")
    assert read(["All ages", "0", "5", "10", "15"], [1000, 100, 200, 300, 400], log) == [100, 200, 300, 400]
    assert not log.messages
    read(["Total", "0", "5", "10", "15"], [1010, 100, 200, 300, 400], log)
    assert "the total is 1010, but" in log.messages[0].cause


@either_way
def test_an_empty_part_is_not_zero(read):
    with pytest.raises(InputError, match=r"(column 20\+|row 6).*empty"):
        read(["0", "5", "10", "15-19", "20+"], [1, 1, 1, 1, ""])


def test_rates_are_not_added_up():
    with pytest.raises(InputError, match="give one for 0-4, not <1, 1-4"):
        rows(RATES, "county,<1,1-4,5-9,10-14,15+", "1,.1,.1,.1,.1,.1")
    table = Table("t", "", (Field("age"), Field("rate")))
    same = rows(table, "age,rate", "0,.5", "1-4,.5", "5+,.2")
    assert [row.real("rate") for row in rows_by_age(same, (0, 5), alike=["rate"])] == [0.5, 0.2]
    with pytest.raises(InputError, match="rates cannot be added up"):
        rows_by_age(same, (0, 5))
    with pytest.raises(InputError, match="rates cannot be added up"):
        rows_by_age(rows(table, "age,rate", "0,.5", "1-4,.6", "5+,.2"), (0, 5), alike=["rate"])


def test_labour_force_ages():
    labels = ["14-15", "16 and 17 years", "18-19", "20-24", "25-34", "35-44", "45-54", "55-64", "65-74", "75+"]
    assert tile(labels, LABOUR).parts == [[0, 1], [2, 3], [4], [5], [6, 7], [8, 9]]
    with pytest.raises(AgeMisfitError, match="'14-19' straddles"):
        tile(["14-19", *labels[3:]], LABOUR)
    with pytest.raises(AgeMisfitError, match="'10-14' straddles"):
        tile(["10-14", "15-17", *labels[2:]], LABOUR)
    with pytest.raises(AgeMisfitError, match="nothing covers 14-15"):
        tile(labels[1:], LABOUR)
    with pytest.raises(AgeMisfitError, match="nothing covers 55-64"):
        tile([*labels[:7], "65+"], LABOUR)


def test_people_outside_a_tables_ages_are_not_dropped():
    students = Table("t", "", (Field("county"), Field("n", unit="persons", labels=("age_15", "age_20"))), oldest=24)
    log = Log()
    assert rows(students, "county,15-17,18-19,20-24", "1,1,2,4", log=log)[0].reals(students.fields[1]) == [3, 4]
    assert not log.messages
    with pytest.raises(InputError, match="the people in 25-29 would be lost"):
        rows(students, "county,15-19,20-24,25-29", "1,1,2,4")
    with pytest.raises(InputError, match="nothing covers 22-24"):
        rows(students, "county,15-19,20-21", "1,1,2")


@either_way
@given(cuts=st.sets(st.integers(1, 30), max_size=12), lost=st.integers(0, 20))
def test_any_finer_grouping_keeps_everyone_and_a_lost_group_is_noticed(read, cuts, lost):
    firsts = sorted({*FIRSTS, *cuts})
    widths = [after - first for first, after in zip(firsts, [*firsts[1:], 40], strict=True)]
    labels = [f"{first}-{first + width - 1}" for first, width in zip(firsts, widths, strict=True)]
    labels[-1] = f"{firsts[-1]}+"
    assert read(labels, widths) == [5, 5, 5, 25]
    del labels[lost % (len(labels) - 1)]
    with pytest.raises(InputError, match="is missing"):
        read(labels, widths[1:])
