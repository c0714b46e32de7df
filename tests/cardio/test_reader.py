"""Reading cards: plain fields, doubtful ones and those that are refused."""

from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from legacy_port import Deck, InputError
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.keypunch import Keypunch, fit_real
from legacy_port.cardio.layout import Field, Layout
from legacy_port.cardio.reader import CardReader
from legacy_port.cardio.writer import Writer, line_printer
from legacy_port.machines.honeywell import Honeywell
from legacy_port.machines.modern import Modern


def layout(format, count=1, **field):
    return Layout("test", format, (Field("X", count=count, **field),))


def read(format, cards, count=1, log=None, **field):
    return CardReader(Deck(cards, "my.deck"), Modern(), log or Log()).read(layout(format, count, **field)).values


@pytest.mark.parametrize(
    ("format", "card", "values"),
    [("(F5.2)", "    3", [0.03]), ("(2F4.0)", "-123-456", [-123, -456]), ("(3F4.0)", "  12", [12, 0, 0])],
)
def test_plain_fields_draw_no_warning(format, card, values):
    log = Log()
    assert read(format, [card], len(values), log) == values
    assert not log.messages


@pytest.mark.parametrize(
    ("card", "column"), [("   1_0", 5), ("   nan", 4), ("  ****", 3), (" 1,234", 3), ("   7O6", 5), ("  \t 12", 3)]
)
def test_a_bad_character_is_refused_with_its_column(card, column):
    with pytest.raises(InputError, match=rf"my.deck, card 1.*column {column}\b"):
        read("(F6.0)", [card])


def test_a_refusal_shows_the_card_under_a_ruler():
    with pytest.raises(InputError) as raised:
        read("(2X,2F4.0)", ["AB  12 7O6"], 2)
    head, ruler, card, marks = str(raised.value).splitlines()
    assert head.startswith("my.deck, card 1, columns 7-10 (X(2), F4.0): '7O6' is not a number: it has the letter O")
    assert ruler[:14] == "    ....+....1"
    assert card == "    AB  12 7O6"
    assert marks == "          ^^^^"


@pytest.mark.parametrize(
    ("card", "warning"), [("123", "If 123 is meant"), ("  1 23", "not a plain"), ("1234567", "runs on")]
)
def test_a_doubtful_field_is_read_with_a_warning(card, warning):
    log = Log()
    read("(F6.0)", [card], log=log)
    assert warning in log.texts("warning")[0]


@pytest.mark.parametrize(
    ("card", "warning"),
    [
        (" 1234.5", "column 6: a number runs on"),
        (" 123.5", "column 6: a number runs on"),
        ("-1234", "column 1: this minus"),
    ],
)
def test_part_of_a_number_in_a_column_that_is_not_read_draws_a_warning(card, warning):
    log = Log()
    read("(1X,F4.0)", [card], log=log)
    assert warning in log.texts("warning")[0]


def test_an_implausible_value_draws_a_warning_with_the_unit():
    log = Log()
    assert read("(F5.0)", ["  80."], log=log, unit="births per woman", low=0, high=1) == [80]
    assert "the unit is births per woman" in log.texts("warning")[0]


def test_a_blank_card_is_a_card_except_at_the_end():
    assert read("(I2)", [" 1", "", " 3"], 3) == [1, 0, 3]
    with pytest.raises(InputError, match="card 1: the deck ends after this card"):
        read("(I2)", [" 1", "", ""], 2)


def test_columns_73_to_80_are_data_and_81_is_refused():
    assert read("(72X,F8.0)", [" " * 72 + "12345678"]) == [12345678]
    with pytest.raises(InputError, match="column 81"):
        read("(I2)", [" 1".ljust(80) + "9"])


def test_carriage_control():
    assert line_printer(["1A", " B", "0C", "+ D", "-E", ""]) == "\fA\nB\n\nCD\n\n\nE\n\n"


def test_overflow_names_the_field_and_tables_stretch_it():
    narrow, wide = Writer(Modern(), Log()), Writer(Modern(stretch=True), Log())
    for writer in (narrow, wide):
        writer.write(layout("(2F5.0,1H!)", 2), [12.0, 1234567.0], subject="county 3")
    assert narrow.records == ["  12.*****!"]
    assert wide.records == ["  12. 1234567.!"]
    assert narrow.log.texts("warning")[0].startswith("county 3: X(2) 1234567 overflows its F5.0")


@pytest.mark.parametrize(
    ("value", "text"), [(268.5, "269."), (-2.5, " -3."), (-0.3, " -0."), (20.499999999999996, " 20.")]
)
def test_the_honeywell_rounds_halves_away(value, text):
    assert Honeywell().write_real(value, 4, 0) == text


def test_the_honeywell_finds_every_half_at_any_number_of_decimals():
    for decimals in range(5):
        for value in (n / 64 for n in range(-200, 200)):
            exact = Decimal(value).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
            assert Decimal(Honeywell().write_real(value, 9, decimals)) == exact


@pytest.mark.parametrize(
    ("format", "value", "card"),
    [("(F3.3)", 0.987, "987"), ("(F3.3)", 1.0, " 1."), ("(F5.0)", 12345.0, "12345"), ("(F8.0)", 0.25, "     .25")],
)
def test_the_keypunch_uses_implied_points(format, value, card):
    keypunch = Keypunch(Log())
    keypunch.punch(layout(format), value)
    assert keypunch.cards == [card]
    assert keypunch.log.messages == []


def test_the_keypunch_refuses_what_does_not_fit_and_says_what_it_drops():
    keypunch = Keypunch(Log())
    keypunch.punch(layout("(F3.3)"), 0.98765)
    assert keypunch.cards == ["988"]
    assert "holds only 0.988" in keypunch.log.texts("warning")[0]
    with pytest.raises(InputError, match=r"X is 123456.*F5.0, columns 1-5"):
        keypunch.punch(layout("(F5.0)"), 123456.0)


@given(value=st.floats(-1e9, 1e9), width=st.integers(2, 12), decimals=st.integers(0, 4))
def test_a_punched_number_reads_back_as_promised(value, width, decimals):
    fitted = fit_real(value, width, decimals)
    if fitted is None:
        assert abs(value) >= 10.0 ** (width - decimals - 1) - 1 or value < 0
    else:
        assert Modern().read_real(fitted[0], decimals) == fitted[1]
        assert abs(fitted[1] - value) <= 0.5


@given(value=st.floats(0.6, 9000), decimals=st.integers(1, 4))
def test_conversion_agrees_with_fortranformat_where_that_is_right(value, decimals):
    from fortranformat import FortranRecordReader, FortranRecordWriter

    value += 1e-7  # it rounds exact halves the other way
    format = f"(F12.{decimals})"
    text = Modern().write_real(value, 12, decimals)
    assert text == FortranRecordWriter(format).write([value])
    for field in (text, text.replace(".", "").rjust(12)):
        assert [Modern().read_real(field, decimals)] == FortranRecordReader(format).read(field)


def test_show_reads_no_further_than_the_cards_asked_for(cli):
    cards = cli("deck", "convert", "cards:scimp/nome.deck").out.splitlines()
    cards[202] = cards[202].replace("480", "48O")
    whole, part = (cli("deck", "show", "scimp", "-", *more, stdin="\n".join(cards)) for more in ([], ["--cards", 5]))
    assert whole.status == 2
    assert part.status == 0
    assert part.out.startswith("card 5: ")
    assert "SHAPE races" in part.out
    assert part.out in whole.out
