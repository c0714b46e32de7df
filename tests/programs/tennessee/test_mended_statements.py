"""Each statement that a fix changes, by itself: as it ran, mended, and where the fix has nothing to mend."""

import numpy as np
import pytest

from legacy_port.programs.tennessee.common.rules import Rules
from legacy_port.programs.tennessee.employment import kernel as employment
from legacy_port.programs.tennessee.industry import kernel as industry
from legacy_port.programs.tennessee.population import kernel as population
from legacy_port.programs.tennessee.population.kernel import FEMALE, LATER, MALE, NONWHITE, WHITE
from tests.programs.kernel_rows import mending


def rules(*fixes):
    return Rules(0.0, mending(*fixes), np.zeros(5, dtype=int))


# Employment


def projected(*fixes, all_1950=300, covered=100):
    """100 work on farms at both censuses, and 400 elsewhere in 1960."""
    figures = np.array([all_1950, 500, 100, 0, 100], dtype=float)
    with np.errstate(all="ignore"):
        county = employment.County(*figures, COE=np.full(15, float(covered)), Y=np.zeros(3))
        return employment.project_employment(county, rules(*fixes))


@pytest.mark.parametrize(("other_jobs", "is_residue"), [(9e-11, True), (-9e-11, True), (2e-10, False), (-20, False)])
def test_non_farm_jobs_within_a_million_millionth_of_all_jobs_are_none_when_mended(other_jobs, is_residue):
    assert (projected(employment.Fix.ZERO_DIVISORS, all_1950=100 + other_jobs).XAG50 == 0) == is_residue
    assert projected(all_1950=100 + other_jobs).XAG50 != 0


def test_without_covered_jobs_the_third_estimate_is_the_second_only_when_mended():
    assert np.isnan(projected(covered=0).ESTA)
    assert projected(employment.Fix.ZERO_DIVISORS, covered=0).ESTA == 900  # 100 + 400 * 400 / 200
    assert projected(employment.Fix.ZERO_DIVISORS).ESTA == pytest.approx(500)  # covered jobs are level


@pytest.mark.parametrize(("jobs", "mended"), [(-0.5, 0), (0.5, 0.5)])
def test_negative_employment_stops_jobs_at_zero_and_no_sooner(jobs, mended):
    assert employment.as_jobs(jobs, rules()) == jobs
    assert employment.as_jobs(jobs, rules(employment.Fix.NEGATIVE_EMPLOYMENT)) == mended


# Population


def county(whites=100.0, nonwhites=5.0):
    """One of the 1970 program, with so many of each sex and age at both censuses. Nobody dies or moves."""
    shapes = {"AGE": (2, 2, 2, 16), "POP": (2, 2, 16), "POPS": (2, 16), "TPOPG": (2, 2), "TLF": (2, 2)}
    shapes |= dict.fromkeys(["RM", "RMIG", "gaining"], (2, 2, 14)) | dict.fromkeys(["LP", "PR", "XLF"], (2, 2, 6))
    arrays = {name: np.zeros(shapes.get(name, 6)) for name in population.County._fields}
    arrays["AGE"][:, WHITE] = whites
    arrays["AGE"][:, NONWHITE] = nonwhites
    arrays["RM"][:] = 1
    return population.County(**arrays)._replace(first_decade=True, TOTAL=arrays["AGE"][LATER].sum(axis=-1), XMAXM=1)


@pytest.mark.parametrize(("fixes", "nonwhites"), [([], 5), ([population.Fix.NONWHITES_TWICE], 0)])
def test_a_few_nonwhites_join_the_whites_and_are_still_counted_unless_mended(fixes, nonwhites):
    c = county()
    assert population.count_races(c, rules(*fixes)) == 1
    assert (c.AGE[:, WHITE] == 105).all()
    assert (c.AGE[:, NONWHITE] == nonwhites).all()


@pytest.mark.parametrize(("fixes", "children"), [([], 87.5), ([population.Fix.NONWHITE_CHILDREN], 50)])
def test_nonwhite_children_follow_their_own_mothers_only_when_mended(fixes, children):
    # Half of 700 nonwhite women die, and none of 2,100 white: 2,450 are left of 2,800, or seven in eight.
    c = county(whites=300, nonwhites=100)
    c.RM[NONWHITE] = 0.5
    population.project_people(c, population.Migration(2, 0.0, True, 1), 1, 1, False, rules(*fixes))
    assert (c.POP[WHITE, :, :2] == 300).all()
    assert (c.POP[NONWHITE, :, :2] == children).all()


