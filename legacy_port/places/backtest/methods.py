"""The simple methods that a projection has to beat.

Each takes two censuses ten years apart, as people by county, sex and the Tennessee programs' 16 ages, and gives the
people some decades after the second.
"""

from collections.abc import Callable

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.tennessee.population.kernel import AGE_15, AGE_20, AGE_45, AGE_50, DECADE, FEMALE
from legacy_port.programs.tennessee.population.results import cohorts

_MOTHERS = (slice(AGE_15, AGE_45), slice(AGE_20, AGE_50))
"""Of children aged 0-4, and of those aged 5-9."""


def no_change(first: Floats, second: Floats, decades: int) -> Floats:
    """Every cell stays as it is."""
    return second


def linear(first: Floats, second: Floats, decades: int) -> Floats:
    """Each county's total changes by the same number in every decade. Each cell keeps its share of it."""
    return _scaled_to(second, _straight_line(first, second, decades))


def hamilton_perry(first: Floats, second: Floats, decades: int) -> Floats:
    """Each cohort changes by the ratio by which the one before it did. Children keep their ratio to mothers."""
    change = _ratio(second[..., DECADE:], cohorts(first))
    people = second
    for _ in range(decades):
        later = np.empty_like(people)
        later[..., DECADE:] = cohorts(people) * change
        for age, mothers in enumerate(_MOTHERS):
            growth = _ratio(later[:, FEMALE, mothers].sum(axis=1), people[:, FEMALE, mothers].sum(axis=1))
            later[..., age] = people[..., age] * growth[:, None]
        people = later
    return people


def hamilton_perry_controlled(first: Floats, second: Floats, decades: int) -> Floats:
    """The same, scaled so that each county's total is the straight line's."""
    return _scaled_to(hamilton_perry(first, second, decades), _straight_line(first, second, decades))


SIMPLE_METHODS: dict[str, Callable[[Floats, Floats, int], Floats]] = {
    "no-change": no_change,
    "linear": linear,
    "hamilton-perry": hamilton_perry,
    "hamilton-perry-controlled": hamilton_perry_controlled,
}


def totals(people: Floats) -> Floats:
    """Each county's people."""
    return np.asarray(people.sum(axis=(-2, -1)))


def _straight_line(first: Floats, second: Floats, decades: int) -> Floats:
    step = totals(second) - totals(first)
    return np.maximum(totals(second) + decades * step, 0.0)


def _scaled_to(people: Floats, wanted: Floats) -> Floats:
    return people * _ratio(wanted, totals(people))[:, None, None]


def _ratio(later: Floats, earlier: Floats) -> Floats:
    """A ratio of change, which is 1 where there was nobody."""
    return np.divide(later, earlier, out=np.ones_like(later), where=earlier != 0)
