"""Their output, and runs of ours that are held against it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from legacy_port.arrays import Flags, Floats, Integers
from legacy_port.cardio.numerals import Kind
from legacy_port.errors import InputError
from legacy_port.explanation.diagnosis.hypotheses import Hypothesis, Options, Setup
from legacy_port.programs.core.program import Program
from legacy_port.programs.core.result import Result
from legacy_port.programs.core.runner import run_program
from legacy_port.verification.effects import values_changed
from legacy_port.verification.yardstick import Yardstick

_TRUNCATION = 4e-7
"""The share of a result by which eight-digit arithmetic may stray from any straight line."""
_FARTHEST = 25.0
"""What a figure adds to a distance at most, as when one side has no number."""


class Outcome(NamedTuple):
    """A run beside their output. Rows are those of their figures."""

    values: Floats
    differing: Integers
    distance: float
    """The digits in which the two differ, added up. It falls as a run comes nearer, even while the count does not."""

    @property
    def fits(self) -> bool:
        """Whether every figure of theirs agrees."""
        return not len(self.differing)


class Gaps(NamedTuple):
    """For some rows: how far a run must move to agree. Rows that hold no number are 0, with endless slack."""

    middle: Floats
    """To the middle of what their figure allows."""
    slack: Floats
    """How far either side of that will do."""

    def at(self, rows: Integers) -> "Gaps":
        """Those of some of the rows."""
        return Gaps(self.middle[rows], self.slack[rows])

    def without(self, rows: Integers) -> "Gaps":
        """The same, with no heed paid to some rows."""
        middle = self.middle.copy()
        slack = self.slack.copy()
        middle[rows] = 0.0
        slack[rows] = np.inf
        return Gaps(middle, slack)

    @property
    def are_open(self) -> Flags:
        """Which rows are outside their slack."""
        return np.abs(self.middle) > self.slack


class Bench:
    """Makes each hypothesis's run, just as ``run`` would, and judges it as ``compare`` does."""

    def __init__(
        self,
        program: Program[Any],
        options: Options,
        yardstick: Yardstick,
        tolerances: tuple[float, float],
        progress: Callable[[int], None],
    ) -> None:
        self.program = program
        self.options = options
        self.yardstick = yardstick
        self.theirs = yardstick.side
        self.runs = 0
        self.counts: dict[Hypothesis, int] = {}
        """How many figures differ under each hypothesis that has been run."""
        self._rtol, self._atol = tolerances
        self._progress = progress
        self._is_decimal = not program.original_machine().binary
        self._by_setup: dict[Setup, Outcome | None] = {}

    def of(self, setup: Setup) -> Outcome | None:
        """The outcome of some switches alone."""
        if setup not in self._by_setup:
            self._by_setup[setup] = self.run(Hypothesis(setup))
        return self._by_setup[setup]

    def run(self, hypothesis: Hypothesis) -> Outcome | None:
        """The outcome of a hypothesis, or None if the program refuses it."""
        self.runs += 1
        self._progress(self.runs)
        try:
            result = run_program(self.program, self.options.request(hypothesis))
        except InputError:
            return None
        outcome = self.judge(result)
        self.counts[hypothesis] = len(outcome.differing)
        return outcome

    def values_moved(self, hypothesis: Hypothesis) -> int:
        """How many results a hypothesis's change moves at full precision, whether or not their output shows them."""
        with_it, without = (self.options.request(each) for each in (hypothesis, Hypothesis(hypothesis.setup)))
        return values_changed(run_program(self.program, without), run_program(self.program, with_it))

    def judge(self, result: Result) -> Outcome:
        """A run beside their output."""
        values = self.yardstick.values(result)
        differing = self.yardstick.differing(result)
        theirs = self.theirs.values[differing]
        with np.errstate(all="ignore"):
            slack = np.maximum(self.theirs.units[differing] / 2, self._tolerance(theirs))
            sizes = np.log1p(np.abs(theirs - values[differing]) / slack)
        return Outcome(values, differing, float(np.fmin(sizes, _FARTHEST).sum()))

    def gaps(self, values: Floats, *, loosely: bool = True) -> Gaps:
        """How far each of a run's values is from their figure. ``loosely`` allows for the 1620's truncation."""
        theirs, units = self.theirs.values, self.theirs.units
        with np.errstate(all="ignore"):
            middle = theirs - values
            slack = np.maximum(units / 2, self._tolerance(theirs))
            if self._is_decimal:
                # The 1620 cuts its figures off, so the truth lies half a unit further from zero. Their machine may
                # have rounded instead: whichever reading makes more figures agree is taken.
                if_cut = middle + np.where(self.theirs.rounded, 0, np.sign(theirs + values) * units / 2)
                if (np.abs(if_cut) <= slack * 1.001).sum() >= (np.abs(middle) <= slack * 1.001).sum():
                    middle = if_cut
                if loosely:
                    slack = slack + _TRUNCATION * np.abs(theirs)
        are_numbers = (self.theirs.kinds == Kind.NUMBER) & np.isfinite(middle)
        return Gaps(np.where(are_numbers, middle, 0.0), np.where(are_numbers, slack, np.inf))

    def _tolerance(self, values: Floats) -> Floats:
        """``compare``'s, though never finer than a double."""
        return np.maximum(max(self._atol, 1e-13), max(self._rtol, 1e-15) * np.abs(values))
