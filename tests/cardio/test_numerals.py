"""What a program's output may have where a number belongs."""

import math

import pytest

from legacy_port.cardio.numerals import Kind, read_numeral


@pytest.mark.parametrize(
    ("text", "value", "decimals"),
    [
        ("6891.69", 6891.69, 2),
        (" -15099. ", -15099, 0),
        ("+.125", 0.125, 3),
        ("6.89E+03", 6890, -1),
        ("0.1509938D+05", 15099.38, 2),
        ("1.5q2", 150, -1),
        ("0.15E 05", 15000, -3),
        ("0.15+105", 1.5e104, -103),
        ("-0.15-105", -1.5e-106, 107),
        ("3.63E+002", 363, 0),
    ],
)
def test_a_number_and_the_place_of_its_last_digit(text, value, decimals):
    assert read_numeral(text)[:3] == (Kind.NUMBER, value, decimals)


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        (Kind.NAN, ["NaN", "-nan", "NaNQ", "nan(ind)", "-1.#IND00"]),
        (Kind.PLUS_INFINITY, ["Inf", "+Infinity", "1.#INF"]),
        (Kind.MINUS_INFINITY, ["-inf", "-Infinity"]),
        (Kind.ASTERISKS, ["*", "********"]),
        (Kind.BLANK, ["", "   ", "N/A", "-"]),
        (Kind.UNREADABLE, ["12.3O5", "1_000", "10-14", "1e999", ".", "1 2", "1,5", "\u0661", "0x10", "1*", "9" * 500]),
    ],
)
def test_what_is_no_number_is_named(kind, texts):
    assert [read_numeral(text).kind for text in texts] == [kind] * len(texts)
    assert not any(math.isfinite(read_numeral(text).value) for text in texts)
