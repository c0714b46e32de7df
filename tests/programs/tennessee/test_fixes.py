"""Each fault is there by default, and its fix gives what it promises."""

import re

import numpy as np
import pytest

import legacy_port
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.job.run import run_job
from legacy_port.resources import GOLDEN
from tests.programs.tennessee.tennessee_decks import SYNTHETIC, cards

COUNTIES = SYNTHETIC / "population_1970.deck"
LATER = GOLDEN / "tn-population-1980/synthetic.deck"


def both(name, fix, deck=None, **how):
    return [legacy_port.run(name, deck, fix=fixes, **{"machine": "modern", **how}) for fixes in ((), fix)]


def test_nonwhites_twice():
    census = sum(
        int(card[19:25]) for card in cards(COUNTIES)[10:] if card[2:4] in ("12", "22", "32", "42") and len(card) == 25
    )
    fix = ["nonwhites-twice", "endless-search"]
    faulty, mended = (run_job(population=COUNTIES, request=Request(fix=fixes)) for fixes in ([], fix))
    name = "tn-population-accumulation"
    assert faulty[name]["TPOP"].sel(year=1960) > mended[name]["TPOP"].sel(year=1960) == census
    # Each later program can also mend cards that were punched with the fault.
    assert legacy_port.run(name, faulty.decks[name], fix=fix[0])["TPOP"].sel(year=1960) == census
    assert legacy_port.run("tn-population-1980", LATER, fix=fix).punched == mended["tn-population-1980"].punched


def test_nonwhite_children():
    def follow_their_mothers(result):
        now, then = (
            result[v].sel(county=6, year=y, race="nonwhite", sex="female") for v, y in (("POP", 1970), ("AGE", 1960))
        )
        return now[0] / then[0] == pytest.approx(now[3:10].sum() / then[3:10].sum())

    assert list(map(follow_their_mothers, both("tn-population-1970", "nonwhite-children", COUNTIES))) == [False, True]


def test_zero_totals():
    faulty, mended = both("tn-population-1980", "zero-totals")
    assert faulty["TPOPS"].sum() == 0
    assert mended["TPOPS"].sum() == pytest.approx(mended["TPOP"].item())


def test_uncapped_rates():
    faulty, mended = (result["PR"].sel(year=1970).max() for result in both("tn-population-1970", "uncapped-rates"))
    assert round(faulty, 3) == 1.018
    assert mended == 0.98


def test_geometric_rates():
    results = both("tn-population-1980", "geometric-rates")
    rates = [result["PR"].sel(county=53, year=1980, sex="female", age=45) for result in results]
    assert rates == pytest.approx([0.44**2 / 0.32, 0.44 + 0.12])
    faulty, mended = (result["PR"].sel(county=53, year=1980, sex="male").tolist() for result in results)
    assert faulty == mended


def test_two_decimal_rates_reach_the_1980_program():
    job = run_job(
        population=SYNTHETIC.parent / "loudon/population_1970.deck", request=Request(fix=["two-decimal-rates"])
    )
    assert job["tn-population-1980"]["PR"].sel(county=53, year=1960, sex="male", age=35) == 1.018


def test_reversal_step():
    def inflow_factor(result):
        cohort = {"county": 48, "race": "white", "sex": "female"}
        age = int(np.argmax(result["RMIG"].sel(**cohort)[:13]))
        rate, ratio = result["RMIG"].sel(**cohort)[age], result["DR"].sel(**cohort)[age]
        growth = result["POP"].sel(year=1970, **cohort)[age + 2] / result["AGE"].sel(year=1960, **cohort)[age]
        return (growth - (ratio - rate)) / rate - result["X"].sel(county=48, year=1970)

    assert list(map(inflow_factor, both("tn-population-1970", "reversal-step", COUNTIES))) == pytest.approx([1, 2])


def test_unweighted_direction():
    tiny_cohort = {"AGE5(13,1)": 40}
    results = [
        legacy_port.run("tn-population-1970", set=tiny_cohort, fix=["endless-search", *fix])
        for fix in ([], ["unweighted-direction"])
    ]
    assert [result["JT"].item() for result in results] == [1, 0]


