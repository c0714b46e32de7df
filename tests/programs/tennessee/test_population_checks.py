"""The checks of the three population programs, on a county in round figures: all that each case is told.

It has 100 people of each race, sex and age: 6,400 in all, of whom 5,600 are over 10 and 5,200 over 15.
Of 400 of each sex in each of six working ages, 200 are in the labour force: 2,400 in all, of whom 2,200 have jobs.
"""

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.population import checks
from legacy_port.programs.tennessee.population.inputs import Counts, Header, Inputs1970, Inputs1980
from legacy_port.programs.tennessee.population.kernel import FEMALE, MALE, NONWHITE, WHITE

STUDY = Study(Place("deck"), numbers=[7], names=[""])
EVERY = slice(None)


def each(value, *shape):
    """An array for one county."""
    return np.full((1, *shape), float(value))


def to_1970():
    header = Header(np.ones(()), np.full(15, 0.04), np.ones((2, 2, 14)))
    people, labour = each(100, 2, 2, 2, 16), each(200, 1, 2, 6)
    return Inputs1970(STUDY, each(2200, 4), header, people, labour, np.ones((2, 6)), each(1600, 2, 2), each(400, 2, 6))


def to_1980():
    people, labour = each(100, 2, 2, 2, 16), each(200, 2, 2, 6)
    return Inputs1980(STUDY, each(2200, 4), to_1970().header, people, labour, each(0.5, 2, 2, 6), each(0.9))


def accumulation():
    return Counts(STUDY, each(100, 4, 2, 2, 16), each(200, 3, 2, 6))


CHECKS = {Inputs1970: checks.check_1970, Inputs1980: checks.check_1980, Counts: checks.check_counts}


def said(inputs, *changes):
    """The warnings without their advice. A change is an array's name, subscripts within the county, and a value."""
    for name, *subscripts, value in changes:
        getattr(inputs, name)[(0, *subscripts)] = value
    log = Log()
    CHECKS[type(inputs)](inputs, log)
    return [message.cause.removeprefix("county 7: ").partition(";")[0] for message in log.messages]


@pytest.mark.parametrize("program", [to_1970, to_1980, accumulation])
def test_the_county_draws_no_warning(program):
    assert said(program()) == []


@pytest.mark.parametrize(("place", "age"), [(0, 14), (5, 18), (14, 19)])
@pytest.mark.parametrize("sign", [1, -1])
def test_spragues_multipliers_for_an_age_sum_to_within_five_thousandths_of_a_fifth(place, age, sign):
    inputs = to_1980()
    inputs.header.SPRM[place] += sign * 0.0049
    assert said(inputs) == []
    inputs.header.SPRM[place] += sign * 0.0002
    assert said(inputs) == [
        f"the Sprague multipliers for age {age} sum to {0.2 + sign * 0.0051:.4f}, where 0.2 is expected"
    ]


@pytest.mark.parametrize(("right", "wrong"), [(1600.5, 1600.6), (1599.5, 1599.4)])
def test_a_total_may_be_half_a_person_from_its_ages(right, wrong):
    assert said(to_1970(), ("TOTAL", NONWHITE, MALE, right)) == []
    assert said(to_1970(), ("TOTAL", NONWHITE, MALE, wrong)) == [
        f"the nonwhite males of 1960 sum to 1600 persons, but their TOTAL is {wrong}"
    ]


@pytest.mark.parametrize(("program", "year"), [(to_1970, 1950), (to_1980, 1960), (accumulation, 1950)])
def test_a_population_under_50_is_in_another_unit_and_leaps_to_the_next(program, year):
    def with_a_first_census_of(people):
        return said(program(), ("people", 0, 0), ("people", 0, WHITE, MALE, 0, people))

    assert f"the population in {year} is only 49" in with_a_first_census_of(49)
    assert f"the population in {year} is only 50" not in with_a_first_census_of(50)
    assert f"the population goes from 50 in {year} to 6400 in {year + 10}" in with_a_first_census_of(50)


def test_only_the_1970_programs_people_are_all_from_censuses_which_have_no_fractions():
    fractions = [("people", 70), ("people", 0, WHITE, MALE, 0, 70.5)]
    assert "the population in 1950 is only 4480.5, and has fractions" in said(to_1970(), *fractions)
    assert said(to_1980(), *fractions) == []


def test_nonwhites_at_one_census_only_are_reported():
    assert said(to_1970(), ("people", 0, NONWHITE, 0)) == ["there are 3200 nonwhites at one census, but none in 1950"]


@pytest.mark.parametrize(("program", "year"), [(to_1970, 1950), (to_1980, 1960), (accumulation, 1950)])
def test_a_census_that_lacks_a_sex_or_a_groups_second_card_is_reported(program, year):
    assert said(program(), ("people", 0, EVERY, FEMALE, 0))[0] == f"there are 3200 people in {year}, but none is female"
    assert said(program(), ("people", 0, NONWHITE, MALE, slice(13, None), 0)) == [
        f"there are 1300 nonwhite males in {year}, but none over 65"
    ]


def test_a_projected_year_has_no_second_card_to_lack():
    assert said(to_1980(), ("people", 1, NONWHITE, MALE, slice(13, None), 0)) == []


