"""Which figure goes with which, what a printout owes a table, and the last digit of a figure."""

import numpy as np
import pytest

from legacy_port.verification.figures import Column
from legacy_port.verification.pairing import Criteria, Verdict, identities, judge, pair_up
from legacy_port.verification.printed import Reader
from tests.verification.toy_outputs import TOY, printout, readings, table

CUTTING = Reader("toy", readings, may_truncate=True)


def verdicts(first, second, reader=TOY, rtol=0):
    """One for each figure of the first, and then for what only the second has."""
    found = judge(first, second, pair_up(first, second), Criteria(rtol, 0, False, reader))
    return " ".join(Verdict(verdict).name for verdict in found)


def test_a_cells_second_showing_goes_with_the_other_sides_second():
    pairs = pair_up(printout("X =1|X =2|Y =3|X =4"), printout("Y =3|X =1|X =2"))
    assert pairs.second.tolist() == [1, 2, 0, 2]  # the third X has to make do with the second
    assert pairs.surplus.tolist() == [False, False, False, True]


def test_a_printout_may_repeat_a_cell_beside_a_table_that_is_longer_than_it():
    rows = table("variable,value|Y,1|Z,1|X,5")
    assert verdicts(rows, printout("X =5|X =5")) == "LEFT_OUT LEFT_OUT SAME NOTHING"


@pytest.mark.parametrize("labels", [2, 3, 4, 7, 15])
def test_the_first_of_very_many_labels_still_tells_cells_apart(labels):
    first, second = table("variable,value|X,1|X,1"), table("variable,value|X,1|X,1")
    spellings = [str(label) for label in range(labels)]
    for side in (first, second):
        side.columns = {str(dim): Column(spellings, np.array([0, 0])) for dim in range(70)}
        side.columns["0"] = Column(spellings, np.array([0, 1]))
    ours, _ = identities(first, second, first.columns)
    assert 0 <= ours[0] < ours[1]


def test_no_tolerance_brings_a_number_near_infinity():
    infinite, finite = table("variable,value|X,inf"), table("variable,value|X,5")
    assert verdicts(infinite, finite, rtol=0.1) == "DIFFERENT"
    assert verdicts(finite, infinite, rtol=0.1) == "DIFFERENT"


def test_a_machine_rounds_unless_it_is_said_to_cut():
    assert verdicts(table("variable,value|X,2.9"), printout("X =2")) == "DIFFERENT"


def test_a_whole_last_digit_is_not_cut_off_even_from_a_large_number():
    assert 1000000.2 - 1000000.1 < 0.1  # in doubles
    assert verdicts(table("variable,value|X,1000000.2"), printout("X =1000000.1"), CUTTING) == "DIFFERENT"
    assert verdicts(table("variable,value|X,1000000.199"), printout("X =1000000.1"), CUTTING) == "SAME"


def test_where_as_many_figures_are_cut_as_rounded_the_original_machine_is_believed():
    rows = table("variable,value|X,2.9|Y,2.9")
    assert verdicts(rows, printout("X =2|Y =3"), CUTTING) == "SAME DIFFERENT"


@pytest.mark.parametrize(("figure", "unit"), [("1.25E+03", 10), ("1.25E-01", 0.001), ("1.25", 0.01), ("125", 1)])
def test_the_worth_of_a_figures_last_digit(figure, unit):
    assert printout(f"X ={figure}").units.tolist() == pytest.approx([unit])


def test_a_printout_that_begins_after_the_base_year_owes_only_the_later_years():
    rows = table("variable,year,value|X,0,5|X,1,5|X,2,5")
    assert verdicts(rows, printout("X year:1 =5")) == "LEFT_OUT SAME ONE_SIDED"


def test_a_printout_that_shows_the_base_year_for_one_county_owes_it_for_each():
    rows = table("variable,county,year,value|X,1,0,5|X,2,0,5")
    assert verdicts(rows, printout("X county:1 year:0 =5")) == "SAME ONE_SIDED"


def test_either_side_may_have_no_years():
    assert verdicts(table("variable,year,value|X,,5|Y,1,5"), printout("X =5")) == "SAME LEFT_OUT"
    assert verdicts(table("variable,value|X,5|Y,5"), printout("X =5|Z year:1 =5")) == "SAME LEFT_OUT ONE_SIDED"
