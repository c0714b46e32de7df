"""The checks that Tennessee's programs share, and those of the industry censuses, on one county in round figures."""

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.programs.tennessee.common import checks
from legacy_port.programs.tennessee.common.study import Employed, Study
from legacy_port.programs.tennessee.common.variables import YEARS
from legacy_port.programs.tennessee.industry.checks import check_censuses, check_jobs

STUDY = Study(Place("deck"), numbers=[7], names=[""])


def causes(log):
    return [message.cause.removeprefix("county 7: ") for message in log.messages]


def said(check, counts, *more, **options):
    log = Log()
    check(STUDY, log, "it", np.array([counts], dtype=float), *more, **options)
    return causes(log)


UNIT = "; the unit is persons, and not thousands or percent"


@pytest.mark.parametrize(
    ("counts", "census", "cause"),
    [
        ([20, 19, 5], False, "it in 1960 is only 19"),
        ([0.5, 20], False, "it in 1950 is only 0.5"),
        ([0, 20.5], False, None),
        ([20, 1999.5], True, "it in 1960 is only 1999.5, and has fractions"),
        ([[10.5, 9.5]], True, "it in 1950 is only 20, and has fractions"),
        ([19.5], True, "it in 1950 is only 19.5"),
        ([29.99989], True, "it in 1950 is only 29.99989, and has fractions"),
        ([30.00009], True, None),
        ([[1000.5, 999.5]], True, None),  # a hundred times the fewest
    ],
)
def test_counts_are_in_another_unit_if_they_are_too_few_or_a_small_census_has_fractions(counts, census, cause):
    assert said(checks.check_unit, counts, YEARS, 20, census=census) == ([cause + UNIT] if cause else [])


def test_fractions_are_no_fault_unless_the_counts_are_said_to_be_a_census():
    assert said(checks.check_unit, [20.5], YEARS, 20) == []


SAME_AREA = "both must be persons, in the same area"
TOO_FAR = "or else the projection has carried a trend too far"


@pytest.mark.parametrize(
    ("counts", "causes"),
    [
        ([100, 400, 100, 25], []),
        ([100, 401, 1], [f"it goes from 100 in 1950 to 401 in 1960; {SAME_AREA}"]),
        ([5, 1], [f"it goes from 5 in 1950 to 1 in 1960; {SAME_AREA}"]),
        ([5, 0], ["it goes from 5 in 1950 to 0 in 1960; a figure that is left out counts as 0"]),
        ([5, -1], []),  # a negative count has a warning of its own
        ([100, 100, 24], [f"it goes from 100 in 1960 to 24 in 1970; {SAME_AREA}, {TOO_FAR}"]),
    ],
)
def test_the_first_change_of_over_four_times_is_reported(counts, causes):
    assert said(checks.check_series, counts, YEARS) == causes


def test_where_gaps_are_allowed_zero_is_no_leap():
    assert said(checks.check_series, [5, 0, 5], YEARS, gaps=True) == []
    assert len(said(checks.check_series, [5, 0.5], YEARS, gaps=True)) == 1


@pytest.mark.parametrize(
    ("counts", "causes"),
    [
        ([250, 250, 0, 0], ["there are 500 it, but none behind"]),
        ([0, 0, 250, 250], ["there are 500 it, but none before"]),
        ([250, 249, 0, 0], []),
        ([250, 250, 0, 1], []),
    ],
)
def test_half_of_a_pair_is_blank_if_the_other_half_has_500(counts, causes):
    found = said(checks.check_pair, counts, 2, ("before", "behind"))
    assert [cause.partition(";")[0] for cause in found] == causes


def test_each_year_that_lacks_a_sex_is_named():
    found = said(checks.check_sexes, [[[300, 300], [0, 0]], [[0, 0], [400, 400]]], YEARS[2:])
    assert [cause.partition(";")[0] for cause in found] == [
        "there are 600 it in 1970, but none is female",
        "there are 800 it in 1980, but none is male",
    ]


def test_a_total_is_looked_for_among_the_counties_of_the_region_alone():
    def found(region):
        log = Log()
        study = Study(Place("deck"), numbers=[1, 2, 3, 4], names=[""] * 4, region=region)
        checks.check_no_total(study, log, np.array([[5000.0], [100], [200], [300]]))
        return [message.cause.partition(":")[0] for message in log.messages]

    assert found([2, 3, 4]) == ["county 4"]
    assert found(None) == []


@pytest.mark.parametrize(
    ("jobs", "words"),
    [
        ([[10, 10], [10, 10]], []),
        ([[10, 10], [10, 9]], ["employment in 1980 is only 19"]),
        ([[10, 10], [41, 40]], ["employment goes from 20 in 1970 to 81 in 1980"]),
        ([[300, 300], [600, 0]], ["there are 600 at work in 1980, but none is female"]),
    ],
)
def test_jobs_are_checked_for_their_unit_for_leaps_and_for_both_sexes(jobs, words):
    log = Log()
    check_jobs(STUDY, log, np.array([jobs], dtype=float)[..., None], YEARS[2:])
    assert [cause.partition(";")[0] for cause in causes(log)] == words


def of_censuses(men_1950=600, women_1950=400, both_1960=1200, women_1960=500, employment=(0, 0, 1400, 1600)):
    """Each figure is halved between two industries."""
    log = Log()
    census = np.array([[[men_1950, women_1950], [both_1960, women_1960]]])[..., None] * [0.5, 0.5]
    check_censuses(Employed(STUDY, np.array([employment], dtype=float)), log, census)
    return [cause.partition(";")[0] for cause in causes(log)]


SMALL = {"men_1950": 10, "women_1950": 10, "employment": (0, 0, 20, 20)}


@pytest.mark.parametrize(
    ("census", "words"),
    [
        ({}, []),
        (SMALL | {"both_1960": 20, "women_1960": 10}, []),
        (SMALL | {"both_1960": 18, "women_1960": 10}, ["employment in 1960 is only 18"]),  # women count once
        ({"men_1950": 601}, ["employment in 1950 is only 1001, and has fractions"]),
        ({"men_1950": 200, "women_1950": 98}, ["employment goes from 298 in 1950 to 1200 in 1960"]),
        ({"employment": (0, 0, 4801, 4801)}, ["employment goes from 1200 in 1960 to 4801 in 1970"]),
        ({"employment": (0, 0, 1400, 0)}, ["employment goes from 1400 in 1970 to 0 in 1980"]),
        ({"women_1950": 0}, ["there are 600 at work in 1950, but none is female"]),
        ({"women_1960": 1200}, ["there are 1200 at work in 1960, but none is male"]),
        ({"women_1960": 1202}, ["1202 women are at work in 1960, but only 1200 of both sexes"]),
        # A quarter of the larger figure is allowed.
        ({"employment": (750, 1600, 1400, 1600)}, []),
        ({"employment": (749, 0, 1400, 1600)}, ["the industries of 1950 sum to 1000 persons, but employment is 749"]),
        ({"employment": (1, 0, 1400, 1600)}, ["the industries of 1950 sum to 1000 persons, but employment is 1"]),
        ({"employment": (0, 1601, 1400, 1600)}, ["the industries of 1960 sum to 1200 persons, but employment is 1601"]),
    ],
)
def test_all_that_is_said_of_the_industry_censuses(census, words):
    assert of_censuses(**census) == words
