"""What the industry and occupation programs read. Counts are residents at work, in persons."""

from dataclasses import dataclass

from legacy_port.arrays import Floats
from legacy_port.programs.tennessee.common.study import Employed, Inputs


@dataclass
class Censuses(Employed):
    """The combination's. Of ``employment``, it passes on the two projected years."""

    A: Floats
    """Jobs by county, run of cards and census industry (42, with any total after the last).

    The runs are men in 1950, women in 1950, both sexes in 1960 and women in 1960.
    """
    ICTY: list[int]
    """The number on each county's last census card, which is the one that it punches."""


@dataclass
class Combined(Employed):
    """The industry projection's. Of ``employment``, it uses the two projected years."""

    census: Floats
    """Jobs by county, year (1950, 1960), sex and industry (17 and "not reported").

    In 1960 both sexes stand in the place of men.
    """


@dataclass
class Jobs(Inputs):
    """The industry accumulation's."""

    jobs: Floats
    """By county, year (1950-80), sex and industry."""
    end_test: bool = False
    """Whether the program has been given the test for the end of its deck that it lacks."""


@dataclass
class JobsAndRatios(Inputs):
    """The occupation projection's."""

    jobs: Floats
    """By county, year (1970, 1980), sex and industry."""
    AOCC: Floats
    """An occupation's share of an industry's jobs in any county: by year, sex, industry (13) and occupation."""


@dataclass
class Workers(Inputs):
    """The occupation accumulation's."""

    workers: Floats
    """By county, year (1970, 1980), sex and occupation."""
