"""Warnings of jobs that cannot be right."""

from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log
from legacy_port.programs.tennessee.common import checks
from legacy_port.programs.tennessee.common.study import Employed, Study
from legacy_port.programs.tennessee.common.variables import YEARS

_TOTALS_DIFFER = 0.25
"""Two counts of one census's employment differ by less than this part of the larger."""


def check_jobs(study: Study, log: Log, jobs: Floats, years: Sequence[int]) -> None:
    """Jobs by county, year, sex and industry or occupation."""
    checks.check_unit(study, log, "employment", jobs, years, checks.FEWEST_JOBS)
    checks.check_series(study, log, "employment", jobs, years)
    checks.check_sexes(study, log, "at work", jobs, years)


def check_censuses(inputs: Employed, log: Log, census: Floats) -> None:
    """Jobs by county, census, sex and industry, where both sexes stand for men in 1960; and what is projected."""
    study = inputs.study
    jobs = census.sum(axis=-1)
    men_and_women = jobs.copy()
    men_and_women[:, 1, 0] -= jobs[:, 1, 1]
    counted = np.stack([jobs[:, 0].sum(axis=1), jobs[:, 1, 0]], axis=1)
    once = census.copy()
    once[:, 1, 1] = 0
    checks.check_unit(study, log, "employment", once, YEARS, checks.FEWEST_JOBS, census=True)
    checks.check_series(study, log, "employment", np.hstack([counted, inputs.employment[:, 2:]]), YEARS)
    checks.check_sexes(study, log, "at work", men_and_women, YEARS[:2])

    for index in np.flatnonzero(men_and_women[:, 1, 0] < 0):
        both, women = jobs[index, 1]
        cause = f"{women:.8g} women are at work in {study.year(1960)}, but only {both:.8g} of both sexes"
        checks.warn(study, log, index, cause, "more women than all")
    stated = inputs.employment[:, :2]  # only tables give it
    for index, year in np.argwhere(
        (stated > 0) & (abs(stated - counted) > _TOTALS_DIFFER * np.maximum(stated, counted))
    ):
        cause = (
            f"the industries of {study.year(YEARS[year])} sum to {counted[index, year]:.8g} persons, but employment is "
            f"{stated[index, year]:.8g}"
        )
        checks.warn(study, log, index, cause, "census total")
