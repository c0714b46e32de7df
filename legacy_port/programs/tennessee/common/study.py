"""What the inputs of all nine programs have in common, and how a part of them is offered to ``--set``."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, SupportsIndex, TypeVar

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.layout import Field
from legacy_port.programs.core.labelled import Label
from legacy_port.programs.tennessee.common.variables import AGES, EMPLOYMENT, WORKING_AGES, YEARS

STATE_COUNTIES = 95


def _age_labels() -> list[int]:
    labels = []
    for ages in (AGES, WORKING_AGES):
        for first, following in zip(ages, [*ages[1:], 100], strict=True):
            labels += [first, following - 1]
    return labels


@dataclass
class Study:
    """Which counties and years a run is about, and the labels that it prints."""

    source: Place
    numbers: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    first_year: int = YEARS[0]
    """The date that stands for 1950."""
    titles: list[str] = field(default_factory=list)
    """The names of the industries or occupations."""
    ages: list[int] = field(default_factory=_age_labels)
    """IXAGE: the first and last age printed for each of the 22 groups."""
    region: list[int] | None = None
    """The counties to accumulate. None is the whole State."""

    def year(self, nominal: int) -> int:
        """This study's date for one of the report's years."""
        return nominal - YEARS[0] + self.first_year

    def subject(self, index: SupportsIndex) -> str:
        """What messages call a county."""
        if self.names[index]:
            return f"county {self.numbers[index]} ({self.names[index].strip()})"
        return f"county {self.numbers[index]}"

    def members(self) -> list[int]:
        """The positions of the counties that an accumulation adds up."""
        wanted = set(self.numbers if self.region is None else self.region)
        return [index for index, number in enumerate(self.numbers) if number in wanted]


@dataclass
class Inputs:
    """The base of each program's inputs. The first axis of their arrays is the county, unless they say otherwise."""

    study: Study


@dataclass
class Employed(Inputs):
    """Inputs that hold the employment card."""

    employment: Floats
    """Residents at work, by county and year (1950-80): CE1, CE2, EE1 and EE2. A year that is not read is 0."""


def stack(counties: Sequence[Any], *shape: int) -> Floats:
    """One array from each county's values, which are given flat or in ``shape``. There may be no county."""
    return np.array(counties, dtype=float).reshape(-1, *shape)


Own = TypeVar("Own", bound=Inputs)
"""One program's inputs."""


@dataclass(frozen=True)
class Setting(Generic[Own]):
    """A name that ``--set`` can change, and its part of the inputs, with axes in the order of its subscripts."""

    field: Field
    view: Callable[[Own], Floats]
    axes: Mapping[str, Sequence[Label]]
    """The labels of those axes, but for the county's."""
    constant: bool = False
    """It is on the header cards, and so is not handed from one step of a job to the next."""


def county_setting(about: Field, array: Callable[[Own], Floats], *index: Any, **axes: Sequence[Label]) -> Setting[Own]:
    """Part of each county's array, with its axes reversed: the county's position is the last subscript."""
    return Setting(about, lambda inputs: array(inputs)[:, *index].T, axes)


def constant_setting(
    about: Field, array: Callable[[Own], Floats], *index: Any, **axes: Sequence[Label]
) -> Setting[Own]:
    """Part of an array that holds for every county."""
    return Setting(about, lambda inputs: array(inputs)[*index, ...], axes, constant=True)


def employment_settings(years: Sequence[int]) -> list[Setting[Any]]:
    """CE1, CE2, EE1 or EE2, for each of some years."""
    settings: list[Setting[Employed]] = []
    for position in map(YEARS.index, years):
        about = replace(EMPLOYMENT[position].field, low=0)
        settings.append(county_setting(about, lambda inputs: inputs.employment, position))
    return settings
