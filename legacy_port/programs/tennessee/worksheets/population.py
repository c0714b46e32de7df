"""Worksheets II to IV: population and labour force in 1970, at the migration that the jobs call for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from legacy_port.programs.tennessee.common.variables import AGES
from legacy_port.programs.tennessee.worksheets.arithmetic import ONE, ZERO, figures, rounded, total

Column: TypeAlias = Sequence[Fraction]


def _groups(first: int, stop: int | None = None) -> slice:
    """The part of a column by ``AGES`` that runs from the age ``first`` to just below ``stop``."""
    return slice(AGES.index(first), None if stop is None else AGES.index(stop))


UNDER_10 = _groups(0, 10)
FROM_10 = _groups(10)
UNDER_65 = _groups(0, 65)
FROM_65 = _groups(65)
MOTHERS = _groups(15, 45)
"""Women of 15 to 44. The programs take 15 to 49."""

_N5 = [Fraction(n, 10_000) for n in (16, -240, 1504, 848, -128)]
_N4 = [Fraction(n, 10_000) for n in (64, -416, 2224, 144, -16)]
SPRAGUE = {
    14: dict(zip(AGES, _N5, strict=False)),
    19: dict(zip(AGES[1:], _N5, strict=False)),
    18: dict(zip(AGES[1:], _N4, strict=False)),
}
"""For a single year of age, the multiplier of each five-year group: rows n5 and n4 of Sprague's mid-panel."""

LOWEST, HIGHEST = Fraction(3, 100), Fraction(10, 100)
"""The unemployment that is acceptable."""
STEP, FINE_STEP = Fraction(1, 4), Fraction(1, 10)
MOST_TRIALS = 40


@dataclass(frozen=True)
class People:
    """What the worksheets start from, for one sex."""

    in_1950: Column
    in_1960: Column
    survival: Column
    """By ``COHORTS``. The two censuses are by ``AGES``, and the rest by ``WORKING_AGES``."""
    working_age: Column
    labour_force: Column
    projection_factors: Column

    @cached_property
    def discount_ratios(self) -> Column:
        """Worksheet II, column (4). A cohort that was empty in 1950 takes its survival ratio."""
        rows = zip(cohorts(self.in_1950), self.in_1960[FROM_10], self.survival, strict=True)
        return [rounded(after / before, 3) if before else survival for before, after, survival in rows]

    @cached_property
    def migration_rates(self) -> Column:
        """Worksheet II, column (7): the discount ratio less the survival ratio."""
        return [ratio - survival for ratio, survival in zip(self.discount_ratios, self.survival, strict=True)]

    @cached_property
    def participation(self) -> Column:
        """Worksheet III, column (4)."""
        rows = zip(self.labour_force, self.working_age, strict=True)
        return [_rate(workers / people) if people else ZERO for workers, people in rows]


County: TypeAlias = Mapping[str, People]


@dataclass(frozen=True)
class Projection:
    """One sex's columns of Worksheets II to IV, at one migration factor."""

    migration_rates: Column
    discount_ratios: Column
    population: Column
    sprague: dict[int, dict[int, Fraction]]
    working_age: Column
    participation: Column
    labour_force: Column


@dataclass(frozen=True)
class Trial:
    """One pass through the worksheets."""

    factor: Fraction
    sexes: dict[str, Projection]
    employment: Fraction

    @property
    def population(self) -> Fraction:
        """Both sexes, in 1970."""
        return total([total(sex.population) for sex in self.sexes.values()])

    @property
    def labour_force(self) -> Fraction:
        """Both sexes, in 1970."""
        return total([total(sex.labour_force) for sex in self.sexes.values()])

    @property
    def unemployment(self) -> Fraction | None:
        """The share of the labour force with no job, if there is a labour force."""
        return 1 - self.employment / self.labour_force if self.labour_force > 0 else None

    @property
    def wanting(self) -> int:
        """1 if the jobs call for more people, -1 if for fewer, and 0 if the trial is acceptable."""
        rate = self.unemployment
        if rate is None or rate < LOWEST:
            return 1
        if rate > HIGHEST:
            return -1
        return 0

    @property
    def possible(self) -> bool:
        """Whether no cohort loses more people than it has."""
        return all(min(sex.discount_ratios) >= 0 for sex in self.sexes.values())


def _rate(value: Fraction) -> Fraction:
    """A participation rate as it is written down: to three places, and from 0 to 1."""
    return min(max(rounded(value, 3), ZERO), ONE)


def cohorts(population: Column) -> list[Fraction]:
    """A column by ``AGES`` as one by ``COHORTS``."""
    return [*population[UNDER_65], total(population[FROM_65])]


def net_migrants(county: County) -> Fraction:
    """The gain by migration in 1950-60. The report speaks of inmigration counties without saying how to tell one."""
    gain = ZERO
    for people in county.values():
        for size, rate in zip(cohorts(people.in_1950), people.migration_rates, strict=True):
            gain += size * rate
    return rounded(gain)


def direction(county: County) -> int:
    """1 for an inmigration county, -1 for an outmigration county."""
    return 1 if net_migrants(county) >= 0 else -1


def situation(county: County, constant: Trial) -> int:
    """The report's situation, 1 to 6, from the trial at constant migration."""
    if direction(county) > 0:  # an inmigration county
        as_it_was, for_more_people, for_fewer = 1, 3, 2
    else:
        as_it_was, for_more_people, for_fewer = 4, 5, 6
    if constant.wanting > 0:
        return for_more_people
    if constant.wanting < 0:
        return for_fewer
    return as_it_was


