"""What the population programs read. Races are white and nonwhite, and sexes male and female.

People are in 16 age groups, from 0-4 to 75 and over. The labour force is in 6, from 14-17 to 65 and over.
"""

from dataclasses import dataclass, field

from legacy_port.arrays import Flags, Floats
from legacy_port.programs.tennessee.common.study import Employed, Inputs


@dataclass
class Header:
    """The constants at the head of a deck, which hold for every county."""

    XMAXM: Floats
    """The cap on participation, as a fraction of 1. It has no axis."""
    SPRM: Floats
    """Sprague multipliers: five each for the ages 14, 18 and 19."""
    RM: Floats
    """The fraction that survives ten years, by race, sex and cohort (14)."""


@dataclass
class Projected(Employed):
    """What both projections read."""

    header: Header
    people: Floats
    """Persons by county, base year (2), race, sex and age."""
    labour: Floats
    """The labour force in persons, by county, year (1960 up to the later base year), sex and age."""
    estimated: bool = field(default=False, kw_only=True)
    """Whether the labour force of 1960 was given only as a total, and has been spread over the ages."""


@dataclass
class Inputs1970(Projected):
    """The base years are 1950 and 1960."""

    change: Floats
    """Ten years' change in participation, by sex and age alone: men's ratio (XMPF) and women's difference (FPF)."""
    TOTAL: Floats
    """Persons in 1960 by county, race and sex, as the cards state them."""
    LP: Floats
    """Persons in 1960 by county, sex and age of the labour force."""
    both_sexes: Flags | None = field(default=None, kw_only=True)
    """If the labour force is ``estimated``: the counties that gave one total, and not one for each sex."""


@dataclass
class Inputs1980(Projected):
    """The base years are 1960 and 1970."""

    PR: Floats
    """Participation as a fraction of 1, by county, base year, sex and age."""
    RATE0: Floats
    """Employment over the labour force in 1970, by county. It is only printed."""


@dataclass
class Counts(Inputs):
    """What the accumulation adds up."""

    people: Floats
    """Persons by county, year (1950-80), race, sex and age."""
    labour: Floats
    """The labour force in persons, by county, year (1960-80), sex and age."""
