"""Each rule and threshold of the kernels, against figures that can be worked out by hand."""

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.tennessee.population import kernel
from legacy_port.programs.tennessee.population.kernel import Band


def run(name, settings, fix=(), **options):
    return legacy_port.run(name, set=settings, fix=fix, machine="modern", **options)


def covered(growth):
    """A straight line that is 1,000 in 1960, and that many times as much in 1970."""
    return [1000 + 100 * (growth - 1) * (year - 1960) for year in range(1950, 1965)]


# Employment


@pytest.mark.parametrize(
    ("earlier", "growth", "expected"),
    [(760, 1.0, 100 + 1000**2 / 760), (680, 1.0, 100 + 1320), (680, 1.39, 100 + 1320), (680, 1.4, 100 + 1000**2 / 680)],
    ids=["5.7% apart", "10.6% apart", "nearer to CTA", "nearer to CTG"],
)
def test_the_choice_of_estimate(earlier, growth, expected):
    county = {"AG1": 150, "AG2": 250, "AG4": 200, "CE1": 400 + earlier, "CE2": 1200, "COE": covered(growth)}
    result = run("tn-employment", county)
    assert result["EE1"].item() == pytest.approx(expected)
    line = np.polynomial.Polynomial.fit([1950, 1960, 1970], [earlier, 1000, expected - 100], 1)
    assert result["EE2"].item() == pytest.approx(50 + line(1980))


def test_negative_employment():
    """Other jobs fall from 1,000 to 300, to 90 by that ratio, and along their line to -446.7."""
    county = {"AG1": 100, "AG4": 100, "CE1": 1100, "CE2": 400, "COE": covered(0.3)}
    faulty, mended = run("tn-employment", county), run("tn-employment", county, "negative-employment")
    assert [faulty[name].item() for name in ("CTA", "EE1", "EE2")] == pytest.approx([-300, 190, 100 - 1340 / 3])
    assert "EE2, projected employment, is negative (see --fix negative-employment)" in faulty.warnings[0]
    assert [mended[name].item() for name in ("CTA", "EE1", "EE2")] == pytest.approx([100, 190, 100])
    assert mended.warnings == (
        "county 53 (LOUDON): non-farm jobs run out, and --fix negative-employment leaves only farm jobs in EE2",
    )
    assert run("tn-employment", county | {"COE": covered(-0.5)}, "negative-employment")["ESTA"].item() == 100


def test_negative_jobs_hidden_by_farms():
    result = run("tn-employment", {"AG1": 900, "AG4": 900, "CE1": 1900, "CE2": 1200})
    assert result["EE2"].item() > 0
    assert "the non-farm part of EE2" in result.warnings[0]


def test_what_stands_in_for_an_empty_base():
    no_first_farms = run("tn-employment", {"AG1": 0}, "zero-divisors")
    assert (no_first_farms["AG70"].item(), no_first_farms["AG80"].item()) == (865, 865)
    no_covered = run("tn-employment", {"COE": [0] * 15, "CE1": 5000}, "zero-divisors")
    assert no_covered["EE1"].item() == no_covered["ESTA"].item() == pytest.approx(865**2 / 1746 + 7251**2 / 3254)
    # CTA is 0 and CTG 250, which do not agree; covered jobs point to CTA.
    halved = run("tn-employment", {"AG1": 0, "AG4": 0, "CE1": 1000, "CE2": 500, "COE": covered(0.1)}, "zero-divisors")
    assert halved["EE1"].item() == 0


# Population


def level(**changes):
    """A county with 1,000 of each sex and age at both censuses, in which nobody dies before 75."""
    people = np.full((16, 1), 1000.0)
    survival = [1] * 13 + [1 / 3]
    county = {"AGE1": people, "AGE3": people, "AGE5": people, "AGE7": people, "RM1": survival, "RM3": survival}
    return county | changes


def one_trial(name, settings, factor, fix=()):
    """The figures of a typed factor, with employment made to suit it."""
    employment = "EE1" if name.endswith("1970") else "EE2"
    try:
        typed = run(name, settings | {employment: 1000}, fix, factor=f"53={factor}", switches="12").console
    except legacy_port.UnfinishedError as unfinished:
        typed = unfinished.result.console
    rate = float(typed[1].split()[0])
    return run(name, settings | {employment: 930 / rate}, fix, factor=f"53={factor}")


