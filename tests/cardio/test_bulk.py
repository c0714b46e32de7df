"""The quick ways to read a plain card, against the machines' own conversion of each field."""

import itertools
import math

import numpy as np
import pytest

from legacy_port import Deck
from legacy_port.cardio.bulk import read_many
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.fields import read_statement
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.modern import Modern

EVERY_SHORT_FIELD = ["".join(characters) for characters in itertools.product(" 07.-+E", repeat=4)]
LONG_FIELDS = ["123456789", "12345678", "1234.56789", "0.30000000000000004", "9007199254740993", "2147483648"]


@pytest.mark.parametrize("machine", [Modern(), Modern(blanks_are_zeros=True), IBM1620()], ids=["BN", "BZ", "1620"])
@pytest.mark.parametrize("format", ["(F20.0)", "(F20.3)", "(I20)"])
def test_a_plain_card_reads_the_same_in_all_three_ways(format, machine):
    layout = Layout("test", format, (Field("X"),))
    cards = [text.rjust(20) for text in EVERY_SHORT_FIELD + LONG_FIELDS]
    (fields,) = read_statement(layout, 1, machine)
    in_bulk, plain = read_many(CardReader(Deck(cards), machine, Log()), layout, range(len(cards)))
    assert plain.sum() > 30
    for card, (number,), is_plain in zip(cards, in_bulk.tolist(), plain, strict=True):
        quick = fields.read_plain(card.ljust(80))
        if quick is not None:
            assert repr(quick) == repr([fields.read_field(card, fields.slots[0])]), card
        if is_plain:
            assert repr(number) == repr(float(quick[0]) if card.strip() else math.nan), card


def test_a_card_with_anything_to_report_is_left_to_the_reader():
    layout = Layout("test", "(A2,F4.0,1X,F4.2)", (Field("KIND"), Field("X", low=1), Field("Y", high=1)))
    good = ["AB  12   25", "AB  1."]
    odd = ["AB       25", "AB  12  101", "AB  123  25", "A\t  12", "AB 12", "AB  12-1.00", "AB  12".ljust(80) + "9"]
    log = Log("collect")
    reader = CardReader(Deck(good + odd), Modern(), log)
    values, plain = read_many(reader, layout, range(9))
    assert plain.tolist() == [True] * 2 + [False] * 7
    np.testing.assert_array_equal(values[:2], [[np.nan, 12, 0.25], [np.nan, 1, np.nan]])
    while not reader.at_end:
        reader.read(layout)
    assert {message.place.number for message in log.messages} == {3, 4, 5, 6, 7, 8, 9}


def test_every_value_can_say_where_it_lies():
    layout = Layout("test", "(I2,2F4.0/2F4.0)", (Field("N"), Field("X", count=4)))
    reader = CardReader(Deck(["", " 1   2   3", "   4   5"], "my.deck"), Modern(), Log())
    reader.skip()
    places = reader.read(layout, 4).places("X")
    assert [(place.number, place.columns) for place in places] == [(2, (3, 6)), (2, (7, 10)), (3, (1, 4))]
    assert str(reader.record_place(layout, 2, "X", 2)) == "my.deck, card 3, columns 1-4 (X(3), F4.0)"
