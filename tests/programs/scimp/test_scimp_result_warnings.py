"""How the troubles of SCIMP's years are put into words: which years, which cohort, how many people and which fix."""

import math

import pytest

from legacy_port.programs.core import batch
from legacy_port.programs.scimp import kernel
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.kernel import Fix
from legacy_port.programs.scimp.troubles import IN_A_SWEEP, ResultWarnings, failures
from legacy_port.programs.scimp.variables import YEAR
from tests.programs.kernel_rows import mending, words


def test_failures_come_in_the_order_of_their_first_years():
    troubles = {4: kernel.ZERO_5_4, 1: kernel.ZERO_5_4, 2: kernel.NOT_FINITE, 3: kernel.ZERO_1_12, 5: kernel.NOT_FINITE}
    assert [text.partition(":")[0] for text in failures(troubles)] == [
        "division by zero in equation 5.4.5, years 1, 4",
        "overflow before equation 6.2, years 2, 5",
        "division by zero in equation 1.12, year 3",
    ]


def test_a_division_by_zero_is_not_also_an_overflow():
    assert failures({1: kernel.ZERO_1_12 + kernel.NOT_FINITE}) == ["division by zero in equation 1.12, year 1: U0 is 1"]


def test_negative_people_and_residue_are_no_failures():
    assert failures({1: kernel.BELOW_ZERO + kernel.RESIDUE_3_9}) == []


@pytest.mark.parametrize(
    ("prefixes", "count"),
    [(("ZERO_", "NOT_FINITE"), batch.DIVIDED), ("BELOW_", batch.NEGATIVE), ("RESIDUE_", batch.RESIDUE)],
)
def test_a_sweep_counts_each_trouble_under_its_own_heading_alone(prefixes, count):
    bits = [bit for name, bit in vars(kernel).items() if name.startswith(prefixes)]
    assert bits
    for bit in bits:
        assert [heading for heading, mask in IN_A_SWEEP.items() if mask & bit] == [count]


def warnings(*years, trouble=kernel.BELOW_ZERO, last=(), mended=(), fixes=None):
    """Those of some years from year 1, each of which has this trouble."""
    flags = mending() if fixes is None else fixes
    found = ResultWarnings(words(RATES, B1=1, G2=1), flags, frozenset(mended))
    for year, now in enumerate(years, 1):
        found.look_at(year, words(YEAR, **now), words(YEAR, **dict(last)), trouble)
    return found.warnings()


@pytest.mark.parametrize(
    ("trouble", "now", "last", "said"),
    [
        (kernel.RESIDUE_1_12, {"TE": 11}, {}, "1.12, year 1, with 11 workers at stake: there are as many"),
        (kernel.RESIDUE_3_9, {}, {"TOEM": 1e-9, "OENR": 12}, "3.9, year 1, with 12 commuters or imported workers"),
        (kernel.RESIDUE_3_25, {"OSDPP": 13}, {}, "3.25, year 1, with 13 dependents at stake: the operations workers"),
        (kernel.RESIDUE_4_19, {"SSEPP": 14}, {}, "4.19, year 1, with 14 migrants at stake: residents can just"),
        (kernel.RESIDUE_4_25, {"SSEPP": 1e-9, "SSDPP": 15}, {}, "4.25, year 1, with 15 dependents at stake: the sec"),
    ],
)
def test_each_residue_names_its_equation_and_its_own_people(trouble, now, last, said):
    (warning,) = warnings(now, trouble=trouble, last=last)
    assert said in warning


def test_a_residue_that_comes_again_gives_the_first_years_people_and_the_later_years():
    (warning,) = warnings({"OSDPP": 30}, {"OSDPP": 20}, {"OSDPP": 10}, trouble=kernel.RESIDUE_3_25)
    assert "year 1, with 30 dependents at stake (again in 2-3):" in warning


def test_the_lowest_cohort_of_the_first_year_is_named():
    # Place 22 is the sixth age, the second sex and the first race.
    assert warnings({}, {"OEM": {0: math.nan, 3: -1, 22: -2.5}}, {"OEM": {3: -9}}) == [
        "negative cohort in equation 3.26, year 2: OEM(6,2,1), non-native females from age 25, is -2.5; again in 3. "
        "Try --fix overdrawn-workers"
    ]


def test_a_sector_that_is_only_a_residue_below_zero_is_not_named():
    (warning,) = warnings({"DPOP": {0: -1.1e-6}, "BPOP": {0: -1e-6}})
    assert warning == "negative cohort in equation 2.10, year 1: DPOP(1,1,1), non-native males from age 0, is -1.1e-06"


@pytest.mark.parametrize(
    ("name", "equation", "fix"),
    [
        ("NLF", "1.17", "overdrawn-cohorts"),
        ("U", "1.18", "unfilled-jobs"),
        ("OENR", "3.31", "overdrawn-workers"),
        ("NLF3", "5.4.5", "double-reduction"),
        ("UM", "5.7", "negative-jobless"),
    ],
)
def test_a_total_is_named_when_it_is_more_than_a_tenth_of_a_person_below_zero(name, equation, fix):
    (warning,) = warnings({name: -0.11}, trouble=0)
    assert warning.startswith(f"negative people in equation {equation}, year 1: {name}, ")
    assert warning.endswith(f"is -0.11. Try --fix {fix}")
    assert warnings({name: -0.1}, trouble=0) == []


def test_a_fix_that_is_on_already_is_not_advised():
    assert "Try" not in warnings({"U": -1}, mended=["unfilled-jobs"])[0]
    assert "Try --fix all" in warnings({"TOTPP": -1})[0]
    assert "Try" not in warnings({"TOTPP": -1}, fixes=mending(*Fix)[: len(Fix)])[0]
