"""The reading of a deck county by county, on a made-up packet of short cards."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.layout import Field, Layout
from legacy_port.programs.tennessee.common.cards import COUNTY, EMPLOYMENT_CARD
from legacy_port.programs.tennessee.common.hopper import Card, Packet
from tests.programs.tennessee.tennessee_packets import (
    DATA,
    JOBS,
    PUNCHED,
    THEN_EMPLOYMENT,
    TYPED,
    UNNAMED,
    county,
    hopper,
    said,
)


def figures(records):
    return [record.real("figure") for record in records]


def test_name_cards_are_read_up_to_county_99():
    one = hopper([" 1ASH", "98ELM", "99", " 2OAK"])
    assert list(one.counties()) == [(1, "ASH"), (98, "ELM")]
    assert said(one) == []


def test_a_county_needs_a_number_of_its_own_and_a_deck_its_end_card():
    one = hopper([" 1ASH", " 1ELM", "  OAK"])
    list(one.counties())
    assert said(one) == [
        (2, (1, 2), "county 1 comes twice, or has a card too many"),
        (3, (1, 2), "a county should start here, with a number from 1 to 98"),
        (3, None, "the deck ends without its end card, which has 99 in columns 1-2"),
    ]


def test_a_county_may_come_twice_where_the_original_lets_it():
    one = hopper([" 1ASH", " 1ELM", "99"])
    assert len(list(one.counties(repeats=True))) == 2
    assert said(one) == []


def test_an_empty_deck_is_refused_even_by_a_check():
    with pytest.raises(InputError, match="mine: the deck is empty"):
        list(hopper([]).counties())


@pytest.mark.parametrize(
    ("card", "columns", "cause"),
    [
        (" 82   2.", (1, 2), "county 7's card 2 should be here, but this card is of county 8"),
        ("99", (1, 2), "county 7's card 2 should be here, but this card is the end card"),
        ("  2   2.", (1, 2), "county 7's card 2 should be here, but this card is not numbered"),
        (
            " 73   2.",
            (3, 3),
            "county 7: the card 2 should be here, with the code 2, but this has 3; a card is missing or out of order",
        ),
        (
            "ER F8 12",
            None,
            "the 1620 punched this card when a number overflowed on the next; take it out and mend that field",
        ),
    ],
)
def test_a_card_that_is_out_of_place_is_named(card, columns, cause):
    one = hopper([county()[0], card])
    assert one.packet(PUNCHED, 7) is None
    assert said(one) == [(2, columns, cause)]


def test_the_columns_of_a_packet_that_starts_in_the_second():
    layout = Layout("marked", "(A1,I2,I2)", (Field("mark", "any"), COUNTY, Field("code", "its place")))
    packet = Packet([Card(layout, "card", "01")], column=1)
    for card, columns in (("9 7 1", []), ("9 8 1", [(2, 3)]), ("9 7 2", [(4, 5)]), ("9 711", [(4, 5)])):
        one = hopper([card])
        one.packet(packet, 7)
        assert [where for _, where, _ in said(one)] == columns


def test_a_blank_code_is_let_pass():
    one = hopper(county("1 "))
    assert figures(one.packet(PUNCHED, 7)) == [1, 2]
    assert said(one) == []


def test_a_deck_that_ends_within_a_county_says_whose_card_is_to_come():
    with pytest.raises(InputError, match="card 1: the deck ends after this card, but the data card of county 7"):
        hopper(county("1")).packet(PUNCHED, 7)


def test_keep_going_reads_by_position_and_says_nothing_more_of_a_wrong_card():
    one = hopper([" 71   1.", " 823 4 5"], errors="warn")
    assert len(one.packet(PUNCHED, 7)) == 2
    assert [number for number, _, _ in said(one)] == [2]


@pytest.mark.parametrize(
    ("card", "stop_within", "stops"), [("99", 2, True), ("99", 1, False), ("99", 0, False), (" 8", 2, False)]
)
def test_keep_going_stops_at_an_end_card_only_among_the_first_few(card, stop_within, stops):
    one = hopper([*county("1"), card], errors="warn")
    assert (one.packet(PUNCHED, 7, stop_within=stop_within) is None) == stops


@pytest.mark.parametrize(
    ("packet", "rest", "next_card"),
    [
        (PUNCHED, [" 7ASH", " 81   1.", " 8X", "ER F8 NAME", " 8EL"], " 8EL"),
        (PUNCHED, ["99", " 8ELM"], "99"),
        (PUNCHED, [" 81   1."], ""),
        (UNNAMED, [" 71   1.", " 82   2.", " 91   1."], " 91   1."),
    ],
)
def test_a_check_goes_on_with_the_first_card_of_another_county(packet, rest, next_card):
    one = hopper([*county("2"), *rest])
    one.packet(packet, 7)
    assert one.reader.peek().rstrip() == next_card


def verdict(cards, packet=TYPED, employment=None):
    one = hopper(cards, employment=employment)
    one.packet(packet, 7)
    return [message.severity for message in one.log.messages]


@pytest.mark.parametrize(
    ("codes", "said"),
    [
        ("12345", []),
        ("     ", []),
        ("12 45", []),
        ("12399", []),  # three in five are ours, so they are someone else's codes
        ("12349", ["warning"]),  # four in five
        ("12354", ["error"]),  # ours, rearranged
        ("1 354", ["error"]),
        ("1245", ["error"]),
        ("123495", ["error"]),  # a card too many
        ("123499", ["error"]),
    ],
)
def test_typed_cards_are_held_to_our_codes_only_if_they_mostly_have_them(codes, said):
    assert verdict([*county(codes), "99"]) == said


def test_the_warning_names_the_first_odd_code():
    one = hopper(county("12945"))
    one.packet(TYPED, 7)
    assert said(one) == [
        (None, None, "county 7: the card 3 has the code 9, and not 3; the cards are taken in the order given")
    ]


def test_a_repeated_card_is_an_error_but_a_repeated_code_is_not():
    cards = county("12344")
    assert verdict(cards) == ["warning"]
    assert verdict([*cards[:4], cards[3]]) == ["error"]


def test_a_card_that_has_changed_places_with_the_one_after_the_packet_is_an_error():
    assert verdict([*county("123495"), JOBS], TYPED._replace(more=2)) == ["error"]
    assert verdict([*county("123498"), JOBS], TYPED._replace(more=2)) == ["warning"]


@pytest.mark.parametrize(
    ("last", "employment", "said"),
    [([JOBS], None, "warning"), ([], None, "error"), ([JOBS], {}, "warning"), ([], {}, "warning")],
)
def test_a_county_is_whole_without_its_employment_card_only_if_a_job_has_a_fresh_one(last, employment, said):
    assert verdict([*county("12349"), *last, "99"], THEN_EMPLOYMENT, employment) == [said]


def test_a_packet_with_nothing_after_it_is_whole_in_a_job_too():
    assert verdict([*county("12349"), "99"], TYPED, {}) == ["warning"]


def test_an_employment_card_that_comes_early_is_known_by_its_shape():
    uncoded = Packet([Card(DATA, "card", "0")] * 2, keyed=True, more=1)
    one = hopper([*county(" "), JOBS])
    one.packet(uncoded, 7)
    assert said(one) == [(2, None, "county 7's card should be here, but this is its employment card")]
    assert "error" not in verdict([*county(" "), JOBS], uncoded._replace(more=0))


def test_only_typed_cards_draw_the_advice_on_codes():
    one = hopper(county("21345"))
    one.packet(TYPED, 7)
    assert said(one)[0][2].endswith("blank them or give --keep-going)")


@pytest.mark.parametrize(
    ("rest", "kept"),
    [
        ([" 7      1.", "99"], ["99"]),
        (["99"], ["99"]),
        ([" 7ASH"], [" 7ASH"]),
        ([" 8      1."], [" 8      1."]),
        ([], []),
    ],
)
def test_a_fresh_employment_card_replaces_only_the_countys_own(rest, kept):
    one = hopper([*county(), *rest], employment={7: JOBS})
    one.packet(PUNCHED, 7)
    assert one.employment_card(7, EMPLOYMENT_CARD).real("EE2") == 130
    assert list(one.collated.cards) == [*county(), JOBS, *kept]


def test_a_county_without_a_fresh_employment_card_is_refused():
    with pytest.raises(InputError, match="mine: county 7 is not in the employment deck"):
        hopper([JOBS], employment={8: JOBS}).employment_card(7, EMPLOYMENT_CARD)


def test_a_packet_of_punched_cards_is_held_to_our_codes_however_few_it_has():
    assert verdict(county("99"), PUNCHED) == ["error"]


def test_a_blank_code_is_not_the_odd_one():
    one = hopper(county("A CDEFGHIX"))
    one.packet(Packet([Card(DATA, f"card {code}", code) for code in "ABCDEFGHIJ"], keyed=True), 7)
    assert "the card J has the code X" in said(one)[0][2]


def test_a_county_number_that_cannot_be_read_is_the_readers_to_report():
    one = hopper([*county("1"), "X72   2."])
    one.packet(PUNCHED, 7)
    assert "should be here" not in said(one)[0][2]


def test_a_card_like_an_employment_card_is_let_pass_where_none_is_to_follow():
    assert verdict([*county(" "), JOBS], Packet([Card(DATA, "card", "1")] * 2)).count("error") == 0
