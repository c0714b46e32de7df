"""A history that is reopened: when its results still stand, what is said of them again, and what can be retraced."""

import numpy as np
import pytest

import legacy_port
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.namelist import parse_setting
from legacy_port.programs import get_program
from legacy_port.programs.core.batch import Driver
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.scimp.history import History
from legacy_port.programs.scimp.saved import save
from legacy_port.programs.scimp.variables import YEAR

PROGRAM = get_program("scimp")


def nome(setting="", fix=()):
    settings = parse_setting(setting) if setting else ()
    return prepare(PROGRAM, Request(None, settings, fix=fix), Log())


def saved(setting="", fix=(), years=3):
    """Nome after some years, as a saved history holds it, and the warnings of the simulation."""
    inputs, context = nome(setting, fix)
    said_before = len(context.log.messages)
    history = History(inputs, context)
    history.simulate(1, years)
    inputs.words[...] = history.words
    inputs.saved_fixes = history.fixes
    inputs.saved_vector = inputs.vector.copy()
    return inputs, [message.cause for message in context.log.messages[said_before:]]


@pytest.fixture(scope="module")
def changed_in_year_2():
    """The cards of years 0 to 3, in which government jobs were changed after they were simulated."""
    inputs, _ = saved()
    YEAR.view(inputs.words, "EMG")[2] = 900
    return save(inputs.rates, inputs.words[:4], []).splitlines()


def reopened(inputs, fix=()):
    _, context = nome(fix=fix)
    context.log.messages.clear()
    return History(inputs, context), context.log


@pytest.mark.parametrize(
    ("fix", "is_changed", "is_as_saved"),
    [((), False, True), (["cohort-total"], False, True), (["change-year"], False, False), ((), True, False)],
)
def test_results_are_out_of_date_after_a_setting_or_a_further_fix(fix, is_changed, is_as_saved):
    inputs, _ = saved(fix=["cohort-total"])
    if is_changed:
        YEAR.view(inputs.words, "EMG")[20] += 1
    history, log = reopened(inputs, fix)
    history.warn_if_out_of_date()
    assert history.is_as_saved == is_as_saved
    assert [text[:24] for text in log.texts("warning")] == ([] if is_as_saved else ["the results of years 1-3"])


def test_a_total_that_a_deck_gives_is_no_result_that_can_be_out_of_date():
    inputs, _ = nome()
    YEAR.view(inputs.words, "TOTPOP")[2] = 5
    history, log = reopened(inputs)
    history.warn_if_out_of_date()
    assert log.messages == []


def test_saved_fixes_still_apply_and_those_that_were_not_asked_for_are_named():
    inputs, _ = saved(fix=["cohort-total", "change-year"], years=1)
    history, log = reopened(inputs, ["change-year"])
    assert history.fixes == {"cohort-total", "change-year"}
    assert log.texts("note") == ("The history was saved with --fix cohort-total, which still applies.",)


@pytest.mark.parametrize("setting", ["EMG(2:3)=0,0", "U0=1", "ODL(1:3)=900,0,0 OIMPT(1:3)=900,0,0"])
def test_a_review_repeats_what_the_simulation_said(setting):
    with np.errstate(all="ignore"):
        inputs, said = saved(setting)
        history, log = reopened(inputs)
        history.review()
    again = [text.removeprefix("in the saved history: ") for text in log.texts("warning")]
    assert again
    assert [text for text in again if not text.startswith("division")] == [text for text in said if "equation" in text]


def test_retracing_leaves_a_year_that_no_longer_follows_from_its_inputs_as_it_was_saved():
    inputs, _ = saved()
    YEAR.view(inputs.words, "EMG")[2] = 900
    history, _ = reopened(inputs)
    history.retrace()
    np.testing.assert_array_equal(history.words, inputs.words)


@pytest.mark.parametrize(("year", "account"), [(2, "TE is an input"), (3, "TE = EML + ")])
def test_explain_follows_each_saved_year_that_follows_from_the_one_before(year, account, changed_in_year_2):
    why = legacy_port.explain("scimp", changed_in_year_2, of="TE", at={"year": year})
    assert why.equation.startswith(account)


def test_a_sweep_starts_from_the_same_words_as_a_single_run():
    inputs, context = nome()
    driver = Driver(History(inputs, context).batch(None), np.empty(0, dtype=np.int64), ["TOTPOP"], jit=False)
    (run,), _ = driver.run(np.empty((1, 0)))
    assert round(run[0, -1]) == 15099  # Table 9


def test_a_run_of_a_saved_history_reviews_it_and_does_not_simulate_it():
    with np.errstate(all="ignore"):
        inputs, _ = saved("U0=1", years=1)
        history, log = reopened(inputs)
        output = PROGRAM.execute(inputs, history.context)
    assert log.texts("warning")[0] == "in the saved history: division by zero in equation 1.12, year 1: U0 is 1"
    assert not output.variables["BASPP"].present[2]
