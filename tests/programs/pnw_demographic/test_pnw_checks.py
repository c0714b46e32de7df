"""The checks of Battelle's inputs, on a town of 1,000 adults of whom 800 work: all that each case is told."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.programs.pnw_demographic.checks import check
from legacy_port.programs.pnw_demographic.inputs import Inputs
from legacy_port.programs.pnw_demographic.variables import CONSTANTS
from tests.programs.kernel_rows import words

TOWN = {"POP0": 1000, "ASHARE": 0.2, "DLNMAF": 0.2, "HSHARE": [0.5, 0.5, 0, 0, 0, 0] * 5, "DLMLP": 1, "MDT": 1}
WOMEN_AT_WORK = [0.6] * 5


def said(jobs=((1960, 700),), target=(), women=(1960,), marks=(), **constants):
    """The messages about a run from 1960 to 1970. ``jobs`` and ``target`` are by date, and ``women`` are dates."""
    jobs, target = dict(jobs), dict(target)
    vector = [*words(CONSTANTS, **TOWN | constants), *jobs.values(), *WOMEN_AT_WORK * len(women), *target.values()]
    dates = {"JOBS": list(jobs), "DLFLP": list(women), "TARGET": list(target)}
    provenance = {(name, 0): (mark, "") for name, mark in dict(marks).items()}
    log = Log("collect")
    check(Inputs("", 1960, 1970, np.array(vector), dates, provenance, Place("deck")), log)
    return [message.cause for message in log.messages]


def only(text, **inputs):
    """Whether there is one message, and it has this text."""
    return [text in message for message in said(**inputs)] == [True]


def test_the_town_draws_no_message():
    assert said() == []


@pytest.mark.parametrize(
    ("marks", "counts"),
    [
        ({"POP0": "printed", "ASHARE": "derived", "MDT": "derived"}, "1 printed, 6 derived, 0 assumed"),
        ({"DLMLP": "assumed"}, "0 printed, 0 derived, 5 assumed"),
    ],
)
def test_values_are_counted_by_their_marks_if_any_is_derived_or_assumed(marks, counts):
    assert said(marks=marks) == [f"Values as read, before any --set: {counts}."]
    assert said(marks=dict.fromkeys(marks, "printed")) == []


@pytest.mark.parametrize(("wrong", "right"), [(0.969, 0.971), (1.031, 1.029)])
def test_shares_may_sum_to_within_three_hundredths_of_one(wrong, right):
    def households(total):
        return [0.5, 0.5, 0, 0, 0, 0] * 4 + [total, 0, 0, 0, 0, 0]

    assert only(f"ASHARE sums to {wrong}, where 1", ASHARE={0: wrong})
    assert only(f"DLNMAF sums to {wrong}, where 1", DLNMAF={0: wrong})
    assert only(f"HSHARE from age 65 sums to {wrong}, where 1", HSHARE=households(wrong))
    assert said(ASHARE={0: right}, DLNMAF={0: right}, HSHARE=households(right)) == []


@pytest.mark.parametrize(
    ("people", "doubtful"),
    [(1000.00011, True), (999.99989, True), (1000.00009, False), (99_999.5, True), (100_000.5, False)],
)
def test_a_population_under_100000_with_a_fraction_is_taken_for_thousands(people, doubtful):
    assert only("has part of a person", POP0=people, jobs={1960: 0.7 * people}) == doubtful


def test_wives_over_65_have_no_births_but_singles_over_65_may_marry():
    assert only("births to wives over 65", DLHMBM={25: 0.1})
    assert said(DLHMBM={24: 0.1, 23: 0.1}) == []


def test_youths_need_some_household_with_children():
    assert only("no household any children", YSHARE=0.01)
    assert said(YSHARE=0.01, HSHARE=[0.5, 0, 0.5, 0, 0, 0] * 5) == []


@pytest.mark.parametrize(
    ("wrong", "right", "text"),
    [(801, 800, "with more jobs than workers"), (399, 400, "with most workers unemployed")],
)
def test_jobs_are_from_half_of_the_labour_force_to_all_of_it(wrong, right, text):
    assert only(f"for a labour force of 800, which comes from POP0, DLMLP and DLFLP; {text}", jobs={1960: wrong})
    assert said(jobs={1960: right}) == []


def test_the_jobs_at_the_start_lie_between_the_rows_on_either_side():
    assert only("there are 900 JOBS in 1960", jobs={1950: 800, 1970: 1000})


def test_a_series_that_begins_after_the_start_is_held_level():
    assert only("JOBS begins in 1961, after START", jobs={1961: 700})
    assert only("DLFLP begins in 1961, after START", women=[1961])
    assert said(jobs={1959: 700}, women=[1959]) == []


def test_two_or_more_rows_of_jobs_should_reach_the_end():
    assert only("JOBS ends in 1969, and is held level from there to 1970", jobs={1960: 700, 1969: 700})
    assert said(jobs={1960: 700, 1970: 700}) == []


def test_a_target_takes_the_place_of_jobs_and_must_reach_past_the_start():
    assert said(jobs={}, target={1970: 1000}) == []
    assert only("TARGET ends in 1961", jobs={}, target={1961: 1000})
    assert only("the JOBS that are given are not used", target={1970: 1000})
    with pytest.raises(InputError, match="the target ends in 1960, but the run starts in 1960"):
        said(target={1950: 1000, 1960: 1000})


@pytest.mark.parametrize(("wrong", "right"), [(1011, 1010), (989, 990)])
def test_a_target_for_the_start_is_within_a_hundredth_of_the_population(wrong, right):
    assert only(f"the target is {wrong:,} persons in 1960", jobs={}, target={1960: wrong, 1970: 1000})
    assert said(jobs={}, target={1960: right, 1970: 1000}) == []


@pytest.mark.parametrize(("wrong", "right"), [(5001, 5000), (199, 200)])
def test_a_later_first_target_is_within_five_times_the_population(wrong, right):
    assert only(f"the first target is {wrong:,} for a POP0 of 1,000", jobs={}, target={1970: wrong})
    assert said(jobs={}, target={1970: right}) == []


def test_a_target_that_leaps_is_reported():
    assert only("TARGET goes from 1,000 in 1960 to 5,001 in 1970", jobs={}, target={1960: 1000, 1970: 5001})


def test_a_run_needs_participation_and_either_jobs_or_a_target():
    with pytest.raises(InputError, match=r"DLFLP .* is missing"):
        said(women=[])
    with pytest.raises(InputError, match="there are no JOBS"):
        said(jobs={})
