"""What a SCIMP run starts from: the coefficients, and the history as the command L loads it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Place
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.scimp.coefficients import COEFFICIENTS, RATES
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, LAGGED, XMISS, YEAR

ORIGINAL_HORIZON = 20
NOME_BASE_YEAR = 1980


def split(vector: Floats) -> tuple[Floats, Floats]:
    """The coefficients and the years (year, word) within a vector of inputs."""
    return vector[: RATES.size], vector[RATES.size :].reshape(-1, YEAR.size)


@dataclass
class Inputs:
    """``rates`` and ``words`` are views of ``vector``. A word that nothing has set is XMISS."""

    vector: Floats
    source: Place
    last_cards: dict[str, Place] = field(default_factory=dict)
    """Where each variable was last given, to point at when a year of it is missing."""
    aliases: dict[str, str] = field(default_factory=dict)
    """Names that N cards gave to variables in place of the listing's."""
    saved_fixes: frozenset[str] | None = None
    """The fixes of the run that saved this history. None if it is no saved history."""
    saved_vector: Floats | None = None
    """``vector`` as it was saved."""
    before_settings: Floats | None = None
    """``vector`` as it was before ``--set`` and ``--params``."""
    base_year: int | None = None
    """The date of year 0, if the tables give it."""

    @classmethod
    def blank(cls, horizon: int, source: Place) -> "Inputs":
        """The listing's coefficients, and years 0 to ``horizon`` with nothing set."""
        inputs = cls(np.full(RATES.size + (horizon + 1) * YEAR.size, XMISS), source)
        for name, coefficient in COEFFICIENTS.items():
            RATES.view(inputs.rates, name)[...] = coefficient.value
        return inputs

    @property
    def rates(self) -> Floats:
        """The coefficients."""
        return split(self.vector)[0]

    @property
    def words(self) -> Floats:
        """The history, as (year, word)."""
        return split(self.vector)[1]

    @property
    def horizon(self) -> int:
        """The last year."""
        return len(self.words) - 1

    def parameters(self) -> dict[str, Parameter]:
        """Every coefficient, the ten series from year 0, and all else that year 1 reads of year 0."""
        found = {}
        for name, coefficient in COEFFICIENTS.items():
            found[name] = Parameter(coefficient.field, RATES.view(self.rates, name))
        for name in EXOGENOUS:
            found[name] = Parameter(FIELDS[name], YEAR.view(self.words, name), first=0)
        for name in LAGGED:
            if name not in EXOGENOUS:
                found[name] = Parameter(FIELDS[name], YEAR.view(self.words[0], name))
        return found

    def simulated_years(self) -> list[int]:
        """The years of a saved history that hold results: most words are set, where a deck sets few."""
        return [year for year in range(1, len(self.words)) if np.mean(self.words[year] != XMISS) > 0.5]

    def are_as_saved(self) -> bool:
        """Whether these are the numbers of a saved history, unchanged."""
        return self.saved_vector is not None and np.array_equal(self.vector, self.saved_vector, equal_nan=True)

    def place_of(self, name: str) -> Place:
        """Where a variable was last given, or else named, or else the file."""
        return self.last_cards.get(name) or self.last_cards.get(f"N {name}", self.source)


def runs(numbers: Iterable[int]) -> str:
    """Rising whole numbers as ranges: ``3-5, 9``."""
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    texts = []
    for first, last in spans:
        if first == last:
            texts.append(str(first))
        else:
            texts.append(f"{first}-{last}")
    return ", ".join(texts)


def years_in_words(years: Sequence[int]) -> str:
    """``year 3``, or ``years 3-5, 9``."""
    if len(years) == 1:
        return f"year {years[0]}"
    return f"years {runs(years)}"
