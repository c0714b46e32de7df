"""What is said of a sweep's runs: quantiles, and which parameters matter."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats

_MOST_BINS = 20


class Influence(NamedTuple):
    """How much one varied parameter matters to one variable."""

    parameter: str
    share: float
    """The share of the variable's variance that the parameter explains alone."""
    correlation: float


def quantiles(values: Floats, levels: Sequence[float]) -> Floats:
    """Quantiles by linear interpolation, as ``numpy.quantile`` gives them. One sort is quicker than its partitions."""
    if not len(values):
        return np.full(len(levels), np.nan)
    ordered = np.sort(values)
    at = np.array(levels) * (len(values) - 1)
    below, above = ordered[np.floor(at).astype(int)], ordered[np.ceil(at).astype(int)]
    return np.asarray(below + (above - below) * (at - np.floor(at)))


def influence(name: str, draws: Floats, outcome: Floats, *, random: bool) -> Influence:
    """The first-order variance share: the variance between bins of the draws, over the whole variance.

    A grid's bins are its points. Random draws go into up to 20 bins of equal count, and the share that chance
    alone would give is taken off.
    """
    if len(outcome) < 2 or not np.ptp(outcome) or not np.ptp(draws):
        return Influence(name, 0.0, 0.0)
    spread, offsets = outcome - outcome.mean(), draws - draws.mean()
    spread /= np.abs(spread).max()
    if random:
        count = max(2, min(_MOST_BINS, math.isqrt(len(draws)) // 2))
        bins = np.searchsorted(quantiles(draws, [step / count for step in range(1, count)]), draws)
    else:
        bins = np.searchsorted(np.unique(draws), draws)
    sizes, sums = np.bincount(bins), np.bincount(bins, spread)
    whole = float((spread * spread).sum())
    share = float((sums[sizes > 0] ** 2 / sizes[sizes > 0]).sum()) / whole
    if random:
        share = 1 - (1 - share) * (len(draws) - 1) / max(1, len(draws) - int(np.count_nonzero(sizes)))
    correlation = float((spread * offsets).sum()) / math.sqrt(whole * float((offsets * offsets).sum()))
    return Influence(name, min(max(share, 0.0), 1.0), correlation)
