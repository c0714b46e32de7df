"""What a fit leaves open: parameters that the observations do not settle, bounds that bind, and a poor fit.

Two sets of values fit *as well* as each other if their sums of squared errors differ by less than four times the
square of the usual error. For one parameter and independent errors, that is a 95% confidence interval.
"""

import math
from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.phrases import in_words
from legacy_port.places.calibration.misfit import Misfit, root_mean_square
from legacy_port.places.calibration.search import is_no_worse

LEAST_ERROR = 1e-4
"""No observation is taken to be known better than this share of its variable's size."""
POOR = 0.05
"""A variable whose usual error is above this share of its size is poorly fitted."""
WIDE = 0.25
"""A parameter is not settled if it can move by this share of its range, and the fit be as good."""
WITHOUT_EFFECT = "no effect"
"""The remark on a parameter that moves no observed figure."""
_ON_A_BOUND = 1e-6
_DISTINCT = 0.01
"""Two fits that are the same to rounding are rivals if they are even this far apart."""
_NO_EFFECT = 1e-10
_SCAN = np.linspace(0, 1, 101)


def relative_errors(misfit: Misfit, figures: Floats) -> dict[str, float]:
    """For each variable, the usual error of some figures as a share of its size."""
    errors = (figures - misfit.observed) / misfit.sizes
    return {name: root_mean_square(errors[misfit.variable_of == index]) for index, name in enumerate(misfit.variables)}


