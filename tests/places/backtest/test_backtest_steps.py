"""The steps of a back-test one by one, with the projection itself replaced by a stand-in."""

from types import SimpleNamespace

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log, Message, Place
from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.backtest import for_job, run
from legacy_port.places.backtest.counts import Counts, counties_with
from legacy_port.places.backtest.record import Scored, read_scores
from legacy_port.places.backtest.scores import percent_errors
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.common.tables import EMPLOYMENT
from legacy_port.programs.tennessee.job.decades import Launch
from tests.places.backtest.level_counties import drop, level, write

pytestmark = pytest.mark.usefixtures("cli")

CENSUSES = (1990, 2000, 2010, 2020)


def book():
    return run.open_book("t", Request(), Log())


def scored(at_launch, counted, forecast, left_out=None):
    """Counties of a single cell, numbered from 1."""
    arrays = [np.array(people, dtype=float).reshape(-1, 1, 1) for people in (at_launch, counted, forecast)]
    return Scored(2010, range(1, len(counted) + 1), arrays[0], arrays[1], {"m": arrays[2]}, left_out or {})


def test_the_smallest_class_begins_at_nobody():
    assert [(one.size, one.counties) for one in scored([0], [1], [1]).by_size] == [("under 10k", 1)]


def test_a_count_of_one_person_is_scored():
    assert percent_errors(np.array([3.0, 5]), np.array([1.0, 0])).tolist() == [200]
    assert scored([1, 1], [1, 0], [1, 1]).empty_cells == 1


def test_each_countys_error_is_a_percent_of_its_count():
    assert scored([1, 1], [200, 50], [250, 40]).county_errors("m") == pytest.approx({1: 25, 2: -20})


def test_scores_are_read_back_only_in_pairs():
    rows = ["method,year,of,median_ape,mean_ape,bias", "linear,2010,totals,0,0,-3", "linear,2010,cells,4,5,6"]
    write("s.csv", *rows)
    assert read_scores("s.csv", Log()) == [("linear", 2010, "totals", 0, 0, -3), ("linear", 2010, "cells", 4, 5, 6)]
    write("s.csv", *rows, "linear,2020,cells,4,5,6")
    with pytest.raises(InputError, match="linear needs a row for totals and one for cells in 2020"):
        read_scores("s.csv", Log())


def test_a_county_with_nobody_keeps_only_its_name():
    level({1: (10, 20), 2: (0, 5)})
    counts = Counts(book(), [1990])
    assert {number: cells.sum() for number, cells in counts.people[1990].items()} == {1: 320}
    assert counts.names == {1: "Place 1", 2: "Place 2"}


def test_every_mark_of_a_missing_figure():
    marks = ["0", "", "na", "N.A.", "N/A", "(NA)", "(D)"]
    write("t/employment.csv", "county,year,employed", *(f"{n},2000,{x}" for n, x in enumerate(marks, 1)), "9,1990,5")
    assert counties_with(book(), EMPLOYMENT, 2000) == {1}


@pytest.mark.parametrize(
    ("options", "launches"),
    [({}, [2000, 2010]), ({"participation": "measured"}, [2010]), ({"employment_rule": "labour-force"}, [2010])],
)
def test_only_some_choices_need_the_earlier_labour_force(options, launches):
    level({1: (10, 10, 10, 10)})
    drop("t/labour_force_totals.csv", "1,1990")
    assert run.possible_launches(book(), Request(options=options)) == launches


def test_no_county_has_everything_although_nothing_is_wholly_missing():
    level({1: (10, 10, 10), 2: (10, 10, 10)})
    drop("t/employment.csv", ("1,1990", "2,2000"))
    with pytest.raises(InputError, match="no county has all that a projection from 2000 needs: people in 1990, "):
        run.run_backtest(book(), 2000, Request())


@pytest.mark.parametrize("years", [[2010], [2010, 2020]])
def test_hindsight_keeps_every_year_that_has_employment(years):
    level({1: (10, 10, 10, 10)})
    log = Log()
    assert run._years_with_employment(book(), log, 2000, years) == years
    assert [message.severity for message in log.messages] == ["note"]


@pytest.mark.parametrize(("fix", "mended"), [([], ["all"]), (["a,B"], ["a", "b"]), (["none", "NONE"], [])])
def test_the_fixes_of_a_back_test(fix, mended):
    assert run._fixes(Request(fix=fix)) == mended


