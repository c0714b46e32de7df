"""Finding the value of one unknown by real runs. Each trial is a short decimal, so the true one is hit exactly."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats, Integers
from legacy_port.explanation.diagnosis.bench import Bench, Outcome
from legacy_port.explanation.diagnosis.hypotheses import Change, Hypothesis, Setup
from legacy_port.explanation.diagnosis.screening import best_steps
from legacy_port.explanation.diagnosis.unknowns import Unknown

_MOST_TRIALS = 14
_MOST_SHORTER = 4
_DOUBT = 0.02
"""The share of a step by which it may miss."""
_HOPELESS = 0.6
"""If the next step would leave this share of the misfit, the unknown is probably the wrong one."""
_STILL = 1e-7
"""A step of less than this share of the value, if it is hopeless too, is none."""
_CLOSEST = 1e-4
"""Two values that differ by less than this share give no trustworthy slope."""


class Point(NamedTuple):
    """A value of an unknown, and our number for each of their figures under it."""

    value: float
    figures: Floats


class Fit:
    """The search for one unknown's value under some switches. Rows that are ``put_off`` wait until the rest agree."""

    def __init__(self, bench: Bench, setup: Setup, unknown: Unknown, put_off: Integers | None = None) -> None:
        self._bench = bench
        self._setup = setup
        self._unknown = unknown
        self._put_off = put_off
        self._tried: set[float] = set()

    def run(self, value: float) -> Outcome | None:
        """The outcome of a value."""
        self._tried.add(value)
        return self._bench.run(Hypothesis(self._setup, self._unknown.change(value)))

    def search(self, last: Point, step: float, doubt: float, patience: int) -> Change | None:
        """Take a first ``step``, give or take ``doubt``, and go on by secants. ``patience`` counts poor trials."""
        slopes = None
        distance = math.inf
        for _trial in range(_MOST_TRIALS):
            value = self._untried(last.value + step, max(doubt, _DOUBT * abs(step)))
            if value is None:
                return None
            outcome = self.run(value)
            if outcome is None or np.isnan(outcome.values).sum() > np.isnan(last.figures).sum():  # it went too far
                step, patience = step / 2, patience - 1
            else:
                point = Point(value, outcome.values)
                if slopes is None or abs(value - last.value) > _CLOSEST * abs(value):
                    slopes = _secant(last, point)
                if outcome.fits:
                    return self.settle(point, slopes)
                step, doubt, left = self._next_step(point, slopes)
                if left > _HOPELESS and abs(step) + doubt <= _STILL * abs(value):
                    # What agrees may have stopped at a limit, so that the rest can still be closed.
                    step, doubt, _ = self._next_step(point, slopes, open_only=True)
                    patience = min(patience, 1)
                if left > _HOPELESS or outcome.distance > distance:
                    patience -= 1
                last = point
                distance = outcome.distance
            if patience < 0:
                return None
        return None

    def search_from(self, one: Point, other: Point, patience: int) -> Change | None:
        """Go on from two runs, of which the second is the nearer."""
        step, doubt, _ = self._next_step(other, _secant(one, other))
        return self.search(other, step, doubt, patience)

    def _next_step(self, point: Point, slopes: Floats, *, open_only: bool = False) -> tuple[float, float, float]:
        """The step, how far either side of it would do as well, and the share of the misfit that it would leave."""
        gaps = self._bench.gaps(point.figures)
        if open_only:
            gaps = gaps.without(np.flatnonzero(~gaps.are_open))
        elif self._put_off is not None and gaps.without(self._put_off).are_open.any():
            gaps = gaps.without(self._put_off)
        elif not gaps.are_open.any():  # only the last digits are wrong
            gaps = self._bench.gaps(point.figures, loosely=False)
        step, left, low, high = (float(part[0]) for part in best_steps(slopes[None], gaps))
        return step, (high - low) / 2 if 0 < high - low < math.inf else 0.0, left

    def _untried(self, middle: float, doubt: float) -> float | None:
        if not abs(middle) + doubt < 1e30:
            return None
        values = self._unknown.likeliest(middle - doubt, middle + doubt, middle)
        return next((value for value in values if value not in self._tried), None)

    def settle(self, point: Point, slopes: Floats) -> Change:
        """Given a value that fits, the most natural one that does."""
        steps = best_steps(slopes[None], self._bench.gaps(point.figures))
        low = point.value + min(float(steps.low[0]), 0)
        high = point.value + max(float(steps.high[0]), 0)
        if not math.isfinite(high - low):
            return self._unknown.change(point.value)
        margin = (high - low) / 4  # the slopes are only a secant's
        best = point.value
        for value in self._unknown.likeliest(low - margin, high + margin, (low + high) / 2)[:_MOST_SHORTER]:
            if value == best or self._unknown.oddness(value) >= self._unknown.oddness(best):
                break
            if value not in self._tried and (outcome := self.run(value)) and outcome.fits:
                best = value
        return replace(self._unknown.change(best), bounds=(min(low, best), max(high, best)))


def _secant(one: Point, other: Point) -> Floats:
    with np.errstate(all="ignore"):
        return np.nan_to_num((other.figures - one.figures) / (other.value - one.value), posinf=0, neginf=0)
