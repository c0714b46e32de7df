"""Pencil arithmetic: exact fractions, rounded wherever the worksheet writes a figure down."""

import math
from collections.abc import Sequence
from fractions import Fraction

ZERO = Fraction(0)
ONE = Fraction(1)
HUNDRED = Fraction(100)


def rounded(value: Fraction, places: int = 0) -> Fraction:
    """``value`` to so many decimal places. A half goes away from zero, as 312.5 and -.1065 do in the report."""
    scale = Fraction(10) ** places
    size = math.floor(abs(value) * scale + Fraction(1, 2)) / scale
    return -size if value < 0 else size


def figures(value: Fraction, count: int = 4) -> Fraction:
    """``value`` to so many significant figures."""
    if not value:
        return ZERO
    leading_place = math.floor(math.log10(abs(value)))  # 0 for units, 1 for tens, -1 for tenths
    return rounded(value, count - 1 - leading_place)


def total(values: Sequence[Fraction]) -> Fraction:
    """The sum of a column."""
    return sum(values, ZERO)


def apportion(weights: Sequence[Fraction], whole: Fraction, places: int) -> list[Fraction]:
    """Rounded shares of ``whole`` that add up to it. Weights that are all zero give zeros.

    The report's columns add up, and it does not say how they were made to. Here the last digit goes to the
    largest remainders, and among equals to the first.
    """
    weight = total(weights)
    unit = Fraction(1, 10**places)  # a 1 in the last digit
    if not weight:
        return [ZERO] * len(weights)
    units = rounded(whole, places) / unit
    exact = [units * part / weight for part in weights]
    shares = [math.floor(share) for share in exact]
    left_over = int(units) - sum(shares)
    largest_remainder_first = sorted(range(len(exact)), key=lambda index: shares[index] - exact[index])
    for index in largest_remainder_first[:left_over]:
        shares[index] += 1
    return [share * unit for share in shares]


def percentages(weights: Sequence[Fraction]) -> list[Fraction]:
    """A column or row in tenths of a percent, forced to 100.0."""
    return apportion(weights, HUNDRED, 1)
