"""The axes that the programs share, and how a result is declared.

Years are the report's own, 1950 to 1980, everywhere inside the programs. A study with other censuses is
relabelled on the way out.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from legacy_port.cardio.layout import Field
from legacy_port.programs.core.labelled import Label

YEARS = (1950, 1960, 1970, 1980)
RACES = ("white", "nonwhite")
SEXES = ("male", "female")
AGES = tuple(range(0, 80, 5))
COHORTS = AGES[: AGES.index(65) + 1]
"""The groups that have a survival ratio. The last is everyone of 65 and over."""
WORKING_AGES = (14, 18, 25, 35, 45, 65)
INDUSTRIES = (
    *("agriculture", "mining", "construction", "durables", "nondurables", "transport_utilities", "wholesale"),
    *("food_stores", "eating_drinking", "other_retail", "finance", "business_repair", "personal_services"),
    *("entertainment", "education", "other_professional", "public_administration"),
)
NOT_REPORTED = "not_reported"
OCCUPATIONS = (
    *("professional", "managers", "clerical", "sales", "craftsmen", "operatives", "service", "laborers"),
    NOT_REPORTED,
)


class Element(NamedTuple):
    """One element of a variable, and its place among that variable's elements."""

    variable: str
    labels: Mapping[str, Label]
    position: int


@dataclass(frozen=True, eq=False)
class Variable:
    """A result. Unless it is ``regional`` it has a county axis, ahead of its ``axes``."""

    field: Field
    axes: Mapping[str, Sequence[Label]]
    regional: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        """Of one county's values."""
        return tuple(len(labels) for labels in self.axes.values())

    @property
    def size(self) -> int:
        """How many values one county has."""
        return math.prod(self.shape)

    def of_region(self) -> "Variable":
        """The same quantity, for a whole region."""
        return replace(self, regional=True)

    def __call__(self, **chosen: Label | Sequence[Label]) -> list[Element]:
        """Elements for an output list. The axes that are named vary slowest, in that order; the rest run in full."""
        runs = {dim: [labels] if isinstance(labels, int | str) else labels for dim, labels in chosen.items()}
        runs |= {dim: labels for dim, labels in self.axes.items() if dim not in runs}
        cells = []
        for combination in product(*runs.values()):
            labels = dict(zip(runs, combination, strict=True))
            position = 0
            for dim, known in self.axes.items():
                position = position * len(known) + known.index(labels[dim])
            cells.append(Element(self.field.name, labels, position))
        return cells


def variable(name: str, meaning: str, unit: str, **axes: int | Sequence[Label]) -> Variable:
    """Declare a county's variable. A lone year stands for an axis with one label."""
    return Variable(Field(name, meaning, unit), {d: (x,) if isinstance(x, int) else x for d, x in axes.items()})


CE1 = variable("CE1", "employment at the first census", "persons", year=1950)
CE2 = variable("CE2", "employment at the second census", "persons", year=1960)
EE1 = variable("EE1", "employment projected ten years on", "persons", year=1970)
EE2 = variable("EE2", "employment projected twenty years on", "persons", year=1980)
EMPLOYMENT = (CE1, CE2, EE1, EE2)
EMPLOYMENT_CELLS = [cell for one in EMPLOYMENT for cell in one()]
