"""Worksheets V to VII: employment by industry, and by occupation within each industry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from legacy_port.programs.tennessee.common.variables import SEXES
from legacy_port.programs.tennessee.worksheets.arithmetic import HUNDRED, ONE, apportion, percentages, rounded, total

Rule: TypeAlias = Callable[[Fraction, Fraction, int | None], Fraction]

BOTH = "both"
AGRICULTURE = "agriculture"
MANUFACTURING = "manufacturing"
MANUFACTURES = ("durables", "nondurables")


class Counts(NamedTuple):
    """Workers, or percentages of them, at the two censuses."""

    in_1950: Sequence[Fraction]
    in_1960: Sequence[Fraction]


Occupations: TypeAlias = Mapping[tuple[str, str], Counts]
"""By sex and industry, each in the order of ``OCCUPATIONS``."""


@dataclass(frozen=True)
class Distribution:
    """Percentages: the columns of Worksheet V, or one industry's row of Worksheet VI."""

    in_1950: Sequence[Fraction]
    in_1960: Sequence[Fraction]
    in_1970: Sequence[Fraction]
    forced: Sequence[Fraction]

    @property
    def unforced(self) -> dict[int, Sequence[Fraction]]:
        """The first three, by year."""
        return {1950: self.in_1950, 1960: self.in_1960, 1970: self.in_1970}

    @property
    def forced_1980(self) -> Sequence[Fraction]:
        """The stated rule again, from 1960 and forced 1970, rounded only at the end. No worksheet goes this far."""
        return percentages([stated_rule(a, b, None) for a, b in zip(self.in_1960, self.forced, strict=True)])


def ratio_rule(before: Fraction, after: Fraction, places: int | None) -> Fraction:
    """The later share times its ratio to the earlier one. A share that was zero doubles, as in the programs."""
    ratio = after / before if before else Fraction(2)
    if places is not None:
        ratio = rounded(ratio, places)
    return after * ratio


def stated_rule(before: Fraction, after: Fraction, places: int | None) -> Fraction:
    """The instructions' rule: a rise is added again, and a fall is repeated as a ratio."""
    if after > before:
        return after + (after - before)
    return ratio_rule(before, after, places)


RULES: dict[str, Rule] = {"ratio": ratio_rule, "stated": stated_rule}
"""Worksheet V was worked by the first, against its own instructions, and Worksheet VI by the second."""


def project_shares(counts: Counts, rule: Rule) -> Distribution:
    """Worksheet V, columns (2) to (5), or a row of Worksheet VI. Ratios have three places, as in Worksheet II."""
    before = percentages(counts.in_1950)
    after = percentages(counts.in_1960)
    projected = [rounded(rule(a, b, 3), 1) for a, b in zip(before, after, strict=True)]
    return Distribution(before, after, projected, percentages(projected))


def industry_employment(shares: Distribution, non_agricultural: Fraction) -> list[Fraction]:
    """Worksheet V, column (6), which adds up to the total that is shared out."""
    return apportion(shares.forced, non_agricultural, 0)


def occupation_employment(shares: Distribution, employment: Fraction) -> list[Fraction]:
    """Worksheet VII, columns (2) to (9), for one industry. The instructions force nothing here."""
    return [rounded(employment * share / HUNDRED) for share in shares.forced]


def in_percent(occupations: Occupations) -> bool:
    """Whether the rows are percentages or fractions, which cannot be added together as head counts can."""
    sums = [total(row) for counts in occupations.values() for row in counts]

    def all_near(whole: Fraction) -> bool:
        """Whether every row that has anyone adds up to ``whole``, within 2%."""
        return all(abs(row_sum - whole) <= whole / 50 for row_sum in sums if row_sum)

    return all_near(ONE) or all_near(HUNDRED)


def pooled(occupations: Occupations, industry: str, *, add: bool) -> Counts | None:
    """An industry's row for both sexes. With ``add``, it may be the sum of two sexes or of two manufactures."""
    if (BOTH, industry) in occupations:
        return occupations[BOTH, industry]
    parts = [occupations.get((sex, industry)) for sex in SEXES]
    if industry == MANUFACTURING and None in parts:
        parts = [pooled(occupations, part, add=add) for part in MANUFACTURES]
    first, second = parts
    if add and first and second:
        return Counts(
            in_1950=[a + b for a, b in zip(first.in_1950, second.in_1950, strict=True)],
            in_1960=[a + b for a, b in zip(first.in_1960, second.in_1960, strict=True)],
        )
    if industry in MANUFACTURES:  # all manufacturing stands in for either half of it
        return pooled(occupations, MANUFACTURING, add=False)
    return None
