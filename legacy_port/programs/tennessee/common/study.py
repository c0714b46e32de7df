"""The inputs of any of the nine programs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Place
from legacy_port.cardio.layout import Field
from legacy_port.programs.tennessee.common.variables import AGES, WORKING_AGES, YEARS

STATE_COUNTIES = 95


def _age_labels() -> list[int]:
    groups = [zip(ages, [*ages[1:], 100], strict=True) for ages in (AGES, WORKING_AGES)]
    return [age for pairs in groups for first, after in pairs for age in (first, after - 1)]


@dataclass
class Study:
    """Counties and their figures. Each program says which arrays it keeps in ``data`` and ``constants``."""

    source: Place
    numbers: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    data: dict[str, Floats] = field(default_factory=dict)
    """The first axis of each is the county."""
    constants: dict[str, Floats] = field(default_factory=dict)
    first_year: int = YEARS[0]
    """The date that stands for 1950."""
    titles: list[str] = field(default_factory=list)
    """The names of the industries or occupations."""
    ages: list[int] = field(default_factory=_age_labels)
    """IXAGE: the first and last age printed for each of the 22 groups."""
    region: list[int] | None = None
    """The counties to accumulate. None is the whole State."""
    end_test: bool = False
    """Whether the industry accumulation has been given the end test that it lacks."""

    def year(self, nominal: int) -> int:
        """This study's date for one of the report's years."""
        return nominal - YEARS[0] + self.first_year

    def subject(self, index: SupportsIndex) -> str:
        """What messages call a county."""
        return f"county {self.numbers[index]}" + (f" ({self.names[index].strip()})" if self.names[index] else "")

    def fill(self, counties: Sequence[Mapping[str, Any]], **shapes: tuple[int, ...]) -> None:
        """Make ``data`` from each county's values, given flat or in shape."""
        for name, shape in shapes.items():
            self.data[name] = np.array([county[name] for county in counties], dtype=float).reshape(-1, *shape)

    def members(self) -> list[int]:
        """The positions of the counties that an accumulation adds up."""
        wanted = set(self.numbers if self.region is None else self.region)
        return [index for index, number in enumerate(self.numbers) if number in wanted]


class Setting(NamedTuple):
    """A name that ``--set`` can change, and its part of a study with axes in the order of its subscripts."""

    field: Field
    view: Callable[[Study], Floats]
    constant: bool = False
    """It is on the header cards, and so is not handed from one step of a job to the next."""


def county_setting(about: Field, key: str, *index: Any) -> Setting:
    """Part of each county's array ``key``, with its axes reversed: the county's position is the last subscript."""
    return Setting(about, lambda study: study.data[key][:, *index].T)


def constant_setting(about: Field, key: str, *index: Any) -> Setting:
    """Part of the constant ``key``."""
    return Setting(about, lambda study: study.constants[key][*index, ...], constant=True)
