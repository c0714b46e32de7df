"""What a job's page and figure say that it rests on, without a browser."""

import numpy as np
import pytest

from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.places.backtest.for_job import track_record
from legacy_port.places.outlook.assumptions import assumptions
from legacy_port.places.outlook.counties import job_charts
from legacy_port.programs.core.runner import Request
from legacy_port.programs.tennessee.job.run import run_job
from tests.places.backtest.level_counties import level
from tests.programs.tennessee.tennessee_decks import LOUDON

STEADY = Request(fix=["all"], options={"participation": "steady"})


def test_a_level_countys_charts_and_assumptions(cli):
    job = run_job(population=level({1: (100, 100)}), request=STEADY)
    people, workers, *pyramids = job_charts(job)
    np.testing.assert_allclose(people.series["counted"], [3200, 3200, np.nan, np.nan])
    np.testing.assert_allclose(people.series["projected"], [np.nan, 3200, 3200, 3200])
    np.testing.assert_allclose(list(workers.series.values()), [[np.nan, 1000, 1000, 1000], [930] * 4])
    assert [chart.title for chart in pyramids] == ["Ages in 2010, Place 1", "Ages in 2020, Place 1"]
    origins = {one.what: one.origin for one in assumptions(job, STEADY)}
    assert [origins[what] for what in ("People", "Labour force", "Survival")] == ["your data", "estimated", "your data"]
    assert track_record(job, "t", STEADY, None, Log()).why_none.startswith("A back-test needs three censuses")


def test_a_job_from_the_bundled_cards():
    deck = LOUDON / "population_1970.deck"
    job = run_job(population=deck, request=Request(machine="modern"))
    found = {one.what: one for one in assumptions(job, Request(settings=parse_setting("EE1=1"), fix=["zero-totals"]))}
    assert found["Labour force"][1:] == ("bundled example", "By sex and age in 1960, from the deck.")
    assert found["Survival"].origin == found["Change in participation"].origin == "1950s default"
    assert found["Faults of the original"].detail == "Only these are mended: zero-totals."
    assert found["Changed figures"].detail.endswith("EE1.")
    assert track_record(job, deck, Request(), None, Log()).why_none.startswith("Cards hold only two")
    with pytest.raises(InputError, match="needs --population to be tables"):
        track_record(job, deck, Request(), 1960, Log())
