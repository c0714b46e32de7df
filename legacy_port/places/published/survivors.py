"""A life table in five-year steps, and the survival ratios that the programs take from it."""

from collections.abc import Sequence
from dataclasses import dataclass

STEP = 5


@dataclass(frozen=True)
class LifeTable:
    """The columns l(x) and T(x) at the ages 0, 5, 10 ..., up to that of the last, open group."""

    sex: str
    race: str
    """white, nonwhite or all."""
    year: int | None
    alive: Sequence[float]
    """l(x): those who reach each age."""
    years_ahead: Sequence[float]
    """T(x): the years that they have yet to live between them."""
    estimated: str = ""
    """How the years lived were estimated, if the file did not have them."""

    def years_lived(self, age: int) -> float:
        """5Lx: the stationary population of the five-year group from ``age``."""
        return self.years_ahead[age // STEP] - self.years_ahead[age // STEP + 1]

    def ratios(self, years: int, oldest: int) -> list[float]:
        """The share of each five-year group that is alive ``years`` later. The last group is ``oldest`` and over."""
        closed = [self.years_lived(age + years) / self.years_lived(age) for age in range(0, oldest, STEP)]
        return [*closed, self.years_ahead[(oldest + years) // STEP] / self.years_ahead[oldest // STEP]]

    def yearly(self, oldest: int) -> list[float]:
        """The share of each such group that lives through one year: 1 less its death rate."""
        shares = []
        for age in range(0, oldest, STEP):
            deaths = self.alive[age // STEP] - self.alive[age // STEP + 1]
            shares.append(1 - deaths / self.years_lived(age))
        return [*shares, 1 - self.alive[oldest // STEP] / self.years_ahead[oldest // STEP]]
