"""What a program wants drawn. These are data only; ``legacy_port.report.plots`` draws them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Chart:
    """One panel of a figure.

    ``lines`` and ``stack`` draw each series over ``x``; ``fan`` shades between rising quantiles.
    ``bars`` draws them side by side for each category
    in ``x``. ``pyramid`` takes ages as ``x`` and two series, left and right. ``overlay`` is drawn on top:
    markers on lines, a line on a stack, and a pair of outlines on a pyramid.
    """

    kind: Literal["lines", "stack", "fan", "bars", "pyramid"]
    title: str
    x: Sequence[float] | Sequence[str]
    series: Mapping[str, ArrayLike]
    x_label: str = ""
    y_label: str = ""
    """The unit of the series, whichever way they run."""
    overlay: Mapping[str, ArrayLike] = field(default_factory=dict)


class ChartsOnDemand(Sequence[Chart]):
    """Charts whose figures are worked out only if someone looks at them."""

    def __init__(self, make: Callable[[], Sequence[Chart]]) -> None:
        self._make = make

    @cached_property
    def _charts(self) -> Sequence[Chart]:
        with np.errstate(all="ignore"):  # as in the run itself
            return self._make()

    def __len__(self) -> int:
        return len(self._charts)

    def __getitem__(self, index: Any) -> Any:
        return self._charts[index]


def age_names(first_ages: Sequence[int]) -> list[str]:
    """``0-4``, ``5-9`` ... ``65+``, from the first age of each group."""
    closed = [f"{age}-{after - 1}" for age, after in pairwise(first_ages)]
    return [*closed, f"{first_ages[-1]}+"]
