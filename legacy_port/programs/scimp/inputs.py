"""What a SCIMP run starts from: the coefficients, and the history as the command L loads it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.scimp.coefficients import COEFFICIENTS, RATES
from legacy_port.programs.scimp.variables import EXOGENOUS, FIELDS, XMISS, YEAR

ORIGINAL_HORIZON = 20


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
        """Every coefficient, the ten series from year 0, and the starting population."""
        found = {name: Parameter(c.field, RATES.view(self.rates, name)) for name, c in COEFFICIENTS.items()}
        found |= {name: Parameter(FIELDS[name], YEAR.view(self.words, name), first=0) for name in EXOGENOUS}
        return found | {name: Parameter(FIELDS[name], YEAR.view(self.words[0], name)) for name in ("BPOP", "BPOPP")}

    def check(self, log: Log) -> None:
        """Refuse a starting population or a series with holes in it; warn of shares that do not add up."""
        for name in ("BPOP", "BPOPP"):
            unset = np.flatnonzero(YEAR.view(self.words[0], name).ravel(order="F") == XMISS) + 1
            if unset.size:
                where = f", locations {runs(unset)}" if name == "BPOP" else ""
                self._missing(f"year 0{where}", name, log)
        for name in EXOGENOUS:
            unset = np.flatnonzero(YEAR.view(self.words[1:], name) == XMISS) + 1
            if unset.size:
                self._missing(f"year{'s' * (unset.size > 1)} {runs(unset)}", name, log)
        people, stated = YEAR.view(self.words[0], "BPOP"), float(YEAR.view(self.words[0], "BPOPP"))
        if stated != XMISS and (people != XMISS).all() and abs(people.sum() - stated) > 0.05 * abs(stated):
            cause = f"BPOPP is {stated:g} in year 0, but the cohorts of BPOP sum to {people.sum():g} persons"
            log.warn(cause, self.last_cards.get("BPOPP", self.source))
        if not people[..., 1].any() and RATES.view(self.rates, "C1")[..., 1].any():
            log.warn(
                "there are no Natives in year 0, but C1 makes half of those who leave Native; "
                "--params cards:scimp/one_race.nml keeps all migrants in the first race"
            )
        for name in ("DE", "OE", "SE"):
            COEFFICIENTS[name].field.check_sum(RATES.view(self.rates, name), log)
        for race in range(2):
            COEFFICIENTS["SXR"].field.check_sum(RATES.view(self.rates, "SXR")[..., race], log)

    def _missing(self, when: str, name: str, log: Log) -> None:
        number = list(FIELDS).index(name) + 1
        cause = f"{name} (variable {number}, {FIELDS[name].meaning}) is missing for {when}"
        log.error(cause + ("; this is where it is last given" if name in self.last_cards else ""), self._at(name))

    def _at(self, name: str) -> Place:
        return self.last_cards.get(name) or self.last_cards.get(f"N {name}", self.source)


def runs(numbers: Iterable[int]) -> str:
    """Rising whole numbers as ranges: ``3-5, 9``."""
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in spans)


def years_in_words(years: Sequence[int]) -> str:
    """``year 3``, or ``years 3-5, 9``."""
    if len(years) == 1:
        return f"year {years[0]}"
    return f"years {runs(years)}"
