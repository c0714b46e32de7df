"""The arithmetic around the submodel: the civilian base, each area's total, its control total and Table 8's error.

This is a kernel too. ``POP`` and ``OBS`` are (group, age) at one date. ``areas`` holds a row of ``variables.AREA``
for each area, and ``area_of`` says which of them each group belongs to.
"""

import math

from legacy_port.arrays import Floats, Integers
from legacy_port.programs.core.block import Named

COHORTS = 16


def civilians(POP: Floats, BASE: Floats, ARMED: Floats, margin: float) -> None:
    """The armed forces leave the base population for good (section E). ``margin`` is what counts as a tie."""
    for n in range(len(POP)):
        for i in range(COHORTS):
            POP[n, i] = BASE[n, i] - ARMED[n, i]
            if 0 < POP[n, i] <= margin * ARMED[n, i]:  # the two differ only in their last digits
                POP[n, i] = 0.0


def _four_pairs(cohorts: Floats, i: int) -> float:
    """Half of the sum of 16 cohorts: the four from ``i`` on, each with the one eight places later."""
    first = (cohorts[i] + cohorts[i + 8]) + (cohorts[i + 1] + cohorts[i + 9])
    second = (cohorts[i + 2] + cohorts[i + 10]) + (cohorts[i + 3] + cohorts[i + 11])
    total: float = first + second
    return total


def _total(cohorts: Floats) -> float:
    """The sum of 16 cohorts. They are added in pairs, as numpy adds them, so that a user's own sum has these bits."""
    return _four_pairs(cohorts, 0) + _four_pairs(cohorts, 4)


def _add_up(POP: Floats, area_of: Integers, areas: Named) -> None:
    """Each area's population (section E.2)."""
    for a in range(len(areas)):
        areas[a].TOTPOP = 0.0
    for n in range(len(POP)):
        area = areas[area_of[n]]
        area.TOTPOP += _total(POP[n])


def _force(POP: Floats, area_of: Integers, areas: Named) -> None:
    """One factor makes all the cohorts of an area sum to its control total (sections I and E.2)."""
    for a in range(len(areas)):
        area = areas[a]
        area.FORCE = area.CONTROL / area.TOTPOP
    for n in range(len(POP)):
        area = areas[area_of[n]]
        if math.isfinite(area.FORCE):  # the area has a control total, and people to scale
            for i in range(COHORTS):
                POP[n, i] = area.FORCE * POP[n, i]


def _measure(POP: Floats, OBS: Floats, area_of: Integers, areas: Named, percents: Floats) -> None:
    """Each area's mean absolute percent error (section III, Table 8)."""
    for n in range(len(POP)):
        compared = 0
        for i in range(COHORTS):
            observed = OBS[n, i]
            if observed > 0:  # there is a figure to measure against
                percents[i] = 100 * abs(POP[n, i] - observed) / observed
                compared += 1
            else:  # the cohort is left out
                percents[i] = 0.0
        area = areas[area_of[n]]
        area.PERCENTS += _total(percents)
        area.COMPARED += compared
    for a in range(len(areas)):
        area = areas[a]
        area.MAPE = area.PERCENTS / area.COMPARED


def sum_up(
    POP: Floats, OBS: Floats, area_of: Integers, areas: Named, percents: Floats, forcing: bool, measuring: bool
) -> None:
    """Everything about the areas at one date. ``percents`` is room for a number a cohort."""
    _add_up(POP, area_of, areas)
    if forcing:  # some area has a control total for this date
        _force(POP, area_of, areas)
        _add_up(POP, area_of, areas)
    if measuring:  # some cohort was observed at this date
        _measure(POP, OBS, area_of, areas, percents)
