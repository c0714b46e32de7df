"""Where each value of a card goes, the columns that its messages point to, and what the inputs say of themselves."""

import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.modern import Modern
from legacy_port.programs import get_program
from legacy_port.programs.pnw_demographic import cards
from legacy_port.resources import CARDS

PROGRAM = get_program("pnw-demographic")
STUDY = (CARDS / PROGRAM.study).read_text().splitlines()
AGES = [18, 25, 30, 45, 65]


def value_card(name, key, value, rest=""):
    return f"{name:6}{key:>8}{value:>12} {rest}"


def ages_card(name, key, *values):
    return f"{name:6}" + "".join(f"{value:>8}" for value in (key, *values))


def read(*added, without=()):
    """The study less some cards and with more: the inputs, and each message's severity, columns and cause."""
    log = Log("collect")
    deck = Deck([*added, *(card for card in STUDY if not card.startswith(without))], "my.deck")
    inputs = cards.read_deck(CardReader(deck, Modern(), log))
    return inputs, [(said.severity, said.place.columns, said.cause) for said in log.messages]


@pytest.mark.parametrize(
    ("card", "columns", "cause"),
    [
        (value_card("JOBS", "", 5), (7, 14), "JOBS needs a date here"),
        (value_card("MDT", 1, 5), (7, 14), "MDT has neither date nor size"),
        (ages_card("HSHARE", 0, 1, 1, 1, 1, 1), (7, 14), "HSHARE needs a size of household here, 1 to 6"),
        (ages_card("HSHARE", 1.5, 1, 1, 1, 1, 1), (7, 14), "HSHARE needs a size of household here, 1 to 6"),
        (" TITLE ANOTHER", (1, 6), "the name belongs in columns 1-6"),
        ("MDX", (1, 6), "there is no input called 'MDX'"),
    ],
)
def test_a_bad_card_is_one_error_at_its_columns_and_changes_nothing(card, columns, cause):
    inputs, [(severity, where, text)] = read(card)
    assert (severity, where) == ("error", columns)
    assert text.startswith(cause)
    assert inputs.vector.tolist() == read()[0].vector.tolist()


@pytest.mark.parametrize(
    ("card", "columns", "cause"),
    [
        (ages_card("DLFLP", 1990, 0.5, "", "", 0.5, 0.5), (23, 30), "DLFLP is blank here"),
        (ages_card("DLFLP", 1990, 0.5, 0.5, 50, 0.5, 0.5), (31, 38), "DLFLP is 50"),
        (ages_card("DLFLP", 90, 0.5, 0.5, 0.5, 0.5, 0.5), (15, 22), "DLFLP: year is 90"),
        ("TITLE ANOTHER", (1, 6), "a second TITLE card"),
        ("", None, "a blank card"),
    ],
)
def test_a_doubtful_card_draws_one_warning_at_its_columns(card, columns, cause):
    _, [(severity, where, text)] = read(card)
    assert (severity, where) == ("warning", columns)
    assert text.startswith(cause)


def test_of_two_cards_for_one_thing_the_first_counts_and_the_second_is_an_error():
    inputs, said = read(ages_card("DLHMBM", 2, *[0.5] * 5), value_card("JOBS", 1970, 7))
    assert said == [
        ("error", (15, 22), "DLHMBM for size 2 (married) is already given, in card 1"),
        ("error", (15, 26), "JOBS for 1970 is already given, in card 2"),
    ]
    assert inputs.values("DLHMBM")[:, 1].tolist() == [0.5] * 5
    assert inputs.values("JOBS")[1] == 7


def test_a_missing_constant_is_an_error_and_then_zero():
    inputs, [(severity, _, cause)] = read(without="MDT")
    assert (severity, cause) == ("error", "MDT is missing (migration delay time)")
    assert inputs.values("MDT") == 0


def years(start, end):
    return read(value_card("START", "", start), value_card("END", "", end), without=("START", "END"))[0]


@pytest.mark.parametrize(("start", "end"), [(1, 2), (9000, 9999)])
def test_a_run_lasts_from_1_to_999_years_between_the_years_1_and_9999(start, end):
    inputs = years(start, end)
    assert (inputs.start, inputs.end) == (start, end)


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        (0, 5, "card 1, columns 15-26.*START is 0; it must be a whole year"),
        (9998, 10000, "card 2, columns 15-26.*END is 10000; it must be a whole year"),
        (1960, 1960, "card 2, columns 15-26.*END is 1960 and START is 1960"),
        (1960, 2960, "card 2, columns 15-26.*END is 2960 and START is 1960"),
    ],
)
def test_other_years_are_refused_at_their_card(start, end, message):
    with pytest.raises(InputError, match=message):
        years(start, end)


@pytest.mark.parametrize(
    ("count", "listed"), [(5, "1960, 1961, 1962, 1963, 1964"), (6, "1960, 1961, 1962, 1963 ... 1965")]
)
def test_a_table_by_date_lists_its_dates_in_order(count, listed):
    inputs, _ = read(*(value_card("JOBS", 1960 + n, n) for n in reversed(range(count))), without="JOBS")
    jobs = inputs.parameters()["JOBS"]
    assert jobs.field.meaning.endswith(f" in {listed}")
    assert jobs.values.tolist() == list(range(count))
    assert inputs.parameters()["DLFLP"].field.meaning.endswith("in 1960, 1975, by age")
    assert "TARGET" not in inputs.parameters()


def test_a_new_target_replaces_the_old_with_its_marks_and_leaves_the_others():
    inputs, _ = read(value_card("TARGET", 1970, 5, "ASSUMED"), value_card("TARGET", 1980, 6))
    inputs.follow({1990: 8, 1970: 7})
    entries = list(inputs.entries())
    assert entries[-2:] == [("TARGET", 1970, [7], "", ""), ("TARGET", 1990, [8], "", "")]
    assert entries[0] == ("START", 0, [1960], "printed", "FIGURE 13")


def test_what_is_derived_or_assumed_is_a_guess_under_the_name_that_set_takes():
    added = [value_card("MDT", "", 1, "ASSUMED"), value_card("SRUNE", "", 0.05)]
    guesses = {guess[0]: guess[1:3] for guess in PROGRAM.guesses(read(*added, without=("MDT", "SRUNE"))[0])}
    assert guesses["MDT"] == ("assumed", "marked as assumed")
    assert guesses["HSHARE(:,1)"] == ("assumed", "marked as assumed: NOT IN THE REPORT")
    assert guesses["DLFLP(1,:)"][0] == "inferred"
    assert guesses["JOBS(3)"][0] == "inferred"
    assert not {"JOBS(1)", "JOBS(2)", "POP0", "SRUNE"} & guesses.keys()  # these are printed, or have no mark


@pytest.mark.parametrize(
    ("name", "axes"),
    [("MDT", {}), ("DLHDM", {"age": AGES}), ("DLFLP", {"year": [1960, 1975], "age": AGES})],
)
def test_the_axes_of_an_input(name, axes):
    inputs, _ = read()
    found = PROGRAM.parameter_axes(inputs, inputs.parameters()[name])
    assert {dim: list(labels) for dim, labels in found.items()} == axes


def test_a_deck_without_a_title_is_punched_without_one():
    keypunch = Keypunch(Log())
    cards.punch_deck(read(without="TITLE")[0], keypunch)
    assert keypunch.cards[0].split()[:2] == ["START", "1960"]
