"""Formulas, and numbers that record, on cases that are worked out by hand."""

import math
import operator

import numpy as np
import pytest

from legacy_port.explanation.explain import parse_labels
from legacy_port.explanation.formulas import (
    NEGATIVE,
    ROUNDED,
    Constant,
    OperandSlot,
    Operation,
    divide,
    figure,
    pass_back,
    power,
    written,
)
from legacy_port.explanation.numbers import Given, RecordedArray

A, B, C = OperandSlot(0), OperandSlot(1), OperandSlot(2)


def op(symbol, *parts):
    return Operation(symbol, None, parts)


@pytest.mark.parametrize(
    ("symbol", "operands", "slopes"),
    [
        ("+", [4, 3], [1, 1]),
        ("-", [4, 3], [1, -1]),
        ("*", [4, 3], [3, 4]),
        ("/", [4, 5], [1 / 5, -4 / 25]),
        ("/", [4, 0], [math.nan, math.nan]),
        ("**", [0.5, 3], [3 / 4, -math.log(2) / 8]),
        ("**", [0, 3], [0, 0]),
        ("**", [-2, 3], [12, 0]),
        (NEGATIVE, [4], [-1]),
        (ROUNDED, [4.5, 1], [1, 0]),
        ("abs", [-4], [-1]),
        ("exp", [math.log(3)], [3]),
        ("log", [4], [1 / 4]),
        ("sqrt", [16], [1 / 8]),
        ("min", [4, 3, 5], [0, 1, 0]),
        ("max", [4, 3, 5], [0, 0, 1]),
        ("<", [4, 3], [0, 0]),
    ],
)
def test_the_slopes_of_each_operation(symbol, operands, slopes):
    found = [1.0] * len(operands)
    pass_back(op(symbol, *map(OperandSlot, range(len(operands)))), operands, 10, found)
    assert found == pytest.approx([1 + 10 * slope for slope in slopes], nan_ok=True)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (op("-", op("+", A, B), op("+", A, B)), "a + b - (a + b)"),
        (op("+", op("-", A, B), op("-", A, B)), "a - b + (a - b)"),
        (op("*", op("/", A, B), op("/", A, B)), "a / b * (a / b)"),
        (op("/", op("*", A, B), op("*", A, B)), "a * b / (a * b)"),
        (op("*", op("//", A, B), op("%", A, B)), "a // b * (a % b)"),
        (op("*", op("%", A, B), op("//", A, B)), "a % b * (a // b)"),
        (op("*", op("+", A, B), op("-", A, B)), "(a + b) * (a - b)"),
        (op("+", A, op("*", A, B)), "a + a * b"),
        (op("**", op("**", A, B), op("abs", A)), "(a ** b) ** abs(a)"),
        (op("**", op(NEGATIVE, A), B), "(-a) ** b"),
        (op(NEGATIVE, op("**", A, B)), "-a ** b"),
        (op(NEGATIVE, op(NEGATIVE, A)), "-(-a)"),
        (op("*", A, op(NEGATIVE, B)), "a * -b"),
        (op("-", C, C), "-1 - (-1)"),
        (
            op("and", op("or", A, B), op("not", A), op("<", A, op("|", A, op("+", A, B)))),
            "(a or b) and not a and a < a | a + b",
        ),
        (op("or", A, op("and", A, B)), "a or a and b"),
        (op("==", op("not", op("**", A, B)), B), "(not (a ** b)) == b"),
        (op("min", op("+", A, B), Constant(0.5, "HALF"), Constant(2)), "min(a + b, HALF, 2)"),
    ],
)
def test_a_formula_has_just_the_brackets_that_keep_its_order(formula, text):
    assert written(formula, ["a", "b", "-1"]) == text


def test_figures():
    assert written(op("*", A, Constant(0.5, "HALF")), ["3"], names=False) == "3 * 0.5"
    assert [figure(value) for value in (1 / 3, np.True_, (1.0, None))] == ["0.3333333333", "true", "(1, None)"]
    with np.errstate(all="ignore"):
        assert [divide(-1.0, 0.0), divide(1, 4), power(2, 3), power(10.0, 400)] == [-math.inf, 0.25, 8, math.inf]


def test_outside_a_kernel_a_number_acts_as_its_value():
    number = Given(-2.75, 0, 0)
    for name in ("add", "sub", "mul", "truediv", "lt", "le", "gt", "ge", "eq", "ne"):
        function = getattr(operator, name)
        assert [function(number, 4), function(4, number)] == [function(-2.75, 4), function(4, -2.75)]
    assert [-number, abs(number), int(number), round(number, 1), f"{number:.1f}"] == [2.75, 2.75, -2, -2.8, "-2.8"]
    assert np.floor(number) == -3


def test_an_array_keeps_its_histories_when_it_is_moved_and_not_when_it_is_summed():
    numbers = [Given(1.0, 0, 0), Given(2.0, 0, 1)]
    array = np.array(numbers, dtype=object).view(RecordedArray)
    for moved in (np.flip(array), np.concatenate([array[1:], array]), np.roll(array, 1)):
        assert isinstance(moved, RecordedArray)
        assert moved[0] is numbers[1]
    assert np.shape(array) == (2,)
    assert np.sum([np.sum(array), np.interp(0.5, [0, 1], fp=array)]) == 4.5
    array *= 2
    assert array.tolist() == [2, 4]


def test_labels_on_the_command_line():
    assert parse_labels("Area =Kanawha, WV,,sex=male") == {"area": "Kanawha, WV", "sex": "male"}