def loose_situation(county: County, constant: Trial, accepted: Trial) -> int:
    """The report's looser reading, which counts a change of a quarter or less as none: situation 1 or 4."""
    if abs(accepted.factor - 1) <= STEP:
        return 1 if direction(county) > 0 else 4
    return situation(county, constant)


def adjusted_rates(rates: Column, factor: Fraction, way: int) -> list[Fraction]:
    """Worksheet IV, column (3). A cohort that moves against the county's ``way`` takes 2 less the factor."""
    adjusted = []
    for rate in rates:
        if rate * way >= 0:  # the cohort moves as the county does
            adjusted.append(rounded(rate * factor, 3))
        else:
            adjusted.append(rounded(rate * (2 - factor), 3))
    return adjusted


def project_population(county: County, ratios: Mapping[str, Column]) -> dict[str, list[Fraction]]:
    """Worksheet II, column (5). Children under 10 keep their 1960 ratio to women of 15 to 44."""
    projected = {}
    for sex, people in county.items():
        rows = zip(cohorts(people.in_1960), ratios[sex], strict=True)
        projected[sex] = [ZERO] * len(AGES)
        projected[sex][FROM_10] = [rounded(size * ratio) for size, ratio in rows]
    mothers_1960 = total(county["female"].in_1960[MOTHERS])
    mothers_1970 = total(projected["female"][MOTHERS])
    for sex, people in county.items():
        children = people.in_1960[UNDER_10]
        if mothers_1960:  # with none there is no ratio, and the children stay at their number
            children = [figures(size / mothers_1960) * mothers_1970 for size in children]
        projected[sex][UNDER_10] = [rounded(size) for size in children]
    return projected


def sprague_terms(population: Column) -> dict[int, dict[int, Fraction]]:
    """Worksheet III/1, columns (4), (5) and (7): what each five-year group adds to ages 14, 19 and 18."""
    terms = {}
    for single, multipliers in SPRAGUE.items():
        terms[single] = {age: rounded(population[AGES.index(age)] * weight, 1) for age, weight in multipliers.items()}
    return terms


def working_ages(population: Column, terms: Mapping[int, Mapping[int, Fraction]]) -> list[Fraction]:
    """Worksheet III, column (7): a population by ``WORKING_AGES``."""
    age_14, age_18, age_19 = (total(list(terms[single].values())) for single in (14, 18, 19))
    return [
        rounded(age_14 + population[AGES.index(15)] - age_18 - age_19),  # 14 to 17
        rounded(age_18 + age_19 + population[AGES.index(20)]),  # 18 to 24
        total(population[_groups(25, 35)]),
        total(population[_groups(35, 45)]),
        total(population[_groups(45, 65)]),
        total(population[FROM_65]),
    ]


def project_participation(people: People, sex: str) -> list[Fraction]:
    """Worksheet III, column (6). Men's rates are multiplied by their factors, and women's added to."""
    rows = zip(people.participation, people.projection_factors, strict=True)
    if sex == "male":
        return [_rate(rate * factor) for rate, factor in rows]
    return [_rate(rate + factor) for rate, factor in rows]


def labour_force(working_age: Column, participation: Column) -> list[Fraction]:
    """Worksheet III, column (8)."""
    return [rounded(people * rate) for people, rate in zip(working_age, participation, strict=True)]


def try_factor(county: County, employment: Fraction, factor: Fraction) -> Trial:
    """Worksheets IV, II, III/1 and III, with migration at ``factor`` times that of 1950-60."""
    rates = {}
    ratios = {}
    for sex, counted in county.items():
        rates[sex] = adjusted_rates(counted.migration_rates, factor, direction(county))
        ratios[sex] = [rate + survival for rate, survival in zip(rates[sex], counted.survival, strict=True)]
    sexes = {}
    for sex, population in project_population(county, ratios).items():
        terms = sprague_terms(population)
        participation = project_participation(county[sex], sex)
        people = working_ages(population, terms)
        workers = labour_force(people, participation)
        sexes[sex] = Projection(rates[sex], ratios[sex], population, terms, people, participation, workers)
    return Trial(factor, sexes, employment)


def search(county: County, employment: Fraction) -> tuple[list[Trial], str]:
    """Step the factor from 1 until unemployment is acceptable. Gives the trials, and why they ended if none is.

    A step of .25 that jumps over the band is taken back, and the search goes on by .10 (the report's footnote 8).
    """
    trials = [try_factor(county, employment, ONE)]
    start = trials[0]  # the last trial that fell short of the band
    step = STEP
    while trials[-1].wanting:
        if len(trials) == MOST_TRIALS:
            return trials, f"{MOST_TRIALS} trials do not reach it"
        trial = try_factor(county, employment, start.factor + step * start.wanting * direction(county))
        if not trial.possible:
            return trials, f"at the next factor, {float(trial.factor):g}, a cohort would lose more people than it has"
        trials.append(trial)
        if trial.wanting != -start.wanting:  # it has not jumped over the band
            start = trial
        elif step == STEP:  # it has, so go back and take finer steps
            step = FINE_STEP
        else:
            return trials, f"it lies between the factors {float(start.factor):g} and {float(trial.factor):g}"
    return trials, ""