def test_negative_cohorts():
    """Six in ten of the men aged 40-44 left. At twice that rate, 1,000 men become -200."""
    county = level(**{"AGE5(9,1)": 2500})
    faulty, mended = (one_trial("tn-population-1970", county, 2, fix) for fix in ((), "negative-cohorts"))
    cohort = {"county": 53, "year": 1970, "race": "white", "sex": "male", "age": 50}
    assert faulty["POP"].sel(**cohort) == pytest.approx(-200)
    assert "POP is negative for some cohorts in 1970 (see --fix negative-cohorts)" in faulty.warnings[-1]
    assert mended["POP"].sel(**cohort) == 0
    assert mended["TPOP"].item() == pytest.approx(31_000)
    assert "migration empties 1 of the cohorts by 1970" in mended.warnings[-1]
    assert "empties" not in " ".join(one_trial("tn-population-1970", county, 1.5, "negative-cohorts").warnings)


@pytest.mark.parametrize("employed", [300, 2000, 4000])
def test_the_solved_factor_allows_for_cohorts_that_run_out(employed):
    fix = ["endless-search", "negative-cohorts"]
    solved = run("tn-population-1970", {"EE1": employed}, fix)
    factor = solved["X"].item()
    assert solved["POP"].sel(race="white").min() == 0
    assert 0.9 <= employed / solved["TPLF"].item() <= 0.96
    with pytest.raises(legacy_port.UnfinishedError):  # a hundredth nearer to 1 will not do
        run("tn-population-1970", {"EE1": employed}, fix[1:], factor=f"53={factor - 0.01:.2f}")


@pytest.mark.parametrize("employed", [6800, 6900, 7000, 7100])
def test_the_solved_factor_is_the_first_hundredth_that_will_do(employed):
    """The labour force is a straight line in the factor, through those of the factors 1 and .5."""
    at_one, at_half = (run("tn-population-1970", {"EE1": jobs})["TPLF"].item() for jobs in (8400, 9361))
    exact = 1 + 0.5 * (at_one - employed / 0.9) / (at_half - at_one)
    assert run("tn-population-1970", {"EE1": employed}, "endless-search")["X"].item() == np.ceil(100 * exact) / 100


def single_ages(people, floored):
    inputs, _ = prepare(get_program("tn-population-1970"), Request(), Log())
    single, groups = np.zeros(3), np.zeros(6)
    kernel.working_ages(np.array([*people, *[0.0] * 10]), inputs.header.SPRM, single, groups, floored, 0.0)
    return single.tolist(), groups[:2].tolist()


def test_single_ages_are_held_within_their_bounds():
    """The multipliers are .0016 -.0240 .1504 .0848 -.0128 for 14 and 19, and .0064 -.0416 .2224 .0144 -.0016 for 18."""
    # Only 5-9 has people: -.0240 of them count as aged 14, .0064 as 18 and .0016 as 19.
    single, groups = single_ages([0, 10_000, 0, 0, 0, 0], floored=False)
    assert single == pytest.approx([-240, 64, 16])
    assert groups == pytest.approx([-320, 80])
    assert single_ages([0, 10_000, 0, 0, 0, 0], floored=True) == ([0, 0, 0], [0, 0])
    # Only 10-14 has people: -.0416 of them count as aged 18, and -.0240 as 19.
    single, groups = single_ages([0, 0, 10_000, 0, 0, 0], floored=True)
    assert single == pytest.approx([1504, 0, 0])
    # A college: .0144 of those aged 20-24 count as 18, and .0848 as 19, but only 500 are aged 15-19.
    single, groups = single_ages([0, 0, 0, 500, 10_000, 0], floored=True)
    assert single == pytest.approx([0, 144 + 111.2, 500 - 255.2])
    assert groups == pytest.approx([0, 10_500])


