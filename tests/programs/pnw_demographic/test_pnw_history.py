"""A run's history: its dates, its tables between their dates, and Figure 12's summary of made-up figures."""

from types import SimpleNamespace

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs import get_program
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.pnw_demographic import figure_12, forecasts
from legacy_port.programs.pnw_demographic.history import History
from legacy_port.programs.pnw_demographic.variables import SUMMARY
from legacy_port.resources import CARDS
from tests.programs.kernel_rows import named

NAME = "pnw-demographic"
PROGRAM = get_program(NAME)
STUDY = (CARDS / PROGRAM.study).read_text().splitlines()
POP0 = 6_520_080


def short_deck(*added, without=(), end=1962):
    kept = [card for card in STUDY if not card.startswith(("END", *without))]
    return legacy_port.Deck([f"END{end:23}", *kept, *added])


def prepared(deck, **options):
    return prepare(PROGRAM, Request(deck, options=options), Log())


def test_jobs_are_level_before_their_first_date_and_after_their_last_and_straight_between():
    deck = short_deck("JOBS    1960.5     2000000", "JOBS    1961.5     2400000", without=["JOBS"])
    jobs = History(*prepared(deck))["JOBS"] / 100_000
    assert jobs.tolist() == [20, 20, 20, 21, 22, 23, 24, 24, 24]


@pytest.mark.parametrize("earlier", [{}, {1950: 5, 1960: 7e6}])
def test_a_target_sets_out_from_the_starting_population_whatever_it_says_of_earlier_dates(earlier):
    history = History(*prepared(short_deck(), target=earlier | {1961: POP0 + 400, 1961.5: POP0}))
    assert (history.target - POP0).tolist() == [0, 100, 200, 300, 400, 200, 0, 0, 0]


def test_a_run_with_given_jobs_has_no_target():
    assert History(*prepared(short_deck())).target is None


def test_a_step_is_named_by_its_year_and_quarter():
    history = History(*prepared(short_deck()))
    assert [history.date(step) for step in (0, 3, 4)] == ["1960, quarter 1", "1960, quarter 4", "1961, quarter 1"]


def test_quarters_end_with_the_first_of_the_last_year_and_flows_begin_with_the_second():
    result = legacy_port.run(NAME, short_deck(), quarterly=True)
    assert result["POP"].coords == {"year": (1960, 1961, 1962), "quarter": (1, 2, 3, 4)}
    assert result["POP"].present.ravel().tolist() == [True] * 9 + [False] * 3
    assert result["BIRTHS"].present.ravel().tolist() == [False] + [True] * 8 + [False] * 3


def test_a_years_flow_is_that_of_the_four_quarters_up_to_it():
    yearly = np.full(3, -1.0)
    figure_12.add_quarters(np.arange(9.0), yearly)
    assert yearly.tolist() == [-1, 1 + 2 + 3 + 4, 5 + 6 + 7 + 8]


def test_the_statistics_of_one_date():
    adults = [1000, 2000, 3000, 4000, 5000]
    now = SimpleNamespace(POP=20_000, DTL=8000, JOBS=6400, UNEMP=0.2, HOUSEHOLDS=9000, DC=5000, DLHAT=adults)
    s = named(SUMMARY)
    figure_12.statistics(s, now)
    assert (s.POP_K, s.DTL_K, s.JOBS_K, s.HOUSEHOLDS_K) == (20, 8, 6.4, 9)
    assert (s.JOB_RATIO, s.UNEMP_PCT) == (1.25, 20)
    assert list(s.AGE_K) == [5, 1, 2, 3, 4, 5]
    assert list(s.AGE_PCT) == [25, 5, 10, 15, 20, 25]


def test_the_components_of_change_over_short_deck():
    # From 8,000 to 12,000 people in two years is 20,000 person-years.
    s = named(SUMMARY)
    figure_12.components(s, SimpleNamespace(POP=8000), SimpleNamespace(POP=12_000), [200, 400], [50, 150], [600, 3000])
    assert (s.CHANGE_K, s.CHANGE_PCT) == (4, 50)
    assert (s.BIRTHS_K, s.BIRTH_RATE) == (0.6, 30)
    assert (s.DEATHS_K, s.DEATH_RATE) == (0.2, 10)
    assert (s.NATURAL_K, s.MIGRATION_K) == (0.4, 3.6)


def test_the_headline_is_in_whole_people_for_the_last_year():
    result = legacy_port.run(NAME, short_deck(end=1966))
    assert PROGRAM.headline(result) == {
        "population in 1966": round(result["POP"][-1]),
        "households in 1966": round(result["HOUSEHOLDS"][-1]),
        "jobs in 1966": 2_575_070,  # six tenths of the way from Table 4's 2,289,208 to 2,765,645
    }


def test_a_run_that_loses_its_numbers_is_unfinished():
    with pytest.raises(legacy_port.UnfinishedError, match=r"1960, quarter 1: DTL is 0.*\. What depends on it is NaN"):
        legacy_port.run(NAME, short_deck(), set="DLMLP=5*0 DLFLP=10*0 DCLFPR=0")


@pytest.mark.parametrize(("target", "is_given"), [(None, True), ({1962: POP0}, False)])
def test_the_printout_says_whether_the_jobs_were_given(target, is_given):
    assert ("JOBS ARE GIVEN" in legacy_port.run(NAME, short_deck(), target=target).printout) == is_given


def test_a_batch_keeps_one_number_for_each_year_after_the_start():
    inputs, context = prepared(short_deck())
    batch = PROGRAM.batch(inputs, context)
    assert list(batch.years) == list(batch.calendar) == [1961, 1962]
    assert "POP" in batch.outputs
    assert "DLHAT" not in batch.outputs
    assert context.log.texts("warning") == ()


@pytest.mark.parametrize("option", ["forecasts", "quarterly"])
def test_a_batch_says_which_options_it_ignores(option):
    inputs, context = prepared(short_deck(), **{option: True})
    PROGRAM.batch(inputs, context)
    (warning,) = context.log.texts("warning")
    assert warning.startswith(f"--{option} is for a single run")


@pytest.mark.parametrize("figures", [[7, 2, 5], [2, 7], [5, 7, 2]])
def test_a_states_average_is_midway_between_its_extremes_less_any_half(figures):
    assert forecasts.of_a_state(figures)[:3] == (2, 7, 4)


def test_the_regions_average_is_that_of_its_totals():
    # Each state's own average drops a half.
    assert forecasts.of_the_region([forecasts.of_a_state([2, 7])] * 2)[:3] == (4, 14, 9)


@pytest.mark.parametrize(("year", "table"), [(1960, "Table A1"), (1975, "Table A3")])
def test_a_count_names_its_table(year, table):
    assert forecasts.forecast(year)["Idaho"][3:] == (table, table)
