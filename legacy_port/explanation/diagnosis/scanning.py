"""Inputs of which slopes say nothing: those that choose a case, lie beyond a kink, or count years. They are run."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from legacy_port.explanation.diagnosis.bench import Outcome
from legacy_port.explanation.diagnosis.changes import ChangeSearch
from legacy_port.explanation.diagnosis.fitting import Fit, Point
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis
from legacy_port.explanation.diagnosis.unknowns import PunchedField, Unknown
from legacy_port.explanation.formulas import Operation
from legacy_port.explanation.recorder import CHOICE

_MOST_IN_TESTS = 3
_MOST_WITHOUT_SLOPE = 4
_MOST_UNSEEN = 6
_FACTORS = (0.9, 1.1, 0.7, 1.4, 0.4, 2.5, 0.1, 10)
_FINE_FACTORS = tuple(1 + sign * percent / 100 for percent in range(1, 26) for sign in (1, -1))
_MOST_SLIPS = 12
_MUCH_NEARER = 0.8


def _values(unknown: Unknown, *, finely: bool) -> list[float]:
    """The values at which to try an unknown."""
    start = unknown.start
    if not start:
        return [1, 0.1, 10, 1000, -1]
    if start.is_integer() and abs(start) <= 30:  # it may be a count of years, or an age group
        return [start + step for step in (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)] + [start / 2, 0]
    factors = _FINE_FACTORS + _FACTORS[2:] if finely else _FACTORS
    return [*dict.fromkeys(float(f"{start * factor:.3g}") for factor in factors), 0]


class Scan:
    """Tries such inputs at values all round their own."""

    def __init__(self, changes: ChangeSearch) -> None:
        self._linear = changes.linear
        self._singles = changes.unknowns.singles
        self._bench = changes.linear.bench
        self._setup = changes.linear.hypothesis.setup
        self._least = _MUCH_NEARER * changes.linear.outcome.distance
        self.stand_in: Hypothesis | None = None
        """A run that fails to fit, but is much nearer than ours. It has probably taken their cases."""

    def search(self) -> list[Hypothesis]:
        """The changes that fit."""
        changes = (self._scan(unknown, finely=finely) for unknown, finely in self._unknowns())
        return [Hypothesis(self._setup, change) for change in changes if change]

    def _unknowns(self) -> Iterator[tuple[Unknown, bool]]:
        """Each with whether it steers a search, such as Tennessee's for a factor, which has many narrow cases."""
        in_tests, without_slope = {}, {}
        for given, test in self._linear.behind_first_differences():
            element = given.parameter, given.position
            if test:
                formula = test.statement.formula
                if isinstance(formula, Operation) and formula.symbol == CHOICE:
                    in_tests[element] = True
                elif element not in self._linear.slopes:
                    in_tests.setdefault(element, False)
            elif element not in self._linear.slopes:
                without_slope[element] = False
        lone = [element for element, unknown in self._singles.items() if unknown.parameter.values.size == 1]
        unseen = [element for element in lone if element not in self._linear.slopes]
        unseen.sort(key=lambda element: not (self._singles[element].start.is_integer()))

        chosen = dict(islice(in_tests.items(), _MOST_IN_TESTS))
        for element in [*islice(without_slope, _MOST_WITHOUT_SLOPE), *unseen[:_MOST_UNSEEN]]:
            chosen.setdefault(element, False)
        for element, finely in chosen.items():
            if element in self._singles:
                yield self._singles[element], finely

    def _scan(self, unknown: Unknown, *, finely: bool) -> Change | None:
        """Run an unknown at values all round its own, and go on from the nearest if none fits."""
        fit = Fit(self._bench, self._setup, unknown)
        ours = self._linear.outcome
        values = _values(unknown, finely=finely)
        extremes = {value: fit.run(value) for value in (min(values), max(values))}
        if all(each and np.array_equal(each.values, ours.values, equal_nan=True) for each in extremes.values()):
            return None

        best = unknown.start
        nearest = ours
        for value in values:
            outcome = extremes[value] if value in extremes else fit.run(value)
            if outcome and outcome.fits:
                return self._likeliest(fit, unknown, value)
            if outcome and outcome.distance < nearest.distance:
                best, nearest = value, outcome
        if nearest is ours:
            return None
        if nearest.distance < self._least:
            self._least = nearest.distance
            self.stand_in = Hypothesis(self._setup, unknown.change(best))
        return self._go_on(fit, best, nearest)

    def _go_on(self, fit: Fit, best: float, nearest: Outcome) -> Change | None:
        """Beyond the kink there may be a slope."""
        beside = float(f"{best * 1.002:.6g}") or 0.001
        if (outcome := fit.run(beside)) is None:
            return None
        return fit.search_from(Point(beside, outcome.values), Point(best, nearest.values), patience=2)

    def _likeliest(self, fit: Fit, unknown: Unknown, value: float) -> Change:
        """Any value that chooses the same case fits as well. So see whether a more natural one does."""
        others = unknown.likeliest(value - abs(value) / 20, value + abs(value) / 20, value)
        if isinstance(unknown, PunchedField):
            others += sorted(unknown.slips, key=lambda slip: abs(slip - value))[:2]
        for other in others[:_MOST_SLIPS]:
            if unknown.oddness(other) < unknown.oddness(value) and (outcome := fit.run(other)) and outcome.fits:
                return unknown.change(other)
        return unknown.change(value)
