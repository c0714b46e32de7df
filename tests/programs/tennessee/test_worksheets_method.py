"""The hand method's arithmetic, on the report's county and on others."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from legacy_port.programs.tennessee.worksheets import industry, population
from legacy_port.programs.tennessee.worksheets.arithmetic import apportion, figures, rounded
from legacy_port.programs.tennessee.worksheets.employment import Censuses, Jobs, project_employment
from legacy_port.programs.tennessee.worksheets.industry import Counts
from legacy_port.programs.tennessee.worksheets.run import bundled_inputs, run_worksheets

LOUDON = bundled_inputs().county
# Loudon with a 1950 that was three quarters of the size, so that it gained people.
GROWING = {sex: replace(p, in_1950=[rounded(n * F(3, 4)) for n in p.in_1950]) for sex, p in LOUDON.items()}


def factors(trials):
    return [float(trial.factor) for trial in trials]


@pytest.mark.parametrize(
    ("value", "places", "expected"),
    [("312.5", 0, "313"), ("-.1065", 3, "-.107"), (".1975", 3, ".198"), ("2.5", 0, "3"), ("-.0004", 3, "0")],
)
def test_a_half_goes_away_from_zero(value, places, expected):
    assert rounded(F(value), places) == F(expected)


def test_multipliers_have_four_figures():
    assert [figures(F(865, 1746)), figures(F(7251, 5886)), figures(F(0))] == [F(".4954"), F("1.232"), 0]


@given(st.lists(st.integers(0, 10**6), min_size=1, max_size=20).filter(any), st.integers(0, 10**7))
def test_apportioned_shares_add_up_and_each_is_within_one(weights, whole):
    shares = apportion([F(weight) for weight in weights], F(whole), 0)
    assert sum(shares) == whole
    assert all(abs(share - F(whole * w, sum(weights))) < 1 for share, w in zip(shares, weights, strict=True))


@pytest.mark.parametrize(
    ("in_1960", "yearly", "method", "jobs"),
    [
        (1200, 0, 2, 1490),  # 1,450 and 1,490 are within a tenth, so method 3 has no say
        (2000, 0, 1, 3050),
        (2000, 49, 1, 3050),
        (2000, 150, 2, 4050),
        (2000, 75, 2, 4050),  # method 3 is halfway between
        (2000, None, 2, 4050),
    ],
)
def test_method_3_chooses_only_between_methods_that_disagree(in_1960, yearly, method, jobs):
    covered = [] if yearly is None else [F(1000 + yearly * year) for year in range(-4, 5)]
    sheet = project_employment(Jobs(Censuses(F(200), F(100)), Censuses(F(1000), F(in_1960)), covered))
    assert sheet.method == method
    assert sum(sheet.chosen) == jobs
    if covered:
        assert sheet.projections[3] == (50, in_1960 * (1000 + 10 * yearly) // 1000)


def test_loudon_ends_at_half_its_outmigration():
    trials, reason = population.search(LOUDON, F(9362))
    assert factors(trials) == [1, 0.75, 0.5]
    assert reason == ""
    assert [(trial.population, trial.labour_force) for trial in trials] == [(23179, 8970), (24376, 9402), (25573, 9833)]


@pytest.mark.parametrize(
    ("county", "share", "situation", "steps"),
    [
        (GROWING, "0.93", 1, [1]),
        (GROWING, "0.88", 2, [1, 0.75]),
        (GROWING, "0.99", 3, [1, 1.25]),
        (LOUDON, "0.97", 4, [1]),
        (LOUDON, "0.90", 4, [1]),
        (LOUDON, "1.20", 5, [1, 0.75, 0.5, 0.25, 0, -0.25]),
        (LOUDON, "0.85", 6, [1, 1.25, 1.5]),
    ],
)
def test_the_six_situations(county, share, situation, steps):
    jobs = population.try_factor(county, F(0), F(1)).labour_force * F(share)
    trials, reason = population.search(county, jobs)
    assert population.situation(county, trials[0]) == situation
    assert factors(trials) == steps
    assert reason == ""
    assert F(3, 100) <= trials[-1].unemployment <= F(10, 100)


def shrunk(county, times):
    """The county with a 1950 that was so many times the size, and so with heavy outmigration."""
    return {sex: replace(people, in_1950=[n * times for n in people.in_1950]) for sex, people in county.items()}


def test_a_step_that_jumps_the_band_is_taken_again_in_tenths():
    county = shrunk(LOUDON, 2)
    trials, reason = population.search(county, population.try_factor(county, F(0), F(1)).labour_force)
    assert factors(trials) == [1, 0.75, 0.9]
    assert [trial.wanting for trial in trials] == [1, -1, -1]
    assert reason == "it lies between the factors 1 and 0.9"
    county = shrunk(LOUDON, F(13, 10))
    trials, reason = population.search(county, population.try_factor(county, F(0), F(1)).labour_force)
    assert factors(trials) == [1, 0.75, 0.9]
    assert [trial.wanting for trial in trials] == [1, -1, 0]
    assert reason == ""


def test_the_search_always_ends():
    trials, reason = population.search(LOUDON, F(1000))
    assert factors(trials)[-1] == 1.75
    assert reason == "at the next factor, 2, a cohort would lose more people than it has"
    still = {sex: replace(people, survival=people.discount_ratios) for sex, people in LOUDON.items()}
    trials, reason = population.search(still, F(20000))
    assert len(trials) == 40
    assert reason == "40 trials do not reach it"


def test_participation_stays_between_0_and_1():
    women = replace(LOUDON["female"], projection_factors=[F(n, 10) for n in (-1, 6, 0, 0, 0, 0)])
    assert population.project_participation(women, "female")[:3] == [0, 1, F(".368")]


def test_the_reports_slips_account_for_every_figure_carried_from_them():
    """With the wrong ratio and the two wrong products written in, the printed figures downstream come out."""
    ratios = {sex: list(people.discount_ratios) for sex, people in LOUDON.items()}
    ratios["male"][6] = F(".896")
    people = population.project_population(LOUDON, ratios)
    assert people["male"][8] == 637
    assert sum(people["male"]) == 11144
    assert sum(people["male"] + people["female"]) == 23137

    terms = {sex: population.sprague_terms(column) for sex, column in people.items()}
    terms["female"][14][0], terms["female"][18][10] = F("16.6"), F("-1.8")
    assert [sum(terms["female"][age].values()) for age in (14, 18)] == [F("234.2"), F("238.6")]
    ages = {sex: population.working_ages(people[sex], terms[sex]) for sex in people}
    work = {s: population.labour_force(ages[s], population.project_participation(LOUDON[s], s)) for s in people}
    assert ages["male"][3] == 1221
    assert work["male"][3] == 1221
    assert sum(work["male"]) == 5538
    assert ages["female"][:2] == [817, 1191]
    assert work["female"][:2] == [57, 667]
    assert sum(work["female"]) == 3413
    assert rounded(1 - F(9362) / sum(work["male"] + work["female"]), 2) == F("-.05")

    survival = [LOUDON["male"].survival[row] for row in (6, 12)]
    assert ratios["male"][6] - survival[0] == F("-.045")
    adjusted = population.adjusted_rates([F("-.045"), F(".093")], F(3, 4), -1)
    assert adjusted == [F("-.034"), F(".116")]
    assert [m + s for m, s in zip(adjusted, survival, strict=True)] == [F(".907"), F(".833")]


def test_worksheet_v_by_its_instructions_differs_in_the_three_rising_industries():
    worked, stated = (run_worksheets(industry_rule=rule)["industry_share"].sel(year=1970) for rule in industry.RULES)
    changed = {name: value for (name,), value in stated.cells() if value != worked.sel(industry=name)}
    assert changed == {"manufacturing": 32.9, "finance": 4.6, "professional": 15.0, "total": 101.1}


@pytest.mark.parametrize("rule", industry.RULES.values())
def test_shares_that_appear_or_vanish(rule):
    shares = industry.project_shares(Counts([F(0), F(50), F(450), F(0)], [F(30), F(0), F(270), F(0)]), rule)
    assert shares.in_1970 == [20, 0, 90, 0]
    assert shares.forced == [F("18.2"), 0, F("81.8"), 0]


def test_worksheet_vii_is_the_product_of_v_and_vi():
    result = run_worksheets()
    jobs = result["occupation_employment"]
    assert jobs.sel(industry="agriculture", occupation="managers") == round(70894 * 0.632)
    assert jobs.sel(industry="trade", occupation="sales") == round(254293 * 0.261)
    assert jobs[:-1].sum(axis=0).tolist() == jobs[-1].tolist()
    assert jobs[:, :-1].sum(axis=1).tolist() == jobs[:, -1].tolist()
    assert result["occupation_percent"][:-1].sum() == pytest.approx(100)


@pytest.mark.parametrize(
    ("factor", "expected"), [(F(1, 2), 5), (F(7, 10), 5), (F(3, 4), 4), (F(5, 4), 4), (F(13, 10), 5)]
)
def test_the_looser_reading_counts_a_change_of_a_quarter_as_none(factor, expected):
    county = bundled_inputs().county
    constant, accepted = (population.try_factor(county, F(9362), each) for each in (F(1), factor))
    assert population.loose_situation(county, constant, accepted) == expected
