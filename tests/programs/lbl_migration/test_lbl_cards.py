"""Whose each Berkeley card is, where its figures go, and the one message that a bad card draws."""

import math

import numpy as np
import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.modern import Modern
from legacy_port.programs.lbl_migration import cards
from tests.programs.lbl_migration.lbl_decks import target

AREA = "AREA    A"
MALES = "GROUP   MALE    WHITE"
FEMALES = "GROUP   FEMALE  WHITE"
SMALLEST = [AREA, MALES, target(1975)]


@pytest.fixture(params=[1, math.inf], ids=["in bulk", "one by one"], autouse=True)
def _either_way(request, monkeypatch):
    monkeypatch.setattr(cards, "_MANY_CARDS", request.param)


def card(name, year, age, *values):
    return f"{name:8}{year:>4}{age:>4}" + "".join(f"{value:>8}" for value in values)


def read(*deck):
    log = Log("collect")
    inputs = cards.read_deck(CardReader(Deck(deck, "deck"), Modern(), log))
    return inputs, log.messages


def figures(inputs, name):
    """The figures that are given and are not 0, by their subscripts from 0."""
    values = np.nan_to_num(inputs.arrays[name])
    return {tuple(index.tolist()): values[tuple(index)] for index in np.argwhere(values)}


@pytest.mark.parametrize(
    ("added", "columns", "cause"),
    [
        (["BASE\t0"], (1, 8), "a tab has no fixed width"),
        (["AREA"], (9, 72), "the area has no name"),
        (["GROUP   MALE", target(1975)], (17, 72), "the race has no name"),
        (["GROUP   BOTH    WHITE", target(1975)], (9, 16), "the sex is MALE or FEMALE"),
        ([MALES, target(1975)], None, "A, white males already begin at card 2"),
        (["AREA    B"], (9, 72), "this area has no TARGET card"),
        (["MILAREA B"], None, "the military area B has no target"),
        ([card("ST", "", 10, 1)], (13, 16), "the age is 10; the cohorts of ST begin at 15, 20 ... 30"),
        ([card("ST", "", 35, 1)], (13, 16), "the age is 35"),
        ([card("ST", "", 30, 1, 2, 3)], (25, 32), "this is past the last cohort of ST"),
        ([card("ST", "", 30, 1, 2)], (25, 32), "this is past the last cohort of ST"),
        ([card("BASE", 1970, 0, 1)], (9, 12), "BASE takes no year"),
        ([card("FR", "", 15, 0.1)], (1, 8), "FR belongs to the females' group"),
        ([card("SP", "", 0, 1)], None, "SP has no year, but this run takes it for 1975"),
        ([card("OBS", 1965, 0, 1)], None, "OBS is for 1965, but this run takes it for 1970, 1975"),
        ([target(" 999")], None, "the year is 999"),
        ([target(1985)], None, "the intervals end in 1975, and 1985 does not follow"),
        (["PATTERN ZZ  .12"], (9, 11), "there is no pattern 'ZZ'"),
        (["PATTERN CS  .13"], (12, 15), "the slope is .09, .12 or .15, not 0.13"),
    ],
)
def test_a_bad_card_draws_one_error_and_the_cards_that_depend_on_it_none(added, columns, cause):
    _, (error,) = read(*SMALLEST, *added)
    assert (error.severity, error.place.number, error.place.columns) == ("error", 4, columns)
    assert error.cause.startswith(cause)


@pytest.mark.parametrize(
    ("before", "number", "cause"),
    [
        ([target(1975), target(1980)], 1, "a GROUP card must come before this one"),
        ([MALES, target(1975), target(1980)], 2, "an AREA card must come before this one"),
        ([MALES, card("BASE", "", 0, 1)], 2, "an AREA card must come before this one"),
        (["CONTROL 1975           5"], 1, "an AREA card must come before this one"),
        (["PATTERN CS  .12", "PATTERN CS  .12"], 2, "card 1 already gives"),
    ],
)
def test_cards_that_lack_their_heading_draw_one_error(before, number, cause):
    _, (error,) = read(*before, *SMALLEST)
    assert error.place.number == number
    assert error.cause.startswith(cause)


def test_a_new_area_needs_a_new_group_even_after_a_bad_one():
    _, said = read(*SMALLEST, "GROUP   BOTH    WHITE", "AREA    B", target(1975), MALES, target(1975))
    assert [error.place.number for error in said] == [4, 6]


@pytest.mark.parametrize("heading", [0, 1])
def test_a_name_ends_at_column_72(heading):
    deck = SMALLEST.copy()
    deck[heading] = SMALLEST[heading].ljust(71) + "X"
    assert read(*deck)[1] == []
    deck[heading] += "Y"
    _, (warning,) = read(*deck)
    assert (warning.place.number, warning.place.columns, warning.place.text) == (heading + 1, (73, 80), deck[heading])


@pytest.mark.parametrize(("rate", "doubtful"), [(-1, False), (-1.01, True), (5, False), (5.01, True)])
def test_a_doubtful_figure_is_warned_of_at_its_field(rate, doubtful):
    _, said = read(*SMALLEST, card("M67", "", 0, 0, rate))
    assert [warning.place.columns for warning in said] == ([(25, 32)] if doubtful else [])


