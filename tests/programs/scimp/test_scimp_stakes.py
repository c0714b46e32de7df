"""What the kernel says went wrong in a year, and how many people hang on rounding residue at each equation."""

import math

import pytest

from legacy_port.programs.scimp import kernel
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.variables import YEAR
from tests.programs.kernel_rows import mending, named

SOUND = {"LS1": 5, "LS3": 5, "S1": 5, "S2": 5, "UNE": 5, "OSEPP": 5}
"""A year in which no divisor is zero and no choice is close."""


def troubles(now=(), last=(), rates=(), fixes=()):
    c = named(RATES, **{"HOUSEHOLD": 3.5, "G2": 0.5} | dict(rates))
    return kernel.troubles_of(named(YEAR, **SOUND | dict(now)), named(YEAR, **dict(last)), c, mending(*fixes))


@pytest.mark.parametrize(
    ("year", "trouble"),
    [
        ({}, 0),
        ({"rates": {"U0": 1}}, kernel.ZERO_1_12),
        ({"now": {"LS1": 0, "D1": -0.5}}, kernel.ZERO_2_12),
        ({"now": {"LS1": 0, "D1": 0}}, 0),
        ({"now": {"LS1": 1, "D1": -0.5}}, 0),
        ({"now": {"OSEPP": 0, "NOEMG": -0.5}}, kernel.ZERO_3_25),
        ({"now": {"OSEPP": 0, "NOEMG": -0.5}, "fixes": [Fix.STRANDED_DEPENDENTS]}, 0),
        ({"now": {"OSEPP": 0, "NOEMG": 0}}, 0),
        ({"now": {"OSEPP": 1, "NOEMG": -0.5}}, 0),
        ({"now": {"LS3": 0}}, kernel.ZERO_5_4),
        ({"now": {"LS3": 0, "S1": 0}, "fixes": [Fix.DOUBLE_REDUCTION]}, 0),
        ({"now": {"LS3": 0, "S1": -0.5}, "fixes": [Fix.DOUBLE_REDUCTION]}, kernel.ZERO_5_4),
        ({"now": {"LS3": 1}}, 0),
        ({"rates": {"HOUSEHOLD": 0}, "fixes": [Fix.COHORT_TOTAL]}, kernel.ZERO_6_3),
        ({"rates": {"HOUSEHOLD": 1}, "fixes": [Fix.COHORT_TOTAL]}, 0),
        ({"rates": {"HOUSEHOLD": 0}}, 0),
        ({"now": {"TOTPOP": math.inf}}, kernel.NOT_FINITE),
        ({"now": {"TOTPOP": math.nan, "LS3": 0}}, kernel.NOT_FINITE + kernel.ZERO_5_4),
    ],
    ids=str,
)
def test_a_zero_divisor_is_a_trouble_only_in_the_case_that_divides_by_it(year, trouble):
    assert troubles(**year) == trouble


@pytest.mark.parametrize("name", ["BPOP", "DPOP", "OEM", "ODM", "SEM", "SDM", "TOTPP"])
def test_a_cohort_is_negative_once_it_is_more_than_a_millionth_below_zero(name):
    assert troubles({name: {55: -1.1e-6}}) == kernel.BELOW_ZERO
    assert troubles({name: {55: -1e-6}}) == 0


@pytest.mark.parametrize(("people", "warns"), [(0.1, True), (0.099, False)])
def test_a_tenth_of_a_person_at_stake_is_a_trouble_at_each_equation(people, warns):
    found = {
        kernel.RESIDUE_1_12: troubles({"UNE": 0, "TE": people}, rates={"B1": 1}),
        kernel.RESIDUE_3_9: troubles(last={"TOEM": 1e-9, "OENR": people}),
        kernel.RESIDUE_3_25: troubles({"OSDPP": people}),
        kernel.RESIDUE_4_19: troubles({"S1": 0, "SSEPP": people}),
        kernel.RESIDUE_4_25: troubles({"S2": 0, "SSEPP": 1e-9, "SSDPP": people}),
    }
    for bit, trouble in found.items():
        assert trouble == (bit if warns else 0)


