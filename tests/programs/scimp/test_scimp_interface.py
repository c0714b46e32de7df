"""What SCIMP tells the rest of the package about its inputs, dates and results, and its response rates' refusals."""

import math

import numpy as np
import pytest

import legacy_port
from legacy_port import InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.machines.modern import Modern
from legacy_port.programs import get_program
from legacy_port.programs.core.context import Context
from legacy_port.programs.core.result import output_of
from legacy_port.programs.core.runner import Request, prepare
from legacy_port.programs.scimp.coefficients import RATES
from legacy_port.programs.scimp.variables import YEAR
from legacy_port.resources import CARDS

PROGRAM = get_program("scimp")
NOME = (CARDS / PROGRAM.study).read_text().splitlines()
OF_COEFFICIENTS = ["fertility-ages", "construction-constant"]
AGES = list(range(0, 70, 5))


@pytest.mark.parametrize(
    ("name", "axes"),
    [
        ("EMG", {"year": list(range(21))}),
        ("XREV", {"year": list(range(21))}),
        ("BPOP", {"age": AGES, "sex": ["male", "female"], "race": ["non-native", "native"]}),
        ("F", {"age": AGES}),
        ("SXR", {"age": [0], "sex": ["male", "female"], "race": ["non-native", "native"]}),
        ("P1", {}),
    ],
)
def test_the_axes_of_an_input(name, axes):
    inputs, _ = prepare(PROGRAM, Request(), Log())
    found = PROGRAM.parameter_axes(inputs, PROGRAM.parameters(inputs)[name])
    assert {dim: list(labels) for dim, labels in found.items()} == axes


@pytest.mark.parametrize(
    ("fixes", "saved_with", "is_mended"),
    [
        ((), None, False),
        (OF_COEFFICIENTS, None, True),
        (OF_COEFFICIENTS, ["change-year"], True),
        (OF_COEFFICIENTS, OF_COEFFICIENTS, False),
    ],
)
def test_coefficients_are_mended_when_asked_unless_a_saved_history_has_them_mended(fixes, saved_with, is_mended):
    inputs, _ = prepare(PROGRAM, Request(), Log())
    inputs.saved_fixes = saved_with and frozenset(saved_with)
    fertility, constant = RATES.view(inputs.rates, "FR"), RATES.view(inputs.rates, "M20")
    fertility[:, 1, 0] = np.arange(14)
    PROGRAM.mend(inputs, Context(Modern(), Log(), frozenset(fixes)))
    assert fertility[4, 1, 0] == (3 if is_mended else 4)  # each rate moves up an age group
    assert constant == (0 if is_mended else 0.81)


def test_the_headline_is_for_the_last_year():
    headline = PROGRAM.headline(legacy_port.run("scimp", fix="cohort-total"))
    assert list(headline) == ["TOTPOP in year 20", "sum of TOTPP in year 20"]
    assert list(headline.values()) == pytest.approx([15099] * 2, abs=0.5)  # Table 9


@pytest.mark.parametrize(
    ("in_tables", "options", "dates"),
    [(None, {}, [1981, 2000]), (1990, {}, [1991, 2010]), (1990, {"base_year": 2000}, [2001, 2020])],
)
def test_the_option_dates_a_run_before_the_tables_do_and_those_before_nome(in_tables, options, dates):
    inputs, context = prepare(PROGRAM, Request(options=options), Log())
    inputs.base_year = in_tables
    batch = PROGRAM.batch(inputs, context)
    assert list(batch.years) == list(range(1, 21))
    assert list(batch.calendar) == list(range(dates[0], dates[1] + 1))


def test_nomes_year_0_is_1980():
    assert output_of(legacy_port.run("scimp", menu=["Q"])).calendar[0] == 1980


def test_a_deck_of_ones_own_has_no_dates():
    assert output_of(legacy_port.run("scimp", [*NOME, "V 111  1  1  1 1    481."], menu=["Q"])).calendar == {}


def test_a_sweep_takes_no_menu():
    with pytest.raises(InputError, match="takes no --menu"):
        PROGRAM.batch(*prepare(PROGRAM, Request(options={"menu": ["Q"]}), Log()))


def test_a_sweep_reads_an_unset_start_as_zero_and_says_so():
    deck = legacy_port.Deck([card for card in NOME if not card.startswith("V  48")])
    inputs, context = prepare(PROGRAM, Request(deck), Log())
    PROGRAM.batch(inputs, context)
    assert not YEAR.view(inputs.words[0], "OEM").any()
    assert "year 0 has no value for OEM" in context.log.texts("warning")[0]


def test_a_first_year_that_does_not_fit_the_start_is_warned_of_in_a_run_and_in_a_sweep():
    # Nome has 6,961 people in year 0, and 5,000 more government jobs bring far over a tenth more.
    deck = legacy_port.Deck([*NOME, "V 111  1  1  1 1   5480."])
    inputs, context = prepare(PROGRAM, Request(deck), Log())
    PROGRAM.batch(inputs, context)
    (warning,) = [text for text in context.log.texts("warning") if text.startswith("the baseline goes from 6,961 to")]
    assert warning in legacy_port.run("scimp", deck, menu=["S,1,1"]).warnings


def test_a_year_that_is_simulated_out_of_turn_starts_from_nothing():
    result = legacy_port.run("scimp", menu=["S,3,1"], keep_going=True)
    assert "year 2 has no value for BPOP, BPOPP" in result.warnings[0]


@pytest.mark.parametrize(
    ("estimator", "arguments", "cause"),
    [
        (legacy_port.inactive_response_to_wages, (6, 12, 3000, 0), "not_in_labour_force is 0"),
        (legacy_port.inactive_response_to_earnings, (1, 1, 1, 1, 0, 3000, 10), "^labour_force is 0"),
        (legacy_port.inactive_response_to_earnings, (1, 1, 1, 1, 10, 3000, 0), "not_in_labour_force is 0"),
    ],
)
def test_a_response_rate_needs_people_to_divide_by(estimator, arguments, cause):
    with pytest.raises(InputError, match=cause):
        estimator(*arguments)


def test_a_population_must_be_a_number():
    with pytest.raises(InputError, match=r"population.* a finite number"):
        legacy_port.inactive_response_to_wages(6, 12, math.nan, 10)
    with pytest.raises(InputError, match=r"population.* a finite number"):
        legacy_port.inactive_response_to_earnings(1, 1, 1, 1, 10, math.nan, 10)


def test_wages_may_be_in_any_unit_however_large():
    assert legacy_port.employed_response(0.1, 0.5) == pytest.approx(0.065 * 0.8)
