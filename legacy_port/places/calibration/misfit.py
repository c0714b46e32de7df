"""How far a run is from the observations, as a function of the parameters that are varied."""

import math
from collections.abc import Sequence

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.cardio.diagnostics import Log, Place, refusal
from legacy_port.cardio.numerals import parse_number
from legacy_port.places.calibration.observed import Observation
from legacy_port.programs.core.batch import DIVIDED, Driver
from legacy_port.sweeps.design import Design, Variation
from legacy_port.sweeps.subject import Subject

FAILED = 1e9
"""Each error of a run that divides by zero, and the most that any other can have."""
_NOTHING = 1e-6
"""A variable smaller than this is rounding residue, and has no size to weigh its errors by."""
_STEP = 1e-6
"""The share of a range over which a slope is measured."""
_RUNS_AT_ONCE = 256


def parse_ranges(texts: Sequence[str], subject: Subject, log: Log) -> list[Variation]:
    """Read each ``NAME=LOW:HIGH`` or ``NAME=scale:LOW:HIGH``."""
    ranges: list[Variation] = []
    for text in texts:
        place = Place(f"--vary {text[:80]}")
        target, _, rest = text.partition("=")
        rest = rest.strip().lower()
        scale = rest.startswith("scale:")
        bounds = _bounds(rest.removeprefix("scale:").removeprefix("uniform:"), place)
        name = "".join(target.upper().split())
        if scale:
            name += " scale"
        variation = Variation(name, subject.targets.places(target, place), scale, "uniform", bounds)
        for earlier in ranges:
            if np.isin(variation.places, earlier.places).any():
                raise refusal(f"{earlier.name} is varied already, and sets some of the same elements", place)
        _check_range(variation, subject, place, log)
        ranges.append(variation)
    return ranges


def _bounds(text: str, place: Place) -> tuple[float, float]:
    numbers = [parse_number(part.strip(), ".") for part in text.split(":")]
    if len(numbers) != 2 or numbers[0] is None or numbers[1] is None or "," in text:
        raise refusal("expected NAME=LOW:HIGH, such as E1=0:1, or NAME=scale:LOW:HIGH to multiply an array", place)
    low, high = numbers[0], numbers[1]
    if not (low < high and math.isfinite(high - low)):
        raise refusal("LOW must be below HIGH; to hold a parameter at one value, give it with --set", place)
    return low, high


def _check_range(variation: Variation, subject: Subject, place: Place, log: Log) -> None:
    """Refuse a range that can change nothing, and warn of one that is implausible or flattens an array."""
    values = subject.batch.vector[variation.places]
    parameter, _ = subject.targets.elements[int(variation.places[0])]
    field = parameter.field
    ends = np.array(variation.numbers)
    if variation.scale:
        if not values.any():
            raise refusal("every value that it would multiply is 0", place)
        return
    if (values != values[0]).any():
        cause = (
            f"one value replaces all {len(values)} elements, which now differ; NAME=scale:LOW:HIGH keeps their shape"
        )
        log.warn(cause, place)
    for end in ends.tolist():
        if field.is_implausible(end):
            log.warn(f"at one end of the range, {field.implausible_warning(end)}", place)


def root_mean_square(values: Floats) -> float:
    """The usual size of some numbers."""
    return math.hypot(*values.tolist()) / math.sqrt(len(values))


class Misfit:
    """The errors of runs. A *point* has a number from 0 to 1 for each parameter: its place within its range.

    An error is the run's figure less the observed one, over the usual size of that variable's observations. So a
    population and a rate of unemployment that are each 1% out count the same.
    """

    def __init__(
        self, subject: Subject, ranges: Sequence[Variation], observations: Sequence[Observation], *, jit: bool
    ) -> None:
        batch = subject.batch
        self.names = [variation.name for variation in ranges]
        self.low, self.high = np.array([variation.numbers for variation in ranges]).T
        self.own_values = np.array([_own_value(variation, batch.vector) for variation in ranges])
        """Each parameter's value before the fit: 1 for a scale, and NaN where its elements differ."""
        self.start = np.nan_to_num(np.clip(self.point_of(self.own_values), 0, 1), nan=0.5)
        self.design = Design(batch.vector, ranges, [], draws=1, seed=0)
        self.runs = 0

        self.variables = list(dict.fromkeys(observation.variable for observation in observations))
        self.observed = np.array([observation.value for observation in observations])
        self.variable_of = np.array([self.variables.index(observation.variable) for observation in observations])
        self._year_of = np.array([batch.years.index(observation.year) for observation in observations])
        self._driver = Driver(batch, self.design.places, self.variables, jit=jit)
        self.before = self._figures(batch.vector[self.design.places][np.newaxis])[0]
        self.sizes = np.array([self._size(variable) for variable in range(len(self.variables))])[self.variable_of]

    def _size(self, variable: int) -> float:
        """That of a variable's observations; if they are all 0, that of the run before the fit; and failing that 1."""
        for figures in (self.observed, self.before):
            size = root_mean_square(figures[self.variable_of == variable])
            if size > _NOTHING:
                return size
        return 1.0

    def point_of(self, values: Floats) -> Floats:
        """The place of some values within their ranges."""
        return np.asarray((values - self.low) / (self.high - self.low))

    def values_at(self, points: Floats) -> Floats:
        """The values at a point, or at each of several."""
        return np.asarray(np.clip(self.low * (1 - points) + self.high * points, self.low, self.high))

    def elements(self, values: Floats) -> Floats:
        """For each row of values, what the inputs hold at ``design.places``."""
        return self.design.values(np.zeros(len(values), dtype=np.int64), values)

    def _figures(self, elements: Floats) -> Floats:
        """An array (run, observation) of the runs' own figures, with NaN where a run divides by zero."""
        self.runs += len(elements)
        out, troubles = self._driver.run(elements)
        figures = out[:, self.variable_of, self._year_of]
        figures[troubles & DIVIDED != 0] = np.nan
        return figures

    def errors(self, points: Floats) -> Floats:
        """An array (point, observation)."""
        errors = np.empty((len(points), len(self.observed)))
        with np.errstate(all="ignore"):
            for first in range(0, len(points), _RUNS_AT_ONCE):
                some = slice(first, first + _RUNS_AT_ONCE)
                figures = self._figures(self.elements(self.values_at(points[some])))
                errors[some] = (figures - self.observed) / self.sizes
        return np.clip(np.nan_to_num(errors, nan=FAILED), -FAILED, FAILED)

    def errors_at(self, point: Floats) -> Floats:
        """The errors at one point."""
        return np.asarray(self.errors(point[np.newaxis])[0])

    def costs(self, points: Floats) -> Floats:
        """The sum of squared errors at each point, which the fit makes least."""
        return np.asarray((self.errors(points) ** 2).sum(axis=1))

    def cost_at(self, point: Floats) -> float:
        """The same at one point."""
        return float(self.costs(point[np.newaxis])[0])

    def slopes(self, point: Floats) -> Floats:
        """An array (observation, parameter): how fast each error changes. No run steps outside a range."""
        steps = _STEP * np.eye(len(point))
        above = np.minimum(point + steps, 1)
        below = np.maximum(point - steps, 0)
        return np.asarray((self.errors(above) - self.errors(below)).T / (above - below).diagonal())


def _own_value(variation: Variation, vector: Floats) -> float:
    """A varied parameter's value before the fit."""
    values = vector[variation.places]
    if variation.scale:
        return 1.0
    if (values == values[0]).all():
        return float(values[0])
    return math.nan
