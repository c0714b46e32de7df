"""Cards that are bad, missing, out of order or another county's."""

from pathlib import Path

import pytest

import legacy_port
from legacy_port.programs import REGISTRY, get_program
from legacy_port.resources import CARDS, GOLDEN
from tests.programs.tennessee.tennessee_decks import LOUDON, SYNTHETIC, cards, loudon, population_deck

# In each bundled deck, a data card (from 1) whose code differs from the next one's, and its county's first column.
SPOTS = dict(
    zip(
        [n for n in REGISTRY if n.startswith("tn-")],
        [(3, 0), (14, 0), (13, 1), (20, 1), (5, 0), (21, 0), (25, 0), (45, 0), (13, 0)],
        strict=True,
    )
)


def study(name):
    return cards(CARDS / get_program(name).study)


def refused(name, deck):
    with pytest.raises(legacy_port.InputError) as caught:
        legacy_port.run(name, legacy_port.Deck(deck, "mine"))
    return str(caught.value)


@pytest.mark.parametrize("name", SPOTS)
@pytest.mark.parametrize("harm", ["missing", "swapped", "foreign"])
def test_a_misplaced_card_is_named(name, harm):
    deck, (number, column) = study(name), SPOTS[name]
    card, following = deck[number - 1 : number + 1]
    foreign = card[:column] + "77" + card[column + 2 :]
    deck[number - 1 : number + 1] = {
        "missing": [following],
        "swapped": [following, card],
        "foreign": [foreign, following],
    }[harm]
    message = refused(name, deck)
    assert message.startswith(f"mine, card {number}, column")
    assert "should be here" in message


def test_keep_going_reads_by_position():
    deck = study("tn-industry-projection")
    relabelled = [*deck[:18], deck[18][:3] + deck[19][3:], deck[19][:3] + deck[18][3:], *deck[20:]]
    deck[18:20] = deck[19], deck[18]
    swapped = legacy_port.run("tn-industry-projection", deck, keep_going=True)
    assert swapped.punched == legacy_port.run("tn-industry-projection", relabelled).punched


def test_the_employment_card_renumbers_a_county():
    deck = study("tn-industry-combination")
    deck[15] = "77" + deck[15][2:]
    punched = legacy_port.run("tn-industry-combination", deck, keep_going=True).punched
    assert [card[:2] for card in punched[:10]] == ["77", *[" 1"] * 8, "77"]


def test_two_swapped_cards_cost_the_occupation_program_eight_errors_and_a_county():
    deck = study("tn-occupation-projection")
    deck[42:44] = deck[43], deck[42]
    result = legacy_port.run("tn-occupation-projection", deck, keep_going=True)
    assert len(result.console) == 8
    assert result["OCC"].coords["county"] == tuple(range(2, 13))


def test_a_bad_name_card_starts_the_names_again():
    deck = study("tn-industry-projection")
    result = legacy_port.run("tn-industry-projection", [deck[0], deck[2], *deck], keep_going=True)
    assert result.console == ("SEQUENCE ERROR IN INDUSTRY CARDS",)
    assert result.punched == legacy_port.run("tn-industry-projection").punched


@pytest.mark.parametrize(
    ("name", "deck", "cause"),
    [
        ("tn-industry-combination", cards(GOLDEN / "tn-industry-combination/bad-character.deck"), "the letter O"),
        ("tn-population-1980", study("tn-population-1970"), "card 4, column 1: the first Sprague card"),
        ("tn-population-1970", population_deck(loudon(), loudon()), "card 33, columns 1-2 .* comes twice"),
        ("tn-population-1970", population_deck(loudon()[:-1]), "card 32, .* employment card"),
        ("tn-population-1970", population_deck(loudon())[:-1], "without its end card"),
        ("tn-employment", [], "empty"),
        (
            "tn-industry-projection",
            [
                *cards(CARDS / "tennessee/industry_names.deck"),
                *cards(GOLDEN / "tn-industry-combination/field-overflow.punch"),
            ],
            "card 19: the 1620 punched this card",
        ),
    ],
)
def test_refusals(name, deck, cause):
    with pytest.raises(legacy_port.InputError, match=cause):
        legacy_port.run(name, deck)


@pytest.mark.parametrize("code", ["  ", "11"])
def test_typed_cards_need_not_use_our_codes(code):
    name, *census = loudon()
    deck = population_deck([name, *(card[:2] + code + card[4:] for card in census[:16]), *census[16:]])
    assert legacy_port.run("tn-population-1970", deck).punched == legacy_port.run("tn-population-1970").punched


def test_regions():
    name, deck = "tn-population-accumulation", cards(LOUDON / "population_accumulation.deck")
    assert legacy_port.run(name, [*deck[:2], "96", "", "", *deck[3:]]).punched == legacy_port.run(name).punched
    assert "lists county 7, which has no cards" in refused(name, [*deck[:2], " 253 7", *deck[3:]])
    assert "listed twice" in refused(name, [*deck[:2], " 25353", *deck[3:]])
    assert "a count of 1 to 96" in refused(name, [*deck[:2], "97", *deck[3:]])
    name, deck = "tn-occupation-accumulation", study("tn-occupation-accumulation")
    state = [*deck[:9], "96", "", "", *deck[10:]]
    assert legacy_port.run(name, state).punched == legacy_port.run(name).punched
    assert "end card" in refused(name, state[:-1])


def test_check_finds_a_problem_in_each_county(cli):
    deck = cards(SYNTHETIC / "population_1970.deck")
    deck[99] = "77" + deck[99][2:]
    deck[59:61] = deck[60], deck[59]
    deck[39] = deck[39][:8] + "O" + deck[39][9:]
    del deck[14]
    Path("bad.deck").write_text("\n".join(deck))
    ran = cli("deck", "check", "tn-population-1970", "bad.deck")
    assert [line.split(", ")[1] for line in ran.out.splitlines() if line.startswith("error")] == [
        f"card {n}" for n in (15, 39, 59, 99)
    ]


@pytest.mark.parametrize(
    ("name", "setting", "warning"),
    [
        ("tn-population-1970", "RM1(1)=978", "the unit is a fraction of 1"),
        ("tn-population-1970", "AGE1(1,1)=-5", "the unit is persons"),
        ("tn-population-1970", "TOTAL1=1162", "sum to 11627 persons, but their TOTAL is 1162"),
        ("tn-employment", "AG4=9000", "is more than all"),
        ("tn-occupation-projection", "AOCC3(1,1,2)=.1", "AOCC sums to 0.468"),
    ],
)
def test_doubtful_values(name, setting, warning, cli):
    assert warning in cli("run", name, "--set", setting).err