@pytest.mark.parametrize("on_counties", [[], ["on a county"]])
def test_each_message_of_the_projection_goes_to_one_place(monkeypatch, on_counties):
    told = [Message("note", "already said"), Message("warning", "already said")]
    new = [Message("note", "new"), Message("warning", "on a table", Place("a.csv"))]
    typed = [Message("console", "typed"), Message("console", "typed", Place("a.csv"))]

    def run_job(listener, **_):
        for message in [*told, *new, *typed, *(Message("warning", text) for text in on_counties)]:
            listener(message)
        return SimpleNamespace(unfinished=["endless"])

    monkeypatch.setattr(run, "run_job", run_job)
    tables, log = SimpleNamespace(path="t", log=SimpleNamespace(messages=told)), Log()
    assert run._project(tables, Request(), Launch(2000, CENSUSES), [1], log)[1] == [*on_counties, "endless"]
    assert log.messages[:2] == new
    assert ["--base-year 2000" in message.cause for message in log.messages[2:]] == [True] * len(on_counties)


def test_one_cell_that_is_no_number_leaves_a_county_out(monkeypatch):
    level({1: (10, 20, 30), 2: (10, 20, 30)})
    people = np.full((2, 1, 2, 16), 33.0)
    people[0, 0, 1, 5] = np.nan
    monkeypatch.setattr(run, "counties_of", lambda _: [1, 2])
    one = run._score({"tn-population-1970": {"POPS": people}}, "m", Counts(book(), CENSUSES[:3]), 2000, 2010, {})
    assert one.left_out == {1: "the projection is not a number (see --fix zero-divisors)"}
    assert (one.at_launch.sum(), one.county_errors("m")) == (640, pytest.approx({2: 10}))


def test_a_county_without_a_name_is_left_out_by_its_number():
    log = Log()
    run._warn_of_left_out(scored([], [], [], {7: "why"}), {7: ""}, log)
    assert log.texts("warning") == ("every method's scores for 2010 leave out county 7: why",)


@pytest.mark.parametrize(
    ("wanted", "is_a_file"),
    [("s.csv", True), ("none", False), (None, False), ("-5", False), ("9" * 9, False), ("9" * 10, True), ("²", True)],
)
def test_a_file_or_a_year(wanted, is_a_file):
    assert for_job.names_a_file(wanted) == (wanted if is_a_file else None)


@pytest.fixture
def asked_for(monkeypatch):
    """Gives the launch and the request of each back-test that a job's page asks for."""
    level({1: (10, 10, 10, 10)})
    monkeypatch.setattr(for_job, "run_backtest", lambda _, launch, request: (launch, request))
    job = SimpleNamespace(launch=Launch(2020, CENSUSES))
    return lambda request, wanted=None: for_job.track_record(job, "t", request, wanted, Log()).records


def test_a_page_has_the_latest_back_test_for_each_decade_that_it_projects(asked_for):
    assert [launch for launch, _ in asked_for(Request())] == [2010, 2000]
    assert [launch for launch, _ in asked_for(Request(options={"years": 10}))] == [2010]
    assert asked_for(Request(), "none") == ()


@pytest.mark.parametrize(("fix", "passed_on"), [([], ["none"]), (["all"], ["all"])])
def test_a_pages_back_test_has_the_jobs_method_and_none_of_its_figures(asked_for, fix, passed_on):
    shared = {"employment_rule": "arithmetic", "employment_band": "91:97", "participation": "steady"}
    request = Request(settings=parse_setting("EE1=1"), params=["p.nml"], fix=fix, options=shared | {"factor": "1=1"})
    assert asked_for(request, "2000") == [(2000, Request(fix=passed_on, options=shared))]


def test_a_back_test_that_fails_costs_the_page_only_a_warning(monkeypatch):
    def fail(*_):
        raise InputError("a bad row")

    level({1: (10, 10, 10, 10)})
    monkeypatch.setattr(for_job, "run_backtest", fail)
    log = Log()
    record = for_job.track_record(SimpleNamespace(launch=Launch(2020, CENSUSES)), "t", Request(), None, log)
    assert record.why_none == "It could not be made: a bad row"
    assert log.texts("warning") == ("the page has no back-test: a bad row",)
