"""Reading a TASK9AA printout back, when parts or lines of it are lost or out of place."""

import pytest

from legacy_port.programs.task9aa.printout import PARTS
from legacy_port.programs.task9aa.readback import read_printout


def part(number, period, rows=2):
    """One of a cycle's four parts. Its labelled figures are 7, its cohorts 1 to 4, and its total 10."""
    quarter = PARTS[number]
    return [
        f"{quarter.heading} - TIME PERIOD{period:>2}",
        *(f"  {label}   7." for label in quarter.figures),
        quarter.box_title,
        *(f": {row} : 1. : 2. : 3. : 4. :" for row in range(1, rows + 1)),
        f"  {quarter.total_label}  10.",
    ]


def cycle(period, rows=2):
    return [line for number in range(4) for line in part(number, period, rows)]


def flaws(lines):
    return [(reading.line, reading.flaw) for reading in read_printout(lines) if reading.flaw]


def blanks(lines):
    return [(one.variable, one.labels, one.line) for one in read_printout(lines) if not (one.text or one.flaw)]


def test_each_figure_has_its_cohort_and_its_line():
    *_, last_cohort, total = list(read_printout(cycle(1)))[:9]
    assert last_cohort[:4] == ("POP", {"year": 1, "age": 5, "sex": "female", "race": "native"}, "4.", 4)
    assert total[:4] == ("TPOP1", {"year": 1}, "10.", 5)


@pytest.mark.parametrize("rows", [0, 1, 14])
def test_whole_cycles_have_no_flaw_however_many_rows_their_boxes_have(rows):
    lines = ["a heading of someone's own", *cycle(1, rows), *cycle(2, rows)]
    assert flaws(lines) == []
    assert blanks(lines) == []


def test_a_box_that_is_shorter_than_the_others_has_lost_a_row():
    missing = blanks(part(0, 1, rows=1) + cycle(1)[5:])
    assert [(name, labels["age"], line) for name, labels, line in missing] == [("POP", 5, 1)] * 4


def test_a_lost_figure_or_total_is_blank_at_its_parts_heading():
    lines = [line for line in cycle(1) if not line.startswith(("  DIRECT PRIMARY", "  TOTAL POPULATION"))]
    assert [(name, line) for name, _, line in blanks(lines)] == [("TPOP1", 1), ("IMGW", 5), ("TTPOP", 26)]


def test_a_printout_begins_with_the_baseline_of_period_1():
    assert flaws(cycle(2)) == [(1, "stands where BASELINE PHASE of period 1 belongs")]


def test_a_lost_part_is_named_by_the_next():
    assert flaws(part(0, 1) + part(2, 1) + part(3, 1)) == [(6, "stands where DEVELOPMENT PHASE of period 1 belongs")]


def test_a_cycle_that_stops_short_is_a_flaw_at_its_last_part():
    # A whole cycle has 5 + 10 + 12 + 5 lines.
    lines = cycle(1) + part(0, 2) + part(1, 2)
    assert flaws(lines) == [(38, "begins the last part, but the cycle is not finished")]


def test_a_period_that_overflows_its_field_is_the_one_that_is_due():
    *_, last = read_printout(cycle(99) + cycle("**"))
    assert (last.variable, last.labels) == ("TTPOP", {"year": 100})
