"""Cards that are bad, missing, out of order or another county's."""

import re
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


def recoded(name, first, codes):
    """A bundled deck with other codes on the cards from ``first`` (counted from 0)."""
    deck, column = study(name), 0 if (name, first) == ("tn-population-1970", 4) else 2
    for n, code in enumerate(codes, first):
        deck[n] = deck[n][:column] + code + deck[n][column + len(code) :]
    return deck


@pytest.mark.parametrize(
    ("name", "first", "codes"),
    [
        ("tn-employment", 2, "12123"),
        ("tn-employment", 2, "12112"),
        ("tn-population-1970", 4, "011234"),
        ("tn-population-1970", 11, [f"{group}{half}" for group in range(8) for half in (1, 2)]),
        ("tn-industry-combination", 13, [" 3", " 3"]),
    ],
)
def test_codes_that_are_nearly_ours_only_draw_a_warning(name, first, codes):
    result = legacy_port.run(name, recoded(name, first, codes))
    assert result.punched == legacy_port.run(name).punched
    assert ["taken in the order given" in warning for warning in result.warnings] == [True]


@pytest.mark.parametrize("stale", [True, False])
def test_a_job_tells_other_codes_from_a_missing_card_with_or_without_an_employment_card(stale):
    deck = recoded("tn-population-1970", 11, ["01"])
    if not stale:
        del deck[-2]
    employment = LOUDON / "employment.deck"
    job = legacy_port.job("tennessee", employment=employment, population=deck)
    assert job["tn-population-1970"].punched == legacy_port.run("tn-population-1970").punched
    del deck[11]
    with pytest.raises(legacy_port.InputError, match=r"card 12, .* should be here"):
        legacy_port.job("tennessee", employment=employment, population=deck)


@pytest.mark.parametrize(
    ("name", "number"),
    [("tn-employment", 2), ("tn-population-1970", 27), ("tn-population-1970", 31), ("tn-industry-combination", 15)],
)
def test_a_swap_between_cards_of_different_kinds_is_named(name, number):
    deck = study(name)
    deck[number - 1 : number + 1] = deck[number], deck[number - 1]
    assert re.match(rf"mine, card {number}\b.* should be here", refused(name, deck))


def test_a_card_in_place_of_another_is_refused():
    deck = study("tn-population-1970")
    deck[13] = deck[11]
    assert refused("tn-population-1970", deck).startswith("mine, card 14, columns 3-4")


def test_our_codes_rearranged_are_refused_with_the_way_out():
    deck = recoded("tn-population-1970", 27, "1122")
    assert "blank them or give --keep-going" in refused("tn-population-1970", deck)
    kept = legacy_port.run("tn-population-1970", deck, keep_going=True)
    assert kept.punched == legacy_port.run("tn-population-1970").punched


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