@pytest.mark.parametrize(("right", "wrong"), [(5980, 5981), (4420, 4419)])
def test_the_working_ages_are_within_15_percent_of_the_census_over_15(right, wrong):
    def with_working_ages(total):
        # The census of 1950 is not the one that counts.
        return said(to_1970(), ("people", 0, 90), ("LP", MALE, slice(0, 2), (total - 4000) / 2))

    assert with_working_ages(right) == []
    assert with_working_ages(wrong) == [
        f"the population of working age in 1960 is given as {wrong}, but the census has 5200 persons over 15"
    ]


def test_in_1960_the_labour_force_may_be_everyone_of_working_age():
    everyone = [("labour", 400), ("employment", 4000)]
    assert said(to_1970(), *everyone) == []
    assert said(to_1970(), *everyone, ("labour", 0, MALE, 0, 401)) == [
        "the labour force is larger than the population of working age"
    ]


@pytest.mark.parametrize(("program", "last", "year"), [(to_1980, 1, 1970), (accumulation, 2, 1980)])
def test_later_the_labour_force_may_be_everyone_over_10(program, last, year):
    def with_workers(total):
        inputs = program()
        inputs.people[0, :-1] = 90  # the years before are not the ones that count
        if program is to_1980:
            inputs.employment[0, 2] = 5000
        return said(inputs, ("labour", last, MALE, 0, total - 2200))

    assert with_workers(5600) == []
    assert with_workers(5601) == [f"the labour force in {year} is larger than the population of working age"]


@pytest.mark.parametrize(("program", "year"), [(to_1970, 1960), (to_1980, 1970), (accumulation, 1980)])
def test_at_least_15_percent_of_those_over_15_are_in_the_labour_force(program, year):
    def with_workers(total):
        inputs = program()
        inputs.people[0, :-1] = 90
        if program is not accumulation:
            inputs.employment[:] = 0
        return said(inputs, ("labour", -1, 60), ("labour", -1, MALE, 0, total - 660))

    assert with_workers(780) == []
    assert with_workers(779) == [f"the labour force in {year} is only 779, of 5200 people over 15"]


@pytest.mark.parametrize(("program", "year"), [(to_1970, 1960), (to_1980, 1970), (accumulation, 1980)])
def test_a_labour_force_of_one_sex_is_reported(program, year):
    assert said(program(), ("labour", -1, MALE, 400), ("labour", -1, FEMALE, 0)) == [
        f"there are 2400 in the labour force in {year}, but none is female"
    ]


@pytest.mark.parametrize(("program", "position", "year"), [(to_1970, 1, 1960), (to_1980, 1, 1960), (to_1980, 2, 1970)])
@pytest.mark.parametrize(("right", "wrong", "words"), [(2400.5, 2400.6, "more than"), (1200, 1199, "under half of")])
def test_jobs_are_from_half_of_the_labour_force_to_all_of_it(program, position, year, right, wrong, words):
    assert said(program(), ("employment", position, right)) == []
    assert said(program(), ("employment", position, wrong)) == [
        f"employment in {year}, {wrong}, is {words} the labour force, 2400"
    ]


def test_employment_may_be_left_out_but_may_not_leap():
    assert said(to_1970(), ("employment", 1, 0)) == []
    assert said(to_1970(), ("employment", 3, 8801)) == ["employment goes from 2200 in 1970 to 8801 in 1980"]
    assert said(to_1970(), ("employment", [0, 1, 0, 0])) == [
        "employment in 1960, 1, is under half of the labour force, 2400"
    ]


def test_participation_may_pass_one_by_a_fiftieth_and_the_highest_is_named():
    assert said(to_1970(), ("labour", 0, FEMALE, 2, 408)) == []
    assert said(to_1970(), ("labour", 0, MALE, 1, 409), ("labour", 0, FEMALE, 2, 420)) == [
        "the participation of females from age 25 in 1960 is 1.050, which is above 1"
    ]
    assert said(to_1980(), ("PR", 0, MALE, 5, 1.02), ("PR", 1, MALE, 5, 1.5)) == []
    assert said(to_1980(), ("PR", 0, MALE, 5, 1.021)) == [
        "the participation of males from age 65 in 1960 is 1.021, which is above 1"
    ]


@pytest.mark.parametrize(
    ("workers", "words"),
    [(400, []), (402, ["the estimated participation of males from age 14 in 1960 is 1.005, which is above 1"])],
)
def test_an_estimated_participation_may_not_pass_one(workers, words):
    inputs = to_1970()
    inputs.estimated = True
    assert said(inputs, ("labour", 0, MALE, 0, workers)) == words


def test_an_age_with_no_people_has_no_participation():
    assert said(to_1970(), ("LP", MALE, slice(0, 2), [0, 800])) == []


@pytest.mark.parametrize(("position", "year"), [(0, 1960), (1, 1970)])
def test_a_sex_with_workers_needs_participation_rates(position, year):
    assert said(to_1980(), ("PR", position, FEMALE, 0)) == [
        f"females have a labour force in {year}, but no participation rates"
    ]
    assert said(to_1980(), ("PR", position, FEMALE, slice(1, None), 0)) == []