def test_negative_ages():
    """Boys aged 10-14 in 1970 are 10, between groups of 1,000 and 100."""
    county = level(**{"AGE1(1,1)": 10, "AGE1(2,1)": 100, "AGE1(3,1)": 3000, "AGE5(1,1)": 3000})
    faulty, mended = (one_trial("tn-population-1970", county, 1, fix) for fix in ((), "negative-ages"))
    boys = {"county": 53, "year": 1970, "sex": "male", "age": 14}
    assert faulty["PS"].sel(**boys) == pytest.approx(
        0.0016 * 10 - 0.024 * 100 + 0.1504 * 10 + 0.0848 * 100 - 0.0128 * 3000
    )
    assert "see --fix negative-ages" in faulty.warnings[-1]
    assert mended["PS"].sel(**boys) == 0


def test_negative_rates():
    county = {"FLP1(6,1)": 1000, "FLF1(6,1)": 50, "FPF(6)": -0.08}
    faulty, mended = (run("tn-population-1970", county, fix) for fix in ((), "negative-rates"))
    women = {"county": 53, "year": 1970, "sex": "female", "age": 65}
    assert faulty["PR"].sel(**women) == pytest.approx(-0.03)
    assert "see --fix negative-rates" in faulty.warnings[-1]
    assert (mended["PR"].sel(**women), mended["XLF"].sel(**women)) == (0, 0)
    assert run("tn-population-1970", county | {"FPF(6)": -0.04}, "negative-rates")["PR"].sel(**women) == pytest.approx(
        0.01
    )


def test_womens_participation_for_1980_stops_at_zero():
    result = run("tn-population-1980", {"FPR1(6,1)": 0.3, "FPR2(6,1)": 0.1}, "geometric-rates,endless-search")
    women = {"county": 53, "year": 1980, "sex": "female", "age": 65}
    assert (result["PR"].sel(**women), result["XLF"].sel(**women)) == (0, 0)


def test_only_men_of_25_to_34_are_capped():
    rates = run("tn-population-1970", {"XMAXM": 0.6}, "endless-search")["PR"].sel(county=53, year=1970, sex="male")
    assert rates[2] == 0.6
    assert min(rates[1], rates[3], rates[4]) > 0.6


def test_what_stands_in_for_no_women_and_no_workers():
    county = level(AGE3=np.array([[1000.0]] * 3 + [[0.0]] * 7 + [[1000.0]] * 6), **{"FLP1(1,1)": 0})
    result = one_trial("tn-population-1970", county, 1, "zero-divisors")
    assert result["POP"].sel(county=53, year=1970, race="white", age=0).tolist() == [1000, 1000]
    assert result["PR"].sel(county=53, year=1960, sex="female", age=14) == 0
    later = run("tn-population-1980", {"XMPR1(1,1)": 0, "XMPR2(1,1)": 0.3}, "zero-divisors,endless-search")
    assert later["PR"].sel(county=53, year=1980, sex="male", age=14) == 0.3


def test_the_direction_is_that_of_the_migrants():
    """A tenth of 1,000 men left, and 20 women doubled: the rates sum to +.9, and the migrants to -80."""
    county = level(**{"AGE1(7,1)": 900, "AGE7(12,1)": 20, "AGE3(14,1)": 40})
    assert one_trial("tn-population-1970", county, 1)["JT"].item() == 1
    assert one_trial("tn-population-1970", county, 1, "unweighted-direction")["JT"].item() == 0


@pytest.mark.parametrize(("men", "women", "apart"), [(99, 99, 0), (101, 0, 1), (0, 101, 1)])
def test_nonwhites_are_apart_if_a_tenth_of_either_sex(men, women, apart):
    totals = {"TOTAL1": 1000 - men, "TOTAL2": men, "TOTAL3": 1000 - women, "TOTAL4": women}
    assert run("tn-population-1970", totals, "zero-divisors")["INDIC"].item() == apart


def test_the_band_and_a_turn_for_the_worse():
    band = Band()
    assert [kernel.is_accepted(rate, band) for rate in (0.8999, 0.9, 0.96, 0.9601)] == [False, True, True, False]
    moves = [(0.8, 0.79), (0.8, 0.81), (0.8, 0.8), (1.0, 1.01), (1.0, 0.99), (1.0, 1.0), (1.0, 0.89), (0.8, 0.97)]
    worse = [kernel.is_worse(after, before, band) for before, after in moves]
    assert worse == [True, False, False, True, False, False, True, True]


