"""What a TASK9AA run starts from: the coefficients, and the project's jobs in each cycle."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from legacy_port import limits
from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import refusal
from legacy_port.programs.core.parameters import Parameter
from legacy_port.programs.task9aa.coefficients import COEFFICIENTS, CYCLE, FIELDS, RATES, SERIES
from legacy_port.programs.task9aa.variables import CYCLE_YEARS

WHOLE_NUMBERS = {"TL": (1, limits.YEARS), "BASEYR": (0, 9999), "AL": (2, 14), "SL": (1, 2), "RL": (1, 2)}
"""The inputs that give a run its shape, and their bounds."""


def misfit(name: str, value: float) -> str | None:
    """Why a value cannot be used at all for this input, if it cannot."""
    if name in WHOLE_NUMBERS:
        low, high = WHOLE_NUMBERS[name]
        if not (low <= value <= high and value == int(value)):
            return f"{name} is {value:g}, and must be a whole number from {low} to {high}"
    return None


def split(vector: Floats) -> tuple[Floats, Floats]:
    """The coefficients, and a row for each cycle, within a vector of inputs."""
    return vector[: RATES.size], vector[RATES.size :].reshape(-1, CYCLE.size)


@dataclass
class Inputs:
    """Every input in one vector. ``inputs[NAME]`` is a view of it, with the listing's subscripts."""

    vector: Floats
    supplied: int
    """How many cycles the deck or tables gave."""
    settled: bool = False
    """Once it is, the vector keeps its length, and views of it stay good."""
    derived: list[str] = field(default_factory=list)
    """The rates that ``--derive-rates`` has replaced."""

    @classmethod
    def blank(cls, cycles: int) -> "Inputs":
        """Inputs for a reader to fill: NaN wherever a value is needed."""
        inputs = cls(np.full(RATES.size + cycles * CYCLE.size, math.nan), cycles)
        inputs["TL"][...] = cycles
        return inputs

    def __getitem__(self, name: str) -> Floats:
        rates, cycles = split(self.vector)
        if name in SERIES:
            return CYCLE.view(cycles, name)
        return RATES.view(rates, name)

    def whole(self, name: str) -> int:
        """One of the ``WHOLE_NUMBERS``, or a refusal."""
        if cause := misfit(name, float(self[name])):
            raise refusal(cause)
        return int(self[name])

    @property
    def calendar(self) -> range | None:
        """The date of the start and of each cycle's end, if they are known."""
        base = self.whole("BASEYR")
        if base == 0:
            return None
        return range(base, base + CYCLE_YEARS * self.whole("TL") + 1, CYCLE_YEARS)

    def gaps(self, name: str) -> list[str]:
        """The elements of an input that nothing has set. One that may be left out, and is, takes its default."""
        values = self[name]
        unset = np.isnan(values)
        default = COEFFICIENTS[name].default if name in COEFFICIENTS else None
        if default is not None and unset.all():
            values[...] = default
            return []
        values[unset] = 0
        parameter = Parameter(FIELDS[name], values)
        return [parameter.element(int(place)) for place in np.flatnonzero(unset.ravel(order="F"))]

    def make_room(self) -> None:
        """Add cycles without jobs until there are TL of them. Views that were taken before are then stale."""
        lacking = self.whole("TL") - len(self["REV"])
        if lacking > 0:
            self.vector = np.concatenate([self.vector, np.zeros(lacking * CYCLE.size)])

    def settle(self) -> None:
        """Refuse a shape that cannot be run, and give the vector its final length."""
        for name in WHOLE_NUMBERS:
            self.whole(name)
        self.make_room()
        self.settled = True


class Parameters(Mapping[str, Parameter]):
    """What ``--set`` can change. The series are as long as TL is when they are looked up, and never shrink."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs

    def __getitem__(self, name: str) -> Parameter:
        if name in SERIES and not self._inputs.settled:
            self._inputs.make_room()
        return Parameter(FIELDS[name], self._inputs[name])

    def __iter__(self) -> Iterator[str]:
        return iter(FIELDS)

    def __len__(self) -> int:
        return len(FIELDS)
