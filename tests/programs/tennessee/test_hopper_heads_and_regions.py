"""The cards at the head of a deck, and the counties that an accumulation reads."""

import pytest

from legacy_port import InputError
from legacy_port.cardio.layout import Field, Layout
from legacy_port.programs.tennessee.common.hopper import Card
from tests.programs.tennessee.tennessee_packets import (
    UNNAMED,
    county,
    hopper,
    said,
)

HEADER_CARD = Layout("header", "(I1,5F4.0)", (Field("code", "its place"), Field("figures", "any", count=5)))


def header(codes, following=" 7ASH", last=None):
    cards = [f"{code}{n:4}   1   1   1   1" for n, code in enumerate(codes)]
    one = hopper([*cards[:-1], last or cards[-1], following])
    one.header([Card(HEADER_CARD, f"card {n}", str(n)) for n in range(1, 6)])
    return [(message.severity, message.place.number, message.place.columns) for message in one.log.messages]


def test_only_the_first_header_card_that_is_out_of_order_is_named():
    assert header("12345") == []
    assert header("13245") == [("error", 2, (1, 1))]


def test_an_odd_code_in_the_header_is_an_error_only_if_a_card_is_missing_or_extra():
    assert header("92345") == [("warning", None, None)]
    assert header("92345", following="1  ASH") == [("warning", None, None)]
    assert header("912345") == [("error", 1, (1, 1))]
    assert header("12349", last="9   7") == [("error", 5, (1, 1))]


TITLE = Layout("title", "(I2,A4)", (Field("number", "its place"), Field("name", "any")))


@pytest.mark.parametrize(
    ("errors", "complaint", "titles", "typed"),
    [
        ("warn", "AGAIN", ["D", "E"], ("AGAIN", "AGAIN")),
        ("warn", "", ["A", "B"], ()),
        ("collect", "AGAIN", ["A", "B"], ()),
    ],
)
def test_titles_start_again_only_where_the_original_complains(errors, complaint, titles, typed):
    one = hopper([" 1A", " 3B", " 4C", " 1D", " 2E"], errors)
    one.titles(TITLE, 2, complaint=complaint)
    assert one.study.titles == titles
    assert one.log.texts("console") == typed
    assert [message.place.number for message in one.log.messages if message.place] == [2]


@pytest.mark.parametrize(
    ("cards", "state_in_list", "region"),
    [
        ([" 1 1"], False, [1]),
        ([" 296 5"], False, [96, 5]),
        (["96", "", " 1"], False, None),
        ([" 196"], True, None),
        ([" 2 596"], True, [5, 96]),
    ],
)
def test_a_region_is_a_list_or_the_whole_state(cards, state_in_list, region):
    one = hopper(cards)
    one.region(state_in_list=state_in_list)
    assert one.study.region == region
    assert said(one) == []


@pytest.mark.parametrize("cards", [[], [" 0"], ["97"], ["AB"]])
def test_a_region_card_begins_with_its_count(cards):
    with pytest.raises(InputError, match="the region card should be here"):
        hopper(cards).region()


@pytest.mark.parametrize(
    ("card", "columns", "cause"),
    [(" 4 1 2 1 2", (7, 8), "county 1 is listed twice"), (" 3 5", (5, 6), "3 counties should be listed")],
)
def test_the_first_slip_in_a_list_is_named(card, columns, cause):
    one = hopper([card])
    one.region()
    assert said(one) == [(1, columns, cause)]


def accumulation(region, numbers, *end, errors="collect"):
    one = hopper([*(card for number in numbers for card in county(number=number)), *end], errors)
    one.study.region = region
    list(one.members(UNNAMED))
    return one


def test_an_accumulation_reads_up_to_the_last_county_of_its_region():
    one = accumulation([4, 2], [1, 2, 3, 4, 5], "99")
    one.end_region(column=0, end_cards=3)
    assert one.study.numbers == [1, 2, 3, 4]
    assert one.reader.at_end
    assert said(one) == []


def test_the_whole_state_is_95_counties_and_then_needs_no_end_card():
    one = accumulation(None, range(1, 97))
    one.end_region(column=0, end_cards=1)
    assert one.study.numbers == list(range(1, 96))
    assert said(one) == []


@pytest.mark.parametrize(("end", "is_short"), [(["99"], True), (["99"] * 2, False)])
def test_fewer_counties_need_all_their_end_cards(end, is_short):
    one = accumulation(None, [1, 2], *end)
    one.end_region(column=1, end_cards=2)
    assert [cause[-14:] for *_, cause in said(one)] == ["in columns 2-3"] * is_short
    assert one.reader.at_end


def test_the_first_county_without_cards_is_named():
    one = accumulation([1, 5, 3], [1, 2], "99")
    one.end_region(column=0, end_cards=1)
    assert said(one) == [(None, None, "the region card lists county 5, which has no cards")]
    assert one.reader.at_end


def test_a_county_that_comes_twice_in_an_accumulation_is_named():
    assert said(accumulation(None, [1, 1])) == [(3, (1, 2), "county 1 comes twice, or has a card too many")]


@pytest.mark.parametrize(
    ("card", "cause"), [("AB1   1.", "a county should start here"), ("ER F8 12", "the 1620 punched")]
)
def test_a_card_without_a_number_starts_no_county(card, cause):
    assert said(accumulation(None, [], card, "99"))[0][2].startswith(cause)


def test_keep_going_takes_a_countys_number_from_its_last_card():
    assert accumulation([2], [], " 11   1.", " 22   2.", *county(number=3), errors="warn").study.numbers == [2]
