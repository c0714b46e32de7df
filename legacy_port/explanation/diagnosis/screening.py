"""Which of many changes would close the gaps, if the figures moved in straight lines, and by what step.

A kink, a rounding or a large change bends the lines. So no figure counts for more than 1, however far out it is.
"""

from typing import NamedTuple

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.explanation.diagnosis.bench import Gaps

_BEND = 0.25
"""The share of a gap that may stay open for want of a straight line."""
_MOST_RATIOS = 60
_AT_ONCE = 200_000
"""How many slopes are worked on together."""


class Steps(NamedTuple):
    """For each of some changes: its best step, and the share of the misfit that is left after it."""

    step: Floats
    left: Floats
    low: Floats
    high: Floats
    """The least and greatest step that closes every gap. If none does, ``low`` is the greater."""


def _misfit(remaining: Floats, gaps: Gaps) -> Floats:
    """Roughly how many figures are out, when they are ``remaining`` from the middle of their gaps."""
    scale = _BEND * (gaps.slack / 2 + np.abs(gaps.middle))
    squares = np.square(np.minimum(np.maximum(np.abs(remaining) - gaps.slack, 0) / scale, 1e6))
    misfit: Floats = np.nansum(squares / (1 + squares), axis=-1)
    return misfit


def left_after(moves: Floats, gaps: Gaps) -> Floats:
    """The share of the misfit that is left after each of some moves of the figures."""
    with np.errstate(all="ignore"):
        return _misfit(gaps.middle - moves, gaps) / max(float(_misfit(gaps.middle, gaps)), 1e-300)


def best_steps(slopes: Floats, gaps: Gaps, moves: Floats | None = None) -> Steps:
    """``slopes`` has a row for each change, and ``moves`` how each moves the figures before it takes any step."""
    if moves is None:
        moves = np.broadcast_to(0.0, slopes.shape)
    count = max(1, _AT_ONCE // max(slopes.shape[1], 1))
    with np.errstate(all="ignore"):
        parts = [
            _best_steps(slopes[start : start + count], moves[start : start + count], gaps)
            for start in range(0, len(slopes), count)
        ]
    return Steps(*map(np.concatenate, zip(*parts, strict=True)))


def _best_steps(slopes: Floats, moves: Floats, gaps: Gaps) -> Steps:
    """For each change, the best of a few trial steps. Each trial is right in some case where others are not."""
    wanted = gaps.middle - moves
    ratios, slack = wanted / slopes, gaps.slack / np.abs(slopes)
    counts = np.isfinite(ratios) & np.isfinite(slack)
    low = np.where(counts, ratios - slack, -np.inf).max(axis=1, initial=-np.inf)
    high = np.where(counts, ratios + slack, np.inf).min(axis=1, initial=np.inf)

    weighted = slopes / np.square(gaps.slack + _BEND * np.abs(gaps.middle))
    # The middle of the steps that close every gap, and the step by least squares.
    trials = [(low + high) / 2, (weighted * wanted).sum(axis=1) / (weighted * slopes).sum(axis=1)]
    if len(open_rows := np.flatnonzero(gaps.are_open)):
        each = np.arange(len(slopes))
        clearest = open_rows[np.argmax(np.abs(slopes[:, open_rows]) / gaps.slack[open_rows], axis=1)]
        first = np.where(counts, ratios, np.nan)[:, open_rows[:_MOST_RATIOS]]
        median = np.sort(first, axis=1)[each, np.isfinite(first).sum(axis=1) // 2 % first.shape[1]]
        # The step that closes the gap that it moves most clearly, and the median of those that close the first gaps.
        trials += [ratios[each, clearest], median]

    steps = np.nan_to_num(np.array(trials), posinf=0, neginf=0)
    left = np.array([left_after(moves + slopes * step[:, None], gaps) for step in steps])
    best = np.argmin(left, axis=0), np.arange(len(slopes))
    return Steps(steps[best], left[best], low, high)