def test_a_targets_figures_are_the_total_the_three_oldest_cohorts_and_births():
    inputs, _ = read(AREA, MALES, target(1980, 9, (1, "", 3), 4), target(1975))
    assert inputs.years == range(1975, 1981, 5)
    assert inputs.arrays["TOTP"][0, 0, 0, 1] == 9
    np.testing.assert_array_equal(inputs.arrays["P"][0, 0, 0, 1], [1, math.nan, 3])
    np.testing.assert_array_equal(inputs.arrays["BIRTHS"][0, 0, 0], [math.nan, 4])


def test_cards_may_fill_each_others_blanks_but_a_cohort_that_is_given_twice_keeps_its_first_figure():
    inputs, said = read(*SMALLEST, card("BASE", "", 65, 1, "", 3), card("BASE", "", 65, "", 2))
    assert inputs.arrays["BASE"][0, 0, 0, 13:].tolist() == [1, 2, 3]
    assert said == []
    inputs, (error,) = read(*SMALLEST, card("BASE", "", 0, 1, 2), card("BASE", "", 0, 7, 8))
    assert error.cause == "BASE of A, white males is given twice for ages 0-4"
    assert figures(inputs, "BASE") == {(0, 0, 0, 0): 1, (0, 0, 0, 1): 2}


def test_what_can_be_used_of_a_bad_card_is_kept():
    inputs, _ = read(*SMALLEST, card("ST", 1970, 30, 1, 2))
    assert figures(inputs, "ST") == {(0, 0, 0, 6): 1}


def test_figures_for_a_year_that_is_not_run_go_nowhere():
    inputs, _ = read(*SMALLEST, card("SP", 1975, 0, 1), card("SP", 1980, 0, 2), card("SP", "", 0, 3))
    assert figures(inputs, "SP") == {(0, 0, 0, 0, 0): 1}


def test_an_areas_rates_go_before_shared_ones_and_a_years_before_every_years():
    shared = [MALES, card("SR", 1980, 0, 0.6), card("SR", "", 0, 0.5)]
    own = [card("SR", 1975, 0, 0.8), card("SR", "", 0, 0.7)]
    both_years = [MALES, target(1975), target(1980)]
    inputs, said = read(*shared, AREA, *both_years, *own, "AREA    B", *both_years)
    assert inputs.arrays["SR"][:, 0, 0, :, 0].tolist() == [[0.8, 0.7], [0.5, 0.6]]
    assert said == []


@pytest.mark.parametrize(("group", "who"), [(FEMALES, "white females"), ("GROUP   MALE    OTHER", "other males")])
def test_rates_for_a_group_without_a_target_are_an_error_unless_they_are_shared(group, who):
    _, (warning,) = read(group, card("SR", "", 0, 0.5), *SMALLEST)
    assert (warning.severity, warning.cause) == ("warning", f"SR is not used: no area has {who}")
    _, (error,) = read(*SMALLEST, group, card("SR", "", 0, 0.5))
    assert error.cause.startswith(f"SR is given for A, {who}, who have no target")


@pytest.mark.parametrize("year", [1000, 9999])
def test_an_interval_may_end_in_any_year_of_four_digits(year):
    inputs, _ = read(AREA, MALES, target(year))
    assert list(inputs.dates) == [year - 5, year]


@pytest.mark.parametrize(("count", "listed"), [(4, "1975, 1980, 1985, 1990"), (5, "1975, 1980 ... 1995")])
def test_the_intervals_are_listed_when_one_does_not_follow(count, listed):
    _, (error,) = read(AREA, MALES, *(target(1975 + 5 * n) for n in range(count)), target(1971))
    assert error.cause.startswith(f"the intervals end in {listed}, and 1971 does not")


def test_a_run_is_no_longer_than_999_years():
    assert len(read(AREA, MALES, *(target(1000 + 5 * n) for n in range(199)))[0].years) == 199
    with pytest.raises(InputError, match="years: 1,000 is over the limit"):
        read(AREA, MALES, *(target(1000 + 5 * n) for n in range(200)))


def test_control_totals_may_be_for_up_to_four_years_after_the_last_interval():
    inputs, (error,) = read(*SMALLEST, *(f"CONTROL {year}{year:12}" for year in (1979, 1975, 1976, 1980)))
    assert inputs.later_years == [1976, 1979]
    assert inputs.arrays["CONTROL"].tolist() == [[1975, 1976, 1979]]
    assert error.place.number == 7


def test_a_control_total_needs_an_area_with_a_target():
    _, said = read(*SMALLEST, "AREA    B", "CONTROL 1975           5")
    assert said[0].cause.startswith("there is a control total for B, which has no target")


def test_a_deck_is_punched_with_patterns_and_shared_rates_first_and_no_empty_cards():
    rates = [MALES, card("SR", "", 40, 0.5)]
    own = ["MILAREA A", MALES, target(1975), card("ST", "", 20, 3), "CONTROL 1975           5"]
    inputs, _ = read(*rates, *own, "PATTERN CT  .15   .5")
    keypunch = Keypunch(Log())
    cards.punch_deck(inputs, keypunch)
    assert [text[:16].split() for text in keypunch.cards] == [
        ["PATTERN", "CT", "15"],  # F4.2 needs no point
        ["GROUP", "MALE"],
        ["SR", "40"],
        ["MILAREA", "A"],
        ["CONTROL", "1975"],
        ["GROUP", "MALE"],
        ["TARGET", "1975"],
        ["ST", "15"],
    ]


def test_shared_rates_for_a_year_that_is_not_run_do_not_serve_every_year():
    inputs, (error,) = read(MALES, card("SR", 1980, 0, 0.5), *SMALLEST)
    assert error.cause == "SR is for 1980, but this run takes it for 1975"
    assert figures(inputs, "SR") == {}
