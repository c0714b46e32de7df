"""The report's ways of deriving its rates from counts. It describes them in words; they were no part of the program.

Arrays are by (age, sex, race), or by (age, race) for mothers, as the program's inputs are.
"""

from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.programs.task9aa.variables import CYCLE_YEARS

_FEMALE = 1
_UNDER_50 = slice(0, 10)


def ratio(part: Floats, whole: Floats) -> Floats:
    """``part / whole``, and 0 where the whole is 0."""
    return np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole != 0)


def _over_a_cycle(rates: Floats) -> Floats:
    """A cohort spends half of a cycle in its own age group and half in the next. The oldest has no next."""
    averaged = rates.copy()
    averaged[:-1] = (rates[:-1] + rates[1:]) / 2
    return averaged


def survival_rates(deaths: Floats, people: Floats) -> Floats:
    """SR, from one year's deaths (Table 1's formula, and the averaging that chapter IV describes)."""
    return _over_a_cycle(1 - CYCLE_YEARS * ratio(deaths, people))


def fertility_rates(births: Floats, people: Floats) -> Floats:
    """FR, from one year's births by the mother's age and race (Table 2's formula, and the same averaging)."""
    return _over_a_cycle(CYCLE_YEARS * ratio(births, people[:, _FEMALE]))


def survived(people: Floats, SR: Floats, FR: Floats, SXR: Floats) -> Floats:
    """The people a cycle later if nobody moves (equations B.1-B.3, with the listing's open oldest group)."""
    survivors = people * SR
    later = np.empty_like(people)
    later[0] = np.outer(SXR, (people[:, _FEMALE] * FR).sum(axis=0))
    later[1:] = survivors[:-1]
    later[-1] += survivors[-1]
    return later


def migration_factors(counted: Floats, expected: Floats, cycles: int) -> Floats:
    """MIGR: the people whom the later census counted, for each that births and deaths alone would leave.

    The report does not say how it brought ten years down to five. We take the factor that gives the same ratio
    when it is applied in each of the ``cycles``. A cohort in which nobody is expected has a factor of 1.
    """
    factors: Floats = ratio(counted, expected) ** (1 / cycles)
    factors[expected == 0] = 1
    return factors


class Occupations(NamedTuple):
    """How many people of each occupation there are in five groups. Only each group's shares matter."""

    skill: Floats
    """By (occupation, skill): 1 under the occupation's own skill, and 0 under the other."""
    employed: Floats
    outside: Floats
    unemployed: Floats
    development: Floats
    operations: Floats


def skill_match(supplied: Floats, demanded: Floats, skill: Floats) -> Floats:
    """By skill, the chance that one person and one job, each drawn at random, have the same occupation."""
    match: Floats = (supplied / supplied.sum() * demanded / demanded.sum()) @ skill
    return match


def share_under_50(people: Floats, LFPR: Floats, UR: Floats) -> float:
    """The share of the employed who are young enough to change jobs."""
    employed = people * LFPR * (1 - UR)
    return float(ratio(employed[_UNDER_50].sum(), employed.sum()))


def share_entering(people: Floats, LFPR: Floats, state_LFPR: Floats) -> float:
    """The share of those outside the labour force who would bring each cohort's participation up to the state's."""
    entrants = people * np.maximum(state_LFPR - LFPR, 0)
    return float(ratio(entrants.sum(), (people * (1 - LFPR)).sum()))


def response_rates(occupations: Occupations, demanded: Floats, moving: float, entering: float) -> Floats:
    """By (status, skill), the chance of being both willing and wanted (chapter III, rules 1 to 3).

    ``moving`` is the share of the employed who are willing, and ``entering`` of those outside the labour force.
    All the unemployed are willing.
    """
    employed = moving * skill_match(occupations.employed, demanded, occupations.skill)
    outside = entering * skill_match(occupations.outside, demanded, occupations.skill)
    unemployed = skill_match(occupations.unemployed, demanded, occupations.skill)
    return np.array([employed, outside, unemployed])


def family_response(per_worker: Floats, LFPR: Floats) -> float:
    """The response of migrants' spouses or dependents: their participation rates, weighted by their ages."""
    return float(ratio((per_worker * LFPR).sum(), per_worker.sum()))
