"""Small rules of cards, FORMATs and tables, each with a case that it takes and one that it leaves."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.ages import AgeMisfitError, Ages, tile
from legacy_port.cardio.ages_down import long_form, read_either_way
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.bulk_tables import Columns, read_columns
from legacy_port.cardio.containers import check_way_back
from legacy_port.cardio.decimal_marks import MarkedCell, choose_marks
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.fields import read_statement
from legacy_port.cardio.formats import FormatError, Slot, plan
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.rows import Origin, Table
from legacy_port.cardio.sheets import Sheet, parse_csv
from legacy_port.cardio.totals import sum_of_the_others
from legacy_port.cardio.valuelists import read_values
from legacy_port.machines.modern import Modern

PEOPLE = Field("people", unit="persons", labels=("age_0", "age_5"))
AGED = Table("t", "", (Field("year"), PEOPLE), keys=1)


def test_where_a_formats_fields_fall():
    first, second = plan("(2HAB,I3,T10,BZ,F5.2,2X,A4/I1)", 4)
    assert first == (
        ("H", 0, 2, 0, "AB", ""),
        ("I", 2, 3, 0, "", ""),
        ("F", 9, 5, 2, "", "BZ"),
        ("A", 16, 4, 0, "", "BZ"),
    )
    assert second == (("I", 0, 1, 0, "", "BZ"),)
    assert [slot.descriptor for slot in first] == ["H2", "I3", "F5.2", "A4"]
    assert (first[2].span, first[2].columns) == (slice(9, 14), (10, 14))
    assert Slot("F", 0, 4).descriptor == "F4.0"


@pytest.mark.parametrize(
    ("text", "count", "starts"),
    [
        ("(I2XI2)", 2, [[0, 3]]),
        ("(I2,2/I2)", 2, [[0], [], [0]]),
        ("(I2,1HA)", 1, [[0, 2]]),
        ("(I2,:,1HA,I2)", 1, [[0]]),
        ("(I2,:,1HA,I2)", 2, [[0, 2, 3]]),
        ("(I5,2(I1))", 5, [[0, 5, 6], [0, 1]]),
    ],
)
def test_omitted_commas_colons_and_reversion(text, count, starts):
    assert [[slot.start for slot in record] for record in plan(text, count)] == starts


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(E9.2)", "uses E in a way"),
        ("(I2,3)", "the number 3 stands alone"),
    ],
)
def test_a_format_that_is_refused(text, cause):
    with pytest.raises(FormatError, match=cause):
        plan(text, 1)


@pytest.mark.parametrize(
    ("format", "right", "left"),
    [
        ("(F4.0,F4.0)", [8], []),
        ("(1X,F4.0,1X,F4.0)", [5, 10], [0, 5]),
        ("(I1,F4.0)", [5], []),
        ("(A1,78X,F1.0)", [], [78]),
        ("(A1,77X,F1.0)", [79], [77]),
    ],
)
def test_the_unread_columns_beside_real_fields(format, right, left):
    (fields,) = read_statement(Layout("pair", format, (Field("X", count=2),)), 2, Modern())
    assert (fields.right_edges, fields.left_edges) == (right, left)


@pytest.mark.parametrize(
    ("low", "high", "card", "values"),
    [
        (0, None, "   0", [0]),
        (0, None, "  -1", None),
        (0.5, None, "   4", None),
        (0.5, None, "   5", [0.5]),
        (None, 2, "  20", [2]),
        (None, 2, "  21", None),
        (None, 2, " -21", [-2.1]),
        (None, None, "2.5 ", [2.5]),
        (None, None, "    ", [0]),
        (None, None, " 25 ", None),
        (None, None, "  -0", None),
        (None, None, "1.2.", None),
        (None, None, "  1", None),
    ],
)
def test_a_plain_card_is_well_punched_and_within_its_range(low, high, card, values):
    (fields,) = read_statement(Layout("one", "(F4.1)", (Field("X", low=low, high=high),)), 1, Modern())
    assert fields.read_plain(card) == values


@pytest.mark.parametrize(("shares", "warned"), [([4, 5], False), ([4, 7], False), ([4, 4.9], True), ([4, 7.1], True)])
def test_shares_may_be_a_tenth_away_from_the_whole(shares, warned):
    log = Log()
    Field("S").check_sum(shares, log, whole=10)
    assert [text.partition(" is expected")[0] for text in log.texts("warning")] == [
        f"S sums to {sum(shares):g}, where 10"
    ] * warned


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (",1,,,2*3 2* 1d1,,", [None, 1, None, None, 3, 3, None, None, 10]),
        ("1;2", [1, 2]),
        ("1,2", [1, 2]),
        ("1,0", [1, 0]),
    ],
)
def test_null_values_and_repeat_counts(text, values):
    assert read_values(text, Place("f")) == values


def test_cards_whose_holes_come_back_draw_no_warning():
    log = Log()
    check_way_back(["A+"], "026", "f", log)
    assert log.messages == []


def test_a_cell_is_not_taken_for_people_unless_it_is_said_to_be():
    log = Log()
    assert choose_marks([MarkedCell("1.234", 1, "a"), MarkedCell("1,234", 2, "a", True)], ",", "f", log) == "."
    assert log.messages == []


def large(last, header="year,0,5"):
    return parse_csv([header, *(f"{year},1,2" for year in range(200)), last], "f")


def test_a_comma_in_a_figure_sends_a_large_table_the_slow_way():
    assert read_columns(large('200,0.5,"0,5"'), AGED, Log(), None) is None
    assert read_columns(large('200,0.5,"1,234"'), AGED, Log(), None).origin.marks == "."


def test_a_column_of_numbers_with_an_empty_cell_and_a_word():
    table = Table("t", "", (Field("a"), Field("b")))
    cells = {"a": ["1.5", "x", "3"], "b": ["", "2", "-4"]}
    values, plain = Columns(table, cells, [2, 3, 4], Origin("f", {}, ".", Log())).numbers(["b", "a"])
    assert plain.tolist() == [True, False, True]
    np.testing.assert_array_equal(values[::2], [[np.nan, 1.5], [-4, 3]])


def test_an_area_is_a_total_of_two_others_but_not_of_one():
    assert sum_of_the_others(np.array([1.0, 3.0, 2.0])) == 1
    assert sum_of_the_others(np.array([3.0, 3.0, 0.0])) is None


def sheet(text):
    return parse_csv(text.split("/"), "f")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1,2/year,0,5/1,2,3", "f, row 1: this row has figures, but is above the header"),
        ("In thousands,1/year,0,5/1,2,3", "f, row 1: the title says 'thousands'"),
        ("year,0,5,unit/1,2,3,millions/2,2,3,", "f, row 2: the column unit says 'millions'"),
        ("year,,0,5/1,x,2,3", "f, row 1: these columns are not read: B (which has no heading)"),
        ("year,0-4,5-9/1,2,3", "f, row 1: the last age group, '5-9', is closed"),
    ],
)
def test_what_is_said_of_cells_around_a_table(text, warning):
    log = Log()
    assert read_rows(sheet(text), AGED, log)[0].reals(PEOPLE) == [2, 3]
    assert log.texts("warning")[0].startswith(warning)


def test_a_sum_of_narrower_columns_is_placed_under_their_own_headings():
    (row,) = read_rows(sheet("Year,<1,1-2,3-4,5+/1,1,2,4,8"), AGED, Log())
    assert row.reals(PEOPLE) == [7, 8]
    places = [row.place(column).field for column in AGED.columns]
    assert places == ["column year", "column <1 to 3-4, added up", "column 5+"]


def test_a_workbooks_rows_may_be_short():
    (row,) = read_rows(Sheet("f", [(1, ["year", "0", "5"]), (2, [1.0, 2.0])]), AGED, Log())
    assert row.reals(PEOPLE, 9) == [2, 9]


def test_ages_down_the_side_keep_their_own_rows():
    rows = read_either_way(sheet("year,age,Count/1,5+,8/2,5+,9/1,1-4,2/1,<1,1/2.0,0-4,4"), AGED, Log(), None)
    assert [(row.number, row.integer("year"), row.reals(PEOPLE)) for row in rows] == [(5, 1, [3, 8]), (6, 2, [4, 9])]
    assert [str(rows[0].place(column)) for column in PEOPLE.labels] == [
        "f, row 5 (column count, added up for ages <1 to 1-4)",
        "f, row 2 (column count)",
    ]


def test_only_a_table_of_keys_and_ages_has_a_long_form():
    long = sheet("year,age,value/1,0,1")
    assert list(long_form(AGED, long).columns) == ["year", "age", "value"]
    assert long_form(Table("t", "", AGED.fields), long) is None
    assert long_form(Table("t", "", (Field("year"),), keys=1), long) is None
    assert long_form(AGED, sheet("year,0,5/1,2,3")) is None
    with pytest.raises(InputError, match="needs just one column of figures"):
        long_form(AGED, sheet("year,age,value,count/1,0,1,1"))


@pytest.mark.parametrize(
    ("labels", "firsts", "hint"),
    [
        ("15-17 18+", (14, 18), "'14-14'"),
        ("16-17 18+", (14, 18), "'14-15'"),
        ("17-17 18+", (14, 18), ""),
        ("0-13 16-17 18+", (0, 18), ""),
    ],
)
def test_the_hint_for_a_labour_force_that_begins_at_15_or_16(labels, firsts, hint):
    with pytest.raises(AgeMisfitError, match="the row for age 14 is missing") as refused:
        tile(labels.split(), Ages(firsts))
    assert str(refused.value).partition("add a row ")[2][:7] == hint
