"""What is said of a sweep's runs: quantiles, and which parameters matter."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats, Integers

_MOST_BINS = 20
_RELATIVE_ROUNDING = 1e-12
"""Some thousands of last digits, which a long run's sums may gather."""
_ABSOLUTE_ROUNDING = 1e-8
"""What may be left where millions of people cancel to nothing."""


class Influence(NamedTuple):
    """How much one varied parameter matters to one variable."""

    parameter: str
    share: float
    """The share of the variable's variance that the parameter explains alone."""
    correlation: float


def quantiles(values: Floats, levels: Sequence[float]) -> Floats:
    """Quantiles by linear interpolation, as ``numpy.quantile`` gives them. One sort is quicker than its partitions."""
    ordered = np.sort(values)
    at = np.array(levels) * (len(values) - 1)
    below = ordered[np.floor(at).astype(int)]
    above = ordered[np.ceil(at).astype(int)]
    return np.asarray(below + (above - below) * (at - np.floor(at)))


def is_constant(outcome: Floats) -> bool:
    """Whether a variable is the same in every run, but for rounding."""
    least, most = float(outcome.min()), float(outcome.max())
    return most - least <= max(_ABSOLUTE_ROUNDING, _RELATIVE_ROUNDING * max(abs(least), abs(most)))


def influence(name: str, draws: Floats, outcome: Floats, *, random: bool) -> Influence:
    """The first-order variance share: the variance between bins of the draws, over the whole variance.

    A grid's bins are its points. Random draws go into up to 20 bins of equal count, and the share that chance
    alone would give is taken off. Nothing has any influence on a variable that is constant.
    """
    if is_constant(outcome) or draws.min() == draws.max():
        return Influence(name, 0.0, 0.0)
    deviations = _deviations(outcome)
    whole = float((deviations * deviations).sum())

    bins = _bins(draws, random)
    sizes = np.bincount(bins)
    sums = np.bincount(bins, deviations)
    filled = sizes > 0
    share = float((sums[filled] ** 2 / sizes[filled]).sum()) / whole
    if random:  # as R squared is adjusted for its degrees of freedom
        share = 1 - (1 - share) * (len(draws) - 1) / max(1, len(draws) - int(filled.sum()))

    offsets = _deviations(draws)
    correlation = float((deviations * offsets).sum()) / math.sqrt(whole * float((offsets * offsets).sum()))
    return Influence(name, min(max(share, 0.0), 1.0), min(max(correlation, -1.0), 1.0))


def _deviations(values: Floats) -> Floats:
    """Distances from the mean, scaled so that their squares neither overflow nor vanish."""
    deviations: Floats = values - values.mean()
    deviations /= np.abs(deviations).max()
    return deviations


def _bins(draws: Floats, random: bool) -> Integers:
    if not random:
        return np.searchsorted(np.unique(draws), draws)
    count = max(2, min(_MOST_BINS, math.isqrt(len(draws)) // 2))
    bins = np.zeros(len(draws), dtype=np.int8)
    for edge in quantiles(draws, [step / count for step in range(1, count)]):
        bins += draws > edge  # with so few edges, several times quicker than a search
    return bins.astype(np.int64)
