"""Warnings of people, workers and constants that cannot be right."""

from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.tennessee.common import checks
from legacy_port.programs.tennessee.common.checks import totals, warn
from legacy_port.programs.tennessee.common.study import Study
from legacy_port.programs.tennessee.common.variables import SEXES, WORKING_AGES, YEARS
from legacy_port.programs.tennessee.population.cards import GROUP_NAMES, GROUPS
from legacy_port.programs.tennessee.population.inputs import Counts, Inputs1970, Inputs1980, Projected
from legacy_port.programs.tennessee.population.kernel import AGE_15, AGE_65, LATER, NONWHITE

HIGHEST_PARTICIPATION = 1.02
"""A rate divides one census table by another, and the report's own Loudon County has 1.018."""
LOWEST_PARTICIPATION = 0.15
"""Of everyone over 15."""
LOWEST_EMPLOYMENT_RATE = 0.5
_WORKING_AGES_DIFFER = 0.15
"""People over 14 differ by less than this part from people over 15."""


def check_1970(inputs: Inputs1970, log: Log) -> None:
    """The 1970 program's inputs."""
    study = inputs.study
    _check_projection(inputs, log, YEARS[:2])
    checks.check_unit(study, log, "the population", inputs.people, YEARS, checks.FEWEST_PEOPLE, census=True)
    for name, (race, sex) in zip(GROUP_NAMES, GROUPS, strict=True):
        _check_total(
            study, log, f"{name} of {study.year(1960)}", inputs.people[:, LATER, race, sex], inputs.TOTAL[:, race, sex]
        )

    nonwhites = totals(inputs.people[:, :, NONWHITE])
    halves = (f"in {study.year(1950)}", f"in {study.year(1960)}")
    checks.check_pair(study, log, "nonwhites at one census", nonwhites, 1, halves)

    working = inputs.LP.sum(axis=(1, 2))
    over_15 = totals(inputs.people[..., AGE_15:])[:, LATER]
    for index in np.flatnonzero(abs(working - over_15) > _WORKING_AGES_DIFFER * over_15):
        cause = (
            f"the population of working age in {study.year(1960)} is given as {working[index]:.8g}, but the census has "
            f"{over_15[index]:.8g} persons over 15"
        )
        warn(study, log, index, cause, "working ages")
    too_many = totals(inputs.labour)[:, 0] > working
    for index in np.flatnonzero(too_many):
        cause = "the labour force is larger than the population of working age; the unit of both is persons"
        warn(study, log, index, cause, "labour force")
    rates = inputs.labour[:, 0] / np.where(inputs.LP == 0, np.inf, inputs.LP)
    _check_participation(inputs, log, rates)


def check_1980(inputs: Inputs1980, log: Log) -> None:
    """The 1980 program's inputs."""
    _check_projection(inputs, log, YEARS[1:3])
    checks.check_unit(inputs.study, log, "the population", inputs.people, YEARS[1:], checks.FEWEST_PEOPLE)
    _check_too_many_workers(inputs.study, log, inputs.people, inputs.labour)
    _check_participation(inputs, log, inputs.PR[:, 0])
    for position, year in enumerate(YEARS[1:3]):
        for index, sex in np.argwhere(~inputs.PR[:, position].any(axis=-1) & inputs.labour[:, position].any(axis=-1)):
            cause = f"{SEXES[sex]}s have a labour force in {inputs.study.year(year)}, but no participation rates"
            warn(inputs.study, log, index, cause, "half of a pair")


def check_counts(inputs: Counts, log: Log) -> None:
    """The accumulation's inputs."""
    _check_people(inputs.study, log, inputs.people, YEARS)
    checks.check_unit(inputs.study, log, "the population", inputs.people, YEARS, checks.FEWEST_PEOPLE)
    _check_labour(inputs.study, log, inputs.people[:, 1:], inputs.labour)
    _check_too_many_workers(inputs.study, log, inputs.people[:, 1:], inputs.labour)


