"""Worksheet I: employment in 1970, with farming projected apart from the rest."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from legacy_port.programs.tennessee.worksheets.arithmetic import ONE, figures, rounded, total

COVERED_YEARS = range(1956, 1965)
_AGREEMENT = Fraction(1, 10)


class Censuses(NamedTuple):
    """One figure at the two censuses."""

    in_1950: Fraction
    in_1960: Fraction


class Sectors(NamedTuple):
    """Jobs in agriculture, forestry and fisheries, and in everything else."""

    agricultural: Fraction
    non_agricultural: Fraction


@dataclass(frozen=True)
class Jobs:
    """What Worksheet I starts from. ``covered`` is insured employment in each of ``COVERED_YEARS``, or empty."""

    agricultural: Censuses
    non_agricultural: Censuses
    covered: Sequence[Fraction] = ()


@dataclass(frozen=True)
class Employment:
    """Worksheet I, filled in. ``trends`` and ``projections`` are by the number of the method."""

    jobs: Jobs
    trends: dict[int, Sectors]
    projections: dict[int, Sectors]
    equal_steps: bool = False
    """Whether method 1 is taken whatever the others say. The report has no such choice."""

    @property
    def disputed(self) -> bool:
        """Whether methods 1 and 2 are more than a tenth apart, so that method 3 has to choose."""
        first = total(self.projections[1])
        second = total(self.projections[2])
        return abs(second - first) > _AGREEMENT * first

    @property
    def method(self) -> int:
        """Method 2, unless it is disputed and method 1 is nearer to method 3."""
        if self.equal_steps:
            return 1
        if not self.disputed or 3 not in self.projections:
            return 2
        first, second, third = (total(self.projections[method]) for method in (1, 2, 3))
        if abs(first - third) < abs(second - third):
            return 1
        return 2

    @property
    def chosen(self) -> Sectors:
        """The projection that the other worksheets use."""
        return self.projections[self.method]


def multiplier(jobs: Censuses) -> Fraction:
    """Columns (4) and (5): 1960 over 1950, to four figures. A sector with no jobs in 1950 is held level."""
    return figures(jobs.in_1960 / jobs.in_1950) if jobs.in_1950 else ONE


def geometric(jobs: Censuses) -> Fraction:
    """Column (7): the 1960 figure times its multiplier."""
    return rounded(jobs.in_1960 * multiplier(jobs))


def covered_multiplier(covered: Sequence[Fraction]) -> Fraction:
    """Method 3: the least-squares line through covered employment, in 1970, over the figure for 1960.

    The text leaves the details to the employment program, which is followed here.
    """
    middle = Fraction(sum(COVERED_YEARS), len(COVERED_YEARS))
    offsets = [year - middle for year in COVERED_YEARS]
    slope = total([x * y for x, y in zip(offsets, covered, strict=True)]) / total([x * x for x in offsets])
    in_1970 = total(covered) / len(covered) + slope * (1970 - middle)
    return figures(in_1970 / covered[COVERED_YEARS.index(1960)])


def project_employment(jobs: Jobs, *, equal_steps: bool = False) -> Employment:
    """Worksheet I. Farming is geometric throughout; the rest is arithmetic in method 1, geometric in method 2."""
    farm, rest = jobs.agricultural, jobs.non_agricultural
    rise = rest.in_1960 - rest.in_1950
    # The rest's trend, and its jobs in 1970, by each method.
    trends = {1: rise, 2: multiplier(rest)}
    in_1970 = {1: rounded(rest.in_1960 + rise), 2: geometric(rest)}
    if jobs.covered:
        trends[3] = covered_multiplier(jobs.covered)
        in_1970[3] = rounded(rest.in_1960 * trends[3])
    return Employment(
        jobs,
        trends={method: Sectors(multiplier(farm), trend) for method, trend in trends.items()},
        projections={method: Sectors(geometric(farm), others) for method, others in in_1970.items()},
        equal_steps=equal_steps,
    )
