"""Each estimate from a census, on a town whose year 1 can be worked in the head.

It has 100 people in each of the 56 cohorts. Nobody dies, a fifth of each group moves up, and 80 births replace the
children who do. Local government has 100 jobs, and each basic job supports one more.
"""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.calibration import jobs, people
from tests.places.calibration.test_calibration_rules import estimated, town_of

MULTIPLIERS = ("M11", "M12", "M13", "M14", "M21", "M22", "M23", "M24")


def cohorts(usual, cells=(), figure=0):
    values = np.full((14, 2, 2), float(usual))
    if cells:
        values[cells] = figure
    return values


def steady(**changes):
    figures = {"BPOP": 100, "SR": 1, "F": 0.8, "SXR": 0.5, "MR": 1, "FR": cohorts(0, np.s_[4:8, 1], 0.1)}
    figures |= {"BPOPP": 10_000, "L0": 0, "L1": 0.01, "L2": 0, "M10": 0, "M20": 0, "EMM": 0}
    return town_of(**figures | dict.fromkeys(MULTIPLIERS, 0.5) | changes)


def reason(town, name):
    (how,) = [entry.how for entry in town.estimates if entry.parameter.field.name == name]
    return how


@pytest.mark.parametrize(("soldiers", "left"), [(1, 99), (50, 50), (51, 100 - 51 / 32), (3200, 0)])
def test_the_military_may_be_half_of_a_cohort_before_they_are_spread(soldiers, left):
    town = steady(C3=cohorts(0, (4, 0, 0), 1))
    town["EMM"][1] = soldiers
    people.take_out_the_military(town, Log())
    assert town["BPOP"][4, 0, 0] == pytest.approx(left, abs=1e-4)


@pytest.mark.parametrize("changes", [{"EMM": 3201}, {"EMM": 10, "C3": 0}, {"EMM": 10, "BPOP": 0}])
def test_military_who_cannot_be_found_in_the_census(changes):
    with pytest.raises(InputError, match="too few people of their ages"):
        people.take_out_the_military(steady(**changes), Log())


def test_the_only_person_of_age_is_the_only_soldier():
    town = steady(BPOP=cohorts(0, (4, 0, 0), 1), EMM=1)
    people.take_out_the_military(town, Log())
    assert (town["C3"][4, 0, 0], town["BPOP"].sum()) == (1, 0)


@pytest.mark.parametrize(("total", "settled"), [(5600.5, 5600), (5599.5, 5600), (5599.6, 5599.6)])
def test_a_census_with_one_given_cohort_is_kept_and_its_total_is_held_to_half_a_person(total, settled):
    town = steady(BPOPP=total, EMM=10)
    town.free["BPOP"][0, 0, 0] = False
    people.take_out_the_military(town, Log())
    assert (town["BPOP"].sum(), town["BPOPP"]) == (5600, settled)


@pytest.mark.parametrize(("children", "survival", "factor"), [(15, 1, 0.4), (300, 1, 8), (375, 1, 9), (100, 1.5, 0)])
def test_fertility_replaces_the_children_whatever_migration_was(children, survival, factor):
    """The pattern gives 30 births, and one child in the life of a woman of the more fertile race. Nine is the most."""
    pattern = cohorts(0, np.s_[4:8, 1], [0.05, 0.025])
    town = steady(FR=pattern, MR=0.7, BPOP=cohorts(100, np.s_[:1, :], children), SR=survival)
    people.estimate_fertility(town)
    assert town["FR"] == pytest.approx(factor * pattern)
    assert f"times {factor:.3f}," in reason(town, "FR")


def test_fertility_is_left_alone_without_mothers():
    town = steady(BPOP=cohorts(100, np.s_[4:8, 1], 0))
    people.estimate_fertility(town)
    assert (estimated(town), town["FR"].max()) == ([], 0.1)


def test_migration_is_by_age_and_sex_with_the_races_together():
    """Of 220 boys aged 10-14, 176 stay and 44 move up. Each is joined by 40 or 160 from a group of 200."""
    town = steady(BPOP=cohorts(100, (2, 0, 0), 120), MR=0.6)
    people.estimate_migration(town)
    assert town["MR"] == pytest.approx(cohorts(1, np.s_[2:4, 0], [[220 / 216], [200 / 204]]), rel=1e-5)


def test_migration_is_held_between_its_limits_and_is_one_for_an_empty_group():
    """Three groups of men in a row need 0/20, 0/0 and 100/80."""
    town = steady(BPOP=cohorts(100, np.s_[10:12, 0], 0), SR=cohorts(1, (13,), 0.8))
    people.estimate_migration(town)
    assert town["MR"][9:, 0, 0].tolist() == [1, 0.5, 1, 1.2, 1]


@pytest.mark.parametrize(("survival", "under_65"), [(1, 5200), (1.02, 5684 - 488), (0.6, 5200), (0.58, 5516 - 312)])
def test_the_young_make_up_for_the_old_only_beyond_one_and_a_half_percent(survival, under_65):
    """The oldest come to 80 + 400 * survival, and the 5,600 may become 5,516 to 5,684."""
    town = steady(SR=cohorts(1, (13,), survival))
    people.estimate_migration(town)
    assert town["MR"] == pytest.approx(cohorts(under_65 / 5200, (13,), 1), rel=1e-5)
    assert ("All are then multiplied" in reason(town, "MR")) == (under_65 != 5200)


