"""Punching, printing and reading single cards, with each card and message worked out by hand."""

import math

import pytest

from legacy_port import InputError
from legacy_port.cardio.deck import Deck
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.formats import FormatError, plan
from legacy_port.cardio.keypunch import Keypunch, fit_real
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.punchcodes import raw_character
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.records import write_list
from legacy_port.cardio.writer import Writer, line_printer
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.modern import Modern

TOWN = Layout("town", "(2A2,1H/,I2,1X,F5.1)", (Field("NAME", count=2), Field("N", low=1), Field("X", high=50)))
PAIRS = Layout("pairs", "(2F4.1)", (Field("X", count=4),))


@pytest.mark.parametrize(
    ("value", "width", "decimals", "fitted"),
    [
        (0.987, 3, 3, ("987", 0.987)),
        (0, 3, 1, ("  0", 0)),
        (-0.5, 3, 0, ("-.5", -0.5)),
        (1.25, 4, 1, ("1.25", 1.25)),
        (1.25, 3, 0, ("1.3", 1.3)),
        (0.12345, 3, 5, (".12", 0.12)),
        (0.00123, 3, 5, ("123", 0.00123)),
        (123.4, 4, 2, ("123.", 123)),
        (999, 3, 0, ("999", 999)),
        (999.6, 3, 0, None),
        (-100, 3, 0, None),
        (1e40, 3, 0, None),
        (-1e40, 3, 0, None),
        (math.nan, 3, 0, None),
    ],
)
def test_a_number_in_its_field(value, width, decimals, fitted):
    assert fit_real(value, width, decimals) == fitted


def punched(*values, **how):
    keypunch = Keypunch(Log("collect"))
    keypunch.punch(TOWN, *values, **how)
    return keypunch.cards, [str(message).partition(";")[0] for message in keypunch.log.messages]


def test_what_is_punched_and_what_is_said():
    assert punched("abc ", 7, 1.5) == (["ABC / 7    15"], [])
    assert punched("abcd  ", None, None) == (["ABCD/"], [])
    assert punched("abcdef", 1, 0, subject="Nome")[1] == ["Nome: NAME 'abcdef' is cut to 'ABCD'"]
    assert punched("a\t", 1, 0)[1] == [r"town: NAME 'a\t' cannot be punched"]
    assert punched("", 1.5, 2) == (
        ["    /      20"],
        ["town card: N is 1.5, which does not fit its field (I2, columns 6-7)"],
    )
    assert punched("", 1, 1.23456, subject="Nome")[1] == [
        "Nome, town card: X is 1.23456, but its field (F5.1, columns 9-13) holds only 1.235: digits dropped"
    ]


def test_carriage_control():
    assert line_printer(["+A", "0B C", "+ _ _", "-D  ", "1E", "+F", "", "XG"]) == "A\n\nB_C_\n\n\nD\n\fF\n\nG\n"


def test_a_format_that_goes_back_over_its_record():
    assert write_list("(A4,T2,1H%,T7,I1/1H%,I1)", ["abcd", 5, 6], Modern()) == ["a%cd  5", "%6"]
    with pytest.raises(FormatError, match="has no field for the rest"):
        plan("(1HA)", 1)


def test_an_overflow_names_its_field():
    writer = Writer(Modern(), Log())
    writer.write(TOWN, "AB", "CD", 100, 1.0, subject="Nome")
    writer.write("(F3.1)", 10.0)
    assert writer.records == ["ABCD/**   1.0", "***"]
    assert writer.log.texts("warning") == (
        "Nome: N 100 overflows its I2 field, which shows asterisks",
        "the value 10 overflows its F3.1 field, which shows asterisks",
    )


def reader_of(*cards, machine=None, errors="collect"):
    return CardReader(Deck(cards, "f"), machine or Modern(), Log(errors))


def said(reader):
    return [str(message).partition("\n")[0] for message in reader.log.messages]


