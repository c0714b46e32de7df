"""Warnings of inputs that cannot be right, for any of the nine programs.

Each takes an array whose first axis is the county, and so sees cards, tables and ``--set`` alike.
"""

from collections.abc import Sequence
from typing import SupportsIndex

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.totals import sum_of_the_others
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import YEARS

FEWEST_PEOPLE, FEWEST_JOBS = 50, 20
"""No county of the United States has had fewer."""
GREATEST_CHANGE = 4
"""A county's total does not grow or shrink so many times from one figure to the next."""
_FRACTIONS_BELOW = 100
"""A census with fractions of a person is taken to be in thousands, up to this many times the fewest."""
_ENOUGH_FOR_BOTH_CARDS = 500


def warn(study: Study, log: Log, index: SupportsIndex, cause: str, kind: str) -> None:
    """Warn of something in one county's figures."""
    log.warn(f"{study.subject(index)}: {cause}", study.source, kind=kind)


def totals(counts: Floats) -> Floats:
    """The sums of an array by its first two axes, which are the county and the year."""
    return np.asarray(counts.sum(axis=tuple(range(2, counts.ndim))))


def check_unit(
    study: Study, log: Log, what: str, counts: Floats, years: Sequence[int], fewest: int, *, census: bool = False
) -> None:
    """Warn of counts, by county and year, that look like thousands or percentages. A ``census`` has no fractions."""
    sums = totals(counts)
    doubtful = (sums > 0) & (sums < fewest)
    if census:
        fractions = totals(abs(counts - np.round(counts))) > 1e-4
        doubtful |= fractions & (sums < _FRACTIONS_BELOW * fewest)
    for index in np.flatnonzero(doubtful.any(axis=1)):
        year = doubtful[index].argmax()
        cause = f"{what} in {study.year(years[year])} is only {sums[index, year]:.8g}"
        if sums[index, year] >= fewest:
            cause += ", and has fractions"
        warn(study, log, index, f"{cause}; the unit is persons, and not thousands or percent", "unit")


def check_series(
    study: Study, log: Log, what: str, counts: Floats, years: Sequence[int], *, gaps: bool = False
) -> None:
    """Warn of a total, by county and year, that starts late, stops early or leaps. With ``gaps``, 0 is not given."""
    sums = totals(counts)
    before, after = sums[:, :-1], sums[:, 1:]
    smaller = np.minimum(before, after)
    leaps = (smaller >= 0) & (np.maximum(before, after) > GREATEST_CHANGE * smaller)
    if gaps:
        leaps &= smaller > 0
    for index in np.flatnonzero(leaps.any(axis=1)):
        at = leaps[index].argmax()
        cause = (
            f"{what} goes from {before[index, at]:.8g} in {study.year(years[at])} "
            f"to {after[index, at]:.8g} in {study.year(years[at + 1])}"
        )
        if smaller[index, at] == 0:
            cause += "; a figure that is left out counts as 0"
        elif years[at + 1] in YEARS[2:]:
            cause += "; both must be persons, in the same area, or else the projection has carried a trend too far"
        else:
            cause += "; both must be persons, in the same area"
        warn(study, log, index, cause, "leap")


def check_pair(study: Study, log: Log, what: str, counts: Floats, first: int, halves: tuple[str, str]) -> None:
    """Warn where half of a pair of cards is blank. The ``first`` figures of each county are on the first card."""
    sums = np.stack([counts[:, :first].sum(axis=1), counts[:, first:].sum(axis=1)], axis=1)
    for index, half in np.argwhere((sums == 0) & (sums[:, ::-1] >= _ENOUGH_FOR_BOTH_CARDS)):
        cause = f"there are {sums[index, 1 - half]:.8g} {what}, but none {halves[half]}"
        warn(study, log, index, f"{cause}; is a card blank, or part of a row?", "half of a pair")


def check_sexes(study: Study, log: Log, what: str, counts: Floats, years: Sequence[int]) -> None:
    """Warn where one sex is left out of counts that are by county, year and sex."""
    for position, year in enumerate(years):
        sexes = totals(counts[:, position])
        check_pair(study, log, f"{what} in {study.year(year)}", sexes, 1, ("is male", "is female"))


def check_no_total(study: Study, log: Log, counts: Floats) -> None:
    """Warn of a deck that holds a total among its counties. Tables are held to this as they are read."""
    members = study.members()
    found = sum_of_the_others(counts[members])
    if found is not None:
        cause = "its figures are the sum of the other counties', so any total of them all counts everyone twice"
        warn(study, log, members[found], cause, "sum of the others")
