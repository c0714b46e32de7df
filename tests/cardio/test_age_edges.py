"""The rules for age groups and totals, each on both sides of its threshold."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.age_rows import rows_by_age
from legacy_port.cardio.ages import AgeMisfitError, Ages, age_group, looks_like_a_date, tile
from legacy_port.cardio.body import read_rows
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.cardio.sheets import parse_csv
from legacy_port.cardio.tables import Table
from legacy_port.cardio.totals import agrees, state_among_counties, sum_of_the_others

FIVES = Ages((0, 5, 10))
STUDENTS = Ages((15, 20), oldest=24)
WORKERS = Ages((14, 18, 25, 35))
TABLE = Table("t", "", (Field("age"), Field("people", unit="persons"), Field("rate"), Field("note")))


@pytest.mark.parametrize(
    ("label", "group"),
    [
        ("125", (125, None, False)),
        ("126", None),
        ("5-5", (5, 5, False)),
        ("85-109", (85, 109, False)),
        ("85-110", (85, None, True)),
        ("105-110", (105, 110, False)),
        ("104-110", (104, None, True)),
        ("5.0", (5, None, False)),
        ("under 0", None),
        ("over 64", (65, None, True)),
        ("over 17", (18, None, True)),
        ("over 15", (15, None, True)),
    ],
)
def test_the_limits_of_a_label(label, group):
    assert age_group(label) == group


def test_dates_in_any_case():
    assert [looks_like_a_date(text) for text in ("5-SEP", "5/9", "5-9", "2010")] == [True, True, False, False]


def test_a_programs_groups_in_words():
    assert str(Ages((0, 1, 5, 10, 15, 20))) == "0, 1-4, 5-9, 10-14, 15-19, 20+"
    assert str(Ages((0, 1, 5, 10, 15, 20, 25))) == "0, 1-4 ... 25+"
    assert str(STUDENTS) == "15-19, 20-24"


@pytest.mark.parametrize(
    ("labels", "ages", "parts", "outside"),
    [
        ("10-14 15-19 20-24 25+", STUDENTS, [[1], [2]], [0, 3]),
        ("15-15 16-19 20-23 24-24", STUDENTS, [[0, 1], [2, 3]], []),
        ("15 20", STUDENTS, [[0], [1]], []),
        ("14 18 25 35", WORKERS, [[0], [1], [2], [3]], []),  # 25 is ours, and so ten years wide
        ("10 14 18 25 35 40", WORKERS, [[1], [2], [3], [4, 5]], [0]),
        ("14 16 18 20 25 30 35", WORKERS, [[0, 1], [2, 3], [4, 5], [6]], []),
        ("14 18 25 30-34 35", WORKERS, [[0], [1], [2, 3], [4]], []),
        ("0 1 2 3 4 5-9 10+", FIVES, [[0, 1, 2, 3, 4], [5], [6]], []),
    ],
)
def test_labels_that_fit(labels, ages, parts, outside):
    assert tile(labels.split(), ages)[:2] == (parts, outside)


@pytest.mark.parametrize(
    ("labels", "ages", "cause", "blamed"),
    [
        ("0-4 5-9 10+ 15+", FIVES, "the first is open", 2),
        ("0-4 4-9 10+", FIVES, "keep one or the other", 1),
        ("0-4 6 10+", FIVES, "'6' is not an age group that follows on from age 4", 1),
        ("1 5-9 10+", FIVES, "nothing covers 0,", None),
        ("0-4 7-9 10+", FIVES, "the row for age 5 is missing: nothing covers 5-6", None),
        ("0-4 5-9 10-14 20", FIVES, "nothing covers 15-19", None),
        ("14-16 18 25 35", WORKERS, "nothing covers 17,", None),
        ("14 18 20 25 35", WORKERS, "nothing covers 30-34", None),  # 20 is not ours, so none is wider than five
        ("0 1 2 3 4 5 10+", FIVES, "nothing covers 6-9", None),  # five single years make 5 one too
        ("15-19 20-23", STUDENTS, "nothing covers 24,", None),
        ("10-15 16-19 20-24", STUDENTS, "'10-15' straddles", 0),
        ("0-4 5-9", STUDENTS, "nothing covers 15-24", None),
        ("0-4 many 10+", FIVES, "'many' is not an age group; write 5", 1),
    ],
)
def test_labels_that_do_not_fit_and_the_one_to_blame(labels, ages, cause, blamed):
    with pytest.raises(AgeMisfitError, match=cause) as refused:
        tile(labels.split(), ages)
    assert refused.value.position == blamed


@pytest.mark.parametrize(
    ("labels", "ages", "doubts"),
    [
        ("0 1 2 3 4 5 6 7 8 9 10", FIVES, {10: "the last age group, '10', is closed: the table has nobody over 10"}),
        ("15-19 20+", STUDENTS, {1: "the last age group, '20+', is taken as ending at 24"}),
        ("0-4 5-9 10", FIVES, {2: "the age 10 is taken as 10+"}),
        ("0-4 5 10 15+", FIVES, {}),  # half are lone, so that is the table's way
        ("0-4 5 10 15-19 20+", FIVES, {1: "the age 5 is taken as 5-9", 2: "the age 10 is taken as 10-14"}),
        ("0 1-4 5-9 10+", FIVES, {}),
    ],
)
def test_doubts(labels, ages, doubts):
    assert tile(labels.split(), ages).doubts == doubts


def regrouped(lines, log, **how):
    rows = read_rows(parse_csv(["age,people,rate,note", *lines.split()], "f"), TABLE, log)
    return [(row.number, row.cells["people"], row.cells["rate"]) for row in rows_by_age(rows, (5, 10), **how)]


def test_joined_rows_lie_where_the_youngest_does():
    log = Log()
    found = regrouped("10+,7,.1, 7-9,2,.5,x 5-6,1,,y total,,.3,z", log, alike=["rate"])
    assert found == [(4, 3, 0.5), (2, "7", ".1")]
    assert not log.messages
    assert regrouped("5-6,1,, 7-9,2,, 10+,7,,", log)[0] == (2, 3, "")
    assert rows_by_age([], (5, 10)) == []


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("total,3,, 5-9,1,, 0-4,1,, 10+,1,,", "f, row 4 (column age): this row would be lost"),
        ("5-9,1,,", "f (Nome): the row for age 10 is missing"),
    ],
)
def test_rows_that_do_not_fit_stop_a_run_and_are_collected_by_a_check(lines, message):
    log = Log("collect")
    assert regrouped(lines, log, whose="Nome") == []
    assert log.texts("error")[0].startswith(message)
    with pytest.raises(InputError) as refused:
        regrouped(lines, Log("warn"), whose="Nome")
    assert str(refused.value).startswith(message)


def test_a_total_of_many_parts_may_be_off_by_one_and_two_in_a_thousand():
    parts = [50] * 19
    assert [agrees(1000, [*parts, last]) for last in (46.5, 47, 53, 53.5)] == [False, True, True, False]
    assert agrees(-1000, [-part for part in [*parts, 53]])


@pytest.mark.parametrize(
    ("total", "found"),
    [
        ([3008, 2992], 3),  # four areas allow 2, and 3,000 allows 6 more
        ([3009, 2991], None),
        ([3006, 3006], 3),  # the whole may be off by 12.02
        ([3007, 3006], None),
    ],
)
def test_how_far_a_total_may_be_from_its_areas(total, found):
    assert sum_of_the_others(np.array([[1000.0, 1000.0]] * 3 + [total])) == found


@pytest.mark.parametrize(
    ("numbers", "sizes", "state"),
    [
        ([47000, 47001, 47003], [998.5, 400, 600], 0),
        ([47000, 47001, 47003], [997.5, 400, 600], None),
        ([47000, 47001], [0, 0], None),
        ([47000, 47001], [0.5, 0.5], 0),
        ([1, 1001], [5, 5], 0),
        ([99, 99999], [5, 5], 0),
        ([100, 100001], [5, 5], None),
        ([47, 47000], [5, 5], None),
    ],
)
def test_the_limits_of_a_states_code_and_size(numbers, sizes, state):
    assert state_among_counties(numbers, np.array(sizes, dtype=float)) == state
