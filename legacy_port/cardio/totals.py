"""Totals among the figures that they add up: a state among its counties, or a row or column called Total."""

import re
from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.cells import CellValue, plain_name

_TOTAL = re.compile(
    r"(grand_|state_)?(totals?|sum|all|tot|both)(_(all_)?(ages?|sexes|races|persons|pop|population|areas|counties|industries))?"
)
_NEAR = 0.002
"""A total may be this share away from the sum of its parts, each of which was rounded or estimated by itself."""


def names_a_total(label: CellValue) -> bool:
    """Whether a label is such as ``Total``, ``All ages`` or ``Both sexes``."""
    return bool(_TOTAL.fullmatch(re.sub(r"[.:,()]", "", plain_name(label))))


def agrees(total: float, parts: Sequence[float]) -> bool:
    """Whether a stated total is the sum of its parts, allowing each to have been rounded to a whole number."""
    return abs(total - sum(parts)) <= min(len(parts) / 2, _NEAR * abs(total) + 1)


def sum_of_the_others(figures: Floats) -> int | None:
    """Which area's figures are the sum of those of two or more others, if any is. The first axis is the areas.

    Every figure must agree, so that an area is not taken for a total because of its size alone.
    """
    if len(figures) < 3:
        return None
    by_area = np.nan_to_num(figures.reshape(len(figures), -1))
    with np.errstate(all="ignore"):
        sizes = by_area.sum(axis=1)
        largest = int(np.argmax(sizes))
        others = by_area.sum(axis=0) - by_area[largest]
        rounding = np.sqrt(len(figures))
        each_agrees = np.all(np.abs(by_area[largest] - others) <= rounding + _NEAR * np.abs(others))
        all_agree = abs(sizes[largest] - others.sum()) <= _NEAR * sizes[largest]
    return largest if each_agrees and all_agree and np.count_nonzero(sizes) >= 3 else None


def state_among_counties(numbers: Sequence[int], figures: Floats) -> int | None:
    """Which area has a state's FIPS code (47 or 47000) and holds at least as much as its counties that are there."""
    with np.errstate(all="ignore"):
        sizes = np.nan_to_num(figures.reshape(len(figures), -1)).sum(axis=1)
    in_counties: dict[int, float] = {}
    for number, size in zip(numbers, sizes.tolist(), strict=True):
        if 1000 < number < 100_000 and number % 1000:
            in_counties[number // 1000] = in_counties.get(number // 1000, 0.0) + size
    for index, number in enumerate(numbers):
        state = number // 1000 if number % 1000 == 0 else number
        if state in in_counties and sizes[index] >= (1 - _NEAR) * in_counties[state] > 0:
            return index
    return None