@pytest.mark.parametrize(("change", "as_it_ran", "mended"), [(-0.08, -0.03, 0), (-0.04, 0.01, 0.01)])
def test_negative_rates_stops_womens_participation_at_zero(change, as_it_ran, mended):
    c = county()
    c.LP[0] = 100
    c.XLF[0] = 5
    c.FPF[:] = change
    assert population.participation(c, FEMALE, 0, rules()) == pytest.approx(as_it_ran)
    assert population.participation(c, FEMALE, 0, rules(population.Fix.NEGATIVE_RATES)) == pytest.approx(mended)


@pytest.mark.parametrize(
    ("races", "fixes", "totals"), [(1, [], [0, 0]), (1, [population.Fix.ZERO_TOTALS], [160, 320]), (2, [], [160, 320])]
)
def test_each_sex_is_summed_if_the_races_are_apart_or_the_fault_is_mended(races, fixes, totals):
    c = county()
    c.POPS[MALE] = 10
    c.POPS[FEMALE] = 20
    population.total_people(c, races, rules(*fixes))
    assert c.TPOPS[:2].tolist() == totals


# Industries


def test_a_single_miner_can_be_a_woman():
    # Mining and construction have one worker each, and both are women.
    jobs = np.zeros((2, 2, 18))
    jobs[industry.Y1960, industry.BOTH, 1:3] = 1
    jobs[industry.Y1960, FEMALE, industry.CONSTRUCTION] = 2
    industry.combine_census(jobs, np.zeros((0, 4), dtype=int), jobs, rules(industry.Fix.MINING_WOMEN))
    assert jobs[industry.Y1960, FEMALE, 1:3].tolist() == [1, 1]


def male_share(men, women, *fixes):
    """From each sex's jobs in the first industries in 1970. Men had .7 of all jobs in 1960."""
    w = industry.Industries(*(np.zeros(shape) for shape in [(4, 2, 17), (4, 2), (4, 2, 17), (4, 2, 17), (4, 2)]))
    w.EMP[industry.Y1970, :, : len(men)] = men, women
    w.PL[industry.Y1960, MALE] = 0.7
    industry.distribute(w, industry.Y1970, rules(industry.Fix.ZERO_DIVISORS))
    industry.divide_by_sex(w, industry.Y1970, rules())
    with np.errstate(all="ignore"):
        return industry.male_share(w, industry.Y1970, rules(*fixes))


def test_each_reading_of_statement_64():
    # Men are 3/4 of both industries.
    jobs = [30, 30], [10, 10]
    assert male_share(*jobs) == pytest.approx(0.75)
    # Men's shares are 1/2 and 1/2, women's 1/4 and 3/4; men are 1/2 and 1/4 of the industries.
    jobs = [10, 10], [10, 30]
    assert male_share(*jobs) == pytest.approx(6 / 17)  # 3/8 against 1/8 + 9/16
    assert male_share(*jobs, industry.Fix.SEX_SPLIT) == pytest.approx(20 / 60)
    # Forced after the first industry, 1/4 and 1/8 are 2/3 and 1/3. The second adds 1/8 and 9/16.
    assert male_share(*jobs, industry.Fix.LABEL_64) == pytest.approx(38 / 81)


def test_sex_split_gives_a_half_to_sexes_that_are_as_many():
    assert male_share([10, 30], [30, 10], industry.Fix.SEX_SPLIT) == 0.5


def test_with_no_jobs_mens_share_is_that_of_1960_only_when_mended():
    assert np.isnan(male_share([0], [0]))
    assert male_share([0], [0], industry.Fix.SEX_SPLIT) == 0.7
    assert male_share([0], [0], industry.Fix.ZERO_DIVISORS) == 0.7


@pytest.mark.parametrize("people", [np.inf, -np.inf, np.nan])
def test_women_who_are_no_number_are_not_rounded(people):
    np.testing.assert_equal(industry.whole_people(people, 0.0), people)
