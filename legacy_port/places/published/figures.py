"""What every reader gives, whatever the layout that it reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from typing import NamedTuple, TypeAlias

from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.places.published.survivors import LifeTable

ALL = "all"
"""Every race, both sexes or every age."""
SEXES = ("male", "female")

Cells: TypeAlias = dict[tuple[str, str], dict[str, float]]
"""Persons by race and sex, and then by the file's own age label. A race is white, black, native, other or nonwhite."""


class Measure(Enum):
    """What is counted."""

    PEOPLE = "population by age and sex"
    LABOUR_BY_AGE = "labour force by age and sex"
    LABOUR_FORCE = "labour force"
    EMPLOYED = "employed residents"
    JOBS = "jobs by place of work"
    FARM_JOBS = "farm jobs by place of work"


class Basis(IntEnum):
    """How figures were arrived at. Where two files have the same area and year, the first of these is preferred."""

    OWN = 0
    CENSUS = 1
    BASE = 2
    APRIL = 3
    JULY = 4
    ANNUAL = 5
    SURVEY = 6
    FIVE_YEAR_SURVEY = 7


BASIS_WORDS = {
    Basis.OWN: "as given",
    Basis.CENSUS: "April census",
    Basis.BASE: "April estimates base",
    Basis.APRIL: "April estimate",
    Basis.JULY: "July estimate",
    Basis.ANNUAL: "annual average",
    Basis.SURVEY: "survey estimate",
    Basis.FIVE_YEAR_SURVEY: "survey average of the five years up to then",
}


class Dated(NamedTuple):
    """The year that figures are for, and how they were arrived at."""

    year: int
    basis: Basis


class Measured(NamedTuple):
    """One measure of one area in one year. ``read`` parses and checks its cells, and is called only if it is chosen."""

    measure: Measure
    area: str
    date: Dated
    read: Callable[[], Cells]


@dataclass(frozen=True)
class Hints:
    """What the user has said, for a file that does not say it itself."""

    log: Log
    areas: Sequence[str] = ()
    years: Sequence[int] = ()
    vintage: str | None = None
    encoding: str | None = None
    decimal: str | None = None


@dataclass(eq=False)
class Download:
    """All that one file holds."""

    file: str
    layout: str
    """The publisher and the series, in words."""
    vintage: int = 0
    """Of two estimates of the same thing, the later vintage is preferred."""
    figures: list[Measured] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    """Each area's name, by its code."""
    life_tables: list[LifeTable] = field(default_factory=list)
    sums_checked: int = 0

    def add_total(self, measure: Measure, area: str, date: Dated, persons: float) -> None:
        """Add a figure that has no ages, sexes or races."""
        self.figures.append(Measured(measure, area, date, lambda: {(ALL, ALL): {ALL: persons}}))

    def check_sum(self, what: str, found: float, stated: float, place: Place, slack: float = 0) -> None:
        """Refuse parts that do not add up to the file's own total. ``slack`` allows for rounding."""
        if abs(found - stated) > slack:
            cause = f"{what} add up to {found:,.10g}, but the file's own total is {stated:,.10g}"
            raise refusal(f"{cause}; a row or a figure has been lost or changed", place)
        self.sums_checked += 1


def persons_in(cells: Cells) -> float:
    """Everyone, of every race, sex and age."""
    return sum(sum(by_age.values()) for by_age in cells.values())


def five_year_label(position: int) -> str:
    """One of the Census Bureau's 18 age groups, counted from 0: 0-4, 5-9 ... 85+."""
    if position == 17:
        return "85+"
    return f"{5 * position}-{5 * position + 4}"


FIVE_YEAR_LABELS = tuple(map(five_year_label, range(18)))