def _check_total(study: Study, log: Log, group: str, people: Floats, stated: Floats) -> None:
    """Warn where one group's people, by county and age, do not sum to the total on their card."""
    sums = people.sum(axis=-1)
    for index in np.flatnonzero(abs(sums - stated) > 0.5):
        cause = f"the {group} sum to {sums[index]:.8g} persons, but their TOTAL is {stated[index]:.8g}"
        warn(study, log, index, cause, "census total")


def _check_projection(inputs: Projected, log: Log, years: Sequence[int]) -> None:
    """What both projections check: Sprague's multipliers, the people, the labour force and the jobs."""
    study = inputs.study
    for age, total in zip((14, 18, 19), inputs.header.SPRM.reshape(3, 5).sum(axis=1), strict=True):
        if abs(total - 0.2) > 0.005:  # interpolation must take a fifth of a level five-year group
            log.warn(f"the Sprague multipliers for age {age} sum to {total:.4g}, where 0.2 is expected", study.source)
    _check_people(study, log, inputs.people, years)
    counted = inputs.labour.shape[1]
    _check_labour(study, log, inputs.people[:, -counted:], inputs.labour)
    checks.check_series(study, log, "employment", inputs.employment, YEARS, gaps=True)

    workers = totals(inputs.labour)
    jobs = inputs.employment[:, 1 : 1 + counted]
    too_few = (jobs > 0) & (jobs < LOWEST_EMPLOYMENT_RATE * workers)
    for index, year in np.argwhere((jobs > workers + 0.5) | too_few):
        compared = "under half of" if too_few[index, year] else "more than"
        cause = (
            f"employment in {study.year(YEARS[1 + year])}, {jobs[index, year]:.8g}, is {compared} the labour force, "
            f"{workers[index, year]:.8g}; both count residents, in persons, and not jobs by place of work"
        )
        warn(study, log, index, cause, "jobs and workers")


def _check_people(study: Study, log: Log, people: Floats, years: Sequence[int]) -> None:
    checks.check_series(study, log, "the population", people, years)
    checks.check_sexes(study, log, "people", people.sum(axis=2), years)
    for position, year in enumerate(years):
        if year in YEARS[:2]:  # a census, which has two cards for each group
            for name, (race, sex) in zip(GROUP_NAMES, GROUPS, strict=True):
                group = people[:, position, race, sex]
                checks.check_pair(study, log, f"{name} in {study.year(year)}", group, AGE_65, ("under 65", "over 65"))


def _check_labour(study: Study, log: Log, people: Floats, labour: Floats) -> None:
    """Both arrays begin with 1960."""
    checks.check_sexes(study, log, "in the labour force", labour, YEARS[1 : 1 + labour.shape[1]])
    workers = totals(labour)
    over_15 = totals(people[..., AGE_15:])
    for index, year in np.argwhere(workers < LOWEST_PARTICIPATION * over_15):
        cause = (
            f"the labour force in {study.year(YEARS[1 + year])} is only {workers[index, year]:.8g}, of "
            f"{over_15[index, year]:.8g} people over 15; the unit of both is persons"
        )
        warn(study, log, index, cause, "labour force")


def _check_too_many_workers(study: Study, log: Log, people: Floats, labour: Floats) -> None:
    """Both arrays begin with 1960."""
    for index, year in np.argwhere(totals(labour) > totals(people[..., AGE_15 - 1 :])):
        cause = f"the labour force in {study.year(YEARS[1 + year])} is larger than the population of working age"
        warn(study, log, index, f"{cause}; the unit of both is persons", "labour force")


def _check_participation(inputs: Projected, log: Log, rates: Floats) -> None:
    """The rates are those of 1960, by county, sex and age."""
    highest = HIGHEST_PARTICIPATION
    what = "participation"
    advice = "more are in the labour force than there are people"
    if inputs.estimated:
        highest = 1
        what = "estimated participation"
        advice = "check the total, or give the labour force by sex and age"
    for index in np.flatnonzero((rates > highest).any(axis=(1, 2))):
        sex, age = np.unravel_index(rates[index].argmax(), rates[index].shape)
        cause = (
            f"the {what} of {SEXES[sex]}s from age {WORKING_AGES[age]} in {inputs.study.year(1960)} is "
            f"{rates[index, sex, age]:.3f}, which is above 1; {advice}"
        )
        warn(inputs.study, log, index, cause, "participation")
