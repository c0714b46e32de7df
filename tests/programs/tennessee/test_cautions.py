"""What is said of a population projection's results: ties, negative people, emptied cohorts and solved factors."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.population import cautions
from legacy_port.programs.tennessee.population.kernel import Band, County, Fix, Migration, Site
from legacy_port.programs.tennessee.population.search import Trial

TRIAL = Trial(0.75, 0.75, False, 0.9, True)


@pytest.fixture(scope="module")
def new_run():
    """Makes a run on doubles, in which figures tie if they agree to eleven digits."""
    program = get_program("tn-population-1970")
    inputs, context = prepare(program, Request(machine="modern"), Log())
    return lambda *fixes: Run(program, inputs.study, replace(context, log=Log(), fixes=frozenset(fixes)), Fix, Site)


def county():
    """100 people of each race, sex and age at both censuses and after them, none of whom moves."""
    shapes = {"AGE": (2, 2, 2, 16), "POP": (2, 2, 16), "PS": (2, 3), "LP": (2, 2, 6), "PR": (2, 2, 6)}
    arrays = {name: np.full(shapes.get(name, 1), 100.0) for name in County._fields}
    arrays |= {"TOTAL": np.full((2, 2), 1600.0), "PERCNT": np.full(2, 0.5)}
    arrays |= {"RMIG": np.zeros((2, 2, 14)), "empty": np.zeros((2, 2, 14), dtype=bool)}
    return County(**arrays)


def moving(rate):
    """The county, with migration at this rate in one cohort of 100."""
    c = county()
    c.RMIG[0, 0, 5] = rate
    return c


def ties(run, c, SMIG=1.0, trials=2, tied=()):
    search = SimpleNamespace(trials=[TRIAL] * trials, ties=tied)
    cautions.warn_of_ties(run, "county 1", 1970, c, Migration(2, SMIG, True, 1), search)
    return run.context.log.texts("warning")


@pytest.mark.parametrize(("excess", "count"), [(0.9e-11, 1), (1.1e-11, 0)])
def test_the_more_nonwhite_sex_ties_with_a_tenth(new_run, excess, count):
    c = county()
    c.PERCNT[:] = 0.05, 0.1 + excess
    found = ties(new_run(), c)
    assert len(found) == count
    assert all(text.startswith("county 1: nonwhites are a tenth of one sex") for text in found)
    assert all("whether its 3,200 nonwhites are projected apart for 1970" in text for text in found)


@pytest.mark.parametrize(("fixes", "scale"), [([], 1), (["unweighted-direction"], 6400)])
def test_net_migration_is_zero_on_the_scale_of_a_rate_or_of_the_countys_people(new_run, fixes, scale):
    (warning,) = ties(new_run(*fixes), moving(-0.3), SMIG=0.9e-11 * scale)
    assert warning.startswith("county 1: net migration is zero (statement 1926)")
    assert warning.endswith("the factor for 1970, which scales 30 migrants")
    assert ties(new_run(*fixes), moving(-0.3), SMIG=1.1e-11 * scale) == ()


def test_the_direction_does_not_matter_if_the_first_trial_is_accepted(new_run):
    assert ties(new_run(), moving(0.3), SMIG=0, trials=1) == ()


def test_each_trial_that_tied_is_named_and_the_direction_is_not(new_run):
    (warning,) = ties(new_run(), moving(0.3), tied=[(TRIAL, "0.9")])
    assert warning.startswith("county 1: with the factor 0.75 the employment rate is 0.9 to within rounding")


@pytest.mark.parametrize(("rate", "count"), [(0.005, 1), (0.0049, 0), (math.inf, 0)])
def test_a_tie_matters_from_half_a_migrant_on(new_run, rate, count):
    assert len(ties(new_run(), moving(rate), SMIG=0)) == count


def test_a_tie_is_not_told_on_top_of_a_division_by_zero(new_run):
    c = moving(0.3)
    c.empty[1, 1, 0] = True
    assert ties(new_run(), c, SMIG=0) == ()
    assert len(ties(new_run("zero-divisors"), c, SMIG=0)) == 1


def negative(run, c, races=2):
    cautions.warn_of_negative_people(run, "county 1", 1970, c, races, TRIAL)
    return run.context.log.texts("warning")


@pytest.mark.parametrize(
    ("names", "fix"),
    [
        (["POP", "PS", "PR"], "negative-cohorts"),
        (["PS", "PR"], "negative-ages"),
        (["LP"], "negative-ages"),
        (["PR"], "negative-rates"),
    ],
)
def test_only_the_first_cause_of_a_negative_result_is_named(new_run, names, fix):
    c = county()
    for name in names:
        getattr(c, name).flat[-1] = -0.01
    (warning,) = negative(new_run(), c)
    assert warning.endswith(f"in 1970 (see --fix {fix})")


def test_neither_zero_nor_a_negative_figure_of_a_base_year_is_a_negative_result(new_run):
    c = county()
    c.POP[:] = 0
    c.LP[0] = -1
    c.PR[0] = -1
    assert negative(new_run(), c) == ()


def test_the_cohorts_of_over_ten_people_that_the_fix_has_emptied_are_counted(new_run):
    c = county()
    c.AGE[1, 0, 0, 3:5] = 10, 11
    c.POP[0, 0, 5:7] = 0  # those two, ten years on
    c.POP[1, 1, 15] = 0
    c.POP[0, 1, :2] = 0  # children are no cohort
    (warning,) = negative(new_run("negative-cohorts"), c)
    assert "with the factor 0.75, migration empties 2 of the cohorts by 1970" in warning
    (warning,) = negative(new_run("negative-cohorts"), c, races=1)
    assert "empties 1 of" in warning
    assert negative(new_run("negative-cohorts"), county()) == ()


def solved(run, factors):
    cautions.warn_of_solved_factors(run, 1970, Band(), factors)
    return [text.partition("is solved for: ")[2] for text in run.context.log.texts("warning")]


def test_solved_factors_are_listed_the_furthest_from_one_first(new_run):
    assert solved(new_run(), {"A": 1.6, "B": -0.5, "C": 3, "D": 0.2}) == ["3 for C, -0.5 for B, 0.2 for D, 1.6 for A"]
    assert solved(new_run(), {}) == []


@pytest.mark.parametrize(("counties", "end"), [(12, "2 for 2"), (13, "3 for 3, and others for 1 more")])
def test_twelve_solved_factors_are_named_and_the_rest_counted(new_run, counties, end):
    (listed,) = solved(new_run(), {str(factor): factor for factor in range(2, 2 + counties)})
    assert listed.removesuffix(" (the result X has them all)").endswith(end)
