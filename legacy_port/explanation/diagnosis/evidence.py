"""Whether a hypothesis that fits is a finding."""

import math

import numpy as np

from legacy_port.explanation.diagnosis.bench import Bench
from legacy_port.explanation.diagnosis.hypotheses import Hypothesis
from legacy_port.explanation.diagnosis.slips import BITS_IN_A_DIGIT, decimals_between, digits_in

_SPARE_BITS = 5.0


def has_evidence(bench: Bench, hypothesis: Hypothesis) -> bool:
    """Whether a hypothesis does more than fit a value to one figure, which could as well be garbled.

    One figure will do only if it has many more new digits than it takes to describe the change.
    """
    if hypothesis.change is None:
        return True
    without = bench.of(hypothesis.setup)
    if without is None or len(without.differing) > 1:
        return True
    return all(
        BITS_IN_A_DIGIT * _new_digits(bench, row, float(without.values[row])) > hypothesis.change.oddness + _SPARE_BITS
        for row in without.differing.tolist()
    )


def _new_digits(bench: Bench, row: int, ours: float) -> int:
    """The digits that it takes to give their figure: outright, by adding to ours, or by multiplying ours."""
    theirs = float(bench.theirs.values[row])
    slack = float(bench.gaps(np.full(len(bench.theirs), ours)).slack[row])
    if not math.isfinite(slack):
        return 0
    ways = [(theirs, slack), (theirs - ours, slack)]
    if ours:
        ways.append((theirs / ours, slack / abs(ours)))
    return min(digits_in(next(decimals_between(x - within, x + within, x), x)) for x, within in ways)
