"""The search for the best fit.

The programs choose between cases, so the misfit has kinks, level stretches and several valleys, and a descent from one
place may stop short. Differential evolution, which needs no slopes, searches the whole of the ranges. Least squares
then descends from its best point, from the study's own values, and from the best points of an even spread.
"""

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.places.calibration.misfit import Misfit
from legacy_port.resources import optional

_SPREAD = 512
"""Points in the even spread."""
_DESCENTS = 12
"""How many of them a descent starts from."""
_APART = 0.1
"""How far apart those are, at least, as a share of some range."""
_GENERATIONS = 200
_EXACT = 1e-11
"""An error this small is rounding."""


def search(misfit: Misfit, seed: int) -> list[Floats]:
    """The points at which the descents ended, the best first."""
    optimize = optional("scipy.optimize", "fit")
    random = np.random.default_rng(seed)
    count = len(misfit.names)
    spread = optional("scipy.stats.qmc", "fit").Sobol(count, seed=random).random(_SPREAD)
    spread = spread[np.argsort(misfit.costs(spread), kind="stable")]

    evolved = optimize.differential_evolution(
        lambda columns: misfit.costs(columns.T),
        [(0, 1)] * count,
        strategy="rand1bin",  # slower to settle than the default, and so less often in the wrong valley
        recombination=0.9,
        init=np.vstack([misfit.start, spread[: max(40, 10 * count)]]),
        maxiter=_GENERATIONS,
        tol=1e-4,
        atol=1e-12,
        seed=random,
        polish=False,
        vectorized=True,
        updating="deferred",
    )
    ends = [_descend(misfit, start) for start in (misfit.start, evolved.x, *_well_apart(spread))]
    ends.sort(key=misfit.cost_at)

    # Of those that are as good as the best, the one that departs least from the study.
    ties = [end for end in ends if is_no_worse(misfit, end, ends[0])]
    best = min(ties, key=lambda end: float(np.linalg.norm(end - misfit.start)))
    return [_tidied(misfit, best), *ends]


def _well_apart(points: Floats) -> list[Floats]:
    """The first few points that are not close to an earlier one."""
    chosen: list[Floats] = []
    for point in points:
        if len(chosen) < _DESCENTS and all(np.abs(point - other).max() > _APART for other in chosen):
            chosen.append(point)
    return chosen


def _descend(misfit: Misfit, start: Floats) -> Floats:
    """The bottom of the valley in which a point lies."""
    with np.errstate(all="ignore"):  # scipy divides by the slope, which is 0 on a level stretch
        if not misfit.slopes(start).any():
            return start
        found = optional("scipy.optimize", "fit").least_squares(
            misfit.errors_at, start, jac=misfit.slopes, bounds=(0, 1), xtol=1e-14, ftol=1e-12, gtol=1e-15, max_nfev=100
        )
    return min(start, np.asarray(found.x), key=misfit.cost_at)


def is_no_worse(misfit: Misfit, point: Floats, other: Floats) -> bool:
    """Whether a point fits as well as another, to within rounding."""
    return misfit.cost_at(point) <= misfit.cost_at(other) * (1 + 1e-9) + len(misfit.observed) * _EXACT**2


def _tidied(misfit: Misfit, best: Floats) -> Floats:
    """The best point, with each parameter at its old value, or else on the nearer bound, where that fits as well."""
    point = best
    for index in range(len(best)):
        for simpler in (misfit.start[index], round(best[index])):
            trial = point.copy()
            trial[index] = simpler
            if is_no_worse(misfit, trial, best):
                point = trial
                break
    return point


def fewest_digits(misfit: Misfit, best: Floats) -> Floats:
    """The values at the best point, without the digits that do nothing for the fit."""
    values = misfit.values_at(best)
    for digits in range(6, 16):
        rounded = np.clip([float(f"{value:.{digits}g}") for value in values], misfit.low, misfit.high)
        if is_no_worse(misfit, misfit.point_of(rounded), best):
            return rounded
    return values