@pytest.mark.parametrize(("spare", "at_stake"), [(0, 10), (0.9e-6, 10), (-0.9e-6, 10), (1e-6, 0), (-1e-6, 0)])
def test_b1_and_b2_differ_by_their_share_of_the_workers_who_are_wanted(spare, at_stake):
    # 100 jobs call for 125 workers. Of the 25 who are lacking, B1 brings 12.5 and B2 22.5.
    now = named(YEAR, UNE=spare, TE=100, LF=100)
    assert kernel.at_stake_in_1_12(now, named(RATES, U0=0.2, B1=0.5, B2=0.9)) == pytest.approx(at_stake)


@pytest.mark.parametrize(
    ("workers", "commuters", "imported", "at_stake"),
    [(0.9e-6, 40, 30, 40), (-0.9e-6, -40, 30, 40), (1e-9, 30, -40, 40), (0, 40, 30, 0), (1e-6, 40, 30, 0)],
)
def test_the_larger_of_commuters_and_imported_workers_hang_on_a_residue(workers, commuters, imported, at_stake):
    assert kernel.at_stake_in_3_9(named(YEAR, TOEM=workers, OENR=commuters, OIMPT=imported)) == at_stake


def stranded(TOEM=0, O1=0, NOEMG=0, OSDPP=70, E2=0.5, G2=0.5, fixes=()):
    now = named(YEAR, O1=O1, NOEMG=NOEMG, OSDPP=OSDPP)
    return kernel.at_stake_in_3_25(now, named(YEAR, TOEM=TOEM), named(RATES, E2=E2, G2=G2), mending(*fixes))


@pytest.mark.parametrize("name", ["TOEM", "O1", "NOEMG"])
@pytest.mark.parametrize("sign", [1, -1])
def test_dependents_are_at_stake_only_with_no_workers_no_jobs_and_no_movers(name, sign):
    assert stranded(**{name: sign * 0.9e-6}) == 70
    assert stranded(**{name: sign * 1e-6}) == 0


def test_dependents_are_not_at_stake_if_no_leaver_lived_in_town_or_no_residue_is_left():
    assert stranded(E2=1) == 0
    assert stranded(G2=0) == 0
    assert stranded(fixes=[Fix.OVERDRAWN_WORKERS]) == 0
    assert stranded(E2=0, G2=1) == 70


def test_negative_dependents_are_at_stake_too():
    assert stranded(OSDPP=-70) == 70


@pytest.mark.parametrize(
    ("year", "as_it_ran", "mended"),
    [
        ({}, 127, 100),
        ({"S1": -0.9e-6}, 127, 100),
        ({"S1": 1e-6}, 0, 0),
        ({"S1": -1e-6}, 0, 0),
        ({"SSEPP": 1e-6}, 27, 0),  # no worker is there to take the dependents away
        ({"NLF2": -1000}, 127, 100),
    ],
    ids=str,
)
def test_secondary_migrants_and_those_whom_the_double_reduction_draws_hang_on_s1(year, as_it_ran, mended):
    # 40 workers have 60 dependents. A second reduction takes .1 * 900 people, for whom .5 * .2 * 90 = 9 come,
    # each with two dependents.
    now = named(YEAR, **{"SSEPP": 40, "SSDPP": 60, "NLF2": 1000} | year)
    c = named(RATES, Y1=0.5, U0=0.2, P8=0.1, UDEP=2)
    assert kernel.at_stake_in_4_19(now, c, mending()) == pytest.approx(as_it_ran)
    assert kernel.at_stake_in_4_19(now, c, mending(Fix.DOUBLE_REDUCTION)) == mended


@pytest.mark.parametrize(
    ("workers", "wanted", "dependents", "at_stake"),
    [(0.9e-6, 0.9e-6, 60, 60), (-0.9e-6, -5, -60, 60), (0, 0, 60, 0), (1e-6, 0, 60, 0), (1e-9, 1e-6, 60, 0)],
)
def test_secondary_dependents_hang_on_a_residue_of_workers_while_none_is_wanted(workers, wanted, dependents, at_stake):
    assert kernel.at_stake_in_4_25(named(YEAR, SSEPP=workers, S2=wanted, SSDPP=dependents)) == at_stake