def test_the_nearest_factor():
    """The labour force is 1,500 - 250 X. For 720 jobs it must be 750 to 800; for 1,440, 1,500 to 1,600."""
    assert kernel.nearest_factor(0, 720 / 1500, 2, 720 / 1000, Band()) == pytest.approx(2.8)
    assert kernel.nearest_factor(2, 1440 / 1000, 4, 1440 / 500, Band()) == pytest.approx(0)
    assert kernel.nearest_factor(0, 1150 / 1500, 2, 1150 / 1000, Band()) == 1


# Industries


@pytest.mark.parametrize(
    ("mining", "construction", "women", "miners"),
    [
        (100, 300, 40, 10),
        (499, 501, 1, 0),
        (100, 100, 5, 3),
        (100, 100, 4.9999999999999, 3),
        (0, 300, 40, 0),
        (900, 1, 0.6, 0.6),
    ],
)
def test_women_in_mining(mining, construction, women, miners):
    county = {"A(3,3,1)": mining, "A(4,3,1)": construction, "A(2,4,1)": women, "A(3,2,1)": 7, "A(4,2,1)": 11}
    faulty, mended = (run("tn-industry-combination", county, fix) for fix in ((), "mining-women"))
    assert faulty["EMP1"].sel(county=1, year=1950, sex="female")[1:3].tolist() == [0, 18]
    assert mended["EMP1"].sel(county=1, year=1950, sex="female")[1:3].tolist() == [7, 11]
    assert faulty["EMP2"].sel(county=1, year=1960, sex="female")[1:3].tolist() == [0, women]
    assert mended["EMP2"].sel(county=1, year=1960, sex="female")[1:3].tolist() == [miners, women - miners]


def two_industries(men_1950, women_1950, men_1960, women_1960):
    census = np.zeros((4, 18))
    census[:, :2] = men_1950, women_1950, np.add(men_1960, women_1960), women_1960
    return {"EMP1(:,:,1)": census[:2].T, "EMP2(:,:,1)": census[2:].T, "EE1(1)": 1000}


def test_shares_by_hand():
    """Men's shares go from 1/2 and 1/2 to 1/4 and 3/4, and so to 1/10 and 9/10. Women's second was 0, and doubles."""
    result = run("tn-industry-projection", two_industries([50, 50], [100, 0], [25, 75], [50, 50]))
    shares = result["RD"].sel(county=1, year=1970)[:, :2]
    np.testing.assert_allclose(shares, [[0.1, 0.9], [0.2, 0.8]])
    men_within = np.array([1 / 3, 0.36 / (0.36 + 0.8)])
    men, women = shares[0] @ men_within, shares[1] @ (1 - men_within)
    assert result["TEMP"].sel(county=1, year=1970, sex="male") == pytest.approx(1000 * men / (men + women))


def test_sexes_that_share_no_industry_keep_their_shares():
    result = run("tn-industry-projection", two_industries([60, 0], [0, 40], [70, 0], [0, 30]), "sex-split")
    assert result["PL"].sel(county=1, sex="male").tolist() == pytest.approx([0.6, 0.7, 0.7, 0.7])
    assert "division" not in " ".join(result.warnings)


def test_women_are_held_to_the_total():
    county = two_industries([50, 50], [50, 50], [-10, 60], [50, 40])
    jobs = run("tn-industry-projection", county, "negative-men")["EMP"].sel(county=1, year=1960)
    assert jobs[:, :2].tolist() == [[0, 60], [40, 40]]


def test_a_share_of_nothing_is_zero():
    result = run("tn-industry-projection", two_industries([50, 50], [0, 0], [25, 75], [0, 0]), "zero-divisors")
    assert not result["RD"].sel(county=1, sex="female").any()
    assert result["TEMP"].sel(county=1, year=1970).tolist() == [1000, 0]
    region = run("tn-industry-accumulation", {"EMP(2,:,1,:)": np.zeros((2, 12))}, "zero-divisors")
    assert region["PI"].sel(year=1950, industry="mining").tolist() == [0, 0]