def test_layout_fixes():
    faulty, mended = both("tn-population-1980", "line-numbers,female-totals", machine="original")
    assert ["".join(card[7] for card in r.punched[-14:-2]) for r in (faulty, mended)] == ["1" * 12, "111122223333"]
    assert "TOTAL         5891.     6127.     6295.     2766.     3726.     4932." in mended.printout
    for name in ("tn-industry-accumulation", "tn-occupation-accumulation"):
        faulty, mended = both(name, "state-heading")
        assert re.sub(r"\bSTATE ", "REGION", faulty.printout) == mended.printout != faulty.printout


def test_a_county_without_farms():
    faulty, mended = both("tn-employment", "zero-divisors", set={"AG1": 0, "AG4": 0})
    assert np.isnan(faulty["EE1"].item())
    assert "division by zero in AG70" in faulty.warnings[0]
    assert mended["EE1"].item() == pytest.approx(8116**2 / 7632)


def test_mining_women():
    faulty, mended = both("tn-industry-combination", "mining-women")
    for name in ("EMP1", "EMP2"):
        assert faulty[name].sel(sex="female", industry="mining").sum() == 0
        assert mended[name].sel(sex="female", industry="mining").sum() > 0
        np.testing.assert_array_equal(faulty[name].sum(axis=-1), mended[name].sum(axis=-1))


def test_sex_split_keeps_the_share_of_a_county_that_does_not_change():
    men, women = np.arange(100.0, 1900, 100), np.arange(900.0, 0, -50)
    same = {"EMP1(:,:,1)": np.stack([men, women], axis=1), "EMP2(:,:,1)": np.stack([men + women, women], axis=1)}
    faulty, mended = (r["PL"].sel(county=1, sex="male") for r in both("tn-industry-projection", "sex-split", set=same))
    assert faulty[2] < faulty[1] - 0.02
    assert mended.tolist() == pytest.approx([men.sum() / (men + women).sum()] * 4)


def test_sex_shares():
    def agree(result):
        jobs = result["EMP"].sel(year=1980, industry="finance", county=1)
        return result["PI"].sel(year=1980, industry="finance", county=1)[0] == pytest.approx(jobs[0] / jobs.sum())

    assert list(map(agree, both("tn-industry-projection", "sex-shares"))) == [False, True]


def test_negative_men():
    faulty, mended = both("tn-industry-projection", "negative-men", set={"EMP2(9,2,1)": 500})
    assert "eating_drinking has 500 women among 102 persons" in faulty.warnings[0]
    assert faulty["EMP"].min() < mended["EMP"].min() == 0


def test_label_64_is_another_reading_and_not_part_of_all():
    """The restored listing, with the label in each place, gives these totals of men in 1970."""
    results = both("tn-industry-projection", "label-64")
    assert [r["TEMP"].sel(year=1970, sex="male").sum() for r in results] == pytest.approx([160_203, 204_596], abs=10)
    every, with_it = (
        legacy_port.run("tn-industry-projection", fix=fix, machine="modern") for fix in ("all", "all,label-64")
    )
    assert every.punched != with_it.punched


def test_running_totals():
    faulty, mended = both("tn-occupation-projection", "running-totals")
    np.testing.assert_allclose(faulty["OCC"], np.cumsum(mended["OCC"][...], axis=0))


def test_no_end_test():
    short = cards(SYNTHETIC / "industry_accumulation.deck")[:-34]
    with pytest.raises(
        legacy_port.InputError, match="run out after 11 of the region's 12 counties; county 12 has none"
    ):
        legacy_port.run("tn-industry-accumulation", short, keep_going=True)
    eleven = legacy_port.run("tn-industry-accumulation", [*short[:17], "11" + short[17][2:], *short[18:]])
    assert legacy_port.run("tn-industry-accumulation", short, fix="no-end-test").punched == eleven.punched