def test_where_each_value_of_a_record_lies():
    reader = reader_of("skipped", " 1.5", "  25   0", "", " ")
    reader.skip()
    record = reader.read(PAIRS)
    assert record.reals("X") == [1.5, 0, 2.5, 0]
    assert [record.blank("X", index) for index in range(4)] == [False, True, False, False]
    assert str(record.place("X", 3)) == "f, card 3, columns 5-8 (X(4), F4.1)"
    assert [(place.number, place.text) for place in record.places("X")] == [(2, " 1.5")] * 2 + [(3, "  25   0")] * 2
    assert str(record.place()) == "f, card 2 (pairs)"
    assert record.place().text == " 1.5"
    assert str(reader.record_place(PAIRS, 2, "X")) == str(record.place("X")) == "f, card 2, columns 1-4 (X(1), F4.1)"
    assert reader.at_end


def test_looking_ahead_and_stopping_short():
    reader = reader_of("a\xdf\xe9", "b", "c")
    assert [reader.peek(ahead).rstrip() for ahead in range(4)] == ["A\xdf\xc9", "B", "C", ""]
    assert [str(reader.place(*columns)) for columns in ((2,), (2, 3))] == [
        "f, card 1, column 2",
        "f, card 1, columns 2-3",
    ]
    reader.skip()
    reader.finish()
    assert said(reader) == ["f, card 2: the program stops reading before this card; 2 left unread"]
    with pytest.raises(InputError, match=r"^f: the deck is empty, but the town card of Nome is still to come"):
        reader_of().read(TOWN, subject="Nome")
    with pytest.raises(InputError, match=r"^f, card 1: the deck ends after this card, but the pairs card is"):
        reader_of("   1").read(PAIRS)


@pytest.mark.parametrize(
    ("card", "message"),
    [
        ("NOME  1   500", None),
        ("NOME  1   500".ljust(79) + "X", None),
        ("NOME  1   500".ljust(81) + "X", "f, card 1, columns 81-82: a card has 80 columns, and this has 82"),
        ("NOME  0   500", "f, card 1, columns 6-7 (N, I2): N is 0, where 1 or more"),
        ("NOME  1   501", "f, card 1, columns 9-13 (X, F5.1): X is 50.1, where 50 or less"),
        ("NOME  1   5005", "f, card 1, column 14: a number runs on past its field"),
        ("NOME  1-00500", "f, card 1, column 8: this minus sign lies outside its field"),
        ("NOME  1   5X0", "f, card 1, columns 9-13 (X, F5.1): "),
        ("NO\tE  1   500", "f, card 1, column 3: a tab has no fixed width"),
        ("NO\aE  1   500", r"f, card 1, column 3: '\x07' cannot be punched"),
        (f"NO{raw_character('1-2')}E  1   500", "f, card 1, column 3: the holes 1-2 are no character"),
    ],
)
def test_what_is_said_of_a_card(card, message):
    reader = reader_of(card)
    reader.read(TOWN)
    assert [text[: len(message or "")] for text in said(reader)] == ([message] if message else [])


def test_a_card_that_is_read_quietly_or_in_part_draws_no_warning():
    reader = reader_of("NOME  0   5015", "NOME  1   5005")
    assert reader.read(TOWN, quiet=True).values == ["NO", "ME", 0, 50.1]
    assert reader.read(TOWN, 3).values == ["NO", "ME", 1]
    assert said(reader) == []


@pytest.mark.parametrize(("errors", "typed"), [("warn", 1), ("collect", 0)])
def test_the_1620_types_its_complaint_only_when_it_goes_on(errors, typed):
    reader = reader_of("NOME  1   5X0", machine=IBM1620(), errors=errors)
    assert reader.read(TOWN).real("X") == 0
    assert said(reader)[0].endswith("(column 12)")
    assert len(reader.log.texts("console")) == typed


def test_cards_behind_an_end_of_file_card_are_counted():
    assert said(reader_of("A", "~eof", "B", "", "~eof", "C"))[0].startswith(
        "f, card 2: this end-of-file card hides the cards after it, 2 in all"
    )
    reader = reader_of("A", "~eof", "", "~eof")
    assert reader.deck.cards == ("A",)
    assert said(reader) == []


def test_the_field_after_a_short_list_is_no_run_on_and_a_field_needs_a_width():
    reader = reader_of("12345678")
    assert reader.read(PAIRS, 1).values == [123.4]
    assert said(reader) == []
    with pytest.raises(FormatError, match="uses A in a way"):
        plan("(A)", 1)