class FitChecks:
    """The doubts about the first of ``ends``, the others being where other descents ended."""

    def __init__(self, misfit: Misfit, ends: Sequence[Floats]) -> None:
        self._misfit = misfit
        self._best = ends[0]
        self._errors = misfit.errors_at(self._best)
        self._cost = float(self._errors @ self._errors)
        spare = max(len(misfit.observed) - len(misfit.names), 1)
        self._allowance = 4 * max(self._cost / spare, LEAST_ERROR**2)
        """How much greater a sum of squared errors may be, and its fit be as good."""
        self._slopes = misfit.slopes(self._best)

        self.warnings: list[str] = []
        self.remarks: dict[str, str] = {}
        """A few words on each parameter that is in doubt."""
        self.undetermined: list[tuple[str, ...]] = []
        self._count_observations()
        for index in range(len(misfit.names)):
            self._try_alone(index)
        self._try_together()
        self._look_for_a_rival(ends[1:])
        self._look_at_bounds()
        self._judge_the_fit()

    def _unsettled(self, indexes: Sequence[int], remark: str, warning: str) -> None:
        """Record that the observations do not settle some parameters."""
        names = tuple(self._misfit.names[index] for index in indexes)
        self.undetermined.append(names)
        self.remarks |= dict.fromkeys(names, remark)
        self.warnings.append(warning)

    def _not_in_doubt(self) -> list[int]:
        return [index for index, name in enumerate(self._misfit.names) if name not in self.remarks]

    def _count_observations(self) -> None:
        observations = len(self._misfit.observed)
        parameters = len(self._misfit.names)
        if observations < parameters:
            self.warnings.append(
                f"there are fewer observations ({observations}) than parameters ({parameters}), so many sets of values "
                "fit equally well; vary fewer, or observe more"
            )

    def _try_alone(self, index: int) -> None:
        """Move one parameter through its whole range, with the others as fitted."""
        misfit = self._misfit
        name = misfit.names[index]
        points = np.tile(self._best, (len(_SCAN), 1))
        points[:, index] = _SCAN
        errors = misfit.errors(points)
        if np.abs(errors - self._errors).max() < _NO_EFFECT:
            warning = (
                f"{name} has no effect on the observed figures anywhere in its range, so the data cannot tell its value"
            )
            self._unsettled([index], WITHOUT_EFFECT, warning)
            return
        as_good = misfit.values_at(points)[(errors**2).sum(axis=1) < self._cost + self._allowance, index]
        if len(as_good) > WIDE * len(_SCAN) or (len(as_good) > 1 and not self._slopes[:, index].any()):
            warning = (
                f"the data cannot tell the value of {name}: from {as_good[0]:.4g} to {as_good[-1]:.4g} it fits about "
                "as well; vary another parameter, or observe a variable that it moves more"
            )
            self._unsettled([index], "not settled", warning)

    def _try_together(self) -> None:
        """Find the groups in which a change in one parameter can be made up for by the others."""
        candidates = self._not_in_doubt()
        groups: list[set[int]] = []
        for index in candidates:
            if partners := self._partners(index, [other for other in candidates if other != index]):
                group = {index, *partners}
                group = group.union(*(other for other in groups if other & group))
                groups = [other for other in groups if not other & group] + [group]
        for indexes in sorted(map(sorted, groups)):
            names = in_words([self._misfit.names[index] for index in indexes], most=len(indexes))
            warning = (
                f"the data cannot tell {names} apart: a change in one can be made up for by the rest, so other values "
                "fit as well as these. Hold one with --set, or observe a variable that they move differently"
            )
            self._unsettled(indexes, "not told apart", warning)

    def _partners(self, index: int, others: list[int]) -> list[int]:
        """The parameters that can make up for a wide move of one, less any that are not needed. None, if none can."""
        if not self._is_made_up_for(index, others):
            return []
        needed = others
        for other in others:
            fewer = [partner for partner in needed if partner != other]
            if self._is_made_up_for(index, fewer):
                needed = fewer
        return needed

    def _is_made_up_for(self, index: int, partners: Sequence[int]) -> bool:
        """Whether, by the slopes, one parameter can move widely and some others follow so that the fit is as good.

        The partners cannot go as far as they like: a move through a whole range uses up the allowance.
        """
        moved = np.concatenate([WIDE * self._slopes[:, index], np.zeros(len(partners))])
        following = np.vstack([self._slopes[:, partners], math.sqrt(self._allowance) * np.eye(len(partners))])
        left = moved - following @ np.linalg.lstsq(following, moved)[0]
        return float(left @ left) < self._allowance

    def _look_for_a_rival(self, others: Sequence[Floats]) -> None:
        """Name another valley that is as deep."""
        misfit = self._misfit
        for other in others:
            apart = WIDE
            if is_no_worse(misfit, other, self._best):
                apart = _DISTINCT
            differing = [index for index in self._not_in_doubt() if abs(other[index] - self._best[index]) > apart]
            if differing and misfit.cost_at(other) < self._cost + self._allowance:
                names = in_words([misfit.names[index] for index in differing])
                values = zip(misfit.names, misfit.values_at(other), strict=True)
                rival = ", ".join(f"{name}={value:.4g}" for name, value in values)
                warning = f"the data cannot tell between two fits, which differ in {names}. The other is {rival}"
                self._unsettled(differing, "another fit", warning)
                return

    def _look_at_bounds(self) -> None:
        """Warn of each parameter that ends at one end of its range."""
        misfit = self._misfit
        for index, name in enumerate(misfit.names):
            if self.remarks.get(name) == WITHOUT_EFFECT:
                continue
            for end, side, bound in ((0, "lower", misfit.low[index]), (1, "upper", misfit.high[index])):
                if abs(self._best[index] - end) < _ON_A_BOUND:
                    self.remarks.setdefault(name, f"{side} bound")
                    self.warnings.append(f"{name} ends on its {side} bound, {bound:g}; a better fit may lie beyond it")

    def _judge_the_fit(self) -> None:
        """Warn if the best fit is still far from the observations, or further than the run before it."""
        misfit = self._misfit
        errors = relative_errors(misfit, misfit.observed + self._errors * misfit.sizes)
        if poor := [f"{name} by {error:.1%}" for name, error in errors.items() if error > POOR]:
            self.warnings.append(
                f"the fit is poor: it still misses {in_words(poor)}. Check the units and the years, widen the ranges, "
                "or vary other parameters"
            )
        before = float((((misfit.before - misfit.observed) / misfit.sizes) ** 2).sum())
        if self._cost > before * 1.001 + LEAST_ERROR**2:
            self.warnings.append("the fit is worse than the run before it, whose values lie outside the ranges")