@pytest.mark.parametrize(("survival", "age", "limit"), [(0.1, 12, 1.2), (1.5, 10, 0.5)])
def test_making_up_for_the_old_passes_no_limit(survival, age, limit):
    town = steady(BPOP=cohorts(100, np.s_[10:12, 0], 0), SR=cohorts(1, (13,), survival))
    people.estimate_migration(town)
    assert "All are then multiplied" in reason(town, "MR")
    assert town["MR"][age, 0, 0] == limit


@pytest.mark.parametrize(("is_free", "whose"), [(True, "Nome's"), (False, "the given")])
def test_a_rate_of_one_has_odds_of_999_and_a_negative_rate_has_none(is_free, whose):
    town, log = steady(LFPR=cohorts(0, np.s_[5:8, 0, 0], [1, 0.5, -0.5])), Log()
    town.free["LFPR"][5, 0, 0] = is_free
    people.estimate_participation(town, 50.1, log)
    assert town["LFPR"][5:8, 0, 0].tolist() == [0.5, 0.001, 0]
    assert reason(town, "LFPR").startswith(f"{whose} rates with their odds times 0.001001,")
    assert bool(log.messages) != is_free


@pytest.mark.parametrize(("workers", "rate"), [(0.0056, 1e-6), (5599.9944, 0.999999), (6000, 1)])
def test_participation_may_be_anything_up_to_one(workers, rate):
    town = steady(LFPR=0.5, SR=cohorts(1, (13,), 0.8))
    people.estimate_participation(town, workers, Log())
    assert town["LFPR"] == pytest.approx(cohorts(rate), rel=1e-7)


def test_movers_hold_one_worker():
    """Of the men aged 20-24, 2% leave: 2 and 6, of whom 4 work. Of the youngest boys, 4% leave. Only girls arrive."""
    town = steady(BPOP=cohorts(100, (4, 0, 1), 300), LFPR=cohorts(0, (4,), 0.5))
    leaving = cohorts(0, np.s_[0:5:4, 0], [[3, 1], [1, 1]])
    town.nome = {"BPOP": cohorts(50), "C1": leaving, "C2": cohorts(0, (0, 1), 1)}
    people.estimate_movers(town)
    assert town["C1"] == pytest.approx(cohorts(0, np.s_[0:5:4, 0], [[1, 1], [0.5, 1.5]]))
    assert "rates of leaving" in reason(town, "C1")
    assert estimated(town) == ["C1"]


@pytest.mark.parametrize(
    ("employed", "basic", "multiplier", "unexplained"),
    [(280, 90, 0.5, 0), (300, 200, 0, 0), (400, 200, 0.25, 0), (700.06, 200, 1, 0), (700.08, 200, 1, 0.08)],
)
def test_a_towns_own_basic_jobs_are_cut_only_when_no_multiplier_would_do(employed, basic, multiplier, unexplained):
    """200 basic jobs and local government make 300. Doubled multipliers make 700, and a ten-thousandth may be left."""
    town, log = steady(EMA=200, EMG=0, EMX=0), Log()
    jobs.estimate_jobs(town, employed, log)
    assert [town["EMA"][1], town["M10"]] == pytest.approx([basic, unexplained])
    assert [town[name] for name in MULTIPLIERS] == pytest.approx([multiplier] * 8)
    assert "EMG" not in estimated(town)
    assert ["come to 300," in message.cause for message in log.messages] == [True] * (basic < 200)


@pytest.mark.parametrize(("employed", "basic"), [(500, 200), (499, 199.5)])
def test_given_multipliers_leave_only_the_basic_jobs_to_be_cut(employed, basic):
    town, log = steady(EMA=200, EMG=0, EMX=0), Log()
    for name in MULTIPLIERS:
        town.free[name][...] = False
    jobs.estimate_jobs(town, employed, log)
    assert town["EMA"][1] == basic
    assert bool(log.messages) == (basic < 200)


@pytest.mark.parametrize(("own", "government", "multiplier"), [(0, 450, 0.5), (1, 240, 659 / 482)])
def test_nomes_government_jobs_are_in_proportion_unless_they_are_the_only_basic_ones(own, government, multiplier):
    """Nome has 480 among 2,000. Alone, they and the jobs that they support must be the 900 that are not local."""
    town = steady(EMA=0, EMX=0)
    town["EMA"][1] = own
    jobs.estimate_jobs(town, 1000, Log())
    assert town["EMG"][1:] == pytest.approx(government)
    assert town["M11"] == pytest.approx(min(multiplier, 1))


def test_multipliers_are_cut_when_the_military_alone_would_support_every_job():
    """900 soldiers and 240 basic jobs would support 1,140, where there is room for 660."""
    town = steady(EMA=0, EMX=0, EMM=900)
    jobs.estimate_jobs(town, 1000, Log())
    assert [town["EMG"][1], town["M14"]] == pytest.approx([240, 0.5 * 660 / 1140], rel=1e-5)


def test_a_series_is_nomes_by_its_free_years_after_year_0():
    town = steady()
    town["EMG"][0] = town["EMG"][2] = 7
    assert not town.is_left_from_nome("EMG")
    town.free["EMG"][2] = False
    assert town.is_left_from_nome("EMG")
    town["EMG"][1] = 7
    assert not town.is_left_from_nome("EMG")


def test_a_second_estimate_replaces_the_first_and_a_given_value_has_none():
    town = steady()
    town.free["L0"][...] = False
    for name, value in (("L1", 0.5), ("L2", 0.5), ("L1", 1 / 3), ("L0", 5)):
        town.settle(name, value, "somehow.")
    assert (estimated(town), town["L1"], town["L0"]) == (["L2", "L1"], 0.333333, 0)
