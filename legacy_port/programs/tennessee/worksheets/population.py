"""Worksheets II to IV: population and labour force in 1970, at the migration that the jobs call for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from legacy_port.programs.tennessee.common.variables import AGES
from legacy_port.programs.tennessee.worksheets.arithmetic import ONE, ZERO, figures, rounded, total

Column: TypeAlias = Sequence[Fraction]

COHORTS = AGES[:14]
"""The groups that have a ratio. The last is everyone of 65 and over."""
MOTHERS = slice(3, 9)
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
        rows = zip(cohorts(self.in_1950), self.in_1960[2:], self.survival, strict=True)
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
        return -1 if rate > HIGHEST else 0

    @property
    def possible(self) -> bool:
        """Whether no cohort loses more people than it has."""
        return all(min(sex.discount_ratios) >= 0 for sex in self.sexes.values())


def _rate(value: Fraction) -> Fraction:
    return min(max(rounded(value, 3), ZERO), ONE)


def cohorts(population: Column) -> list[Fraction]:
    """A column by ``AGES`` as one by ``COHORTS``."""
    return [*population[:13], total(population[13:])]


def net_migrants(county: County) -> Fraction:
    """The gain by migration in 1950-60. The report speaks of inmigration counties without saying how to tell one."""
    pairs = (pair for sex in county.values() for pair in zip(cohorts(sex.in_1950), sex.migration_rates, strict=True))
    return rounded(total([people * rate for people, rate in pairs]))


def direction(county: County) -> int:
    """1 for an inmigration county, -1 for an outmigration county."""
    return 1 if net_migrants(county) >= 0 else -1


def situation(county: County, constant: Trial) -> int:
    """The report's situation, 1 to 6, from the trial at constant migration."""
    if direction(county) > 0:
        return {0: 1, -1: 2, 1: 3}[constant.wanting]
    return {0: 4, 1: 5, -1: 6}[constant.wanting]


def loose_situation(county: County, constant: Trial, accepted: Trial) -> int:
    """The report's looser reading, which counts a change of a quarter or less as none: situation 1 or 4."""
    if abs(accepted.factor - 1) <= STEP:
        return 1 if direction(county) > 0 else 4
    return situation(county, constant)


def adjusted_rates(rates: Column, factor: Fraction, way: int) -> list[Fraction]:
    """Worksheet IV, column (3). A cohort that moves against the county's ``way`` takes 2 less the factor."""
    return [rounded(rate * (factor if rate * way >= 0 else 2 - factor), 3) for rate in rates]


def project_population(county: County, ratios: Mapping[str, Column]) -> dict[str, list[Fraction]]:
    """Worksheet II, column (5). Children under 10 keep their 1960 ratio to women of 15 to 44."""
    older = {
        sex: [rounded(size * ratio) for size, ratio in zip(cohorts(people.in_1960), ratios[sex], strict=True)]
        for sex, people in county.items()
    }
    before, after = total(county["female"].in_1960[MOTHERS]), total([ZERO, ZERO, *older["female"]][MOTHERS])
    return {
        sex: [rounded(figures(size / before) * after if before else size) for size in people.in_1960[:2]] + older[sex]
        for sex, people in county.items()
    }


def sprague_terms(population: Column) -> dict[int, dict[int, Fraction]]:
    """Worksheet III/1, columns (4), (5) and (7): what each five-year group adds to ages 14, 19 and 18."""
    return {
        single: {age: rounded(population[AGES.index(age)] * multiplier, 1) for age, multiplier in multipliers.items()}
        for single, multipliers in SPRAGUE.items()
    }


def working_ages(population: Column, terms: Mapping[int, Mapping[int, Fraction]]) -> list[Fraction]:
    """Worksheet III, column (7): a population by ``WORKING_AGES``."""
    age_14, age_18, age_19 = (total(list(terms[single].values())) for single in (14, 18, 19))
    young = [rounded(age_14 + population[3] - age_18 - age_19), rounded(age_18 + age_19 + population[4])]
    return young + [total(population[first:last]) for first, last in ((5, 7), (7, 9), (9, 13), (13, 16))]


def project_participation(people: People, sex: str) -> list[Fraction]:
    """Worksheet III, column (6). Men's rates are multiplied by their factors, and women's added to."""
    rows = zip(people.participation, people.projection_factors, strict=True)
    return [_rate(rate * factor if sex == "male" else rate + factor) for rate, factor in rows]


def labour_force(working_age: Column, participation: Column) -> list[Fraction]:
    """Worksheet III, column (8)."""
    return [rounded(people * rate) for people, rate in zip(working_age, participation, strict=True)]


def try_factor(county: County, employment: Fraction, factor: Fraction) -> Trial:
    """Worksheets IV, II, III/1 and III, with migration at ``factor`` times that of 1950-60."""
    rates = {sex: adjusted_rates(people.migration_rates, factor, direction(county)) for sex, people in county.items()}
    ratios = {sex: [m + s for m, s in zip(rates[sex], county[sex].survival, strict=True)] for sex in county}
    sexes = {}
    for sex, population in project_population(county, ratios).items():
        terms, participation = sprague_terms(population), project_participation(county[sex], sex)
        people = working_ages(population, terms)
        workers = labour_force(people, participation)
        sexes[sex] = Projection(rates[sex], ratios[sex], population, terms, people, participation, workers)
    return Trial(factor, sexes, employment)


def search(county: County, employment: Fraction) -> tuple[list[Trial], str]:
    """Step the factor from 1 until unemployment is acceptable. Gives the trials, and why they ended if none is.

    A step of .25 that jumps over the band is taken back, and the search goes on by .10 (the report's footnote 8).
    """
    trials = [try_factor(county, employment, ONE)]
    start, step = trials[0], STEP
    while trials[-1].wanting:
        if len(trials) == MOST_TRIALS:
            return trials, f"{MOST_TRIALS} trials do not reach it"
        trial = try_factor(county, employment, start.factor + step * start.wanting * direction(county))
        if not trial.possible:
            return trials, f"at the next factor, {float(trial.factor):g}, a cohort would lose more people than it has"
        trials.append(trial)
        if trial.wanting != -start.wanting:
            start = trial
        elif step == STEP:
            step = FINE_STEP
        else:
            return trials, f"it lies between the factors {float(start.factor):g} and {float(trial.factor):g}"
    return trials, ""
