"""Where each value of a SCIMP card goes, the columns that its messages point to, and how long a run is."""

import pytest

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.cardio.keypunch import Keypunch
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.honeywell import Honeywell
from legacy_port.programs.scimp import cards
from legacy_port.programs.scimp.inputs import Inputs, runs, years_in_words
from legacy_port.programs.scimp.variables import XMISS, YEAR

BPOP, EMA, EMG = 5, 110, 111


def v_card(number, first, last, location, *values, count=None):
    head = f"V{number:4}{first:3}{last:3}{location:3}{len(values) if count is None else count:2}"
    return head + "".join(f"{value:>8}" for value in values)


def read(*deck):
    """The inputs, and each message's severity, columns and cause."""
    log = Log("collect")
    inputs = cards.read_deck(CardReader(Deck(deck, "my.deck"), Honeywell(), log))
    return inputs, [(said.severity, said.place.columns, said.cause) for said in log.messages]


def test_a_card_fills_its_years_and_its_locations_and_nothing_else():
    inputs, said = read(v_card(BPOP, 0, 0, 55, 7, 8), v_card(EMG, 2, 3, 1, 9))
    assert YEAR.view(inputs.words[0], "BPOP")[12:, 1, 1].tolist() == [7, 8]
    assert YEAR.view(inputs.words, "EMG").tolist() == [XMISS, XMISS, 9, 9]
    assert (inputs.words != XMISS).sum() == 4
    assert said == []


@pytest.mark.parametrize(
    ("card", "columns", "cause"),
    [
        (v_card(0, 0, 0, 1, 1), (2, 5), "there is no variable 0; they run from 1 to 119"),
        (v_card(120, 0, 0, 1, 1), (2, 5), "there is no variable 120; they run from 1 to 119"),
        (v_card(EMG, -1, 0, 1, 1), (6, 8), "the first year is -1; years count from 0"),
        (v_card(EMG, 2, 1, 1, 1), (9, 11), "the last year, 1, is before the first, 2"),
        (v_card(BPOP, 0, 0, 1, count=0), (15, 16), "the count is 0; a card holds 1 to 7 values"),
        (v_card(BPOP, 0, 0, 1, count=8), (15, 16), "the count is 8; a card holds 1 to 7 values"),
        (v_card(BPOP, 0, 0, 0, 1), (12, 14), "location 0 is outside BPOP, which has 56"),
        (v_card(BPOP, 0, 0, 56, 1, 1), (12, 14), "locations 56-57 run outside BPOP, which has 56"),
        ("N 120 NEW     0  0  0", (2, 5), "there is no variable 120; they run from 1 to 119"),
        ("N   5 BPOPP  14  2  2", (7, 12), "variable 5 is BPOP; BPOPP is variable 6"),
        ("N   5 BPOP   14  3  3", (16, 18), "BPOP has the shape 14 2 2"),
        ("N   6 BPOPP   0  0  1", (19, 21), "BPOPP has the shape 0 0 0"),
        ("  N 6 BPOPP", (1, 1), "the N or V belongs in column 1; this card has been shifted"),
    ],
)
def test_a_bad_card_is_one_error_at_its_columns_and_sets_nothing(card, columns, cause):
    inputs, said = read(card)
    assert said == [("error", columns, cause)]
    assert (inputs.words == XMISS).all()


@pytest.mark.parametrize(
    ("card", "columns", "cause"),
    [
        (v_card(BPOP, 0, 0, 1, 1, 2, 3, count=2), (33, 40), "this value is not used, since the count is 2"),
        (v_card(BPOP, 0, 0, 1, "", 2, count=3), (33, 40), "the count is 3, but this field is blank"),
        (v_card(BPOP, 0, 0, 1, 1, -2), (25, 32), "BPOP is -2"),
        (v_card(BPOP, 1, 1, 1, 1), (6, 8), "BPOP is computed, so simulating year 1 replaces this"),
        ("N 111 GOVT    0  0  0", (7, 12), "the listing calls this variable EMG"),
        ("A REMARK", (1, 1), "IGNORED: column 1 is neither N nor V"),
        (" VALUES", (1, 1), "IGNORED: column 1 is neither N nor V"),
    ],
)
def test_a_doubtful_card_draws_one_warning_at_its_columns(card, columns, cause):
    _, [(severity, where, text)] = read(card)
    assert (severity, where) == ("warning", columns)
    assert text.startswith(cause)


def test_values_beyond_the_count_are_not_stored_and_zeros_there_are_padding():
    inputs, said = read(v_card(BPOP, 0, 0, 1, 5, 0, 0, count=1))
    assert (inputs.words != XMISS).sum() == 1
    assert said == []


@pytest.mark.parametrize(
    ("farms", "government", "horizon", "is_cut"),
    [
        (0, 0, 1, False),
        (3, 5, 5, False),
        (5, 20, 20, False),
        (5, 21, 20, True),
        (25, 30, 25, True),
        (30, 30, 30, False),
    ],
)
def test_beyond_twenty_years_a_run_goes_as_far_as_its_shortest_series(farms, government, horizon, is_cut):
    inputs, said = read(v_card(EMG, 0, government, 1, 1), v_card(EMG, 0, 0, 1, 1), v_card(EMA, 0, farms, 1, 1))
    assert inputs.horizon == horizon
    cut = ("warning", (9, 11), f"EMA ends here, so the run ends in year {horizon}; EMG runs to {government}")
    assert said == ([cut] if is_cut else [])


def test_a_deck_without_series_has_twenty_years():
    inputs, _ = read(v_card(BPOP, 0, 3, 1, 1))
    assert inputs.horizon == 20


def test_an_empty_deck_is_refused():
    with pytest.raises(InputError, match="empty"):
        read()


def test_a_variable_is_placed_at_its_last_value_or_else_its_name_or_else_the_file():
    inputs, _ = read("N 111 EMG", "N 110 EMA", v_card(EMG, 0, 0, 1, 1), v_card(EMG, 1, 1, 1, 1))
    assert [inputs.place_of(name).number for name in ("EMG", "EMA", "EMM")] == [4, 2, None]


def test_punched_cards_break_at_seven_values_at_a_gap_and_where_a_year_differs():
    inputs = Inputs.blank(2, Place("made up"))
    inputs.words[0, YEAR.locations("BPOP")[:10]] = [1, 1, 1, 1, 1, 1, 1, 1, XMISS, 1]
    YEAR.view(inputs.words, "EMG")[:] = [4, 5, 5]
    keypunch = Keypunch(Log())
    cards.punch_deck(inputs, keypunch)
    assert keypunch.cards[4:6] == ["N   5 BPOP   14  2  2", "N   6 BPOPP   0  0  0"]
    assert [card[:16] for card in keypunch.cards[119:]] == [
        "V   5  0  0  1 7",
        "V   5  0  0  8 1",
        "V   5  0  0 10 1",
        "V 111  0  0  1 1",
        "V 111  1  2  1 1",
    ]


def test_years_are_named_in_ranges():
    assert runs([1, 3, 4, 5, 7, 9, 10]) == "1, 3-5, 7, 9-10"
    assert years_in_words([3]) == "year 3"
    assert years_in_words([3, 4]) == "years 3-4"
