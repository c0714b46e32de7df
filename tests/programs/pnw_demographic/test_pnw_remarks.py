"""What is said of a run's history: each remark from its threshold on, with its first quarter and its figures."""

import math

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.pnw_demographic.history import History
from legacy_port.programs.pnw_demographic.remarks import failure, remark
from legacy_port.programs.pnw_demographic.variables import STATE
from tests.programs.kernel_rows import words


class Written(History):
    """A history that is written down and not run: a state for each quarter from 1960."""

    def __init__(self, *states, target=None):
        self.years = range(1960, 1962)
        self.rows = np.array([words(STATE, **state) for state in states])
        self.target = None if target is None else np.array(target, dtype=float)


def remarks(*states, target=None, mended=False):
    log = Log()
    remark(Written(*states, target=target), log, stops_at_zero=mended)
    return list(log.texts("warning"))


def test_a_millionth_of_a_person_below_zero_is_only_rounding():
    assert remarks({"DC": -1e-6, "DLH": -1e-6}) == []
    assert len(remarks({"DC": -1.1e-6})) == 1
    assert len(remarks({"DLH": {29: -1.1e-6}})) == 2


def test_negative_youths_are_named_with_the_fix_unless_it_is_on():
    said = "negative cohort in 1960, quarter 2: DC is -3; more people left it in a quarter than it held"
    assert remarks({}, {"DC": -3}, {"DC": -9}) == [f"{said}; --fix negative-cohorts stops at zero"]
    assert remarks({}, {"DC": -3}, mended=True) == [said]


@pytest.mark.parametrize(("cell", "name"), [(0, "DLH(1,1)"), (8, "DLH(2,3)"), (29, "DLH(5,6)")])
def test_the_lowest_cell_of_adults_is_named_by_age_and_size(cell, name):
    negative, _ = remarks({"DC": -1, "DLH": {cell: -2, 5: math.nan}})
    assert negative.startswith(f"negative cohort in 1960, quarter 1: {name}, ")
    assert " is -2;" in negative


def test_the_people_who_cancel_are_the_most_that_any_quarter_has_below_zero():
    _, residue = remarks({}, {"DLH": {0: -0.5}}, {"DLH": {0: -30, 1: -40, 2: 500}}, {"DLH": {0: -60}})
    assert residue.startswith("from 1960, quarter 2 the result can turn on rounding residue")
    assert "negative cells of up to 70 people" in residue


def test_jobs_may_outnumber_workers_by_a_fiftieth():
    assert remarks({}, {"UNEMP": -0.02}) == []
    (warning,) = remarks({}, {"UNEMP": -0.021, "JOBS": 1021, "DTL": 1000})
    assert warning.startswith(
        "in 1960, quarter 2 there are more jobs than workers: 1,021 JOBS for a labour force of 1,000"
    )


def test_too_many_jobs_at_the_start_are_left_to_the_check_of_the_inputs_unless_they_were_solved_for():
    assert remarks({"UNEMP": -0.5}) == []
    (warning,) = remarks({"UNEMP": -0.5}, target=[0])
    assert warning.startswith("in 1960, quarter 1 there are more jobs than workers")


def test_a_target_that_takes_negative_jobs_falls_too_fast():
    assert remarks({"JOBS": 0}, {"JOBS": -0.5}, target=[0, 0]) == [
        "in 1960, quarter 2 the target falls faster than the loss of every job could make it"
    ]
    assert remarks({"JOBS": -0.5}) == []


@pytest.mark.parametrize(("target", "allowed", "too_many"), [(0, 0.5, 0.51), (1e9, 1.49, 1.51)])
def test_a_target_may_be_missed_by_half_a_person_and_a_thousand_millionth(target, allowed, too_many):
    assert remarks({"POP": target + allowed}, target=[target], mended=True) == []
    assert len(remarks({"POP": target + too_many}, target=[target], mended=True)) == 1


def test_a_missed_target_is_put_down_to_the_fix_only_when_that_is_on():
    people = [{"POP": 90}, {"POP": 110}, {"POP": 130}]
    (warning,) = remarks(*people, target=[100] * 3, mended=True)
    assert warning.startswith("from 1960, quarter 2 the population is above its target, by up to 30:")
    assert remarks(*people, target=[100] * 3) == []
    assert remarks(*people, mended=True) == []


def test_a_failure_names_its_first_quarter_and_its_cause():
    assert failure(Written({}, {})) is None
    assert failure(Written({"DTL": 1}, {"UNEMP": math.inf}, {"DC": math.nan})) == (
        "division by zero in 1960, quarter 2: DTL is 0, so there is no unemployment rate"
    )
    assert failure(Written({"DTL": 1, "DLH": {7: math.nan}})) == (
        "division by zero or overflow in 1960, quarter 1: DLH is no number"
    )
