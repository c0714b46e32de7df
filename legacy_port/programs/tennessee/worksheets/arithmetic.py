"""Pencil arithmetic: exact fractions, rounded wherever the worksheet writes a figure down."""

import math
from collections.abc import Sequence
from fractions import Fraction

ZERO, ONE, HUNDRED = Fraction(0), Fraction(1), Fraction(100)


def rounded(value: Fraction, places: int = 0) -> Fraction:
    """``value`` to so many decimal places. A half goes away from zero, as 312.5 and -.1065 do in the report."""
    scale = Fraction(10) ** places
    size = math.floor(abs(value) * scale + Fraction(1, 2)) / scale
    return -size if value < 0 else size


def figures(value: Fraction, count: int = 4) -> Fraction:
    """``value`` to so many significant figures."""
    return rounded(value, count - 1 - math.floor(math.log10(abs(value)))) if value else ZERO


def total(values: Sequence[Fraction]) -> Fraction:
    """The sum of a column."""
    return sum(values, ZERO)


def apportion(weights: Sequence[Fraction], whole: Fraction, places: int) -> list[Fraction]:
    """Rounded shares of ``whole`` that add up to it. Weights that are all zero give zeros.

    The report's columns add up, and it does not say how they were made to. Here the last digit goes to the
    largest remainders, and among equals to the first.
    """
    weight, unit = total(weights), Fraction(1, 10**places)
    if not weight:
        return [ZERO] * len(weights)
    units = rounded(whole, places) / unit
    exact = [units * part / weight for part in weights]
    shares = [math.floor(share) for share in exact]
    for index in sorted(range(len(exact)), key=lambda i: shares[i] - exact[i])[: int(units) - sum(shares)]:
        shares[index] += 1
    return [share * unit for share in shares]


def percentages(weights: Sequence[Fraction]) -> list[Fraction]:
    """A column or row in tenths of a percent, forced to 100.0."""
    return apportion(weights, HUNDRED, 1)
