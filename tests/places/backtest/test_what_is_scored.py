"""Which counties and years a back-test scores. The projection is a stand-in that puts 30 people in every cell."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import UnfinishedError
from legacy_port.cardio.diagnostics import Log
from legacy_port.places.backtest import for_job, methods, run
from legacy_port.places.backtest.counts import needs
from legacy_port.places.backtest.record import read_scores
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.job.decades import Launch
from legacy_port.programs.tennessee.job.steps import TO_1970, TO_1980, Job
from tests.places.backtest.level_counties import COHORTS, SURVIVAL, drop, level, survival_rows, write
from tests.places.backtest.test_backtest_steps import book

pytestmark = pytest.mark.usefixtures("cli")

SCORES = "method,year,of,median_ape,mean_ape,bias"


@pytest.fixture
def backtest(monkeypatch):
    """Gives the record of a back-test from 2000 in which some steps finish, and the launch that the job was given."""

    def make(steps=(TO_1970, TO_1980), **how):
        launches = []

        def run_job(counties, launch, **_):
            launches.append(launch)
            job = Job([])
            job.tables = {"survival": "t/survival.csv"}
            for step in steps:
                job[step.name] = {"county": counties, "POPS": np.full((len(counties), 1, 2, 16), 30.0)}
            return job

        monkeypatch.setattr(run, "run_job", run_job)
        monkeypatch.setattr(Job, "unfinished", [])
        monkeypatch.setattr(run, "counties_of", lambda result: result["county"])
        monkeypatch.setattr(run, "assumptions", lambda *_, **__: [])
        return run.run_backtest(book(), 2000, Request(), **how), launches[0]

    return make


@pytest.mark.parametrize(
    ("how", "method", "hindsight"),
    [({}, "tennessee", ()), ({"actual_employment": True}, "tennessee-hindsight", (2010, 2020))],
)
def test_later_employment_is_given_to_the_job_only_with_hindsight(backtest, how, method, hindsight):
    level({1: (10, 20, 25, 40)})
    record, launch = backtest(**how)
    assert record.method == method
    assert launch.hindsight == hindsight
    assert [one.county_errors(method)[1] for one in record.years] == pytest.approx([20, -25])  # 30 of 25, and of 40


def test_a_county_is_left_out_for_what_it_lacks(backtest):
    level({1: (10, 20, 25), 2: (10, 20, 25)})
    drop("t/employment.csv", "2,1990")
    record, _ = backtest()
    assert record.years[0].counties == [1]
    assert record.log.texts("warning") == (
        "every method's scores for 2010 leave out county 2 (Place 2): the tables give no employment in 1990",
    )


def test_a_year_without_any_county_is_not_scored(backtest):
    level({1: (10, 20, 25, 40)})
    record, _ = backtest(steps=[TO_1970])
    assert [one.year for one in record.years] == [2010]
    with pytest.raises(UnfinishedError, match="no county is left to score"):
        backtest(steps=[])


@pytest.mark.parametrize("is_own", [True, False])
def test_undated_survival_draws_a_warning_unless_it_is_the_reports(backtest, monkeypatch, is_own):
    level({1: (10, 20, 25)})
    write("t/survival.csv", f"race,sex,{COHORTS}", *survival_rows(SURVIVAL))
    monkeypatch.setattr(run, "has_own_survival", lambda _: is_own)
    record, _ = backtest()
    assert any("has no column for the year" in warning for warning in record.log.texts("warning")) == is_own


def test_a_labour_force_by_age_needs_every_age():
    ages = "age_14,age_18,age_25,age_35,age_45,age_65"
    write("t/labour_force.csv", f"county,year,sex,{ages}", "1,2000,male,1,1,1,1,1,1", "2,2000,male,1,1,NA,1,1,1")
    assert needs(book(), [], [2000]) == {"labour force in 2000": {1}}


def test_the_controlled_method_has_the_cohorts_of_the_second_census():
    """Men doubled on their way to 30-34, and so do the next. Those 200 go on to 40-44. The line is 3,200, 3,300."""
    first = np.full((1, 2, 16), 100.0)
    second = first.copy()
    second[0, 0, 6] = 200
    later = methods.hamilton_perry_controlled(first, second, 1)[0, 0]
    assert later[6:9] / later[7] == pytest.approx([2, 1, 2])
    assert methods.totals(methods.hamilton_perry_controlled(first, second, 1)) == pytest.approx([3400])


def scores_file(figures):
    write("s.csv", SCORES, f"linear,2010,totals,{figures}", "linear,2010,cells,4,5,6")
    return "s.csv"


def test_a_score_is_no_less_than_zero_but_a_bias_may_be():
    log = Log()
    read_scores(scores_file("0,0,-3"), log)
    assert log.messages == []
    read_scores(scores_file("-1,-1,0"), log)
    assert len(log.texts("warning")) == 2


def track_record(wanted, censuses):
    return for_job.track_record(SimpleNamespace(launch=Launch(2000, censuses)), "t", Request(), wanted, Log())


def test_a_page_takes_its_scores_from_a_file_that_is_named():
    record = track_record(scores_file("1,2,3"), (1990, 2000))
    assert record.file == "s.csv"
    assert [one.mean_ape for one in record.scores] == [2, 5]


def test_two_censuses_are_not_searched_for_a_back_test_unless_a_year_is_named(monkeypatch):
    assert track_record(None, (1990, 2000)).why_none.startswith("A back-test needs three censuses")
    level({1: (10, 20)})
    monkeypatch.setattr(for_job, "run_backtest", lambda _, launch, request: launch)
    assert track_record(2000, (1990, 2000)).records == [2000]
