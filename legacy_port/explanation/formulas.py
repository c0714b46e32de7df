"""The right-hand side of a statement, as a tree that can be worked out, differentiated and written down."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np


@dataclass(frozen=True, slots=True)
class OperandSlot:
    """The place of an operand, counted from 0."""

    index: int


@dataclass(frozen=True, slots=True)
class Constant:
    """A number that stands in the statement itself, under a ``name`` if it has one."""

    value: Any
    name: str = ""


@dataclass(frozen=True, slots=True)
class Operation:
    """An operator or a function, applied to its parts."""

    symbol: str
    function: Callable[..., Any]
    parts: tuple["Formula", ...]


Formula: TypeAlias = OperandSlot | Constant | Operation

NEGATIVE = "negative"
ROUNDED = "rounded"
"""The symbol of any function that a kernel lists in its ``ROUNDINGS``."""

# How tightly each operator binds. A function call binds most tightly of all.
_BINDING = {"or": 1, "and": 2, "not": 3, "+": 6, "-": 6, "*": 7, "/": 7, "//": 7, "%": 7, NEGATIVE: 8, "**": 9}
_BINDING |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!=", "in", "not in", "is", "is not"), 4)
_BINDING |= dict.fromkeys(("|", "&", "<<"), 5)
_TIGHTEST = 10


def divide(dividend: Any, divisor: Any) -> Any:
    """A quotient. As in an array of doubles, a zero divisor gives infinity or NaN."""
    try:
        return dividend / divisor
    except ZeroDivisionError:
        with np.errstate(all="ignore"):
            return float(np.float64(dividend) / divisor)


def power(base: Any, exponent: Any) -> Any:
    """A power, which for doubles is numpy's, as in an ordinary run."""
    if isinstance(base, float):
        with np.errstate(all="ignore"):
            return float(np.float64(base) ** exponent)
    return base**exponent


def add(first: Formula, second: Formula) -> Operation:
    """The sum of two formulas."""
    return Operation("+", operator.add, (first, second))


def slots(formula: Formula) -> Iterator[int]:
    """The operands that a formula uses, from left to right."""
    if isinstance(formula, OperandSlot):
        yield formula.index
    elif isinstance(formula, Operation):
        for part in formula.parts:
            yield from slots(part)


def substituted(formula: Formula, replacement: Callable[[int], Formula]) -> Formula:
    """A formula with something else in place of each operand."""
    if isinstance(formula, OperandSlot):
        return replacement(formula.index)
    if isinstance(formula, Constant):
        return formula
    return Operation(formula.symbol, formula.function, tuple(substituted(part, replacement) for part in formula.parts))


def evaluate(formula: Formula, operands: Sequence[Any], constant: Callable[[Any], Any] | None = None) -> Any:
    """A formula's value, in the arithmetic of its operands. ``constant`` turns its constants into their kind."""
    if isinstance(formula, OperandSlot):
        return operands[formula.index]
    if isinstance(formula, Constant):
        return formula.value if constant is None else constant(formula.value)
    return formula.function(*[evaluate(part, operands, constant) for part in formula.parts])


def pass_back(formula: Formula, operands: Sequence[float], slope: float, slopes: list[float]) -> None:
    """The chain rule. Given a result's ``slope`` with respect to a formula, add to its slope for each operand."""
    if isinstance(formula, OperandSlot):
        slopes[formula.index] += slope
    elif isinstance(formula, Operation):
        for part, rate in zip(formula.parts, _rates(formula, operands), strict=False):
            if rate:
                pass_back(part, operands, slope * rate, slopes)


def _rates(operation: Operation, operands: Sequence[float]) -> Sequence[float]:
    """How fast an operation changes with each of its parts. Rounding is passed over, as if it were not there."""
    symbol = operation.symbol
    if symbol == "+":
        return 1.0, 1.0
    if symbol == "-":
        return 1.0, -1.0
    if symbol == NEGATIVE:
        return (-1.0,)
    if symbol in (ROUNDED, "floor", "float"):
        return (1.0,)
    if symbol not in ("*", "/", "**", "abs", "min", "max", "exp", "log", "sqrt"):
        return ()  # a test, or a choice among whole numbers
    try:
        values = [evaluate(part, operands, float) for part in operation.parts]
        return _rates_at(symbol, values)
    except (ArithmeticError, ValueError):
        return [math.nan] * len(operation.parts)


def _rates_at(symbol: str, values: Sequence[float]) -> Sequence[float]:
    """The derivative of an operation by each of its parts, where the parts have these ``values``."""
    x = values[0]
    if symbol == "*":
        return values[1], x
    if symbol == "/":
        return 1 / values[1], -x / values[1] / values[1]
    if symbol == "**":
        power = values[1]
        by_power = math.pow(x, power) * math.log(x) if x > 0 else 0.0
        return power * math.pow(x, power - 1), by_power
    if symbol == "abs":
        return (math.copysign(1.0, x),)
    if symbol == "exp":
        return (math.exp(x),)
    if symbol == "log":
        return (1 / x,)
    if symbol == "sqrt":
        return (0.5 / math.sqrt(x),)
    chosen = values.index(min(values) if symbol == "min" else max(values))
    return [float(position == chosen) for position in range(len(values))]


def figure(value: Any) -> str:
    """A number to ten digits, which is all of the IBM 1620's eight. Anything else as it is."""
    if isinstance(value, tuple):
        return f"({', '.join(map(figure, value))})"
    if str(value) in ("True", "False"):
        return str(value).lower()
    if hasattr(value, "__float__"):
        return f"{float(value):.10g}"
    return str(value)


def written(formula: Formula, operands: Sequence[str], *, names: bool = True) -> str:
    """A formula as text, with just the brackets that keep its order. Without ``names``, constants show their values."""
    return _written(formula, operands, names)[0]


def _written(formula: Formula, operands: Sequence[str], names: bool) -> tuple[str, int]:
    """The text, and how tightly it holds together."""
    if not isinstance(formula, Operation):
        if isinstance(formula, OperandSlot):
            text = operands[formula.index]
        elif names and formula.name:
            text = formula.name
        else:
            text = figure(formula.value)
        if text.startswith("-"):  # a negative number needs brackets wherever a sum would
            return text, _BINDING["+"]
        return text, _TIGHTEST

    parts = [_written(part, operands, names) for part in formula.parts]
    binding = _BINDING.get(formula.symbol)
    if binding is None:
        return f"{formula.symbol}({', '.join(text for text, _ in parts)})", _TIGHTEST

    def bracketed(part: tuple[str, int], least: int) -> str:
        text, holds = part
        return text if holds >= least else f"({text})"

    if formula.symbol == NEGATIVE:
        return "-" + bracketed(parts[0], binding + 1), binding
    if formula.symbol == "not":
        return "not " + bracketed(parts[0], _TIGHTEST), binding
    first = bracketed(parts[0], binding + 1 if formula.symbol == "**" else binding)
    rest = [bracketed(part, binding + 1) for part in parts[1:]]
    return f" {formula.symbol} ".join([first, *rest]), binding
