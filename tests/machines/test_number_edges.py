"""The machines at the edges of their numbers and fields."""

import math
import operator

import pytest

from legacy_port.machines.base import BadFieldError
from legacy_port.machines.ibm1620 import IBM1620
from legacy_port.machines.modern import Modern

LARGEST = 0.99999999e99
SMALLEST = 0.1e-99


def on_the_1620(operation, *figures):
    machine = IBM1620()
    return float(operation(*map(machine.number.of, figures))), machine.alarms


@pytest.mark.parametrize(
    ("operation", "left", "right", "result", "alarms"),
    [
        (operator.add, 0.4e99, 0.5e99, 0.9e99, []),
        (operator.add, 0.5e99, 0.5e99, LARGEST, ["ER E1"]),
        (operator.add, -0.5e99, -0.5e99, -LARGEST, ["ER E1"]),
        (operator.sub, 0.2e-99, 0.1e-99, SMALLEST, []),
        (operator.sub, 0.15e-99, 0.1e-99, 0, ["ER E2"]),
        (operator.mul, 0.3e99, 3, 0.9e99, []),
        (operator.mul, 0.2e-99, 0.5, SMALLEST, []),
        (operator.truediv, 0.3e99, 0.5, 0.6e99, []),
        (operator.truediv, -0.5e99, 0.5, -LARGEST, ["ER E5"]),
        (operator.truediv, 0.2e-99, 2, SMALLEST, []),
        (operator.truediv, 0.1e-99, 2, 0, ["ER E6"]),
    ],
)
def test_the_1620s_range_runs_from_exponent_minus_99_to_99(operation, left, right, result, alarms):
    assert on_the_1620(operation, left, right) == (result, alarms)


@pytest.mark.parametrize(
    ("operation", "left", "right"), [(operator.add, 5, 5), (operator.mul, 2, 5), (operator.truediv, 10, 1)]
)
def test_a_result_of_exactly_ten_keeps_eight_digits(operation, left, right):
    number = IBM1620().number
    assert operation(number.of(left), number.of(right)).mantissa == 10_000_000


@pytest.mark.parametrize("compare", [operator.lt, operator.le, operator.gt, operator.ge, operator.eq])
@pytest.mark.parametrize("other", [1.4999999, 1.5, 1.5000001])
def test_the_1620_compares_to_the_last_digit(compare, other):
    number = IBM1620().number
    assert compare(number.of(1.5), number.of(other)) == compare(1.5, other)


def test_an_integer_on_the_1620_has_four_digits():
    assert IBM1620().read_integer("-9999") == -9999
    with pytest.raises(BadFieldError, match="10000 has more than the 4 digits"):
        IBM1620().read_integer("10000")


def test_a_modern_integer_has_32_bits():
    assert Modern().read_integer("-2147483648") == -(2**31)
    for text in ("-2147483649", "2147483648"):
        with pytest.raises(BadFieldError, match="too large for an integer"):
            Modern().read_integer(text)


def test_a_real_beyond_the_doubles_is_refused():
    with pytest.raises(BadFieldError, match="too large for a real"):
        Modern().read_real("1.E309", 0)


def test_an_exponent_may_follow_a_bare_fraction():
    assert Modern().read_real(".5E2", 0) == 50


@pytest.mark.parametrize(("blanks_are_zeros", "value"), [(False, 12), (True, 1020)])
def test_blanks_within_a_number(blanks_are_zeros, value):
    assert Modern(blanks_are_zeros=blanks_are_zeros).read_integer("1 2 ") == value


def test_a_stretched_field_keeps_a_blank_ahead_of_a_real_but_not_of_an_integer():
    machine = Modern(stretch=True)
    assert machine.write_real(123, 4, 0) == " 123."
    assert machine.write_integer(1234, 4) == "1234"
    assert machine.write_integer(12345, 4) == " 12345"
    assert machine.write_real(-math.inf, 5, 0) == " -Inf"
