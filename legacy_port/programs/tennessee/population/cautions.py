"""Warnings about a projection's results: choices that turned on rounding, and people who run out."""

from collections.abc import Mapping

import numpy as np

from legacy_port.programs.tennessee.common.run import Run
from legacy_port.programs.tennessee.population import faults, kernel
from legacy_port.programs.tennessee.population.band import in_percent
from legacy_port.programs.tennessee.population.kernel import LATER, NONWHITE, Band, County, Fix, Migration
from legacy_port.programs.tennessee.population.results import cohorts
from legacy_port.programs.tennessee.population.search import (
    Search,
    Trial,
)

_A_FEW = 10
"""A cohort of no more than this may well vanish by chance."""
_NAMED = 12


def warn_of_ties(run: Run, subject: str, date: int, county: County, migration: Migration, search: Search) -> None:
    """Warn of each of the listing's choices that turned on rounding."""
    if run.is_tie(max(map(float, county.PERCNT)), kernel.APART, scale=1):
        nonwhites = sum(map(float, county.TOTAL[NONWHITE]))
        at_stake = f"whether its {nonwhites:,.0f} nonwhites are projected apart for {date}"
        run.warn_of_tie(subject, "nonwhites are a tenth of one sex (statement 172)", at_stake)

    scale = 1.0  # of a sum of rates
    if run.context.mends(Fix.UNWEIGHTED_DIRECTION):  # of a sum of people
        scale = sum(map(float, county.TOTAL.flat))
    no_direction = run.is_tie(migration.SMIG, 0, scale) and len(search.trials) > 1
    if not (no_direction or search.ties):
        return
    rates = county.RMIG.astype(float)
    migrants = np.abs(rates * cohorts(county.AGE[LATER].astype(float))).sum()
    if not 0.5 <= migrants < np.inf or (county.empty.any() and not run.context.mends(Fix.ZERO_DIVISORS)):
        return  # no factor moves anyone, or a division by zero has been warned of
    at_stake = f"the factor for {date}, which scales {migrants:,.0f} migrants"
    if no_direction:
        run.warn_of_tie(subject, "net migration is zero (statement 1926)", at_stake)
    for trial, equal in search.ties:
        run.warn_of_tie(subject, f"with the factor {trial.factor:g} the employment rate is {equal}", at_stake)


def warn_of_negative_people(run: Run, subject: str, date: int, county: County, races: int, accepted: Trial) -> None:
    """Name the first cause of a negative result, and its fix; or say that the fix has left cohorts empty."""
    for what, figures, fault in (
        ("POP is negative for some cohorts", county.POP.flat, faults.NEGATIVE_COHORTS),
        ("PS or LP is negative for some ages", [*county.PS.flat, *county.LP[-1].flat], faults.NEGATIVE_AGES),
        ("PR is negative for some ages", county.PR[-1].flat, faults.NEGATIVE_RATES),
    ):
        if min(map(float, figures)) < 0:
            cause = f"{subject}: with the factor {accepted.factor:g}, {what} in {date} (see --fix {fault.name})"
            run.context.log.warn(cause, kind="negative cohort")
            return
    if run.context.mends(Fix.NEGATIVE_COHORTS):
        aged = county.POP[:races, :, kernel.DECADE :].astype(float)
        if emptied := np.count_nonzero((aged == 0) & (cohorts(county.AGE[LATER, :races].astype(float)) > _A_FEW)):
            cause = (
                f"{subject}: with the factor {accepted.factor:g}, migration empties {emptied} of the cohorts by "
                f"{date}, so its figures by age are not to be relied on"
            )
            run.context.log.warn(cause, kind="empty cohort")


def warn_of_solved_factors(run: Run, date: int, band: Band, solved: Mapping[str, float]) -> None:
    """One warning for all the counties whose search ``--fix endless-search`` has ended, the furthest from 1 first."""
    if not solved:
        return
    furthest_first = sorted(solved, key=lambda subject: -abs(solved[subject] - 1))
    named = [f"{solved[subject]:g} for {subject}" for subject in furthest_first[:_NAMED]]
    if len(solved) > _NAMED:
        named.append(f"and others for {len(solved) - _NAMED:,} more (the result X has them all)")
    run.context.log.warn(
        f"the original's search for {date} would never end, since none of its trials puts {in_percent(band)} of the "
        f"labour force in work. The migration factor nearest to 1 that does is solved for: {', '.join(named)}"
    )
